//! What a driver has done, as far as the limits still care, and what they allow next.
//!
//! Rests are not entered. Any time between two activities is one, and counts by its length when
//! the next activity begins.

use std::collections::VecDeque;
use std::ops::Range;

use super::allowances::{Allowances, SHORTEST_WEEKLY_REST};
use super::leave::Leave;
use super::used::HoursUsed;
use super::working_time::WorkingTime;
use crate::scenario::calendar::{DAY, Time, WEEK};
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

/// The limits' counters at one time.
#[derive(Clone, Copy, PartialEq)]
pub struct Hours {
    driven_since_break: Time,
    driven_since_rest: Time,
    shift_began: Time,
    weekly_rest_ended: Time,
    /// The last calendar week that has a weekly rest of its own.
    rested_week: Time,
    week: Time,
    driven_this_week: Time,
    driven_last_week: Time,
    allowances: Allowances,
    work: WorkingTime,
}

#[derive(Clone, PartialEq)]
pub struct Logbook {
    /// The start of the Monday of the run's first week.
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
            allowances: Allowances::default(),
            work: WorkingTime::default(),
        };
        Self { monday, idle_since: LONG_AGO, last_drove: LONG_AGO, hours, on_duty: VecDeque::new() }
    }

    /// Where the figures leave it open, the work came as late as it could, and no break has followed its last stretch.
    pub fn having_worked(monday: Time, until: Time, used: HoursUsed, limits: &Limits) -> Self {
        let mut logbook = Self::rested(monday);
        let (week, shift) = (logbook.week_of(until - 1), until - used.on_duty_today..until);
        let duty = until - used.on_duty_this_week..until;
        let weekly_rest_ended =
            used.weekly_rest_ended.unwrap_or(logbook.start_of(week).min(duty.start)).min(shift.start);
        logbook.hours = Hours {
            driven_since_break: limits.breaks.map_or(0, |breaks| used.driven_today.min(breaks.after)),
            driven_since_rest: used.driven_today,
            shift_began: shift.start,
            weekly_rest_ended,
            rested_week: logbook.week_of(weekly_rest_ended - 1).min(week),
            week,
            driven_this_week: used.driven_this_week,
            driven_last_week: used.driven_last_week,
            ..logbook.hours
        };
        logbook.hours.allowances.note_driving(used.driven_today, limits);
        if let Some(work) = &limits.work {
            logbook.hours.work = WorkingTime::having_worked(&shift, used.on_duty_this_week, work);
        }
        logbook.on_duty.extend(limits.cycle.map(|_| duty));
        Self { idle_since: until, last_drove: until, ..logbook }
    }

    fn week_of(&self, time: Time) -> Time {
        (time - self.monday).div_euclid(WEEK)
    }

    fn start_of(&self, week: Time) -> Time {
        self.monday + week * WEEK
    }

    /// Since when the time counts as a break.
    #[inline]
    pub fn break_began(&self, limits: &Limits) -> Time {
        if limits.bind_driving_only() { self.last_drove } else { self.idle_since }
    }

    /// How long the present pause must be to make a break. None if no break is owed.
    #[inline]
    pub fn break_owed(&self, limits: &Limits) -> Option<Time> {
        let for_work = || Some(self.hours.work.break_needed(limits.work.as_ref()?)).filter(|&length| length > 0);
        self.break_from_driving(limits).or_else(for_work)
    }

    #[inline]
    fn break_from_driving(&self, limits: &Limits) -> Option<Time> {
        let breaks = limits.breaks.filter(|_| self.hours.driven_since_break > 0)?;
        Some(self.hours.allowances.break_needed(breaks))
    }

    /// How long the present pause must be to make a daily rest.
    #[inline]
    pub fn daily_rest(&self, limits: &Limits) -> Time {
        limits.daily.takes - self.hours.allowances.rest_saved(limits)
    }

    /// And to make a weekly rest in full, with what the last one was short by.
    pub fn weekly_rest(&self, limits: &Limits) -> Option<Time> {
        Some(limits.weekly_rest? + self.hours.allowances.owed_rest)
    }

    /// The shortest weekly rest that would do, once one is due.
    fn least_weekly_rest(&self, limits: &Limits) -> Time {
        let full = self.weekly_rest(limits).unwrap_or(0);
        let may_be_short = limits.has_allowances && self.hours.allowances.owed_rest == 0;
        if may_be_short { full.min(SHORTEST_WEEKLY_REST) } else { full }
    }

    /// When the next weekly rest must begin.
    fn weekly_rest_due(&self, hours: &Hours, within: Time) -> Time {
        (hours.weekly_rest_ended + within).min(self.start_of(hours.rested_week + 2) - LAST_MINUTE)
    }

    /// The counters for an activity that begins at this time. None if they are as the last one left them, which is so
    /// for most activities, and saves copying them.
    #[inline]
    pub fn hours_at(&self, now: Time, limits: &Limits) -> Option<Hours> {
        let goes_straight_on = now == self.break_began(limits) && limits.daily.takes > 0;
        (!goes_straight_on || now >= self.start_of(self.hours.week + 1)).then(|| self.hours_after_a_pause(now, limits))
    }

    #[inline]
    fn hours_after_a_pause(&self, now: Time, limits: &Limits) -> Hours {
        let (mut hours, idle) = (self.hours, now - self.idle_since);
        if let Some(breaks) = limits.breaks {
            let pause = now - self.break_began(limits);
            if pause >= hours.allowances.break_needed(breaks) {
                hours.driven_since_break = 0;
            }
            if limits.has_allowances {
                hours.allowances.note_pause(pause, breaks);
            }
        }
        if idle >= self.daily_rest(limits) {
            hours.allowances.note_daily_rest(idle, self.idle_since - hours.shift_began, limits);
            hours.work.begin_shift(now);
            (hours.driven_since_rest, hours.shift_began) = (0, now);
            self.count_weekly_rest(&mut hours, now, limits);
        } else if let Some(work) = &limits.work {
            hours.work.pause(idle, work);
        }
        if now >= self.start_of(hours.week + 1) {
            self.begin_week(&mut hours, self.week_of(now), limits);
        }
        hours
    }

    fn count_weekly_rest(&self, hours: &mut Hours, now: Time, limits: &Limits) {
        let (Some(rest), idle) = (limits.weekly_rest, now - self.idle_since) else { return };
        let beyond_what_is_owed = idle - hours.allowances.owed_rest;
        // A short one leaves a debt, so a day off counts as one only when that is needed.
        let is_due = || limits.weekly_rest_within.is_some_and(|within| self.weekly_rest_due(hours, within) < now + DAY);
        if beyond_what_is_owed < rest && !(idle >= self.least_weekly_rest(limits) && is_due()) {
            return;
        }
        // A rest that lies in two weeks counts for one of them, unless it is as long as two.
        let first = (hours.rested_week + 1).max(self.week_of(self.idle_since));
        let rests = (beyond_what_is_owed / rest).max(1);
        hours.rested_week = hours.rested_week.max(self.week_of(now - 1).min(first + rests - 1));
        hours.weekly_rest_ended = now;
        hours.allowances.note_weekly_rest((rest - idle).max(0));
    }

    fn begin_week(&self, hours: &mut Hours, week: Time, limits: &Limits) {
        if let Some(work) = &limits.work {
            hours.work.begin_week(hours.week, week, work);
        }
        hours.allowances.begin_week();
        hours.driven_last_week = if week == hours.week + 1 { hours.driven_this_week } else { 0 };
        (hours.week, hours.driven_this_week) = (week, 0);
    }

    /// The `hours` are those at this time. A pause is taken first if fewer than the `least` seconds are left.
    /// `waiting` is the time on duty that would pass between the last activity and this one.
    #[inline]
    pub fn leave(
        &self,
        task: Task,
        hours: Option<&Hours>,
        now: Time,
        least: Time,
        waiting: Range<Time>,
        limits: &Limits,
    ) -> Leave {
        let hours = hours.unwrap_or(&self.hours);
        let (after_daily_rest, next_week) = (self.idle_since + self.daily_rest(limits), self.start_of(hours.week + 1));
        let mut leave = Leave::unlimited(now, least);
        if let Some(shift) = limits.shift.filter(|_| task == Task::Driving || !limits.bind_driving_only()) {
            leave.limit(hours.shift_began + shift + hours.allowances.rest_saved(limits) - now, after_daily_rest);
        }
        if let Some(within) = limits.weekly_rest_within {
            leave.limit(self.weekly_rest_due(hours, within) - now, self.idle_since + self.least_weekly_rest(limits));
        }
        if let Some(work) = &limits.work {
            // A driver who must pause anyway makes it a break from driving too.
            let for_driving = self.idle_since + self.break_from_driving(limits).unwrap_or(0);
            let break_ends = |lacking: Time| WorkingTime::break_ends(self.idle_since..now, lacking).max(for_driving);
            hours.work.limit(&mut leave, now, break_ends, work);
            leave.limit(hours.work.left_this_week(work), next_week);
            leave.cut_at(next_week);
        }
        if task == Task::Handling {
            return leave;
        }
        leave.limit(hours.allowances.daily_driving(limits) - hours.driven_since_rest, after_daily_rest);
        if let Some(breaks) = limits.breaks {
            let break_ends = self.break_began(limits) + self.hours.allowances.break_needed(breaks);
            leave.limit(breaks.after - hours.driven_since_break, break_ends);
        }
        if let Some(most) = limits.weekly_driving {
            leave.limit(most - hours.driven_this_week, next_week);
            leave.cut_at(next_week);
        }
        if let Some(most) = limits.fortnightly_driving {
            leave.limit(most - hours.driven_last_week - hours.driven_this_week, next_week);
        }
        if let Some(cycle) = limits.cycle {
            let left = self.left_in_cycle(cycle, now, waiting, hours.weekly_rest_ended);
            leave.limit(left, self.idle_since + self.least_weekly_rest(limits));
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

    /// The `hours` are those at the beginning of the span.
    #[inline]
    pub fn enter(
        &mut self,
        task: Task,
        hours: Option<&Hours>,
        span: Range<Time>,
        waiting: Range<Time>,
        limits: &Limits,
    ) {
        if let Some(hours) = hours {
            self.hours = *hours;
        }
        self.idle_since = span.end;
        if task == Task::Driving {
            let driven = span.end - span.start;
            self.last_drove = span.end;
            self.hours.driven_since_break += driven;
            self.hours.driven_since_rest += driven;
            self.hours.driven_this_week += driven;
            self.hours.allowances.note_driving(self.hours.driven_since_rest, limits);
        }
        if let Some(work) = &limits.work {
            self.hours.work.enter(&span, work);
        }
        if let Some(cycle) = limits.cycle {
            let oldest = (span.start - cycle.span).max(self.hours.weekly_rest_ended);
            self.on_duty.extend([waiting, span]);
            self.on_duty.retain(|span| span.end > oldest && !span.is_empty());
        }
    }
}
