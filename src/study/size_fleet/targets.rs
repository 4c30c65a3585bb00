//! The on-time rates that a fleet must reach.

use crate::kpi::{Cars, Kpi};
use crate::model::Demand;
use crate::study::Sample;

/// A rate that equals the target must not miss it by rounding.
const ROUNDING: f64 = 1e-12;

#[derive(Clone, Copy)]
pub struct Target {
    /// The cars that it is about, if not all.
    pub demand: Option<Demand>,
    pub rate: f64,
}

impl Target {
    pub fn cars(self) -> Cars {
        self.demand.map_or(Cars::All, Cars::from)
    }

    /// "car", "outbound car" or "transfer car".
    pub fn noun(self) -> String {
        self.demand.map_or("car".into(), |demand| format!("{} car", demand.name()))
    }

    /// None if no promise of its cars falls in the measured days.
    pub fn mean(self, sample: &Sample) -> Option<f64> {
        sample.mean(Kpi::OnTimeRate(self.cars()))
    }

    pub fn is_reached_by(self, rate: f64) -> bool {
        rate >= self.rate - ROUNDING
    }

    /// The rate that direct trips would give, if even that falls short.
    pub fn low_ceiling(self, sample: &Sample) -> Option<f64> {
        sample.mean(Kpi::OnTimeCeiling(self.cars())).filter(|&ceiling| !self.is_reached_by(ceiling))
    }
}

/// The target for all cars, and then any for one kind.
pub struct Targets(Vec<Target>);

impl Targets {
    pub fn new(overall: f64, by_demand: impl IntoIterator<Item = (Demand, f64)>) -> Self {
        let by_demand = by_demand.into_iter().map(|(demand, rate)| Target { demand: Some(demand), rate });
        Self([Target { demand: None, rate: overall }].into_iter().chain(by_demand).collect())
    }

    pub fn overall(&self) -> Target {
        self.0[0]
    }

    pub fn of(&self, demand: Demand) -> Option<Target> {
        self.iter().find(|target| target.demand == Some(demand))
    }

    pub fn iter(&self) -> impl Iterator<Item = Target> {
        self.0.iter().copied()
    }

    /// A target for whose cars no promise falls in the measured days.
    pub fn unjudged(&self, sample: &Sample) -> Option<Target> {
        self.iter().find(|target| target.mean(sample).is_none())
    }

    /// The target that a sample is furthest below or least above, and its mean less that target.
    pub fn tightest(&self, sample: &Sample) -> (Target, f64) {
        let margins = self.iter().map(|target| (target, target.mean(sample).unwrap_or(0.0) - target.rate));
        margins.min_by(|a, b| a.1.total_cmp(&b.1)).expect("there is a target for all cars")
    }

    /// Whether each mean rate reaches its target, whatever the backlog does.
    pub fn are_punctual(&self, sample: &Sample) -> bool {
        self.iter().all(|target| target.mean(sample).is_some_and(|rate| target.is_reached_by(rate)))
    }

    /// Whether each mean rate reaches its target, and the backlog is steady.
    pub fn seem_met(&self, sample: &Sample) -> bool {
        self.are_punctual(sample) && !sample.is_growing()
    }

    /// Whether each rate reaches its target with 95% confidence, and the backlog is steady.
    pub fn are_met(&self, sample: &Sample) -> bool {
        let is_sure = |target: Target| {
            let estimate = sample.estimate(Kpi::OnTimeRate(target.cars()));
            estimate.is_some_and(|rate| target.is_reached_by(rate.lower_bound().unwrap_or(rate.mean)))
        };
        self.iter().all(is_sure) && !sample.is_growing()
    }
}
