//! The first of many names, for a message that must stay short.

use std::collections::BTreeSet;
use std::fmt;

use serde::{Deserialize, Serialize};

const NAMED: usize = 3;

/// Shown as "A, B, C and 4 more".
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Few {
    first: Vec<String>,
    more: usize,
}

impl FromIterator<String> for Few {
    /// Each name counts once, and they are sorted.
    fn from_iter<I: IntoIterator<Item = String>>(names: I) -> Self {
        let names: BTreeSet<String> = names.into_iter().collect();
        Self { more: names.len().saturating_sub(NAMED), first: names.into_iter().take(NAMED).collect() }
    }
}

impl fmt::Display for Few {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self.more {
            0 => write!(formatter, "{}", self.first.join(", ")),
            more => write!(formatter, "{} and {more} more", self.first.join(", ")),
        }
    }
}
