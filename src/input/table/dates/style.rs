//! Reads a cell as a date, in the style of its table.

use chrono::{DateTime, Datelike, NaiveDate, NaiveDateTime, NaiveTime, TimeDelta};

use super::clock::{no_time_of_day, time_of};
use super::numeric::{EXCEL_DAYS, UNIX_SECONDS, from_day_number, number_in};
use super::order::DateOrder;
use super::written::{Day, Time, Zone, in_order, take_apart};
use super::zone::TimeZone;
use crate::input::table::{Cell, Stamp};
use crate::scenario::{DAY, Date};

/// On the local clock.
#[derive(Clone, Copy, Debug)]
pub struct Moment {
    pub at: NaiveDateTime,
    /// False for a date alone, which `at` has as its midnight.
    pub has_time: bool,
}

/// Which end of a window such as 08:00-17:00 counts.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum End {
    First,
    Last,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Midnight {
    /// A date alone, which is the same on every clock.
    Date,
    /// A moment like any other.
    Time,
}

/// How one table writes its dates.
#[derive(Clone, Default)]
pub struct Style {
    pub order: Option<DateOrder>,
    /// Whether 06:00-08:00 is a window, and no time eight hours behind UTC.
    pub(super) has_windows: bool,
    /// Whether a spreadsheet took each day for the month when it made the date cells.
    pub(super) swaps_cells: bool,
    /// The days that its workbook's day numbers start later than Excel's usual ones.
    pub(super) epoch_shift: i64,
    pub(super) has_day_numbers: bool,
    /// Per column, the zone of the times that name none.
    pub(super) zones: Vec<Option<Zone>>,
    /// Per column, what a date cell at 00:00 is, if its column shows that.
    pub(super) midnights: Vec<Option<Midnight>>,
    /// The zone that the table is said to be in.
    pub(super) own: Option<TimeZone>,
    pub(super) local: Option<TimeZone>,
}

impl Style {
    /// What the user should know of it, each part after a semicolon.
    pub fn describe(&self) -> String {
        let order = self.order.map(|order| format!("; dates are {}", order.describe())).unwrap_or_default();
        order + if self.has_day_numbers { "; numbers in place of dates are Excel's day numbers" } else { "" }
    }

    /// None for what systems write in place of a date that they lack.
    pub fn read(&self, cell: &Cell, end: End) -> Result<Option<Stamp>, String> {
        let text = cell.text();
        if is_written_as_none(&text) || matches!(cell, Cell::Span(DAY)) {
            return Ok(None);
        }
        let stamp = match cell {
            Cell::Stamp(stamp) if self.swaps_cells => Some(swapped(*stamp).unwrap_or(*stamp)),
            Cell::Stamp(stamp) => Some(*stamp),
            _ => number_in(cell).and_then(|number| self.of_number(number)).or_else(|| self.of_text(&text, end)),
        };
        match stamp {
            Some(stamp) if stands_for_none(stamp.at.date()) => Ok(None),
            Some(stamp) if Date::YEARS.contains(&stamp.at.year()) => Ok(Some(stamp)),
            _ => Err(format!(
                "{text:?} is not a date from 1900 to 2200{}; write it like 2027-01-04 08:00",
                self.how(cell)
            )),
        }
    }

    /// As [`Self::read`], for a cell of the table's own.
    pub fn read_in(&self, column: usize, cell: &Cell, end: End) -> Result<Option<Stamp>, String> {
        let midnight = self.midnights[column].filter(|_| matches!(cell, Cell::Stamp(_)));
        Ok(self.read(cell, end)?.map(|stamp| match midnight {
            Some(Midnight::Date) => Stamp { has_time: false, offset: None, ..stamp },
            Some(Midnight::Time) => Stamp { has_time: true, ..stamp },
            None => stamp,
        }))
    }

    /// How a cell that is no date was tried.
    fn how(&self, cell: &Cell) -> String {
        let zone = take_apart(&cell.text()).and_then(|written| written[0].time?.zone);
        if let Some(Zone::Shared(name)) = zone {
            let name = name.to_uppercase();
            return format!(" ({name} is not the local zone, and may mean several; name it as this table's timezone)");
        }
        match (number_in(cell), self.order) {
            (Some(_), _) => " (a number is read as Excel's days since 1900, or as seconds since 1970)".into(),
            (None, Some(order)) => format!(" (this table's order is {})", order.describe()),
            (None, None) => String::new(),
        }
    }

    pub(super) fn of_number(&self, number: f64) -> Option<Stamp> {
        if EXCEL_DAYS.contains(&number) {
            let at = from_day_number(number + self.epoch_shift as f64)?;
            return Some(Stamp { at, has_time: number.fract() != 0.0, offset: None });
        }
        let seconds =
            [1.0, 1e3, 1e6, 1e9].into_iter().map(|ticks| number / ticks).find(|s| UNIX_SECONDS.contains(s))?;
        Some(Stamp { at: DateTime::from_timestamp(seconds as i64, 0)?.naive_utc(), has_time: true, offset: Some(0) })
    }

    fn of_text(&self, text: &str, end: End) -> Option<Stamp> {
        let written = take_apart(text)?[end as usize];
        let date = match written.day {
            Day::Certain(date) => date,
            Day::Open { numbers, .. } => in_order(numbers, self.order.unwrap_or(DateOrder::Dmy))?,
        };
        let midnight = Stamp { at: date.and_time(NaiveTime::MIN), has_time: false, offset: None };
        written.time.map_or(Some(midnight), |time| self.at_time(date, time, end))
    }

    fn at_time(&self, date: NaiveDate, time: Time, end: End) -> Option<Stamp> {
        let (until, zone) = match (time.until, time.zone) {
            (Some(until), Some(_)) if self.has_windows => (Some(until), None),
            (_, Some(zone)) => (None, Some(zone)),
            (until, None) => (until, None),
        };
        let seconds = match until.filter(|_| end == End::Last) {
            Some(until) if until < time.seconds => until + DAY,
            until => until.unwrap_or(time.seconds),
        };
        let at = date.and_time(NaiveTime::MIN).checked_add_signed(TimeDelta::seconds(seconds))?;
        let offset = match zone {
            // Without a local zone every time stays as it is written, and any offset will do.
            Some(Zone::Shared(_)) if self.local.is_none() => Some(0),
            Some(zone) => Some(zone.offset_at(at, self.own).or_else(|| zone.offset_at(at, self.local))?),
            None => None,
        };
        Some(Stamp { at, has_time: true, offset })
    }

    /// A date at the time of day that another cell gives.
    pub fn join(&self, date: Stamp, time: &Cell, end: End) -> Result<Stamp, String> {
        let joined = time_of(time).and_then(|time| self.at_time(date.at.date(), time, end));
        joined.ok_or_else(|| no_time_of_day(time))
    }

    /// Without a local zone, every time stays as it is written.
    pub fn on_local_clock(&self, Stamp { at, has_time, offset }: Stamp, columns: &[usize]) -> Moment {
        let zone = columns.iter().find_map(|&column| self.zones[column]);
        let offset = offset.or_else(|| zone?.offset_at(at, None)).filter(|_| has_time);
        Moment { at: self.local.zip(offset).map_or(at, |(local, offset)| local.clock_at(at, offset)), has_time }
    }
}

pub(super) fn swapped(stamp: Stamp) -> Option<Stamp> {
    let date = NaiveDate::from_ymd_opt(stamp.at.year(), stamp.at.day(), stamp.at.month())?;
    Some(Stamp { at: date.and_time(stamp.at.time()), ..stamp })
}

/// Such as 00.00.0000 and 99999999. 2958465 is Excel's number for the last day of 9999.
fn is_written_as_none(text: &str) -> bool {
    let has_only =
        |digit: char| text.contains(digit) && text.chars().all(|sign| sign == digit || " .-/:T".contains(sign));
    has_only('0')
        || has_only('9') && text.len() >= 6
        || ["nan", "infinity", "-infinity", "2958465", "00.01.1900", "1/0/1900"]
            .iter()
            .any(|word| text.eq_ignore_ascii_case(word))
}

/// The first and last days of the calendars of databases and spreadsheets.
fn stands_for_none(date: NaiveDate) -> bool {
    let limits = [(1753, 1, 1), (1899, 12, 30), (1899, 12, 31), (1900, 1, 1), (1901, 1, 1), (1970, 1, 1)];
    let limits = [&limits[..], &[(2099, 12, 31), (2262, 4, 11), (2999, 12, 31), (4712, 12, 31)]].concat();
    [1, 9999].contains(&date.year()) || limits.contains(&(date.year(), date.month(), date.day()))
}

/// The date in a cell, or Some(None) for a stand-in. None if it is neither.
pub fn in_stated_order(cell: &Cell, order: DateOrder) -> Option<Option<NaiveDateTime>> {
    let stamp = Style { order: Some(order), ..Style::default() }.read(cell, End::First).ok()?;
    Some(stamp.map(|stamp| stamp.at))
}

/// The date in a cell, in whichever order makes it one.
pub fn any_date(cell: &Cell) -> Option<Stamp> {
    let in_order = |order| Style { order: Some(order), ..Style::default() }.read(cell, End::First).ok()?;
    [DateOrder::Dmy, DateOrder::Mdy].into_iter().find_map(in_order)
}

pub fn is_date_or_none(cell: &Cell) -> bool {
    let in_order = |order| Style { order: Some(order), ..Style::default() }.read(cell, End::First).is_ok();
    [DateOrder::Dmy, DateOrder::Mdy, DateOrder::Ymd].into_iter().any(in_order)
}

/// Whether it is what a system writes for a date that it lacks.
pub fn is_no_date(cell: &Cell) -> bool {
    Style::default().read(cell, End::First) == Ok(None)
}

pub fn is_time_of_day(cell: &Cell) -> bool {
    time_of(cell).is_some() && any_date(cell).is_none()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn local(text: &str, end: End) -> String {
        let style = Style { local: Some(TimeZone(chrono_tz::Europe::Berlin)), ..Style::default() };
        match style.read(&Cell::from_text(text), end) {
            Ok(Some(stamp)) => style.on_local_clock(stamp, &[]).at.to_string(),
            Ok(None) => "none".into(),
            Err(_) => "error".into(),
        }
    }

    #[test]
    fn databases_and_erp_systems_write_one_moment_in_many_ways() {
        for text in [
            "15-MAR-27 02.30.00.000000000 PM",
            "15-MAR-27 01.30.00.000000 PM UTC",
            "15-MAR-27 09.30.00.000000 PM ASIA/SHANGHAI",
            "2027-03-15-14.30.00.000000",
            "Mar 15 2027  2:30:00:000PM",
            "2027-03-15 08:30:00.0000000 -05:00",
            "2027-03-15 15:30:00+02",
            "2027-03-15T13:30Z",
            "2027-03-15T14:30:00+01:00[Europe/Paris]",
            "Mon, 15 Mar 2027 13:30:00 GMT",
            "15MAR2027:14:30:00",
            "20270315143000",
            "20270315T133000Z",
            "1270315 1430",
            "15. März 2027, 14:30 Uhr",
            "15 mars 2027 à 14h30",
            "15 de marzo de 2027 2:30 p. m.",
            "2027年3月15日 下午2:30",
            "2027年3月15日14时30分",
            "March 15th, 2027 2:30 PM",
            // `date -u -d '2027-03-15 13:30' +%s`
            "1805117400",
            "/Date(1805117400000)/",
        ] {
            assert_eq!(local(text, End::First), "2027-03-15 14:30:00", "{text}");
        }
        assert_eq!(local("2027-07-15T13:30Z", End::First), "2027-07-15 15:30:00");
    }

    #[test]
    fn a_window_has_two_ends() {
        for text in [
            "2027-03-01 08:00-17:00",
            "01.03.2027 8:00 – 17:00 Uhr",
            "2027-03-01 8 AM to 5 PM",
            "2027-03-01 08:00/2027-03-01 17:00",
        ] {
            assert_eq!(
                [End::First, End::Last].map(|end| local(text, end)),
                ["2027-03-01 08:00:00", "2027-03-01 17:00:00"],
                "{text}"
            );
        }
        assert_eq!(local("2027-03-01 22:00 - 06:00", End::Last), "2027-03-02 06:00:00");
        for text in ["01.03.2027-03.03.2027", "01.03.27 - 03.03.27"] {
            assert_eq!(local(text, End::Last), "2027-03-03 00:00:00", "{text}");
        }
    }

    #[test]
    fn placeholders_are_no_date_and_slips_are_errors() {
        for text in [
            "00.00.0000",
            "00000000",
            "0000-00-00 00:00:00",
            "31.12.9999",
            "99991231",
            "0001-01-01",
            "1900-01-01 00:00",
        ] {
            assert_eq!(local(text, End::Last), "none", "{text}");
        }
        for text in
            ["1899-03-01", "3027-03-01", "2027-02-30", "2027-03-01 25:00", "2027-03-01 14", "2027-03-01 14:00 CST", "7"]
        {
            assert_eq!(local(text, End::Last), "error", "{text}");
        }
    }
}
