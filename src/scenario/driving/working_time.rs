//! The counters of Directive 2002/15/EC, for which driving and loading are both work.

use std::ops::Range;

use super::leave::Leave;
use crate::scenario::calendar::{DAY, Time};
use crate::scenario::driver_rules::WorkLimits;

/// A shorter pause is no part of a break.
const LEAST_PART: Time = 15 * 60;

#[derive(Clone, Copy, Default, PartialEq)]
pub struct WorkingTime {
    since_break: Stint,
    shift: Stint,
    /// Those of this shift and of the one before, which overlap if a rest is taken early.
    days: [WorkDay; 2],
    this_week: Time,
    /// What the earlier weeks of the reference period have left of their average.
    saved: Time,
}

#[derive(Clone, Copy, Default, PartialEq)]
struct Stint {
    worked: Time,
    paused: Time,
}

/// The 24 hours from the beginning of a shift.
#[derive(Clone, Copy, Default, PartialEq)]
struct WorkDay {
    ends: Time,
    worked: Time,
    has_night_work: bool,
}

impl WorkingTime {
    /// After a shift, in a week with so much work in all.
    pub fn having_worked(shift: &Range<Time>, this_week: Time, limits: &WorkLimits) -> Self {
        let mut time = Self::default();
        time.begin_shift(shift.start);
        time.enter(shift, limits);
        Self { this_week, ..time }
    }

    /// Counts a pause that is no daily rest.
    #[inline]
    pub fn pause(&mut self, length: Time, limits: &WorkLimits) {
        if length < LEAST_PART {
            return;
        }
        self.shift.paused += length;
        self.since_break.paused += length;
        if self.since_break.paused >= limits.breaks.takes {
            self.since_break = Stint::default();
        }
    }

    #[inline]
    pub fn begin_shift(&mut self, now: Time) {
        (self.since_break, self.shift) = Default::default();
        self.days = [WorkDay { ends: now + DAY, ..WorkDay::default() }, self.days[0]];
    }

    /// Weeks count from the run's first. A week may use what earlier ones saved, but never borrows from later ones. So
    /// the average holds however soon the run ends.
    pub fn begin_week(&mut self, last: Time, week: Time, limits: &WorkLimits) {
        let period_began = week - week.rem_euclid(limits.reference_weeks);
        self.saved = match last >= period_began {
            true => self.saved + (week - last) * limits.weekly_average - self.this_week,
            false => (week - period_began) * limits.weekly_average,
        };
        self.this_week = 0;
    }

    /// How long a pause must be to complete the break that is due next.
    pub fn break_needed(&self, limits: &WorkLimits) -> Time {
        let WorkLimits { breaks, long_day, .. } = limits;
        if self.shift.worked >= long_day.after && self.shift.paused < long_day.takes {
            return (long_day.takes - self.shift.paused).max(LEAST_PART);
        }
        if self.since_break.worked > 0 { breaks.takes - self.since_break.paused } else { 0 }
    }

    /// When a pause ends that is to make up what a break is still `lacking`. If it is long enough to be a part, it has
    /// been counted so far.
    #[inline]
    pub fn break_ends(pause: Range<Time>, lacking: Time) -> Time {
        if pause.end - pause.start >= LEAST_PART { pause.end + lacking } else { pause.start + lacking.max(LEAST_PART) }
    }

    /// `break_ends` tells when the pause would end, given what the break lacks.
    #[inline]
    pub fn limit(&self, leave: &mut Leave, now: Time, break_ends: impl Fn(Time) -> Time, limits: &WorkLimits) {
        let WorkLimits { breaks, long_day, .. } = limits;
        let renewed =
            if self.since_break.worked > 0 { break_ends(breaks.takes - self.since_break.paused) } else { now };
        leave.limit(breaks.after - self.since_break.worked, renewed);
        if self.shift.paused < long_day.takes {
            leave.limit(long_day.after - self.shift.worked, break_ends(long_day.takes - self.shift.paused));
        }
        let night = limits.night_from(now);
        for (day, is_yesterday) in self.days.iter().zip([false, true]) {
            let spare = limits.with_night_work - day.worked;
            // Work that keeps out of the night has no such limit. So a shift that would begin in the last of the night,
            // and then be held up for longer by yesterday's hours, waits for the morning.
            let is_better_later = is_yesterday && night.start <= now && night.end + spare.max(0) < day.ends;
            let (left, renewed) = match day.has_night_work {
                true => (spare, day.ends),
                false if is_better_later => (0, night.end),
                false => (spare.max(night.start - now), night.end.min(day.ends)),
            };
            if now < day.ends && now + left < day.ends {
                leave.limit(left, renewed);
            }
        }
    }

    #[inline]
    pub fn left_this_week(&self, limits: &WorkLimits) -> Time {
        limits.weekly.min(limits.weekly_average + self.saved) - self.this_week
    }

    #[inline]
    pub fn enter(&mut self, span: &Range<Time>, limits: &WorkLimits) {
        let length = span.end - span.start;
        self.since_break.worked += length;
        self.shift.worked += length;
        self.this_week += length;
        let night = limits.night_from(span.start);
        for day in self.days.iter_mut().filter(|day| span.start < day.ends) {
            let ends = span.end.min(day.ends);
            day.worked += ends - span.start;
            day.has_night_work |= night.start < ends;
        }
    }
}
