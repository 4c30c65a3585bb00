//! A change to one key, given outside the file.

use std::fmt::{self, Display};
use std::str::FromStr;

use super::shell::shell_word;

/// A `KEY=VALUE` from the command line.
#[derive(Clone, Debug, PartialEq)]
pub struct Override {
    pub key: String,
    pub value: String,
}

impl Override {
    pub fn new(key: impl Into<String>, value: impl ToString) -> Self {
        Self { key: key.into(), value: value.to_string() }
    }

    /// As it is typed into a shell.
    pub fn flag(&self) -> String {
        format!("--set {}", shell_word(&self.to_string()))
    }
}

impl Display for Override {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "{}={}", self.key, self.value)
    }
}

impl FromStr for Override {
    type Err = String;
    fn from_str(text: &str) -> Result<Self, String> {
        let pair = text.split_once('=').map(|(key, value)| Self::new(key.trim(), value.trim()));
        let pair = pair.filter(|pair| !pair.key.split('.').any(str::is_empty));
        pair.ok_or_else(|| "write KEY=VALUE, such as policy.mix=separate".into())
    }
}
