//! Numbers and lists as messages show them.

use std::borrow::Cow;
use std::collections::BTreeSet;
use std::fmt;

use serde::{Deserialize, Serialize};

const NAMED: usize = 3;

/// A number with commas between its thousands.
pub fn grouped(number: f64, decimals: usize) -> String {
    let text = format!("{:.decimals$}", number.abs());
    let (whole, fraction) = text.split_at(text.find('.').unwrap_or(text.len()));
    let groups: Vec<_> = whole.as_bytes().rchunks(3).rev().map(String::from_utf8_lossy).collect();
    let is_negative = number < 0.0 && text.contains(|digit| ('1'..='9').contains(&digit));
    format!("{}{}{fraction}", if is_negative { "-" } else { "" }, groups.join(","))
}

/// Three digits are all that a fit, a guess or a sum over a year deserves.
pub fn three_digits(value: f64) -> f64 {
    format!("{value:.2e}").parse().unwrap_or(value)
}

/// A setting as a report shows it: without the long tail that a factor or another unit leaves, as in 1.36701662292.
pub fn readable(value: f64) -> f64 {
    let rounded = if value.abs() >= 100.0 { format!("{value:.2}") } else { format!("{value:.3e}") };
    rounded.parse().unwrap_or(value)
}

/// Such as "1 trip" or "1,200 trips".
pub fn counted(count: usize, noun: &str) -> String {
    format!("{} {noun}{}", grouped(count as f64, 0), if count == 1 { "" } else { "s" })
}

/// The first of many names, for a message that must stay short. Shown as "A, B, C and 4 more".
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

pub fn looks_like_formula(text: &str) -> bool {
    text.starts_with(['\t', '\r', '\n']) || text.trim_start().starts_with(['=', '+', '-', '@'])
}

/// A spreadsheet that opens a CSV file runs what looks like a formula, unless an apostrophe leads.
pub fn as_plain_text(text: &str) -> Cow<'_, str> {
    if looks_like_formula(text) { format!("'{text}").into() } else { text.into() }
}
