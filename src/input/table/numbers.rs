//! Numbers as people and spreadsheets write them.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::{Cell, fold};
use crate::input::names::without_zero_fraction;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
pub enum Decimal {
    #[serde(rename = ".")]
    Point,
    #[serde(rename = ",")]
    Comma,
}

impl Decimal {
    /// The decimal sign, and the sign between thousands that goes with it.
    pub(super) fn signs(self) -> (char, char) {
        if self == Self::Point { ('.', ',') } else { (',', '.') }
    }
}

/// East Asian keyboards type digits and signs at full width.
pub(super) fn in_ascii(sign: char) -> char {
    match sign {
        '−' => '-',
        '！'..='～' => char::from((sign as u32 - 0xfee0) as u8),
        _ => sign,
    }
}

pub(super) fn parse(text: &str, decimal: Decimal) -> Option<f64> {
    let (point, grouping) = decimal.signs();
    let text: String = text.chars().map(in_ascii).collect();
    let (text, divisor) = text.strip_suffix('%').map_or((text.as_str(), 1.0), |rest| (rest, 100.0));
    let text = text.trim_matches(|sign: char| sign.is_whitespace() || "€$£¥￥°".contains(sign));
    let (whole, fraction) = text.split_once(point).unwrap_or((text, ""));
    let groups: Vec<&str> = whole.split([grouping, ' ', '\u{a0}', '\u{202f}', '\'', '’']).collect();
    let leading = groups[0].trim_start_matches(['-', '+']);
    let is_group = |group: &&str| group.len() == 3 && group.bytes().all(|byte| byte.is_ascii_digit());
    let is_grouped_well =
        (1..=3).contains(&leading.len()) && !leading.starts_with('0') && groups[1..].iter().all(is_group);
    if groups.len() > 1 && !is_grouped_well {
        return None;
    }
    let plain = if fraction.is_empty() { groups.concat() } else { format!("{}.{fraction}", groups.concat()) };
    plain.parse::<f64>().ok().map(|number| number / divisor)
}

pub fn read(cell: &Cell, decimal: Decimal) -> Result<f64, String> {
    let number = match cell {
        Cell::Number(number) => Some(*number),
        Cell::Formatted(formatted) => Some(formatted.number),
        Cell::Unusable(why) => return Err(why.describe()),
        other => parse(&other.text(), decimal),
    };
    let example = format!("write it like 1234{}5, as the rest of the table does", decimal.signs().0);
    number
        .filter(|number| number.is_finite())
        .ok_or_else(|| format!("{:?} is not a finite number; {example}", cell.text()))
}

pub fn yes_or_no(text: &str) -> Option<bool> {
    match fold(without_zero_fraction(text)).as_str() {
        "true" | "yes" | "y" | "1" | "x" | "ja" | "wahr" | "oui" | "vrai" | "sí" | "si" | "是" => Some(true),
        "false" | "no" | "n" | "0" | "nein" | "falsch" | "non" | "faux" | "否" => Some(false),
        _ => None,
    }
}

/// The numbers of a text such as "228 km" or "2 h 35 min", each with the word that follows it.
pub(super) fn quantities(text: &str) -> Vec<(&str, &str)> {
    let (mut rest, mut found) = (text, Vec::new());
    while !rest.is_empty() {
        let (number, after) = rest.split_at(rest.find(char::is_alphabetic).unwrap_or(rest.len()));
        let (word, after) = after.split_at(after.find(char::is_numeric).unwrap_or(after.len()));
        found.push((number.trim(), word.trim_end_matches([' ', '.', ','])));
        rest = after;
    }
    found
}
