//! A Parquet column's values as cells.

use chrono::{DateTime, NaiveDateTime, NaiveTime};
use polars::prelude::{AnyValue, Column, PolarsResult, TimeUnit};
use polars_parquet::parquet::schema::types::{ParquetType, PhysicalType, PrimitiveLogicalType};

use super::cell::{SharedTexts, Unusable};
use super::{Cell, Stamp, TimeZone};
use crate::storage::hex;

/// What the file says of a column that polars does not pass on.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Marking {
    /// Spark's and Hive's old timestamps.
    Utc,
    Uuid,
    None,
}

impl Marking {
    pub fn of(field: &ParquetType) -> Self {
        match field {
            ParquetType::PrimitiveType(plain) if plain.physical_type == PhysicalType::Int96 => Self::Utc,
            ParquetType::PrimitiveType(plain) if plain.logical_type == Some(PrimitiveLogicalType::Uuid) => Self::Uuid,
            _ => Self::None,
        }
    }
}

pub fn cells(column: &Column, marking: Marking) -> PolarsResult<Vec<Cell>> {
    let mut shared = SharedTexts::default();
    let cell_in = |row: usize| match column.get(row)? {
        AnyValue::String(text) => Ok(shared.cell(text)),
        value => Ok(cell(value, marking)),
    };
    (0..column.len()).map(cell_in).collect()
}

fn seconds(ticks: i64, unit: TimeUnit) -> i64 {
    ticks.div_euclid(match unit {
        TimeUnit::Nanoseconds => 1_000_000_000,
        TimeUnit::Microseconds => 1_000_000,
        TimeUnit::Milliseconds => 1_000,
    })
}

fn cell(value: AnyValue, marking: Marking) -> Cell {
    let utc_if_marked = (marking == Marking::Utc).then_some("UTC");
    match value {
        AnyValue::Null => Cell::Empty,
        // Pandas has NaN for a missing number.
        AnyValue::Float64(number) if number.is_nan() => Cell::Empty,
        AnyValue::Float32(number) if number.is_nan() => Cell::Empty,
        AnyValue::Float64(number) => Cell::Number(number),
        // By way of text, so that 0.1 does not come out as 0.10000000149.
        AnyValue::Float32(number) => Cell::Number(number.to_string().parse().unwrap_or(f64::NAN)),
        AnyValue::Date(days) => stamp(i64::from(days) * 86_400, None),
        // A date past the range of nanoseconds, such as 9999-12-31, comes as the end of that range.
        AnyValue::Datetime(ticks, unit, zone) => {
            stamp(seconds(ticks, unit), zone.map(|zone| zone.as_str()).or(utc_if_marked))
        }
        AnyValue::DatetimeOwned(ticks, unit, zone) => {
            stamp(seconds(ticks, unit), zone.as_ref().map(|zone| zone.as_str()).or(utc_if_marked))
        }
        AnyValue::Time(nanoseconds) => Cell::Span(seconds(nanoseconds, TimeUnit::Nanoseconds)),
        AnyValue::Duration(ticks, unit) if ticks >= 0 => Cell::Span(seconds(ticks, unit)),
        AnyValue::Decimal(digits, _, scale @ 1..) => {
            Cell::Number(format!("{digits}e-{scale}").parse().unwrap_or(f64::NAN))
        }
        AnyValue::Binary(bytes) => Cell::from_text(&bytes_as_text(bytes, marking)),
        AnyValue::BinaryOwned(bytes) => Cell::from_text(&bytes_as_text(&bytes, marking)),
        AnyValue::List(_) => Cell::unusable(Unusable::Unreadable),
        // Whole numbers go as text too, as a long id would lose digits in a float.
        other => Cell::from_text(&other.str_value()),
    }
}

/// On the clock of the column's own zone, as pandas shows it.
fn stamp(seconds: i64, zone: Option<&str>) -> Cell {
    let Some(utc) = DateTime::from_timestamp(seconds, 0).map(|moment| moment.naive_utc()) else {
        // DuckDB and Postgres store their "infinity" at the end of the type's range.
        return Cell::from_text("infinity");
    };
    let Some(zone) = zone else {
        // As in a workbook, midnight cannot be told from a date alone.
        return Cell::Stamp(Stamp { at: utc, has_time: utc.time() != NaiveTime::MIN, offset: None });
    };
    let at = on_clock_of(zone, utc).unwrap_or(utc);
    Cell::Stamp(Stamp { at, has_time: true, offset: Some((at - utc).num_seconds() as i32) })
}

fn on_clock_of(zone: &str, utc: NaiveDateTime) -> Option<NaiveDateTime> {
    if !crate::scenario::Date::YEARS.contains(&chrono::Datelike::year(&utc)) {
        return None;
    }
    let fixed = || utc.checked_add_offset(zone.parse().ok()?);
    zone.parse().ok().map(|zone| TimeZone(zone).clock_at(utc, 0)).or_else(fixed)
}

/// Some writers store text as bare bytes. Other bytes are a UUID if there are 16, and else are shown in hex.
fn bytes_as_text(bytes: &[u8], marking: Marking) -> String {
    let text = std::str::from_utf8(bytes).ok().filter(|text| !text.contains(char::is_control));
    match text.filter(|_| marking != Marking::Uuid) {
        Some(text) => text.into(),
        None if bytes.len() == 16 => [0..4, 4..6, 6..8, 8..10, 10..16].map(|part| hex(&bytes[part])).join("-"),
        None => hex(bytes),
    }
}
