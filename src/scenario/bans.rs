//! Times at which carriers may not drive.

use std::fmt;
use std::ops::Range;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::calendar::{Clock, DAY, Date, Time, WEEK, Weekday};

/// A span without driving: each week, or once. An end without a time takes in its whole day.
#[derive(Clone, Copy, Debug, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Ban {
    /// Such as "sun 00:00", or "2027-05-01 00:00".
    #[schemars(with = "String")]
    pub from: Moment,
    #[schemars(with = "String")]
    pub to: Moment,
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub struct Moment {
    day: BanDay,
    clock: Option<Clock>,
}

#[derive(Clone, Copy, Debug)]
enum BanDay {
    Weekly(Weekday),
    Dated(Date),
}

impl TryFrom<String> for Moment {
    type Error = String;
    fn try_from(text: String) -> Result<Self, String> {
        let trimmed = text.trim();
        let is_dated = trimmed.starts_with(|sign: char| sign.is_ascii_digit());
        let (day, clock) =
            trimmed.split_once(|sign: char| sign.is_whitespace() || (is_dated && sign == 'T')).unwrap_or((trimmed, ""));
        let weekday = Weekday::ALL.into_iter().find(|weekday| weekday.name().eq_ignore_ascii_case(day));
        let day = weekday.map(BanDay::Weekly).or_else(|| Date::try_from(day.to_owned()).ok().map(BanDay::Dated));
        let clock = if clock.is_empty() { Ok(None) } else { Clock::try_from(clock.to_owned()).map(Some) };
        match (day, clock) {
            (Some(day), Ok(clock)) => Ok(Self { day, clock }),
            _ => Err(format!(
                "{text:?} is no day and time; write it like \"sun 22:00\", or for a ban on one date \"2027-05-01 22:00\""
            )),
        }
    }
}

impl fmt::Display for Moment {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self.day {
            BanDay::Weekly(weekday) => formatter.write_str(weekday.name())?,
            BanDay::Dated(date) => date.fmt(formatter)?,
        }
        self.clock.map_or(Ok(()), |clock| write!(formatter, " {}", String::from(clock)))
    }
}

impl From<Moment> for String {
    fn from(moment: Moment) -> Self {
        moment.to_string()
    }
}

impl Moment {
    /// In seconds after `start` began. A weekly one is that of the week which holds `start`.
    fn time(self, start: Date, by_default: Time) -> Time {
        let midnight = match self.day {
            BanDay::Weekly(weekday) => (weekday as Time - start.weekday() as Time) * DAY,
            BanDay::Dated(date) => start.seconds_until(date.at(0)),
        };
        midnight + self.clock.map_or(by_default, |clock| clock.0)
    }

    pub fn is_weekly(self) -> bool {
        matches!(self.day, BanDay::Weekly(_))
    }

    pub fn weekly(day: Weekday, clock: Clock) -> Self {
        Self { day: BanDay::Weekly(day), clock: Some(clock) }
    }

    /// From the start of Monday, and without a time the end of its day. None for one with a date.
    pub fn second_of_the_week(self) -> Option<Time> {
        let BanDay::Weekly(weekday) = self.day else { return None };
        Some(weekday as Time * DAY + self.clock.map_or(DAY, |clock| clock.0))
    }
}

impl Ban {
    /// What is wrong with it, if anything.
    pub fn fault(self) -> Option<&'static str> {
        let any_day = Date(chrono::NaiveDate::default());
        if self.from.is_weekly() != self.to.is_weekly() {
            Some("has a weekday at one end and a date at the other; write both ends alike")
        } else {
            (self.from.time(any_day, 0) == self.to.time(any_day, DAY) || self.span(any_day).is_empty())
                .then_some("does not end after it starts; mend one of its ends")
        }
    }

    /// A weekly one may run over the week's end.
    fn span(self, start: Date) -> Range<Time> {
        let (from, to) = (self.from.time(start, 0), self.to.time(start, DAY));
        from..if self.from.is_weekly() && to < from { to + WEEK } else { to }
    }
}

/// Bans on a run's clock.
#[derive(Clone, Default)]
pub struct Bans {
    /// In any one week.
    weekly: Vec<Range<Time>>,
    dated: Vec<Range<Time>>,
}

impl Bans {
    pub fn new(bans: &[Ban], start: Date) -> Self {
        let spans = |weekly: bool| {
            bans.iter().filter(|ban| ban.from.is_weekly() == weekly).map(|ban| ban.span(start)).collect()
        };
        Self { weekly: spans(true), dated: spans(false) }
    }

    /// The span that holds a time, or else begins soonest after it. If there is none, it never begins.
    #[inline]
    pub fn next(&self, time: Time) -> Range<Time> {
        let weekly = self.weekly.iter().map(|span| {
            let shift = ((time - span.end).div_euclid(WEEK) + 1) * WEEK;
            span.start + shift..span.end + shift
        });
        let dated = self.dated.iter().filter(|span| span.end > time).cloned();
        weekly.chain(dated).min_by_key(|span| span.start).unwrap_or(Time::MAX..Time::MAX)
    }
}

/// The time of a week that the weekly bans leave for driving.
pub fn free_time_per_week(bans: &[Ban]) -> Time {
    let weekly: Vec<Ban> = bans.iter().copied().filter(|ban| ban.from.is_weekly() && ban.fault().is_none()).collect();
    let (weekly, mut now, mut free) = (Bans::new(&weekly, Date(chrono::NaiveDate::default())), 0, 0);
    while now < WEEK {
        let ban = weekly.next(now);
        free += (ban.start.min(WEEK) - now).max(0);
        now = ban.end;
    }
    free
}
