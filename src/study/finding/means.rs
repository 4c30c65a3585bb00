//! The estimates of one case.

use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};

use crate::kpi::{ByKpi, Kpi};
use crate::sim::settings::PolicyMix;
use crate::study::case::Sample;
use crate::study::statistics::Estimate;

#[derive(Clone, Serialize, Deserialize)]
pub struct Means {
    pub policy: PolicyMix,
    /// What tells the case from the study's others, such as a scenario's key and its value.
    pub varied: Map<String, Value>,
    /// The study's verdict. It weighs the runs together, and may differ from each one's own.
    pub backlog_growing: bool,
    pub kpis: ByKpi<Estimate>,
}

impl Means {
    pub fn of(sample: &Sample) -> Self {
        Self {
            policy: sample.policy,
            varied: sample.case.labels.iter().cloned().collect(),
            backlog_growing: sample.is_growing(),
            kpis: ByKpi::new(|kpi| sample.estimate(kpi)),
        }
    }
}

impl ByKpi<Estimate> {
    pub fn mean(&self, kpi: Kpi) -> Option<f64> {
        self.of(kpi).map(|estimate| estimate.mean)
    }
}
