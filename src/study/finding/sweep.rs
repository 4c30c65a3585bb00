//! What a sweep finds.

use serde::{Deserialize, Serialize};

use super::means::{Costs, Means};
use crate::study::unchanged::Sameness;

#[derive(Serialize, Deserialize)]
pub struct SweepFinding {
    pub replications: usize,
    /// The scenario's keys.
    pub varied: Vec<String>,
    pub settings: usize,
    /// Per car, of the settings that meet the target or, if none does, of those that keep up with the demand.
    pub cheapest: Option<Means>,
    /// The share of each kind of car that must be on time. Results of earlier releases have none.
    #[serde(default)]
    pub on_time_target: Option<f64>,
    /// Whether late cars or holding cost something in any setting, and so count in what is cheapest.
    #[serde(default)]
    pub counts_time: bool,
}

impl SweepFinding {
    pub fn costs(&self) -> Costs {
        Costs { count_time: self.counts_time }
    }
}

pub struct SweepNotes {
    pub idle_keys: Vec<IdleKey>,
    /// What every setting comes to, if there are several and all give the same.
    pub common: Option<Means>,
    pub on_time_target: f64,
    /// How many settings keep up with the demand, and how many of those meet the target.
    pub steady: usize,
    pub coping: usize,
    /// The cheapest that keeps up, if it has lost by its late cars.
    pub cheaper_but_late: Option<Means>,
    /// None unless the cheapest was chosen among several.
    pub rivals: Option<Rivals>,
}

/// A key whose values all give exactly the same results.
pub struct IdleKey {
    pub key: String,
    pub cause: Option<Sameness>,
}

/// The settings beside the cheapest that a reader should hear of.
pub struct Rivals {
    pub second: Means,
    pub lead: Lead,
    pub dearest: Means,
}

/// How far the cheapest setting is ahead of the second.
pub enum Lead {
    SameResults,
    SameCost,
    Unclear,
    Clear,
}
