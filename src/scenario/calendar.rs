//! Dates and times of day, as scenarios write them.

use std::fmt;

use chrono::{Datelike, Days, NaiveDate, NaiveDateTime, NaiveTime, TimeDelta};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// Seconds since midnight before the first day. Whole numbers make "at the same instant" exact.
pub type Time = i64;
pub const HOUR: Time = 3600;
pub const DAY: Time = 24 * HOUR;
pub const WEEK: Time = 7 * DAY;
/// A thousand years. Later times would not fit the tables' calendar.
pub const LATEST: Time = 365_000 * DAY;

pub fn hours(time: Time) -> f64 {
    time as f64 / HOUR as f64
}

/// Anything longer ends a run anyway, and so no sum of these overflows.
#[inline]
pub fn seconds(hours: f64) -> Time {
    ((hours * HOUR as f64 + 0.5) as Time).min(2 * LATEST)
}

/// A date such as 2027-01-04.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize, JsonSchema)]
#[serde(try_from = "String", into = "String")]
pub struct Date(pub NaiveDate);

impl Date {
    pub const YEARS: std::ops::RangeInclusive<i32> = 1900..=2200;

    pub fn plus(self, days: usize) -> Self {
        Self(self.0 + Days::new(days as u64))
    }

    pub fn weekday(self) -> Weekday {
        Weekday::ALL[self.0.weekday().num_days_from_monday() as usize]
    }

    /// That of the day so many days later, or if negative earlier.
    pub fn weekday_after(self, days: Time) -> Weekday {
        Weekday::ALL[(self.weekday() as Time + days).rem_euclid(7) as usize]
    }

    /// The moment that lies some seconds after this date began.
    pub fn at(self, time: Time) -> NaiveDateTime {
        self.0.and_time(NaiveTime::MIN) + TimeDelta::seconds(time)
    }

    pub fn seconds_until(self, moment: NaiveDateTime) -> Time {
        (moment - self.at(0)).num_seconds()
    }
}

impl TryFrom<String> for Date {
    type Error = String;
    fn try_from(text: String) -> Result<Self, String> {
        let date =
            NaiveDate::parse_from_str(text.trim(), "%Y-%m-%d").ok().filter(|date| Self::YEARS.contains(&date.year()));
        date.map(Self).ok_or_else(|| format!("{text:?} is not a date from 1900 to 2200; write it like 2027-01-04"))
    }
}

impl fmt::Display for Date {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        self.0.fmt(formatter)
    }
}

impl From<Date> for String {
    fn from(date: Date) -> Self {
        date.to_string()
    }
}

/// Some days in a row, both ends included.
#[derive(Clone, Copy, Debug, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Period {
    pub from: Date,
    pub to: Date,
}

impl Period {
    pub fn contains(self, date: Date) -> bool {
        (self.from..=self.to).contains(&date)
    }
}

/// A time of day such as "08:00", up to "24:00".
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize, JsonSchema)]
#[serde(try_from = "String", into = "String")]
pub struct Clock(pub Time);

impl TryFrom<String> for Clock {
    type Error = String;
    fn try_from(text: String) -> Result<Self, String> {
        let parts: Option<Vec<Time>> =
            text.trim().split(':').map(|part| part.parse::<u8>().ok().map(Time::from)).collect();
        let seconds = match parts.as_deref() {
            Some(&[hours, minutes @ 0..60]) => Some(hours * 3600 + minutes * 60),
            Some(&[hours, minutes @ 0..60, seconds @ 0..60]) => Some(hours * 3600 + minutes * 60 + seconds),
            _ => None,
        };
        let clock = seconds.filter(|&seconds| seconds <= DAY).map(Self);
        clock.ok_or_else(|| format!("{text:?} is not a time of day; write it like \"08:00\" or \"17:30\""))
    }
}

impl From<Clock> for String {
    fn from(Clock(seconds): Clock) -> Self {
        let minutes = format!("{:02}:{:02}", seconds / 3600, seconds / 60 % 60);
        if seconds % 60 == 0 { minutes } else { format!("{minutes}:{:02}", seconds % 60) }
    }
}

/// The time of opening and of closing. If closing is the earlier, the hours run over midnight.
pub type Hours = [Clock; 2];

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub enum Weekday {
    Mon,
    Tue,
    Wed,
    Thu,
    Fri,
    Sat,
    Sun,
}

impl Weekday {
    pub const ALL: [Self; 7] = [Self::Mon, Self::Tue, Self::Wed, Self::Thu, Self::Fri, Self::Sat, Self::Sun];

    pub fn name(self) -> &'static str {
        ["mon", "tue", "wed", "thu", "fri", "sat", "sun"][self as usize]
    }
}
