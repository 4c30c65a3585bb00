//! What a backtest finds.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use serde_json::Value;

use crate::input::scenario::{Edit, Loaded};
use crate::kpi::{Cars, Kpi};

/// A replay agrees with history within these: points of the on-time rate, a share of the lead time but
/// at least some days, and a share of the cost.
const RATE_TOLERANCE: f64 = 0.03;
const LEAD_TIME_TOLERANCE: (f64, f64) = (0.1, 0.25);
pub const COST_TOLERANCE: f64 = 0.05;
/// The model is too slow if it could not have made more than this share of history's deliveries.
pub const MOST_TOO_FAST: f64 = 0.05;

#[derive(Serialize, Deserialize)]
pub struct BacktestFinding {
    pub replications: usize,
    pub actual: Figures,
    pub simulated: Figures,
    #[serde(flatten)]
    pub judgement: Judgement,
    pub cars: CarCounts,
    /// False if dates were compared.
    pub has_times: bool,
    pub cost_includes_ownership: bool,
    pub proposals: Vec<Proposal>,
    /// The replay with the proposals adopted, if there are any.
    pub calibrated: Option<Calibrated>,
    /// The trucks of the history that are not in the fleet, if there are any.
    #[serde(default)]
    pub outside_fleet: Option<OutsideFleet>,
    /// Those of the trucks outside the fleet that are the scenario's subcontractors.
    #[serde(default)]
    pub subcontracted: Vec<Subcontracted>,
    /// The other delivered cars that are on no priced trip, by the cause.
    #[serde(default)]
    pub unpriced_cars: BTreeMap<Cause, usize>,
}

/// Their trips are neither priced nor fitted to.
#[derive(Serialize, Deserialize)]
pub struct OutsideFleet {
    pub trucks: Vec<String>,
    /// None unless they all have numbers.
    pub trips: Option<usize>,
    pub cars: usize,
    pub cost_per_car: Option<f64>,
    /// Of all that history paid.
    pub cost_share: f64,
}

/// Why a trip is not priced.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Cause {
    /// Nothing shows which cars rode together.
    NoTrip,
    /// It names no truck, where the others' trucks decide their prices.
    NoTruck,
    /// What passes for one trip must have been several.
    SeveralTrips,
    /// One of its cars has no delivery, or left before the replay starts.
    Incomplete,
    NoCost,
}

impl BacktestFinding {
    /// History, the replay, and the calibrated replay if there is one.
    pub fn sides(&self) -> Vec<(&'static str, Figures)> {
        let calibrated = self.calibrated.map(|calibrated| ("calibrated", calibrated.figures));
        [("history", self.actual), ("replay", self.simulated)].into_iter().chain(calibrated).collect()
    }

    /// The calibrated model, unless it is unfit. Values that do not make the model fit may only hide its real fault.
    pub fn worth_adopting(&self) -> Option<Calibrated> {
        self.calibrated.filter(|calibrated| calibrated.judgement.verdict != Verdict::Unfit)
    }
}

#[derive(Clone, Copy, Serialize, Deserialize)]
pub struct Figures {
    pub on_time_rate: Option<f64>,
    pub lead_time_mean_days: Option<f64>,
    pub cost_per_car: Option<f64>,
}

impl Figures {
    pub const KPIS: [Kpi; 3] = [Kpi::OnTimeRate(Cars::All), Kpi::LeadTimeMeanDays(Cars::All), Kpi::CostPerCar];

    pub fn of(self, kpi: Kpi) -> Option<f64> {
        let place = Self::KPIS.iter().position(|&own| own == kpi)?;
        [self.on_time_rate, self.lead_time_mean_days, self.cost_per_car][place]
    }

    /// By how many tolerances each figure is worse than history's, or if negative better. None if either lacks it.
    pub fn gaps_from(self, actual: Self) -> [Option<f64>; 3] {
        let (share, least_days) = LEAD_TIME_TOLERANCE;
        let gap = |own: Option<f64>, actual: Option<f64>, tolerance: &dyn Fn(f64) -> f64| {
            Some((own? - actual?) / tolerance(actual?))
        };
        [
            gap(self.on_time_rate, actual.on_time_rate, &|_| -RATE_TOLERANCE),
            gap(self.lead_time_mean_days, actual.lead_time_mean_days, &|days| (share * days).max(least_days)),
            gap(self.cost_per_car, actual.cost_per_car, &|cost| (COST_TOLERANCE * cost).max(1e-9)),
        ]
    }
}

#[derive(Clone, Copy, Serialize, Deserialize)]
pub struct Judgement {
    pub verdict: Verdict,
    /// History's own trips at the model's prices, if they could be rebuilt.
    pub own_trips: Option<Pricing>,
    /// Of history's deliveries, those that the model could not have made so soon.
    pub too_fast_share: f64,
    /// How far the subcontractors' rates are from what history paid them, as a share of that.
    #[serde(default)]
    pub rates_error: Option<f64>,
}

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Verdict {
    Fit,
    /// The prices are right, and the replay differs because it plans otherwise.
    FitToCompare,
    /// The columns cannot show whether the model or the planning differs.
    Unproven,
    Unfit,
}

impl Judgement {
    pub fn new(
        actual: Figures,
        replay: Figures,
        own_trips: Option<Pricing>,
        too_fast_share: f64,
        rates_error: Option<f64>,
    ) -> Self {
        let gaps = replay.gaps_from(actual);
        let is_mispriced = own_trips
            .map(|pricing| pricing.error)
            .into_iter()
            .chain(rates_error)
            .any(|error| error.abs() > COST_TOLERANCE);
        // A longer lead time alone is no fault: a car may wait for as long as its promise allows.
        let [on_time, _, cost] = gaps;
        // Too small a fleet is cheap, so late cars count whatever they cost.
        let does_worse = on_time > Some(1.0) || cost > Some(1.0) && on_time > Some(-1.0);
        let verdict = match () {
            () if is_mispriced || too_fast_share > MOST_TOO_FAST || does_worse => Verdict::Unfit,
            () if gaps.iter().all(|gap| gap.is_some_and(|gap| gap.abs() <= 1.0)) => Verdict::Fit,
            () if own_trips.is_some() => Verdict::FitToCompare,
            () => Verdict::Unproven,
        };
        Self { verdict, own_trips, too_fast_share, rates_error }
    }
}

#[derive(Clone, Copy, Serialize, Deserialize)]
pub struct Pricing {
    pub trips: usize,
    pub cars: usize,
    pub km_per_car: f64,
    pub actual_cost_per_car: f64,
    pub cost_per_car: f64,
    /// How far the model's cost lies above what was paid, as a share of that.
    pub error: f64,
}

#[derive(Clone, Copy, Serialize, Deserialize)]
pub struct CarCounts {
    pub delivered: usize,
    /// Not delivered, although their promise had passed. They are late.
    pub overdue: usize,
    /// Not delivered, and not yet due. They are in no figure.
    pub pending: usize,
    /// They had left before the replay starts, and are in no figure.
    pub before_the_start: usize,
    /// Of the delivered ones, those that the replay never carries.
    pub left_by_the_replay: usize,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Proposal {
    pub key: String,
    pub standing: Standing,
    pub present: Value,
    pub supported: Value,
    pub low: Option<f64>,
    pub high: Option<f64>,
    /// The trips, drives or cars that it rests on.
    pub observations: usize,
    /// Some for a proposed price that the calibrated model does not have.
    #[serde(default)]
    pub withheld: Option<Withheld>,
}

/// Why a price is not adopted.
#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Withheld {
    /// Some carriers would get a price that cannot be told from 0.
    Zero,
    /// Some would get one far from the user's own.
    Far,
    /// It is for all carriers together, and each type has a price of its own.
    #[serde(rename = "by_type")]
    ByType,
}

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Standing {
    Proposed,
    Confirmed,
    Unknown,
}

#[derive(Clone, Copy, Serialize, Deserialize)]
pub struct Calibrated {
    #[serde(flatten)]
    pub figures: Figures,
    #[serde(flatten)]
    pub judgement: Judgement,
}

/// The figures of some cars, in history and in the replay.
#[derive(Clone)]
pub struct ComparedCars {
    /// A kind of demand, the two ends of a lane, or the date of a week's Monday.
    pub names: Vec<String>,
    pub cars: usize,
    pub actual: Figures,
    pub simulated: Figures,
}

#[derive(Clone, Copy)]
pub struct Owning {
    pub per_car: f64,
    /// Whether it is about all that history is dearer than the model.
    pub closes_the_gap: bool,
}

pub struct BacktestNotes {
    /// Some if history's cost may include owning the fleet, and the user has not said.
    pub unexplained_owning: Option<Owning>,
    /// The cars whose truck was guessed, among entries with different prices.
    pub cars_in_doubt: usize,
    pub lanes: Vec<ComparedCars>,
    pub weeks: Vec<ComparedCars>,
    /// The user's scenario with the proposals adopted.
    pub adopted: Option<Loaded>,
    /// The edits that adopt them.
    pub edits: Vec<Edit>,
}

/// The cars that history gave to one subcontractor. The costs are of those that have both a rate and an actual cost.
#[derive(Clone, Serialize, Deserialize)]
pub struct Subcontracted {
    pub subcontractor: String,
    pub cars: usize,
    pub cars_without_rate: usize,
    pub actual_cost_per_car: Option<f64>,
    pub cost_per_car: Option<f64>,
    pub error: Option<f64>,
}
