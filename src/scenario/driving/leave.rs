//! Whether a task can go on at some time, as one limit after another has its say.

use crate::scenario::calendar::{HOUR, Time};

pub struct Leave {
    now: Time,
    /// The task does not begin with less than this left, if a pause would bring more.
    least: Time,
    /// For how long it may go on.
    pub most: Time,
    /// If this is later than now, it must wait.
    pub not_before: Time,
}

impl Leave {
    #[inline]
    pub fn unlimited(now: Time, least: Time) -> Self {
        Self { now, least, most: Time::MAX, not_before: now }
    }

    #[inline]
    pub fn is_given(&self) -> bool {
        self.not_before == self.now
    }

    /// Adds a limit with this much left, which is renewed at some time.
    #[inline]
    pub fn limit(&mut self, left: Time, renewed: Time) {
        self.most = self.most.min(left);
        if left < self.least && renewed > self.now {
            self.not_before = self.not_before.max(renewed);
        } else if left <= 0 {
            // Figures of the user's own can need a longer pause than the one that usually renews a limit.
            self.not_before = self.not_before.max(self.now + HOUR);
        }
    }

    /// Ends the stint at a time from which its hours count elsewhere. No pause is needed there.
    #[inline]
    pub fn cut_at(&mut self, time: Time) {
        self.most = self.most.min(time - self.now);
    }
}
