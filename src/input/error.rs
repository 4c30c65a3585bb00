//! What is wrong with the input, where, and how to mend it.

use std::fmt::{self, Display};

/// More than anyone reads, and few enough that a wholly wrong file fails quickly.
const MOST_SHOWN: usize = 100;

/// One or more problems in the input. Its text has a line for each, with the place and the mend.
#[derive(Clone, Debug, Default, thiserror::Error)]
pub struct InputError {
    lines: Vec<String>,
    count: usize,
}

impl InputError {
    pub(crate) fn new(place: impl Display, message: impl Display) -> Self {
        Self { lines: vec![format!("{place}: {message}")], count: 1 }
    }
}

impl Display for InputError {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        if let [only] = self.lines.as_slice() {
            return formatter.write_str(only);
        }
        write!(formatter, "{} problems in the input:", self.count)?;
        self.lines.iter().try_for_each(|line| write!(formatter, "\n  {line}"))?;
        match self.count - self.lines.len() {
            0 => Ok(()),
            more => write!(formatter, "\n  and {more} more"),
        }
    }
}

/// Collects problems, so that all are reported at once, and notices, which stop nothing.
#[derive(Debug, Default)]
pub struct Problems {
    error: InputError,
    pub notices: Vec<String>,
}

impl Problems {
    pub fn add(&mut self, place: impl Display, message: impl Display) {
        self.add_with(place, || message.to_string());
    }

    /// For messages that are costly to make: those past the limit are only counted.
    pub fn add_with(&mut self, place: impl Display, message: impl FnOnce() -> String) {
        self.error.count += 1;
        if self.error.lines.len() < MOST_SHOWN {
            self.error.lines.push(format!("{place}: {}", message()));
        }
    }

    /// The value, or None after noting the error.
    pub fn take<T>(&mut self, result: Result<T, InputError>) -> Option<T> {
        let error = match result {
            Ok(value) => return Some(value),
            Err(error) => error,
        };
        self.error.count += error.count;
        self.error.lines.extend(error.lines.into_iter().take(MOST_SHOWN - self.error.lines.len()));
        None
    }

    pub fn notice(&mut self, notice: String) {
        if !self.notices.contains(&notice) {
            self.notices.push(notice);
        }
    }

    pub fn count(&self) -> usize {
        self.error.count
    }

    /// The value if there is one and nothing was wrong. A missing value must have left a problem.
    pub fn finish<T>(&mut self, value: Option<T>) -> Result<T, InputError> {
        value.filter(|_| self.error.count == 0).ok_or_else(|| std::mem::take(&mut self.error))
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
