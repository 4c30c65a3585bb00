//! What a driver has done, as far as the limits still care, and what they allow next.
//!
//! Rests are not entered. Any time between two activities is one, and counts by its length when
//! the next activity begins.

use std::collections::VecDeque;
use std::ops::Range;

use crate::scenario::calendar::{Time, WEEK};
use crate::scenario::driver_rules::{Cycle, Limits};

/// Long enough ago for any rest, and far from overflow.
const LONG_AGO: Time = -(1 << 40);
/// A rest counts for a week if it begins this long before the week ends.
const LAST_MINUTE: Time = 60;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Task {
    Driving,
    Handling,
}

/// Whether a task can go on at some time.
pub enum Leave {
    For(Time),
    NotBefore(Time),
}

impl Leave {
    /// Adds a limit with this much left, which is renewed at some time.
    fn and(self, left: Time, renewed: Time) -> Self {
        match self {
            Self::For(most) if left > 0 => Self::For(most.min(left)),
            Self::For(_) => Self::NotBefore(renewed),
            Self::NotBefore(time) if left > 0 => Self::NotBefore(time),
            Self::NotBefore(time) => Self::NotBefore(time.max(renewed)),
        }
    }
}

/// The limits' counters at one time.
#[derive(Clone, Copy)]
struct Hours {
    driven_since_break: Time,
    driven_since_rest: Time,
    shift_began: Time,
    weekly_rest_ended: Time,
    /// The last calendar week that has a weekly rest of its own.
    rested_week: Time,
    week: Time,
    driven_this_week: Time,
    driven_last_week: Time,
}

#[derive(Clone)]
pub struct Logbook {
    /// The start of some Monday.
    monday: Time,
    /// When the last activity ended.
    pub idle_since: Time,
    last_drove: Time,
    /// As they stood then.
    hours: Hours,
    /// The spans on duty that may still count towards the cycle, oldest first.
    on_duty: VecDeque<Range<Time>>,
}

impl Logbook {
    pub fn rested(monday: Time) -> Self {
        let hours = Hours {
            driven_since_break: 0,
            driven_since_rest: 0,
            shift_began: LONG_AGO,
            weekly_rest_ended: LONG_AGO,
            rested_week: LONG_AGO / WEEK - 1,
            week: LONG_AGO / WEEK,
            driven_this_week: 0,
            driven_last_week: 0,
        };
        Self { monday, idle_since: LONG_AGO, last_drove: LONG_AGO, hours, on_duty: VecDeque::new() }
    }

    fn week_of(&self, time: Time) -> Time {
        (time - self.monday).div_euclid(WEEK)
    }

    fn start_of(&self, week: Time) -> Time {
        self.monday + week * WEEK
    }

    /// Since when the time counts as a break.
    pub fn break_began(&self, limits: &Limits) -> Time {
        if limits.bind_driving_only() { self.last_drove } else { self.idle_since }
    }

    /// Whether there is driving that no break has followed yet.
    pub fn owes_break(&self) -> bool {
        self.hours.driven_since_break > 0
    }

    /// The counters for an activity that begins at this time.
    fn hours_at(&self, now: Time, limits: &Limits) -> Hours {
        let (mut hours, idle) = (self.hours, now - self.idle_since);
        if limits.breaks.is_some_and(|breaks| now - self.break_began(limits) >= breaks.takes) {
            hours.driven_since_break = 0;
        }
        if idle >= limits.daily.takes {
            (hours.driven_since_rest, hours.shift_began) = (0, now);
        }
        if let Some(rest) = limits.weekly_rest.filter(|&rest| idle >= rest) {
            // A rest that lies in two weeks counts for one of them, unless it is as long as two.
            let first = (hours.rested_week + 1).max(self.week_of(self.idle_since));
            hours.rested_week = hours.rested_week.max(self.week_of(now - 1).min(first + idle / rest - 1));
            hours.weekly_rest_ended = now;
        }
        let week = self.week_of(now);
        if week > hours.week {
            hours.driven_last_week = if week == hours.week + 1 { hours.driven_this_week } else { 0 };
            (hours.week, hours.driven_this_week) = (week, 0);
        }
        hours
    }

    /// `waiting` is the time on duty that would pass between the last activity and this one.
    pub fn leave(&self, task: Task, now: Time, waiting: Range<Time>, limits: &Limits) -> Leave {
        let hours = self.hours_at(now, limits);
        let (after_daily_rest, next_week) = (self.idle_since + limits.daily.takes, self.start_of(hours.week + 1));
        let after_weekly_rest = self.idle_since + limits.weekly_rest.unwrap_or(0);
        let mut leave = Leave::For(Time::MAX);
        if let Some(shift) = limits.shift.filter(|_| task == Task::Driving || !limits.bind_driving_only()) {
            leave = leave.and(hours.shift_began + shift - now, after_daily_rest);
        }
        if let Some(within) = limits.weekly_rest_within {
            let deadline = (hours.weekly_rest_ended + within).min(self.start_of(hours.rested_week + 2) - LAST_MINUTE);
            leave = leave.and(deadline - now, after_weekly_rest);
        }
        if task == Task::Handling {
            return leave;
        }
        leave = leave.and(limits.daily.after - hours.driven_since_rest, after_daily_rest);
        if let Some(breaks) = limits.breaks {
            leave = leave.and(breaks.after - hours.driven_since_break, self.break_began(limits) + breaks.takes);
        }
        if let Some(most) = limits.weekly_driving {
            leave = leave.and((most - hours.driven_this_week).min(next_week - now), next_week);
        }
        if let Some(most) = limits.fortnightly_driving {
            leave = leave.and(most - hours.driven_last_week - hours.driven_this_week, next_week);
        }
        if let Some(cycle) = limits.cycle {
            leave = leave.and(self.left_in_cycle(cycle, now, waiting, hours.weekly_rest_ended), after_weekly_rest);
        }
        leave
    }

    /// How long duty can go on from now. Old duty drops out of the cycle meanwhile.
    fn left_in_cycle(&self, cycle: Cycle, now: Time, waiting: Range<Time>, restarted: Time) -> Time {
        let oldest = (now - cycle.span).max(restarted);
        let spans = self.on_duty.iter().cloned().chain([waiting]).map(|span| span.start.max(oldest)..span.end);
        let spans = spans.filter(|span| !span.is_empty());
        let mut spare = cycle.most - spans.clone().map(|span| span.end - span.start).sum::<Time>();
        // The far end of the cycle, which moves on as fast as the clock.
        let mut far_end = now - cycle.span;
        for span in spans {
            if spare < span.start - far_end {
                break;
            }
            (spare, far_end) = (spare - (span.start - far_end), span.end);
        }
        far_end - (now - cycle.span) + spare
    }

    pub fn enter(&mut self, task: Task, span: Range<Time>, waiting: Range<Time>, limits: &Limits) {
        self.hours = self.hours_at(span.start, limits);
        self.idle_since = span.end;
        if task == Task::Driving {
            let driven = span.end - span.start;
            self.last_drove = span.end;
            self.hours.driven_since_break += driven;
            self.hours.driven_since_rest += driven;
            self.hours.driven_this_week += driven;
        }
        if let Some(cycle) = limits.cycle {
            let oldest = (span.start - cycle.span).max(self.hours.weekly_rest_ended);
            self.on_duty.extend([waiting, span]);
            self.on_duty.retain(|span| span.end > oldest && !span.is_empty());
        }
    }
}
