//! The time of day in a cell.

use chrono::Timelike;

use super::numeric::number_in;
use super::written::{self, Time, take_apart};
use crate::input::table::Cell;
use crate::input::text::caseless;
use crate::scenario::{Clock, DAY};

pub fn time_of(cell: &Cell) -> Option<Time> {
    // In text, 0.30 is more likely half past midnight than a fraction of a day.
    let may_be_a_fraction = matches!(cell, Cell::Number(_)) || cell.text().len() > "00.30".len();
    let seconds = match (cell, number_in(cell)) {
        (Cell::Span(seconds), _) => *seconds,
        (Cell::Stamp(stamp), _) => stamp.at.num_seconds_from_midnight().into(),
        (_, Some(days)) if may_be_a_fraction && (0.0..1.0).contains(&days) => (days * DAY as f64).round() as i64,
        // Databases without a type for times put them on the first day of their calendar.
        (other, _) => {
            return written::time_in(&caseless(&other.text()), false).or_else(|| take_apart(&other.text())?[0].time);
        }
    };
    (0..=DAY).contains(&seconds).then_some(Time { seconds, until: None, zone: None })
}

pub fn no_time_of_day(cell: &Cell) -> String {
    format!("{:?} is not a time of day; write it like 08:00", cell.text())
}

pub fn read_clock(cell: &Cell) -> Result<Clock, String> {
    if let Ok(packed @ 100..1000) = cell.text().parse::<u32>() {
        return read_clock(&Cell::from_text(&format!("{packed:04}"))).map_err(|_| no_time_of_day(cell));
    }
    // 8.30 may be half past eight, or 8.3 hours.
    let is_a_decimal = number_in(cell).is_some_and(|number| number > 1.0 && number.fract() != 0.0);
    let time = time_of(cell).filter(|time| time.until.is_none() && !is_a_decimal);
    time.map(|time| Clock(time.seconds)).ok_or_else(|| no_time_of_day(cell))
}
