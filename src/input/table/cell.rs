//! One value of a table, whatever the file's format.

use std::borrow::Cow;
use std::collections::HashMap;

use chrono::NaiveDateTime;
use smol_str::SmolStr;

/// What spreadsheets show where a look-up has found nothing, in several languages.
const NOT_AVAILABLE: [&str; 4] = ["#N/A", "#NV", "#N/D", "#N/B"];
/// The starts of their other error values.
const ERRORS: &str =
    "#REF #VALUE #DIV/0 #NAME #NUM #NULL #SPILL #CALC #BEZUG #WERT #ZAHL #VALEUR #NOM #¡ #¿ #### Err:5";

#[derive(Clone, Debug, PartialEq)]
pub enum Cell {
    Empty,
    /// Short ones take no memory of their own, and copies of a long one share it.
    Text(SmolStr),
    Number(f64),
    /// A number that a spreadsheet shows with leading zeros or with words, such as 000417.
    Formatted(Box<Formatted>),
    Stamp(Stamp),
    /// A time of day or a duration, in seconds.
    Span(i64),
    Unusable(Box<Unusable>),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Formatted {
    pub number: f64,
    pub shown: String,
}

/// A date or a moment as the file has it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Stamp {
    pub at: NaiveDateTime,
    /// False for a date alone, which `at` has as its midnight.
    pub has_time: bool,
    /// The seconds by which its clock is ahead of UTC, if the file says.
    pub offset: Option<i32>,
}

/// Something that stands in the place of a value. It is a fault in a column that is used.
#[derive(Clone, Debug, PartialEq)]
pub enum Unusable {
    Error(String),
    Uncalculated,
    Ditto(String),
    /// One number over several rows, in a column where each row's number adds to the others'.
    Shared(String),
    Unreadable,
}

impl Unusable {
    pub fn describe(&self) -> String {
        match self {
            Self::Error(code) => format!("shows the error {code}; mend its formula, or type the value"),
            Self::Uncalculated => "has a formula with no stored value; open the workbook in Excel or LibreOffice, \
                                   recalculate it and save it"
                .into(),
            Self::Ditto(_) => "has a ditto mark; write the value out".into(),
            Self::Shared(_) => {
                "is merged over several rows, so it may be for each or for all; give each its own".into()
            }
            Self::Unreadable => "has a Parquet type that cannot be read; export it as text".into(),
        }
    }
}

impl Cell {
    pub(super) fn from_text(text: &str) -> Self {
        let text =
            text.trim_matches(|letter: char| letter.is_whitespace() || ['\u{feff}', '\u{200b}'].contains(&letter));
        // Exports write ="007" to make Excel keep the zeros.
        let text = text.strip_prefix("=\"").and_then(|rest| rest.strip_suffix('"')).unwrap_or(text);
        match text {
            "" => Self::Empty,
            "\"" | "''" | "〃" | "同上" => Self::unusable(Unusable::Ditto(text.into())),
            _ if is_error_value(text) => Self::unusable(Unusable::Error(text.into())),
            _ => Self::Text(text.into()),
        }
    }

    pub(super) fn unusable(why: Unusable) -> Self {
        Self::Unusable(Box::new(why))
    }

    pub fn text(&self) -> Cow<'_, str> {
        match self {
            Self::Empty => "".into(),
            Self::Text(text) => Cow::Borrowed(text),
            Self::Number(number) => number.to_string().into(),
            Self::Formatted(formatted) => Cow::Borrowed(&formatted.shown),
            Self::Stamp(stamp) => stamp.at.to_string().into(),
            Self::Span(seconds) => format!("{}:{:02}:{:02}", seconds / 3600, seconds / 60 % 60, seconds % 60).into(),
            Self::Unusable(why) => match &**why {
                Unusable::Error(text) | Unusable::Ditto(text) | Unusable::Shared(text) => Cow::Borrowed(text),
                Unusable::Uncalculated => "=…".into(),
                Unusable::Unreadable => "?".into(),
            },
        }
    }

    /// Whether it is one of the usual ways to leave a number or a date out.
    pub fn is_blank(&self) -> bool {
        const BLANKS: [&str; 10] = ["-", "–", "—", "na", "n/a", "null", "none", "\\n", "nat", "<na>"];
        match self {
            Self::Empty => true,
            Self::Text(text) => BLANKS.iter().any(|blank| text.eq_ignore_ascii_case(blank)),
            _ => self.is_failed_lookup(),
        }
    }

    /// Of a duration such as 9:30 or 27:05:30.
    pub fn duration_in_hours(&self) -> Option<f64> {
        let text = Some(self).filter(|cell| matches!(cell, Self::Text(_) | Self::Span(_)))?.text();
        let (hours, rest) = text.split_once(':')?;
        let (minutes, seconds) = rest.split_once(':').unwrap_or((rest, "0"));
        let part = |text: &str, limit: u32| text.parse().ok().filter(|&number: &u32| number < limit).map(f64::from);
        Some(part(hours, u32::MAX)? + part(minutes, 60)? / 60.0 + part(seconds, 60)? / 3600.0)
    }

    pub(super) fn is_failed_lookup(&self) -> bool {
        matches!(self, Self::Unusable(_)) && NOT_AVAILABLE.iter().any(|code| self.text().eq_ignore_ascii_case(code))
    }
}

/// Makes one cell of a long text that a file stores once for many rows, as workbooks and Parquet files do.
#[derive(Default)]
pub(super) struct SharedTexts(HashMap<(*const u8, usize), Cell>);

impl SharedTexts {
    /// A text is known by where it lies, so all that are given must outlive this.
    pub fn cell(&mut self, text: &str) -> Cell {
        const LONG: usize = 64;
        match text.len() < LONG {
            true => Cell::from_text(text),
            false => self.0.entry((text.as_ptr(), text.len())).or_insert_with(|| Cell::from_text(text)).clone(),
        }
    }
}

fn is_error_value(text: &str) -> bool {
    // An id may start with a hash too, but does not end as an error does.
    let ends_like_one = text.ends_with(['!', '?', '#']) || text.len() == "Err:502".len() && !text.starts_with('#');
    text.starts_with(['#', 'E'])
        && (NOT_AVAILABLE.iter().any(|code| text.eq_ignore_ascii_case(code))
            || ends_like_one && ERRORS.split(' ').any(|start| text.starts_with(start)))
}
