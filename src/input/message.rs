//! What a reader tells the user, with the changes of keys that it offers as mends.

use std::fmt::Display;

use super::overrides::Override;

/// A problem, a warning or a hint, or a part of one.
///
/// It has no `Display`, so that its mends cannot be lost by formatting it into a longer text.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Message {
    pub text: String,
    /// Those that can be applied as they are, in the order in which the text names them.
    pub mends: Vec<Override>,
}

impl<T: Display> From<T> for Message {
    fn from(text: T) -> Self {
        Self { text: text.to_string(), mends: Vec::new() }
    }
}

impl Message {
    /// The flag that sets a key, with that as its mend.
    pub fn flag(key: &str, value: impl ToString) -> Self {
        let mend = Override::new(key, value);
        Self { text: mend.flag(), mends: vec![mend] }
    }

    pub fn after(self, start: impl Into<Self>) -> Self {
        start.into().then(self)
    }

    pub fn then(mut self, rest: impl Into<Self>) -> Self {
        let rest = rest.into();
        self.text.push_str(&rest.text);
        self.mends.extend(rest.mends);
        self
    }

    /// With its place in front, such as `orders.csv:7`.
    pub fn at(self, place: impl Display) -> Self {
        self.after(format_args!("{place}: "))
    }
}

pub fn texts(messages: &[Message]) -> Vec<String> {
    messages.iter().map(|message| message.text.clone()).collect()
}
