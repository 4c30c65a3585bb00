//! The dispatches that are looked ahead to.

use std::cell::RefCell;
use std::collections::BTreeMap;

use crate::scenario::{Scenario, Time, hours};

/// So many days with a dispatch are looked at for the fleet's work.
const DAYS_AHEAD: usize = 48;
/// And so many for a car's wait. A promise further off is as good as none.
const DAYS_OF_WAITING: usize = 12;
/// More dispatches a day than this are taken in batches, or the work would grow with their square.
const MOST_STEPS_A_DAY: usize = 3;

pub struct Calendar {
    /// This dispatch, the next, and then one for each step.
    pub times: Vec<Time>,
    /// The same in hours.
    pub hours: Vec<f64>,
    /// For each step, the hours after it in which a carrier that comes free is sent again.
    pub windows: Vec<f64>,
    pub dispatches_a_step: usize,
    pub steps_a_day: usize,
    /// The answers of [`Self::steps_held`], by a trip's whole hours.
    held: RefCell<BTreeMap<u32, f64>>,
}

impl Calendar {
    pub fn new(scenario: &Scenario, now: Time) -> Self {
        let dispatches_a_day = scenario.operations.dispatch_at.len();
        let dispatches_a_step = dispatches_a_day.div_ceil(MOST_STEPS_A_DAY);
        let steps_a_day = dispatches_a_day.div_ceil(dispatches_a_step);
        let later = scenario.dispatches_from(now).skip(1).step_by(dispatches_a_step).take(DAYS_AHEAD * steps_a_day);
        let times: Vec<Time> = std::iter::once(now).chain(later).collect();
        let windows = times
            .iter()
            .map(|&time| scenario.sends_again_until(time).map_or(0.0, |until| hours(until - time)))
            .collect();
        let hours = times.iter().copied().map(hours).collect();
        Self { times, hours, windows, dispatches_a_step, steps_a_day, held: RefCell::default() }
    }

    pub fn steps(&self) -> usize {
        self.times.len()
    }

    /// Those that a car could wait for, with this one.
    pub fn waiting_times(&self) -> &[Time] {
        &self.times[..=DAYS_OF_WAITING * self.steps_a_day]
    }

    /// The first step at or after an hour, which may be the one beyond the last.
    pub fn step_from(&self, hour: f64) -> usize {
        self.hours.partition_point(|&step| step < hour)
    }

    /// The step at which a carrier is free again if it leaves at another for some hours.
    pub fn step_back(&self, leaves: usize, trip_hours: f64) -> usize {
        let later = self.hours[leaves + 1..].iter().take_while(|&&step| step < self.hours[leaves] + trip_hours);
        leaves + 1 + later.count()
    }

    /// For how many steps such a trip holds its carrier. It takes only a part of the last if the carrier can go again in
    /// that: one of n trips that fit a day takes an nth.
    pub fn steps_taken(&self, leaves: usize, trip_hours: f64) -> f64 {
        let last = self.step_back(leaves, trip_hours) - 1;
        let (into_it, window) = (self.hours[leaves] + trip_hours - self.hours[last], self.windows[last]);
        let length = self.hours.get(last + 1).map_or(f64::INFINITY, |next| next - self.hours[last]);
        let part = if window > 0.0 && into_it <= window { into_it / length.min(window + into_it) } else { 1.0 };
        (last - leaves) as f64 + part
    }

    /// The same on average over the coming days.
    pub fn steps_held(&self, trip_hours: f64) -> f64 {
        let (starts, whole_hours) = (self.waiting_times().len() - 1, trip_hours.ceil());
        let in_all = || (0..starts).map(|step| self.steps_taken(step, whole_hours)).sum::<f64>();
        *self.held.borrow_mut().entry(whole_hours as u32).or_insert_with(|| in_all() / starts as f64)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::scenario::HOUR;
    use crate::sim::dispatch::promises::example::scenario;

    #[test]
    fn a_weekend_is_no_step_so_a_trip_over_it_holds_its_carrier_no_longer() {
        let scenario = scenario(&["operations.working_days=['mon','tue','wed','thu','fri']"]);
        let friday = Calendar::new(&scenario, 104 * HOUR);
        assert_eq!(friday.hours[..3], [104.0, 176.0, 200.0]);
        assert_eq!([24.0, 72.0, 73.0].map(|hours| friday.step_back(0, hours)), [1, 1, 2]);
        assert_eq!([24.0, 25.0].map(|hours| friday.step_back(1, hours)), [2, 3]);
        // Three of the twelve days are Fridays, and from any other a trip of 30 hours misses a dispatch.
        assert_eq!(friday.steps_held(30.0), (3.0 + 9.0 * 2.0) / 12.0);
    }

    #[test]
    fn a_trip_takes_the_part_of_a_day_that_leaves_room_for_so_many_like_it() {
        let calendar = Calendar::new(&scenario(&["operations.dispatch_until='16:00'"]), 8 * HOUR);
        assert_eq!([2.0, 8.0, 9.0, 32.0].map(|hours| calendar.steps_taken(0, hours)), [0.2, 0.5, 1.0, 1.5]);
    }

    #[test]
    fn many_dispatches_a_day_are_taken_in_batches_after_the_next() {
        let six = scenario(&["operations.dispatch_at=['00:00','04:00','08:00','12:00','16:00','20:00']"]);
        let calendar = Calendar::new(&six, 0);
        assert_eq!((calendar.dispatches_a_step, calendar.steps_a_day), (2, 3));
        assert_eq!(calendar.hours[..5], [0.0, 4.0, 12.0, 20.0, 28.0]);
    }
}
