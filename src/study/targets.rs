//! The on-time rates that a fleet must reach.

use crate::kpi::{Cars, Kpi};
use crate::model::Demand;
use crate::study::Sample;
use crate::study::finding::sizing::Target;

/// The target for all cars, and then any for one kind.
pub struct Targets(Vec<Target>);

impl Targets {
    pub fn new(overall: f64, by_demand: impl IntoIterator<Item = (Demand, f64)>) -> Self {
        let by_demand = by_demand.into_iter().map(|(demand, rate)| Target { cars: demand.into(), rate });
        Self([Target { cars: Cars::All, rate: overall }].into_iter().chain(by_demand).collect())
    }

    pub fn of(&self, demand: Demand) -> Option<Target> {
        self.iter().find(|target| target.cars == demand.into())
    }

    pub fn iter(&self) -> impl Iterator<Item = Target> {
        self.0.iter().copied()
    }

    /// A target for whose cars no promise falls in the measured days.
    pub fn unjudged(&self, sample: &Sample) -> Option<Target> {
        self.iter().find(|target| sample.mean(target.kpi()).is_none())
    }

    /// The first cars whose target even direct trips would miss, and the rate that those would give.
    pub fn low_ceiling(&self, sample: &Sample) -> Option<(Cars, f64)> {
        self.iter().find_map(|target| {
            let ceiling = sample.mean(Kpi::OnTimeCeiling(target.cars))?;
            (!target.is_reached_by(ceiling)).then_some((target.cars, ceiling))
        })
    }

    /// The target that a sample is furthest below or least above, and its mean less that target.
    pub fn tightest(&self, sample: &Sample) -> (Target, f64) {
        let margins = self.iter().map(|target| (target, sample.mean(target.kpi()).unwrap_or(0.0) - target.rate));
        margins.min_by(|a, b| a.1.total_cmp(&b.1)).expect("there is a target for all cars")
    }

    /// Whether each mean rate reaches its target, whatever the backlog does.
    pub fn are_punctual(&self, sample: &Sample) -> bool {
        self.iter().all(|target| sample.mean(target.kpi()).is_some_and(|rate| target.is_reached_by(rate)))
    }

    /// Whether each mean rate reaches its target, and the backlog is steady.
    pub fn seem_met(&self, sample: &Sample) -> bool {
        self.are_punctual(sample) && !sample.is_growing()
    }

    /// Whether each rate reaches its target with 95% confidence, and the backlog is steady.
    pub fn are_met(&self, sample: &Sample) -> bool {
        let is_sure = |target: Target| {
            let estimate = sample.estimate(target.kpi());
            estimate.is_some_and(|rate| target.is_reached_by(rate.lower_bound().unwrap_or(rate.mean)))
        };
        self.iter().all(is_sure) && !sample.is_growing()
    }
}
