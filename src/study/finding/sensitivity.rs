//! Whether a comparison's conclusion survives other assumptions.

use serde::{Deserialize, Serialize};

use crate::study::statistics::Estimate;
use crate::study::targets::Coping;

#[derive(Clone, Serialize, Deserialize)]
pub struct Sensitivity {
    pub replications: usize,
    /// The subject's cost per car against its baseline's, under the scenario's own assumptions.
    pub relative: Estimate,
    /// The side whose service is watched: the cheaper one, or in a brief the recommendation.
    pub judged_side: String,
    /// The share of each kind of car that it must have on time. Results of earlier releases have none.
    #[serde(default)]
    pub on_time_target: Option<f64>,
    /// Whether that fails under the scenario's own assumptions, so that there is no conclusion to test.
    pub fails_already: bool,
    /// Whether the conclusion holds at every end.
    pub survives: bool,
    /// The one that moves the difference most comes first.
    pub assumptions: Vec<Assumption>,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Assumption {
    pub name: String,
    pub low: End,
    pub high: End,
}

impl Assumption {
    pub fn ends(&self) -> [&End; 2] {
        [&self.low, &self.high]
    }
}

/// One end of an assumption's range.
#[derive(Clone, Serialize, Deserialize)]
pub struct End {
    /// Such as "20% more cars".
    pub setting: String,
    pub relative: Option<Estimate>,
    /// The judged side's, for the kind of car that is served worse.
    pub on_time_rate: Option<f64>,
    /// The judged side's.
    #[serde(default)]
    pub verdict: Option<Coping>,
    pub conclusion: Conclusion,
}

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Conclusion {
    Holds,
    /// The difference is no longer clear.
    Unclear,
    /// It is clear the other way, or clear where it was not.
    Changes,
    /// The cheaper side falls behind or breaks promises, so its cost is no fair price.
    ServiceFails,
}

impl Sensitivity {
    pub fn ends(&self) -> impl Iterator<Item = &End> {
        self.assumptions.iter().flat_map(Assumption::ends)
    }
}
