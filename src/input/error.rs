//! What is wrong with the input, where, and how to mend it.

use std::fmt::{self, Display};

use super::message::Message;

/// One or more problems in the input. Its text has a line for each kind, with the place and the mend.
#[derive(Clone, Debug, Default, thiserror::Error)]
pub struct InputError {
    /// One for each kind of problem.
    pub(super) lines: Vec<Message>,
    pub(super) count: usize,
    pub(super) hints: Vec<Message>,
}

impl InputError {
    /// With each line's text changed, and its mends as they are.
    pub(crate) fn reworded(mut self, change: impl Fn(&str) -> String) -> Self {
        self.lines.iter_mut().chain(&mut self.hints).for_each(|line| line.text = change(&line.text));
        self
    }

    pub(crate) fn new(place: impl Display, message: impl Into<Message>) -> Self {
        Self { lines: vec![message.into().at(place)], count: 1, hints: Vec::new() }
    }

    /// One for each kind of problem, which begins with its place.
    pub(crate) fn lines(&self) -> &[Message] {
        &self.lines
    }

    pub(crate) fn hints(&self) -> &[Message] {
        &self.hints
    }

    /// With a line below the problems.
    pub(crate) fn hinting(mut self, hint: Message) -> Self {
        self.hints.push(hint);
        self
    }
}

impl Display for InputError {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        if let [only] = self.lines.as_slice() {
            formatter.write_str(&only.text)?;
        } else {
            write!(formatter, "{} problems in the input:", self.count)?;
            self.lines.iter().try_for_each(|line| write!(formatter, "\n  {}", line.text))?;
        }
        self.hints.iter().try_for_each(|hint| write!(formatter, "\n{}", hint.text))
    }
}

/// The choice that is nearest in spelling, if one is near enough to be a slip.
pub fn nearest<'c>(word: &str, choices: impl IntoIterator<Item = &'c str>) -> Option<&'c str> {
    let word: String = word.chars().take(100).flat_map(char::to_lowercase).collect();
    let likeness = |choice: &str| strsim::normalized_damerau_levenshtein(&word, &choice.to_lowercase());
    let scored = choices.into_iter().filter(|choice| choice.len() <= 400).map(|choice| (likeness(choice), choice));
    scored
        .filter(|scored| scored.0 >= 0.55)
        .reduce(|best, next| if next.0 > best.0 { next } else { best })
        .map(|best| best.1)
}

/// The mend for a word that is none of the choices.
pub fn suggest<'c>(word: &str, choices: impl IntoIterator<Item = &'c str> + Clone) -> String {
    const MOST_LISTED: usize = 16;
    if let Some(near) = nearest(word, choices.clone()) {
        return format!("did you mean {near:?}?");
    }
    let listed: Vec<&str> = choices.into_iter().take(MOST_LISTED + 1).collect();
    match listed.len() {
        0 => "there is none to choose from".into(),
        count if count > MOST_LISTED => format!("use one of {}, …", listed[..MOST_LISTED / 2].join(", ")),
        _ => format!("use one of {}", listed.join(", ")),
    }
}

/// Parses a value by the name that files use for it.
pub fn keyword<T: serde::de::DeserializeOwned>(word: &str) -> Result<T, String> {
    serde_json::from_value(word.into()).map_err(|error| plain_words(&error.to_string()))
}

/// Rewords a message of serde's for someone who does not write Rust.
pub fn plain_words(message: &str) -> String {
    let mut quoted = message.split('`').skip(1).step_by(2);
    for (start, noun) in [("unknown field", "key"), ("unknown variant", "value")] {
        if message.starts_with(start) {
            let word = quoted.next().unwrap_or_default();
            return format!("unknown {noun} {word:?}; {}", suggest(word, quoted));
        }
    }
    if message.starts_with("missing field") {
        return format!("the key {:?} is missing; add it", quoted.next().unwrap_or_default());
    }
    let Some((found, expected)) = message.strip_prefix("invalid ").and_then(|rest| rest.rsplit_once(", expected "))
    else {
        return message.into();
    };
    let expected = match expected {
        "f64" => "a number",
        "u8" | "u32" | "u64" | "usize" => "a whole number, 0 or more",
        "i32" => "a whole number",
        "a boolean" => "true or false",
        "a string" => "text in quotes",
        "a sequence" => "a list in [ ]",
        "string or map" => "a word in quotes",
        "fewer elements in array" => "a shorter list",
        other if other.starts_with("struct") || other == "a map" => "a table of keys",
        other => other,
    };
    let found = found.trim_start_matches("type: ").trim_start_matches("value: ");
    let found = [
        ("floating point", "the number"),
        ("integer", "the number"),
        ("string", "the text"),
        ("sequence", "a list"),
        ("map", "a table"),
    ]
    .into_iter()
    .find_map(|(term, plain)| Some(format!("{plain}{}", found.strip_prefix(term)?)))
    .unwrap_or_else(|| found.into());
    format!("found {}; write {}", found.replace('`', ""), expected.replace("an array", "a list"))
}
