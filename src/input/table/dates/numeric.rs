//! Dates that are stored as numbers.

use chrono::{NaiveDate, NaiveDateTime, NaiveTime, TimeDelta};

use crate::input::table::Cell;
use crate::scenario::DAY;

/// Excel's day numbers from 1954 to 2146. Other numbers are more likely something else.
pub const EXCEL_DAYS: std::ops::Range<f64> = 20_000.0..90_000.0;
/// Seconds since 1970, from 1998 to 2033. Later ones look like 2027030114.
pub const UNIX_SECONDS: std::ops::Range<f64> = 9e8..2e9;

/// Counted from 30 December 1899, which is right from March 1900 on, and for LibreOffice's earlier dates too.
pub fn from_day_number(days: f64) -> Option<NaiveDateTime> {
    let epoch = NaiveDate::from_ymd_opt(1899, 12, 30)?.and_time(NaiveTime::MIN);
    epoch.checked_add_signed(TimeDelta::try_seconds((days * DAY as f64).round() as i64)?)
}

pub fn number_in(cell: &Cell) -> Option<f64> {
    match cell {
        Cell::Number(number) => Some(*number),
        Cell::Formatted(formatted) => Some(formatted.number),
        // Web services wrap the milliseconds since 1970 in /Date( and )/.
        Cell::Text(text) => text.trim_start_matches("/Date(").trim_end_matches(")/").replace(',', ".").parse().ok(),
        _ => None,
    }
}
