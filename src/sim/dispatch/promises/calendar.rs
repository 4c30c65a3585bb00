//! The dispatches that a car could wait for.

use crate::scenario::Time;
use crate::sim::dispatch::outlook::Outlook;

/// So many days with a dispatch are looked at. A promise further off is as good as none.
const DAYS_AHEAD: usize = 12;
/// More dispatches a day than this are taken in batches, or the work would grow with their square.
const MOST_STEPS_A_DAY: usize = 3;

pub struct Calendar {
    /// This dispatch, the next, and then one for each step.
    pub times: Vec<Time>,
    pub dispatches_a_step: usize,
    pub steps_a_day: usize,
    dispatches_a_day: usize,
}

impl Calendar {
    pub fn new(outlook: &Outlook) -> Self {
        let dispatches_a_day = outlook.scenario.operations.dispatch_at.len();
        let dispatches_a_step = dispatches_a_day.div_ceil(MOST_STEPS_A_DAY);
        let steps_a_day = dispatches_a_day.div_ceil(dispatches_a_step);
        let later = outlook.dispatch_times().skip(1).step_by(dispatches_a_step).take(DAYS_AHEAD * steps_a_day);
        let times = std::iter::once(outlook.time).chain(later).collect();
        Self { times, dispatches_a_step, steps_a_day, dispatches_a_day }
    }

    /// Of one dispatch. Learning goes at the same pace by the day, however many a day has.
    pub fn share_of_a_day(&self) -> f64 {
        1.0 / self.dispatches_a_day as f64
    }

    pub fn dispatches_in(&self, days: usize) -> usize {
        days * self.dispatches_a_day
    }

    pub fn after_days(&self, days: usize) -> Time {
        self.times[days * self.steps_a_day]
    }
}
