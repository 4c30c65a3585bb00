//! The estimates of one case.

use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};

use crate::kpi::{ByKpi, Kpi, Span};
use crate::scenario::settings::PolicyMix;
use crate::study::case::Sample;
use crate::study::statistics::Estimate;
use crate::study::targets::{Coping, coping};

#[derive(Clone, Serialize, Deserialize)]
pub struct Means {
    pub policy: PolicyMix,
    /// What tells the case from the study's others, such as a scenario's key and its value.
    pub varied: Map<String, Value>,
    /// The study's verdict. It weighs the runs together, and may differ from each one's own.
    pub backlog_growing: bool,
    /// Against the study's on-time target. Results of earlier releases have none.
    #[serde(default)]
    pub verdict: Option<Coping>,
    /// The periods in each of which that target must hold.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub on_time_each: Option<Span>,
    pub kpis: ByKpi<Estimate>,
}

impl Means {
    pub fn of(sample: &Sample, on_time: f64) -> Self {
        Self {
            policy: sample.policy,
            varied: sample.case.labels.iter().cloned().collect(),
            backlog_growing: sample.is_growing(),
            verdict: Some(coping(sample, on_time)),
            on_time_each: sample.case.on_time_each,
            kpis: ByKpi::new(|kpi| sample.estimate(kpi)),
        }
    }
}

impl ByKpi<Estimate> {
    pub fn mean(&self, kpi: Kpi) -> Option<f64> {
        self.of(kpi).map(|estimate| estimate.mean)
    }
}

/// The costs by which some cases are weighed against each other.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Costs {
    /// Whether late cars or holding cost something in any of them. If not, the plain costs are the same and say more.
    pub count_time: bool,
}

impl Costs {
    /// Results of earlier releases have no full cost, and were weighed without.
    pub fn among<'k>(cases: impl IntoIterator<Item = &'k ByKpi<Estimate>>) -> Self {
        Self { count_time: cases.into_iter().any(|kpis| kpis.mean(Kpi::FullCost) > kpis.mean(Kpi::Cost)) }
    }

    pub fn total(self) -> Kpi {
        if self.count_time { Kpi::FullCost } else { Kpi::Cost }
    }

    pub fn per_car(self) -> Kpi {
        if self.count_time { Kpi::FullCostPerCar } else { Kpi::CostPerCar }
    }
}

/// Those of some KPIs that are worth a row beside these cases.
pub fn telling(kpis: impl IntoIterator<Item = Kpi>, cases: &[&ByKpi<Estimate>]) -> Vec<Kpi> {
    let count_time = Costs::among(cases.iter().copied()).count_time;
    let is_telling = |&kpi: &Kpi| match kpi {
        Kpi::FullCost | Kpi::FullCostPerCar => count_time,
        _ => kpi.is_telling(cases.iter().map(|case| case.mean(kpi))),
    };
    kpis.into_iter().filter(is_telling).collect()
}
