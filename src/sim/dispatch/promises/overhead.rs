//! How much more of the carriers' time the cars really take than full and direct trips would. Times are in steps.
//!
//! There are two reasons. The planned trips make detours, or save time by loading on the way home. And the real ones
//! take longer than the planner's clock says, through drivers' rests, bans and breakdowns.

use super::depots::Capacity;

#[derive(Clone, Debug, Default)]
pub struct Overhead {
    /// Of the last trips, which fade: their number, their time for the share of the carrier that they filled, and the
    /// time that their cars would have needed on full and direct trips.
    trips: f64,
    planned: f64,
    if_direct: f64,
    /// Of all trips of owned carriers: their time by the plan, and what has passed of their real time.
    all_planned: f64,
    passed: f64,
}

/// A trip that leaves.
pub struct Departure {
    pub is_hired: bool,
    /// By the planner's clock: those that it is away at, and the same with only its part of the last.
    pub steps: f64,
    pub steps_taken: f64,
    /// The share of a mean carrier that it fills. One that leaves half empty because there is time to spare must not
    /// make the fleet look short.
    pub filled: f64,
    pub steps_if_direct: f64,
}

impl Overhead {
    /// Until some trips have left, it is 1.
    pub fn factor(&self, capacities: &[Capacity], guess_weight: f64) -> f64 {
        let ratio = |real: f64, expected: f64| if expected > 0.0 { real / expected } else { 1.0 };
        let to_come: f64 = capacities.iter().flat_map(|capacity| &capacity.away).sum();
        let measured = ratio(self.planned, self.if_direct) * ratio(self.passed + to_come, self.all_planned);
        (self.trips * measured + guess_weight) / (self.trips + guess_weight)
    }

    /// Notes a dispatch that stands for a `share` of a step. Of the earlier trips, a share is `kept`. A small dispatch has
    /// no `capacities`, as no step has passed.
    pub fn note(&mut self, departures: &[Departure], capacities: &[Capacity], share: f64, kept: f64) {
        (self.trips, self.planned, self.if_direct) = (kept * self.trips, kept * self.planned, kept * self.if_direct);
        self.passed += share * capacities.iter().map(|capacity| capacity.away[0]).sum::<f64>();
        for trip in departures {
            self.trips += 1.0;
            self.planned += trip.filled * trip.steps_taken;
            self.if_direct += trip.steps_if_direct;
            if !trip.is_hired {
                self.all_planned += trip.steps;
                self.passed += share;
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_overhead_is_the_plans_detours_times_the_roads_delays() {
        let away = |away: [f64; 3]| [Capacity { carriers: Vec::new(), away: away.into(), load: 8.0 }];
        let mut overhead = Overhead::default();
        assert_eq!(overhead.factor(&away([0.0; 3]), 1.0), 1.0);

        // Half a load takes 3 steps, where its cars would need 1 on full and direct trips. It will really take 4.
        let trip = Departure { is_hired: false, steps: 3.0, steps_taken: 3.0, filled: 0.5, steps_if_direct: 1.0 };
        overhead.note(&[trip], &away([0.0; 3]), 1.0, 1.0);
        assert_eq!(overhead.factor(&away([1.0; 3]), 0.0), 2.0);
        assert_eq!(overhead.factor(&away([1.0; 3]), 1.0), 1.5);
        overhead.note(&[], &away([1.0; 3]), 1.0, 1.0);
        assert_eq!(overhead.factor(&away([1.0, 1.0, 0.0]), 0.0), 2.0);
    }
}
