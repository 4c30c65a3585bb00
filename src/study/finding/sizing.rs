//! What a fleet sizing finds.

use indexmap::IndexMap;
use serde::{Deserialize, Serialize};

use super::means::Costs;
use super::rivals::Setback;
use super::shortfall::{FewPromises, Shortfall};
use crate::kpi::{ByKpi, Cars, Span};
use crate::scenario::settings::PolicyMix;
use crate::study::statistics::Estimate;
use crate::study::targets::Target;

pub type ByPolicy<T> = IndexMap<PolicyMix, T>;

#[derive(Serialize, Deserialize)]
pub struct SizingFinding {
    pub on_time_target: f64,
    pub outbound_on_time_target: Option<f64>,
    pub transfer_on_time_target: Option<f64>,
    /// The periods in each of which the targets must hold.
    #[serde(default)]
    pub on_time_each: Option<Span>,
    pub confidence: f64,
    /// The one type whose count varies, if not the whole fleet.
    pub fleet: Option<String>,
    pub present_size: usize,
    pub replications: usize,
    /// Which of an answer's two fleets the headline gives. The first release always gave the fewest.
    #[serde(default)]
    pub headline: Aim,
    /// The sizes of the answers' fewest.
    pub recommended: ByPolicy<Option<usize>>,
    /// Why a policy has no answer. They are in words, so the reports fill them in.
    pub reasons: ByPolicy<Option<String>>,
    /// The sizes of the answers' cheapest.
    pub cheapest: ByPolicy<Option<usize>>,
    pub answers: ByPolicy<Option<Answer>>,
}

impl SizingFinding {
    pub fn target(&self, cars: Cars) -> Option<Target> {
        let rate = match cars {
            Cars::All => self.on_time_target,
            Cars::Outbound => self.outbound_on_time_target?,
            Cars::Transfer => self.transfer_on_time_target?,
        };
        Some(Target { cars, rate, each: self.on_time_each })
    }

    pub fn targets(&self) -> impl Iterator<Item = Target> {
        Cars::EACH.into_iter().filter_map(|cars| self.target(cars))
    }

    /// The policies that have an answer.
    pub fn answered(&self) -> impl Iterator<Item = (PolicyMix, &Answer)> {
        self.answers.iter().filter_map(|(&policy, answer)| Some((policy, answer.as_ref()?)))
    }

    pub fn costs(&self) -> Costs {
        Costs::among(self.chosen().map(|(_, choice)| &choice.kpis))
    }

    /// The fleets that the headline gives.
    pub fn chosen(&self) -> impl Iterator<Item = (PolicyMix, &Choice)> {
        self.answered().map(|(policy, answer)| (policy, answer.choice(self.headline)))
    }
}

#[derive(Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Aim {
    #[default]
    Fewest,
    /// Where carriers can be hired, the fewest to own is often none, and says little.
    Cheapest,
}

/// Of the fleets that meet the targets.
#[derive(Serialize, Deserialize)]
pub struct Answer {
    pub fewest: Choice,
    pub cheapest: Choice,
}

impl Answer {
    pub fn choice(&self, aim: Aim) -> &Choice {
        match aim {
            Aim::Fewest => &self.fewest,
            Aim::Cheapest => &self.cheapest,
        }
    }
}

#[derive(Serialize, Deserialize)]
pub struct Choice {
    pub size: usize,
    /// The least and the most that the runs cannot tell from it. None with one replication.
    #[serde(default)]
    pub range: Option<[usize; 2]>,
    /// By the id of each varied entry.
    pub counts: IndexMap<String, usize>,
    #[serde(default)]
    pub types: Vec<TypeCount>,
    /// Of the cars carried, those on hired trips.
    pub hired_share: Option<f64>,
    #[serde(default)]
    pub subcontracted_share: Option<f64>,
    pub transfer_share: Option<f64>,
    /// Some results of format 1 lack it. A fleet that meets the targets has a steady backlog.
    #[serde(default)]
    pub backlog_growing: bool,
    pub kpis: ByKpi<Estimate>,
    pub on_time_rate_on_fresh_seeds: Option<Estimate>,
}

/// The carriers of the entries that have the same home, slots and costs.
#[derive(Serialize, Deserialize)]
pub struct TypeCount {
    pub ids: Vec<String>,
    pub home: String,
    pub count: usize,
}

pub struct SizingNotes {
    /// Of the policies that have no answer.
    pub shortfalls: ByPolicy<Shortfall>,
    /// Whether no promise of some target's cars falls in the measured days.
    pub is_unjudged: bool,
    pub few_promises: Option<FewPromises>,
    /// Whether each answer rests on several runs.
    pub has_intervals: bool,
    pub is_cut_short: bool,
    /// Whether several types vary together.
    pub is_mixed: bool,
    /// Whether carriers of a varied type join or leave on a date.
    pub has_changes: bool,
    /// The smaller or cheaper sizes that met the targets in the search, with why each lost.
    pub setbacks: ByPolicy<Vec<(usize, Setback)>>,
}
