//! The text of one header, in the forms in which it is compared with a column's usual names.

use std::collections::HashSet;

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

use crate::input::text::caseless;

/// Words that may end a header to give its unit, as in `distance_m` or `Length in mm`.
const UNITS: &str = "mm cm m km kms mi mile miles meter meters metre metres metros kilometer kilometers kilometre \
    kilometres kilometros in inch inches s sec secs second seconds sek sekunden secondes segundos min mins minute \
    minutes minuten minutos h hr hrs hour hours std stunden heures horas utc gmt local \
    毫米 厘米 米 公里 千米 英里 秒 分钟 小时";
/// Words that say nothing of which end of a journey a column of sites is.
const FILLERS: &str = "id code name no nr number location loc site city place node point factory plant depot facility \
    terminal ort standort de d du lieu ville lugar ciudad codigo";

/// What a pivot table puts before the header of a column that it adds up.
const SUMS: [&[&str]; 6] =
    [&["sum", "of"], &["summe", "von"], &["somme", "de"], &["suma", "de"], &["求和项"], &["sum"]];

/// A header or keyword without its case, spacing and punctuation.
pub fn fold(text: &str) -> String {
    caseless(text).replace(|letter: char| !letter.is_alphanumeric(), "")
}

/// As [`fold`], and without accents, which exports often drop.
pub fn plain(text: &str) -> String {
    let folded = fold(text);
    if folded.is_ascii() {
        return folded;
    }
    folded.replace('ß', "ss").nfd().filter(|&letter| !is_combining_mark(letter)).collect()
}

/// Whether a list with spaces between its words has this one.
pub fn lists(words: &str, word: &str) -> bool {
    // Split as bytes, which is many times faster in a build without optimisation.
    !word.is_empty() && words.as_bytes().split(u8::is_ascii_whitespace).any(|listed| listed == word.as_bytes())
}

/// Splits at punctuation, and where a capital follows a small letter.
fn words(text: &str) -> Vec<String> {
    let mut spaced = String::new();
    for letter in text.nfc() {
        if letter.is_uppercase() && spaced.ends_with(char::is_lowercase) {
            spaced.push(' ');
        }
        spaced.push(letter);
    }
    spaced.split(|sign: char| !sign.is_alphanumeric()).map(plain).filter(|word| !word.is_empty()).collect()
}

/// The name of a table, and that of its column.
fn split_prefix(text: &str) -> Option<(&str, &str)> {
    let (table, column) = text.strip_suffix(']').and_then(|rest| rest.split_once('[')).or(text.split_once('.'))?;
    let is_joined = !table.ends_with(' ') && !column.starts_with(' ');
    (is_joined && column.contains(char::is_alphabetic)).then_some((table, column))
}

/// One header alone does not show it, as `Length[mm]` and `Ready.Date` have the same form.
fn have_prefixes(texts: &[&str]) -> bool {
    let filled = texts.iter().filter(|text| !text.is_empty()).count();
    let split: Vec<(&str, &str)> = texts.iter().filter_map(|text| split_prefix(text)).collect();
    let tables: HashSet<&str> = split.iter().map(|parts| parts.0).collect();
    // A sum or two may stand among them without one.
    4 * split.len() >= 3 * filled && 2 * tables.len() <= split.len()
}

#[derive(Clone, Default)]
pub struct Heading {
    pub text: String,
    pub folded: String,
    pub plain: String,
    /// Without a remark in brackets.
    pub bare: String,
    /// Without a remark in brackets, a unit at the end, or "Sum of" at the start.
    pub stem: String,
    /// The stem without words such as "id" and "location".
    pub core: String,
    pub words: Vec<String>,
}

impl Heading {
    pub fn new(text: &str) -> Self {
        let before_brackets = text.split(['(', '[', '（', '【']).next().unwrap_or_default();
        let mut stem = words(before_brackets);
        if let Some(sum) = SUMS.iter().find(|sum| stem.len() > sum.len() && stem[..sum.len()] == ***sum) {
            stem.drain(..sum.len());
        }
        while stem.len() > 1 && stem.last().is_some_and(|word| lists(UNITS, word) || word == "en") {
            stem.pop();
        }
        let core = stem.iter().filter(|word| !lists(FILLERS, word)).map(String::as_str).collect();
        Self {
            text: text.into(),
            folded: fold(text),
            plain: plain(text),
            bare: plain(before_brackets),
            stem: stem.concat(),
            core,
            words: words(text),
        }
    }

    /// The headers of one row. Where they start with their table's name, as `Orders[From]` and `orders.to` do, that is
    /// no part of their meaning.
    pub fn of_row<T: AsRef<str>>(texts: &[T]) -> Vec<Self> {
        let texts: Vec<&str> = texts.iter().map(AsRef::as_ref).collect();
        let has_prefixes = have_prefixes(&texts);
        let heading = |&text: &&str| match split_prefix(text).filter(|_| has_prefixes) {
            Some((_, own)) => Self { text: text.into(), folded: fold(text), ..Self::new(own) },
            None => Self::new(text),
        };
        texts.iter().map(heading).collect()
    }

    /// Whether it contains any of these pieces, which have spaces between them.
    pub fn has_any_part(&self, pieces: &str) -> bool {
        let is_a_sign = |piece: &str| !piece.contains(char::is_alphanumeric);
        pieces.split_whitespace().any(|piece| if is_a_sign(piece) { &self.text } else { &self.plain }.contains(piece))
    }

    /// The unit that the header names, among lists of the words for each. The last one counts.
    pub fn unit<U: Copy>(&self, units: &[(U, &str)]) -> Option<U> {
        let named = |word: &String| units.iter().find(|unit| lists(unit.1, word)).map(|unit| unit.0);
        self.words.iter().rev().find_map(named)
    }
}

#[cfg(test)]
mod tests {
    use super::Heading;

    #[test]
    fn a_header_is_known_without_its_accents_unit_and_fillers() {
        let stem = |text| Heading::new(text).stem;
        assert_eq!(
            ["Länge in mm", "distance_m", "DurationSec", "距离（公里）", "km"].map(stem),
            ["lange", "distance", "duration", "距离", "km"]
        );
        assert_eq!(Heading::new("start_factory_id").core, "start");
        assert_eq!(Heading::new("Length in m").unit(&[(1, "in"), (2, "m")]), Some(2));
    }
}
