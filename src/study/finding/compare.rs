//! What a comparison finds.

use indexmap::IndexMap;
use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::means::{Costs, Means};
use super::sensitivity::Sensitivity;
use super::yearly::Yearly;
use crate::kpi::Cars::{Outbound, Transfer};
use crate::kpi::{By, ByKpi, Kpi};
use crate::model::Demand;
use crate::scenario::policy::Dispatching;
use crate::study::statistics::{Estimate, Paired};
use crate::study::unchanged::Sameness;

/// On-time rates this close count as equal, as when `dedicated` chooses its split.
pub const SAME_SERVICE: f64 = 0.005;

#[derive(Serialize, Deserialize)]
pub struct CompareFinding {
    /// None if two scenarios are compared, and not the policies.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub dedicated_split: Option<DedicatedSplit>,
    /// The share of each kind of car that a side must have on time. Results of earlier releases have none.
    #[serde(default)]
    pub on_time_target: Option<f64>,
    pub replications: usize,
    /// Whether some side is dispatched by promises. Service is then a matter of on-time rates, not of lead times.
    #[serde(default)]
    pub by_promises: bool,
    /// By name: the subject, then its baseline, then any others.
    pub sides: IndexMap<String, Means>,
    /// Each side against each later one.
    pub differences: Vec<Differences>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub equal_service: Option<EqualService>,
    /// Of the subject against its baseline.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub sensitivity: Option<Sensitivity>,
    /// What sets two scenarios apart.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub changes: Vec<Change>,
}

/// A key whose value in the subject is not that of its baseline. Null is no value.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Change {
    pub key: String,
    pub value: Value,
    pub baseline: Value,
}

impl CompareFinding {
    /// The KPI by which the service of one kind of demand is judged.
    pub fn service_kpi(&self, demand: Demand) -> Kpi {
        service_kpi(self.by_promises, demand)
    }

    pub fn kpis(&self) -> Vec<&ByKpi<Estimate>> {
        self.sides.values().map(|side| &side.kpis).collect()
    }

    pub fn costs(&self) -> Costs {
        Costs::among(self.kpis())
    }

    /// The subject against each other side.
    pub fn subject_differences(&self) -> impl Iterator<Item = &Differences> {
        self.differences.iter().filter(|pair| self.sides.get_index_of(&pair.side) == Some(0))
    }
}

pub fn service_kpi(by_promises: bool, demand: Demand) -> Kpi {
    if by_promises { Kpi::OnTimeRate(demand.into()) } else { Kpi::LeadTimeMeanDays(demand.into()) }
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

/// What each side costs at the baseline's service.
#[derive(Serialize, Deserialize)]
pub struct EqualService {
    /// None if the baseline never keeps up with the demand. There are no sides then.
    pub target: Option<Service>,
    /// Why there is no target. It is in words, so the reports fill it in.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub reason: Option<String>,
    pub sides: Vec<EqualSide>,
}

/// None for a kind of demand that has no cars.
#[derive(Clone, Copy, Default, Serialize, Deserialize)]
pub struct Service {
    pub outbound_lead_time_mean_days: Option<f64>,
    pub transfer_lead_time_mean_days: Option<f64>,
    pub outbound_on_time_rate: Option<f64>,
    pub transfer_on_time_rate: Option<f64>,
}

impl Service {
    pub fn new(figure: impl Fn(Kpi) -> Option<f64>) -> Self {
        Self {
            outbound_lead_time_mean_days: figure(Kpi::LeadTimeMeanDays(Outbound)),
            transfer_lead_time_mean_days: figure(Kpi::LeadTimeMeanDays(Transfer)),
            outbound_on_time_rate: figure(Kpi::OnTimeRate(Outbound)),
            transfer_on_time_rate: figure(Kpi::OnTimeRate(Transfer)),
        }
    }

    pub fn of(self, kpi: Kpi) -> Option<f64> {
        match kpi {
            Kpi::LeadTimeMeanDays(Outbound) => self.outbound_lead_time_mean_days,
            Kpi::LeadTimeMeanDays(Transfer) => self.transfer_lead_time_mean_days,
            Kpi::OnTimeRate(Outbound) => self.outbound_on_time_rate,
            Kpi::OnTimeRate(Transfer) => self.transfer_on_time_rate,
            _ => None,
        }
    }
}

#[derive(Serialize, Deserialize)]
pub struct EqualSide {
    pub name: String,
    pub reaches: bool,
    pub cost_per_car: Option<Estimate>,
    #[serde(flatten)]
    pub service: Service,
    /// The subject's saving, as a share of this side's cost.
    pub saving_against_it: Option<Estimate>,
    pub settings: Vec<BlendedSetting>,
}

/// Factors on the scenario's urgencies or late costs, and the share of the time for which they are used.
#[derive(Serialize, Deserialize)]
pub struct BlendedSetting {
    pub outbound_urgency: f64,
    pub transfer_urgency: f64,
    /// Only for a side that is dispatched by promises, as is the next.
    pub outbound_late_cost_factor: Option<f64>,
    pub transfer_late_cost_factor: Option<f64>,
    pub transfer_carriers: Option<usize>,
    pub share: f64,
}

/// A group of cars on one side, less the same on the other. The intervals allow for the number of such groups.
pub struct GroupDifference {
    pub sides: [String; 2],
    pub by: By,
    pub name: String,
    /// On the first side, in a run.
    pub cars: f64,
    /// What it adds to the difference in the cost per car of all cars.
    pub part: Estimate,
    pub cost_per_car: Option<Estimate>,
    pub km_per_car: Option<Estimate>,
    pub on_time_rate: Option<Estimate>,
}

/// The transfers that ride on the trips of outbound cars.
pub struct Joining {
    /// Of all transfers.
    pub share: f64,
    /// Where they are picked up and the carrier's home, with the cars in a run. The most come first.
    pub pickups: Vec<([String; 2], f64)>,
}

pub struct CompareNotes {
    /// The subject against its first baseline. It is empty within a brief.
    pub groups: Vec<GroupDifference>,
    pub joining: Option<Joining>,
    /// The subject less its baseline.
    pub yearly: Option<Yearly>,
    /// The sides that give exactly the subject's results, by name, with the likely cause.
    pub unchanged: IndexMap<String, Option<Sameness>>,
    /// How each side is dispatched, by its name.
    pub dispatch: IndexMap<String, Dispatching>,
    /// For the dedicated fleets.
    pub splits_tried: usize,
    /// The factors on the two urgencies or late costs at which the baseline gives the service that is held equal,
    /// if it does not keep up at the scenario's own.
    pub other_factors: Option<[f64; 2]>,
}
