//! How good a plan is, and when one is better than another.

use crate::amount::Amount;
use crate::planner::limits::{Extra, TripLimit};
use crate::planner::problem::Problem;

/// Required cars come before the objective.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Score {
    pub required_left: usize,
    pub objective: f64,
    /// What rounding has taken from the objective. Beside huge values, that can be all of the costs.
    remainder: f64,
    /// See [`resolution`].
    resolution: f64,
}

/// A difference that matters on this day however large its objective is: a small part of the cost of a leg.
fn resolution(problem: &Problem) -> f64 {
    const SHARE: f64 = 1e-5;
    let lanes_km: f64 = problem.lanes.iter().map(|lane| problem.km(lane.from, lane.to)).sum();
    let leg_km = lanes_km / problem.lanes.len().max(1) as f64;
    let legs = problem.vehicles.iter().map(|vehicle| vehicle.limits.add_cost(0.0, Extra::stop(leg_km)));
    let trips = problem.vehicles.iter().map(|vehicle| vehicle.per_trip);
    let least = least_above_zero(legs).or_else(|| least_above_zero(trips));
    SHARE * least.or_else(|| least_above_zero(problem.values.iter().copied())).unwrap_or(1.0)
}

fn least_above_zero(amounts: impl Iterator<Item = f64>) -> Option<f64> {
    amounts.filter(|&amount| amount > 0.0).reduce(f64::min)
}

impl Score {
    /// Of the plan without trips.
    pub fn of_nothing(problem: &Problem) -> Self {
        Self { required_left: problem.required, objective: 0.0, remainder: 0.0, resolution: resolution(problem) }
    }

    #[inline]
    fn amount(self) -> Amount {
        Amount { rounded: self.objective, remainder: self.remainder }
    }

    #[inline]
    pub fn plus(self, change: Amount) -> Self {
        let sum = self.amount() + change;
        Self { objective: sum.rounded, remainder: sum.remainder, ..self }
    }

    /// Whether a rounding error is large enough to sway a choice. On an ordinary day none is.
    #[inline]
    pub fn is_swayed_by(self, remainder: f64) -> bool {
        remainder.abs() > self.resolution / 16.0
    }

    /// How much better this is, infinite if it leaves fewer or more required cars.
    pub fn gain_over(self, other: Self) -> f64 {
        match self.required_left.cmp(&other.required_left) {
            std::cmp::Ordering::Less => f64::INFINITY,
            std::cmp::Ordering::Equal => {
                let gain = self.amount() - other.amount();
                if self.is_swayed_by(gain.remainder) { gain.total() } else { gain.rounded }
            }
            std::cmp::Ordering::Greater => f64::NEG_INFINITY,
        }
    }

    /// Differences this small are rounding.
    pub fn noise(self) -> f64 {
        (1e-11 * self.objective.abs()).min(self.resolution)
    }

    pub fn beats(self, other: Self) -> bool {
        self.gain_over(other) > other.noise()
    }
}
