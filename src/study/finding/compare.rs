//! What a comparison finds.

use indexmap::IndexMap;
use serde::{Deserialize, Serialize};

use super::means::Means;
use crate::kpi::ByKpi;
use crate::model::Demand;
use crate::study::statistics::{Estimate, Paired};
use crate::study::unchanged::Sameness;

/// On-time rates this close count as equal, as when `dedicated` chooses its split.
pub const SAME_SERVICE: f64 = 0.005;

#[derive(Serialize, Deserialize)]
pub struct CompareFinding {
    /// None if two scenarios are compared, and not the policies.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub dedicated_split: Option<DedicatedSplit>,
    pub replications: usize,
    /// By name: the subject, then its baseline, then any others.
    pub sides: IndexMap<String, Means>,
    /// Each side against each later one.
    pub differences: Vec<Differences>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub equal_service: Option<EqualService>,
}

impl CompareFinding {
    /// The subject against each other side.
    pub fn subject_differences(&self) -> impl Iterator<Item = &Differences> {
        self.differences.iter().filter(|pair| self.sides.get_index_of(&pair.side) == Some(0))
    }
}

#[derive(Serialize, Deserialize)]
pub struct DedicatedSplit {
    pub transfer_share: f64,
    pub transfer_carriers: usize,
    pub carriers: usize,
}

#[derive(Serialize, Deserialize)]
pub struct Differences {
    pub side: String,
    pub baseline: String,
    pub kpis: ByKpi<Paired>,
}

/// What each side costs at the baseline's lead times.
#[derive(Serialize, Deserialize)]
pub struct EqualService {
    /// None if the baseline never keeps up with the demand. There are no sides then.
    pub target: Option<LeadTimes>,
    /// Why there is no target. It is in words, so the reports fill it in.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub reason: Option<String>,
    pub sides: Vec<EqualSide>,
}

/// None for a kind of demand that has no cars.
#[derive(Clone, Copy, Default, Serialize, Deserialize)]
pub struct LeadTimes {
    pub outbound_lead_time_mean_days: Option<f64>,
    pub transfer_lead_time_mean_days: Option<f64>,
}

impl LeadTimes {
    pub fn of(self, demand: Demand) -> Option<f64> {
        match demand {
            Demand::Outbound => self.outbound_lead_time_mean_days,
            Demand::Transfer => self.transfer_lead_time_mean_days,
        }
    }
}

#[derive(Serialize, Deserialize)]
pub struct EqualSide {
    pub name: String,
    pub reaches: bool,
    pub cost_per_car: Option<Estimate>,
    #[serde(flatten)]
    pub lead_times: LeadTimes,
    /// The subject's saving, as a share of this side's cost.
    pub saving_against_it: Option<Estimate>,
    pub settings: Vec<BlendedSetting>,
}

/// Factors on the scenario's urgencies, and the share of the time for which they are used.
#[derive(Serialize, Deserialize)]
pub struct BlendedSetting {
    pub outbound_urgency: f64,
    pub transfer_urgency: f64,
    pub transfer_carriers: Option<usize>,
    pub share: f64,
}

pub struct CompareNotes {
    /// The sides that give exactly the subject's results, by name, with the likely cause.
    pub unchanged: IndexMap<String, Option<Sameness>>,
    /// For the dedicated fleets.
    pub splits_tried: usize,
    /// The factors on the two urgencies at which the baseline gives the service that is held equal,
    /// if it does not keep up at the scenario's own.
    pub other_urgency: Option<[f64; 2]>,
}
