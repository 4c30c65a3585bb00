//! A difference between two cases, scaled to a year.

use serde::{Deserialize, Serialize};

use crate::kpi::{Cars, Kpi, Kpis};
use crate::study::case::Sample;
use crate::study::statistics::{Estimate, Paired};

/// The case less its baseline, so a saving is negative.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub struct Yearly {
    pub cost: Estimate,
    pub km: Estimate,
    pub co2_kg: Estimate,
}

impl Yearly {
    pub fn negated(self) -> Self {
        Self { cost: self.cost.negated(), km: self.km.negated(), co2_kg: self.co2_kg.negated() }
    }

    /// Each side's figure per car carried counts for all the cars of a year, so leaving cars behind saves nothing.
    /// None if either never carries a car.
    pub fn between(sample: &Sample, baseline: &Sample) -> Option<Self> {
        let difference = |kpi: Kpi| {
            let yearly = |run: &Kpis, days: usize| {
                let per_car = run.of(kpi)? / run.of(Kpi::CarsCarried(Cars::All)).filter(|&cars| cars > 0.0)?;
                Some(per_car * run.of(Kpi::CarsCreated(Cars::All))? * 365.0 / days as f64)
            };
            let pairs = sample.runs_shared_with(baseline).filter_map(|(own, other)| {
                yearly(own, sample.measured_days).zip(yearly(other, baseline.measured_days))
            });
            Some(Paired::of(&pairs.collect::<Vec<_>>(), [sample.history, baseline.history])?.difference)
        };
        Some(Self { cost: difference(Kpi::FullCost)?, km: difference(Kpi::Km)?, co2_kg: difference(Kpi::Co2Kg)? })
    }
}
