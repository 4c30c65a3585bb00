//! What Articles 6 to 8 of Regulation (EC) 561/2006 allow now and then, and how much of that a driver has used.

use crate::scenario::calendar::{DAY, HOUR, Time};
use crate::scenario::driver_rules::{Limits, Pause};

const LONGER_DRIVING: Time = HOUR;
const LONGER_DAYS_A_WEEK: u8 = 2;
const SHORTER_REST: Time = 2 * HOUR;
const SHORTER_RESTS_A_WEEK: u8 = 3;
pub const SHORTEST_WEEKLY_REST: Time = DAY;

/// Without the allowances, each method gives the plain figure.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Allowances {
    /// In this calendar week, and whether the present shift is one of them.
    longer_days: u8,
    is_longer_day: bool,
    /// Since the last weekly rest.
    shorter_rests: u8,
    /// What the last weekly rest was short by. The next makes it up.
    pub owed_rest: Time,
    has_begun_break: bool,
}

impl Allowances {
    #[inline]
    pub fn daily_driving(&self, limits: &Limits) -> Time {
        let may_be_longer = limits.has_allowances && (self.is_longer_day || self.longer_days < LONGER_DAYS_A_WEEK);
        limits.daily.after + if may_be_longer { LONGER_DRIVING } else { 0 }
    }

    /// By this much the daily rest may be shorter, and so the shift longer.
    #[inline]
    pub fn rest_saved(&self, limits: &Limits) -> Time {
        let may_be_shorter = limits.has_allowances && self.shorter_rests < SHORTER_RESTS_A_WEEK;
        if may_be_shorter { SHORTER_REST.min(limits.daily.takes / 2) } else { 0 }
    }

    /// A break may be taken as a third and then two thirds.
    #[inline]
    pub fn break_needed(&self, breaks: Pause) -> Time {
        if self.has_begun_break { breaks.takes - breaks.takes / 3 } else { breaks.takes }
    }

    #[inline]
    pub fn note_pause(&mut self, length: Time, breaks: Pause) {
        let is_complete = length >= self.break_needed(breaks);
        self.has_begun_break = !is_complete && (self.has_begun_break || length >= breaks.takes / 3);
    }

    #[inline]
    pub fn note_driving(&mut self, driven_since_rest: Time, limits: &Limits) {
        if driven_since_rest > limits.daily.after && !self.is_longer_day {
            (self.is_longer_day, self.longer_days) = (true, self.longer_days + 1);
        }
    }

    /// Only so much of a rest counts as lies within 24 hours of the last one. So one after a long shift is short too.
    #[inline]
    pub fn note_daily_rest(&mut self, length: Time, shift: Time, limits: &Limits) {
        let is_short = length < limits.daily.takes || limits.shift.is_some_and(|most| shift > most);
        self.shorter_rests += u8::from(is_short && self.shorter_rests < SHORTER_RESTS_A_WEEK);
        self.is_longer_day = false;
    }

    pub fn note_weekly_rest(&mut self, short_by: Time) {
        (self.shorter_rests, self.owed_rest) = (0, short_by);
    }

    /// A longer day that runs into the week counts in both.
    pub fn begin_week(&mut self) {
        self.longer_days = u8::from(self.is_longer_day);
    }
}
