//! The luck of a history whose weeks are drawn.
//!
//! Replications draw from the same few weeks, so their mean closes in on what those weeks happened to be, and not on
//! the long run. The spread between replications shows how large that error is: a run is the mean of the weeks that it
//! measures, and the history is the mean of its own.

use statrs::distribution::{ContinuousCDF, Normal, StudentsT};

use crate::scenario::{Date, Scenario};

#[derive(Clone, Copy, Debug)]
pub struct History {
    pub first_day: Date,
    pub weeks: usize,
    measured_weeks: f64,
}

/// The quantile that a 95% interval takes from so many observations. None for a single one.
pub fn reach_in_errors(observations: usize) -> Option<f64> {
    Some(StudentsT::new(0.0, 1.0, observations as f64 - 1.0).ok()?.inverse_cdf(0.975))
}

pub fn reach_of_endless_observations() -> f64 {
    Normal::standard().inverse_cdf(0.975)
}

impl History {
    pub fn new(first_day: Date, weeks: usize, measured_weeks: f64) -> Self {
        Self { first_day, weeks, measured_weeks }
    }

    pub fn of(scenario: &Scenario) -> Option<Self> {
        let weeks = scenario.weeks.as_ref()?;
        Some(Self::new(weeks.first_day, weeks.count(), scenario.days as f64 / 7.0))
    }

    /// Two cases that draw from the same calendar weeks share their luck, and much of it cancels between them.
    pub fn is_same_as(self, other: Self) -> bool {
        (self.first_day, self.weeks) == (other.first_day, other.weeks)
    }

    /// The variance that it adds to a mean, for each unit of variance between replications.
    ///
    /// Few weeks also show their own spread poorly, which Student's quantile over the normal one allows for.
    pub fn variance_factor(self) -> f64 {
        let allowance = reach_in_errors(self.weeks).map_or(1.0, |reach| reach / reach_of_endless_observations());
        self.measured_weeks / (self.weeks - 1) as f64 * allowance.powi(2)
    }

    /// How many runs' worth of different weeks it has.
    pub fn in_runs(self) -> f64 {
        self.weeks as f64 / self.measured_weeks
    }

    /// The shares by which an interval would narrow with endless replications, and with twice the weeks.
    pub fn gains(self, replications: usize) -> Option<[f64; 2]> {
        let reach = |history: Self| {
            Some(reach_in_errors(replications)? * (1.0 / replications as f64 + history.variance_factor()).sqrt())
        };
        let endless = reach_of_endless_observations() * self.variance_factor().sqrt();
        let (now, longer) = (reach(self)?, reach(Self { weeks: 2 * self.weeks, ..self })?);
        Some([1.0 - endless / now, 1.0 - longer / now])
    }
}
