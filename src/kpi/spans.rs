//! The calendar's weeks and months.

use std::ops::Range;

use chrono::{Datelike, Weekday};
use serde::{Deserialize, Serialize};

use crate::scenario::{DAY, Date, Time};

/// A period of the calendar.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Span {
    /// From Monday to Sunday.
    Week,
    /// From the first of a month to its last day.
    Month,
}

/// The part of a week or a month that lies within some days.
#[derive(Clone)]
pub struct Stretch {
    /// The first day of the whole week or month.
    pub starts_on: Date,
    /// Counted from the scenario's start.
    pub days: Range<usize>,
}

impl Stretch {
    pub fn times(&self) -> Range<Time> {
        self.days.start as Time * DAY..self.days.end as Time * DAY
    }
}

impl Span {
    pub(crate) const BOTH: [Self; 2] = [Self::Week, Self::Month];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Week => "week",
            Self::Month => "month",
        }
    }

    /// A stretch of fewer days says little of its week or month.
    pub(crate) fn half(self) -> usize {
        match self {
            Self::Week => 4,
            Self::Month => 15,
        }
    }

    pub(crate) fn first_day(self, Date(date): Date) -> Date {
        Date(match self {
            Self::Week => date.week(Weekday::Mon).first_day(),
            Self::Month => date.with_day(1).expect("every month has a first day"),
        })
    }

    /// Cuts some days, which count from `start`, at the ends of the periods.
    pub(crate) fn stretches(self, start: Date, days: Range<usize>) -> Vec<Stretch> {
        let mut stretches: Vec<Stretch> = Vec::new();
        for day in days {
            let starts_on = self.first_day(start.plus(day));
            match stretches.last_mut().filter(|last| last.starts_on == starts_on) {
                Some(last) => last.days.end += 1,
                None => stretches.push(Stretch { starts_on, days: day..day + 1 }),
            }
        }
        stretches
    }

    /// The same, but a stub at either end joins its neighbour. A day or two on their own would too often be the worst.
    pub(crate) fn judged_stretches(self, start: Date, days: Range<usize>) -> Vec<Stretch> {
        let mut stretches = self.stretches(start, days);
        if stretches.len() > 1 && stretches[0].days.len() < self.half() {
            stretches[0].days.start = stretches.remove(0).days.start;
        }
        if let [.., before, last] = &mut stretches[..]
            && last.days.len() < self.half()
        {
            before.days.end = last.days.end;
            stretches.pop();
        }
        stretches
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn days_are_cut_at_mondays_and_at_firsts_and_stubs_join_their_neighbours() {
        // From Saturday 27 February to Tuesday 16 March.
        let (start, days) = (Date("2027-02-25".parse().unwrap()), 2..20);
        let shown = |stretches: Vec<Stretch>| -> Vec<String> {
            stretches.iter().map(|one| format!("{} {:?}", one.starts_on, one.days)).collect()
        };
        let weeks = ["2027-02-22 2..4", "2027-03-01 4..11", "2027-03-08 11..18", "2027-03-15 18..20"];
        assert_eq!(shown(Span::Week.stretches(start, days.clone())), weeks);
        assert_eq!(shown(Span::Month.stretches(start, days.clone())), ["2027-02-01 2..4", "2027-03-01 4..20"]);
        assert_eq!(shown(Span::Week.judged_stretches(start, days)), ["2027-03-01 2..11", "2027-03-08 11..20"]);
    }
}
