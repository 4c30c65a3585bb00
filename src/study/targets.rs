//! The one test of whether a fleet copes, which every study applies.

use serde::{Deserialize, Serialize};

use crate::kpi::{Cars, Kpi, Kpis, Span};
use crate::model::Demand;
use crate::study::{Estimate, Sample};

/// A rate that equals the target must not miss it by rounding.
const ROUNDING: f64 = 1e-12;

/// An on-time rate that a fleet must reach.
#[derive(Clone, Copy)]
pub struct Target {
    pub cars: Cars,
    pub rate: f64,
    /// It is then the worst such period of a run that counts.
    pub each: Option<Span>,
}

impl Target {
    pub fn kpi(self) -> Kpi {
        Kpi::on_time(self.cars, self.each)
    }

    pub fn is_reached_by(self, rate: f64) -> bool {
        rate >= self.rate - ROUNDING
    }
}

/// Whether a case copes, or else the first reason why not.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Coping {
    StrandedCars,
    GrowingBacklog,
    /// A mean on-time rate misses its target.
    Late,
    /// Each mean reaches its target, but not each with 95% confidence.
    TooNear,
    /// No promise of some kind of car falls in the measured days.
    Unjudged,
    MeetsTarget,
}

impl Coping {
    pub const ALL: [Self; 6] =
        [Self::StrandedCars, Self::GrowingBacklog, Self::Late, Self::TooNear, Self::Unjudged, Self::MeetsTarget];

    /// As in the tables.
    pub fn name(self) -> &'static str {
        ["stranded_cars", "growing_backlog", "late", "too_near", "unjudged", "meets_target"][self as usize]
    }

    /// Whether the means alone fail, which a few runs can show.
    pub fn is_plain_failure(self) -> bool {
        matches!(self, Self::StrandedCars | Self::GrowingBacklog | Self::Late)
    }
}

/// The target for all cars, and then any for one kind.
#[derive(Clone)]
pub struct Targets(Vec<Target>);

impl Targets {
    pub fn new(overall: f64, by_demand: impl IntoIterator<Item = (Demand, f64)>, each: Option<Span>) -> Self {
        let by_demand = by_demand.into_iter().map(|(demand, rate)| Target { cars: demand.into(), rate, each });
        Self([Target { cars: Cars::All, rate: overall, each }].into_iter().chain(by_demand).collect())
    }

    /// The same rate for each kind of car that there is.
    pub fn for_each(demands: &[Demand], rate: f64, each: Option<Span>) -> Self {
        Self::new(rate, demands.iter().map(|&demand| (demand, rate)), each)
    }

    pub fn of(&self, demand: Demand) -> Option<Target> {
        self.iter().find(|target| target.cars == demand.into())
    }

    pub fn each(&self) -> Option<Span> {
        self.0[0].each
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
        self.are_reached(sample, |_| None)
    }

    pub fn judge(&self, sample: &Sample) -> Coping {
        let any_misses = |figure: fn(Estimate) -> f64| {
            self.iter()
                .any(|target| sample.estimate(target.kpi()).is_some_and(|rate| !target.is_reached_by(figure(rate))))
        };
        match () {
            () if !sample.obstacles.is_empty() => Coping::StrandedCars,
            () if sample.is_growing() => Coping::GrowingBacklog,
            () if any_misses(|rate| rate.mean) => Coping::Late,
            () if any_misses(|rate| rate.lower_bound().unwrap_or(rate.mean)) => Coping::TooNear,
            () if self.unjudged(sample).is_some() => Coping::Unjudged,
            () => Coping::MeetsTarget,
        }
    }

    /// A run's late cars over those that a target allows, for the target that it strains most.
    pub fn strain(&self, run: &Kpis) -> f64 {
        let strain = |target: Target| Some((1.0 - run.of(target.kpi())?) / (1.0 - target.rate).max(ROUNDING));
        self.iter().filter_map(strain).fold(0.0, f64::max)
    }

    /// Whether the runs leave it open that the fleet copes: no rate's whole interval lies below its target.
    pub fn may_be_met(&self, sample: &Sample) -> bool {
        sample.keeps_up() && self.are_reached(sample, |rate| rate.high)
    }

    /// Whether each rate's whole interval reaches its target.
    pub fn are_surely_met(&self, sample: &Sample) -> bool {
        sample.keeps_up() && self.are_reached(sample, |rate| rate.low)
    }

    /// By one end of each interval, or by the mean where there is none.
    fn are_reached(&self, sample: &Sample, end: fn(Estimate) -> Option<f64>) -> bool {
        let rate = |target: Target| sample.estimate(target.kpi()).map(|rate| end(rate).unwrap_or(rate.mean));
        self.iter().all(|target| rate(target).is_some_and(|rate| target.is_reached_by(rate)))
    }

    pub fn are_met(&self, sample: &Sample) -> bool {
        self.judge(sample) == Coping::MeetsTarget
    }
}

/// Of a case that must have this share of each kind of its cars on time.
pub fn coping(sample: &Sample, on_time: f64) -> Coping {
    Targets::for_each(&sample.demands, on_time, sample.case.on_time_each).judge(sample)
}
