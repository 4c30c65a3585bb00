//! What a fleet design finds.

use serde::{Deserialize, Serialize};

use super::backtest::Verdict;
use super::means::{Costs, Means};
use super::rivals::Setback;
use super::shortfall::Shortfall;
use super::yearly::Yearly;
use crate::input::scenario::Loaded;
use crate::kpi::Span;
use crate::study::statistics::Estimate;

#[derive(Serialize, Deserialize)]
pub struct DesignFinding {
    pub on_time_target: f64,
    /// The periods in each of which the targets must hold.
    #[serde(default)]
    pub on_time_each: Option<Span>,
    pub replications: usize,
    pub fleets_tried: usize,
    pub types: Vec<TypeDesign>,
    /// On the fresh seeds, if there is a recommendation. None if there are no carriers today.
    pub today: Option<Means>,
    pub today_meets_target: bool,
    /// On the fresh seeds. None if no fleet was found.
    pub recommended: Option<Means>,
    /// Why there is none. It is in words, so the reports fill it in.
    pub reason: Option<String>,
    pub steps: Vec<Step>,
    /// The recommended fleet less today's.
    pub yearly_difference: Option<Yearly>,
    /// The next cheapest that meet the target.
    pub alternatives: Vec<Alternative>,
    /// The cheapest fleet found that meets a target which is one point lower.
    pub one_point_less: Option<Alternative>,
    /// The verdict on the scenario, if it has a history.
    #[serde(default)]
    pub backtest: Option<Verdict>,
    /// The fewest and the most owned carriers of the fleets that the runs cannot tell from the recommended one.
    #[serde(default)]
    pub owned_range: Option<[usize; 2]>,
    /// The fleets that met the target on the seeds of the search at a lower cost, cheapest first.
    #[serde(default)]
    pub cheaper: Vec<Rejected>,
    /// Whether the study was cut short before the fresh seeds. Those of the search then take their place.
    #[serde(default)]
    pub unconfirmed: bool,
    /// None without subcontractors.
    #[serde(default)]
    pub make_or_buy: Option<MakeOrBuy>,
}

/// The recommended mix of our own carriers and subcontractors, beside the two ways of doing without one of them.
#[derive(Clone, Serialize, Deserialize)]
pub struct MakeOrBuy {
    pub subcontracted_rate: f64,
    /// None if no fleet was found that copes alone.
    pub all_own: Option<Way>,
    /// None unless the subcontractors alone meet the target.
    pub all_given: Option<Way>,
    pub keep: Lanes,
    pub give_away: Lanes,
    /// Those on which each of the two has over a quarter of the cars.
    pub share: Lanes,
    /// For the nearest, the middle and the furthest third of the cars: the longest of their lanes, and their share given away.
    pub by_distance: Vec<Band>,
}

#[derive(Clone, Copy, Serialize, Deserialize)]
pub struct Way {
    pub carriers: usize,
    /// Its cost less that of the recommended mix.
    pub extra_cost_a_year: Estimate,
}

#[derive(Clone, Copy, Serialize, Deserialize)]
pub struct Band {
    pub up_to_km: f64,
    pub subcontracted_rate: f64,
}

/// The lanes with one choice.
#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Lanes {
    pub lanes: usize,
    pub cars_a_year: f64,
    pub worth_a_year: f64,
    /// Those on which it is worth most.
    pub foremost: Vec<String>,
}

impl DesignFinding {
    /// Today's fleet and the recommended one, as far as there are such, under their keys.
    pub fn sides(&self) -> impl Iterator<Item = (&'static str, &Means)> {
        [("today", &self.today), ("recommended", &self.recommended)]
            .into_iter()
            .filter_map(|(name, side)| Some((name, side.as_ref()?)))
    }

    pub fn costs(&self) -> Costs {
        Costs::among(self.sides().map(|(_, side)| &side.kpis))
    }
}

/// The carriers with one home, slots and costs.
#[derive(Clone, Serialize, Deserialize)]
pub struct TypeDesign {
    pub ids: Vec<String>,
    pub home: String,
    pub slots: Vec<u32>,
    /// If so, the counts are the most that are hired in a day.
    pub hired: bool,
    pub today: usize,
    pub recommended: Option<usize>,
    /// Its least and its most in the fleets that the runs cannot tell from the recommended one.
    #[serde(default)]
    pub range: Option<[usize; 2]>,
}

#[derive(Serialize, Deserialize)]
pub struct Rejected {
    #[serde(flatten)]
    pub fleet: Alternative,
    pub lost_because: Setback,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Step {
    pub action: Action,
    pub count: usize,
    /// The first id of the type.
    pub fleet: String,
    pub home: String,
    /// Of a move.
    pub to: Option<String>,
}

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Action {
    Buy,
    Sell,
    Move,
    /// The count is the new daily limit.
    Hire,
}

/// A fleet beside the recommended one, on the seeds of the search.
#[derive(Serialize, Deserialize)]
pub struct Alternative {
    /// In the order of the types.
    pub counts: Vec<usize>,
    pub on_time_rate: Option<Estimate>,
    pub cost_per_car: Option<Estimate>,
    #[serde(default)]
    pub full_cost_per_car: Option<Estimate>,
    /// Its cost less that of the recommended fleet.
    pub yearly_difference: Option<Estimate>,
}

pub struct DesignNotes {
    pub shortfall: Option<Shortfall>,
    /// The scenario with the recommended fleet.
    pub recommended: Option<Loaded>,
}

/// The carriers owned today, and those recommended.
pub fn owned(types: &[TypeDesign]) -> [usize; 2] {
    let owned = || types.iter().filter(|alike| !alike.hired);
    [owned().map(|alike| alike.today).sum(), owned().map(|alike| alike.recommended.unwrap_or(alike.today)).sum()]
}

pub fn one_point_less(rate: f64) -> f64 {
    (rate - 0.01).max(0.0)
}
