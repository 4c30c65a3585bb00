//! The changes that are made to a scenario's keys before it is checked.

use serde_json::{Value, json};

use super::schema::Drawing;
use crate::input::Override;
use crate::model::Demand;
use crate::scenario::Weekday;
use crate::scenario::settings::{FleetEntry, PolicyMix};

/// A new value for one key. It counts as written on top of the files, and is checked as they are.
///
/// None leaves a key to its default. A fleet's entry is named by its id.
#[derive(Clone, Debug)]
pub enum Edit {
    /// The user's own, which may name any key.
    Given(Override),
    Name(String),
    Seed(u64),
    Mix(PolicyMix),
    TransferShare(f64),
    LateCostScale(Demand, f64),
    BaseUrgency(Demand, f64),
    UrgencyPerDay(Demand, f64),
    Count(String, usize),
    Price(String, Price, f64),
    SpeedKmh(f64),
    MinutesPerStop(f64),
    MinutesPerCar(f64),
    WorkingDays(Vec<Weekday>),
    DcDays(Vec<Weekday>),
    DefaultStart,
    WarmupDays(Option<usize>),
    NoMeasureFrom,
    Days(Option<usize>),
    DrawWeeks(Drawing),
    NoGeneratedCars(Demand),
    NoSurges,
    NoShutdowns,
    ActualCostIncludesOwning,
    Scale(Factor, Option<f64>),
    NoSubcontractors,
    PriceFactor(String, f64),
    WithoutQuotedWork,
    OnlyQuotedLane([String; 2]),
}

/// What a carrier costs.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Price {
    Km,
    Stop,
    Trip,
    Move,
    NightOut,
}

/// The factors of what-ifs.
#[derive(Clone, Copy, Debug)]
pub enum Factor {
    ListedOrders,
    Volume,
    VolumeOf(Demand),
    Promises,
    CostPerKm,
    Speed,
    Handling,
}

impl Price {
    pub fn of(self, entry: &FleetEntry) -> f64 {
        match self {
            Self::Km => entry.cost_per_km,
            Self::Stop => entry.cost_per_stop,
            Self::Trip => entry.cost_per_trip,
            Self::Move => entry.cost_per_move,
            Self::NightOut => entry.cost_per_night_out,
        }
    }

    /// Within an entry of the fleet.
    pub fn key(self) -> &'static str {
        match self {
            Self::Km => "cost_per_km",
            Self::Stop => "cost_per_stop",
            Self::Trip => "cost_per_trip",
            Self::Move => "cost_per_move",
            Self::NightOut => "cost_per_night_out",
        }
    }
}

impl Factor {
    fn key(self) -> String {
        match self {
            Self::ListedOrders => "demand.orders_scale".into(),
            Self::Volume => "scale.volume".into(),
            Self::VolumeOf(demand) => format!("scale.volume.{}", demand.name()),
            Self::Promises => "scale.promises".into(),
            Self::CostPerKm => "scale.cost_per_km".into(),
            Self::Speed => "scale.speed".into(),
            Self::Handling => "scale.handling".into(),
        }
    }
}

impl Edit {
    pub fn all_given(overrides: &[Override]) -> Vec<Self> {
        overrides.iter().cloned().map(Self::Given).collect()
    }

    pub fn key(&self) -> String {
        self.key_and_value().0
    }

    /// The user's own value is still text.
    pub fn key_and_value(&self) -> (String, Value) {
        match self {
            Self::Given(given) => (given.key.clone(), json!(given.value)),
            Self::Name(name) => ("name".into(), json!(name)),
            Self::Seed(seed) => ("seed".into(), json!(seed)),
            Self::Mix(mix) => ("policy.mix".into(), json!(mix)),
            Self::TransferShare(share) => ("policy.transfer_share".into(), json!(share)),
            Self::LateCostScale(demand, scale) => (format!("policy.late_cost_scale.{}", demand.name()), json!(scale)),
            Self::BaseUrgency(demand, amount) => (format!("urgency.{}.base", demand.name()), json!(amount)),
            Self::UrgencyPerDay(demand, amount) => (format!("urgency.{}.per_day", demand.name()), json!(amount)),
            Self::Count(entry, count) => (format!("fleet.{entry}.count"), json!(count)),
            Self::Price(entry, price, amount) => (format!("fleet.{entry}.{}", price.key()), json!(amount)),
            Self::SpeedKmh(speed) => ("operations.speed_kmh".into(), json!(speed)),
            Self::MinutesPerStop(minutes) => ("operations.minutes_per_stop".into(), json!(minutes)),
            Self::MinutesPerCar(minutes) => ("operations.minutes_per_car".into(), json!(minutes)),
            Self::WorkingDays(days) => ("operations.working_days".into(), json!(days)),
            Self::DcDays(days) => ("operations.dc_days".into(), json!(days)),
            Self::DefaultStart => ("horizon.start".into(), Value::Null),
            Self::WarmupDays(days) => ("horizon.warmup_days".into(), json!(days)),
            Self::NoMeasureFrom => ("horizon.measure_from".into(), Value::Null),
            Self::Days(days) => ("horizon.days".into(), json!(days)),
            Self::DrawWeeks(drawing) => ("demand.draw_weeks".into(), json!(drawing)),
            Self::NoGeneratedCars(demand) => (format!("demand.{}.per_day", demand.name()), json!(0)),
            Self::NoSurges => ("demand.surges".into(), json!([])),
            Self::NoShutdowns => ("demand.shutdowns".into(), json!([])),
            Self::ActualCostIncludesOwning => ("demand.actual_cost_includes_ownership".into(), json!(true)),
            Self::PriceFactor(id, factor) => (format!("subcontractors.{id}.price_factor"), json!(factor)),
            Self::NoSubcontractors => ("subcontractors".into(), json!([])),
            Self::WithoutQuotedWork => ("quote.left_out".into(), json!(true)),
            Self::OnlyQuotedLane(ends) => ("quote.only".into(), json!(ends)),
            Self::Scale(factor, value) => (factor.key(), json!(value)),
        }
    }

    /// The `--set` that would do the same, which messages give as its place.
    pub fn as_override(&self) -> Override {
        let (key, value) = self.key_and_value();
        match value {
            Value::Null => Override::new(key, "none"),
            Value::String(text) => Override::new(key, text),
            // JSON would write 12 as 12.0.
            Value::Number(number) if number.is_f64() => Override::new(key, number.as_f64().unwrap_or_default()),
            value => Override::new(key, value),
        }
    }
}
