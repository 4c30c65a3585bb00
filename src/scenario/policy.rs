//! The section `[policy]`. The comments on the fields become the JSON Schema's descriptions.

use schemars::JsonSchema;
use serde::de::value::MapAccessDeserializer;
use serde::de::{self, MapAccess};
use serde::{Deserialize, Deserializer, Serialize};

use super::settings::PolicyMix;
use crate::model::Demand;

pub const MOST_LATE_COST_SCALE: f64 = 1e6;

#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub struct Policy {
    pub mix: PolicyMix,
    pub dispatch: Dispatching,
    /// Under `dedicated`, the share of the owned carriers that takes transfers.
    /// If left out, it follows from the demand, counting a transfer car double.
    pub transfer_share: Option<f64>,
    /// Whether a car goes at any cost once waiting for the next dispatch would break its promise.
    pub expedite: bool,
    /// What a broken promise costs. Without this and `late_cost_per_day`, "promises" counts it as a trip for that car alone.
    #[serde(skip_serializing_if = "PerKind::is_empty")]
    pub late_cost: PerKind,
    /// What each day beyond the promise costs on top of that, pro rata.
    #[serde(skip_serializing_if = "PerKind::is_empty")]
    pub late_cost_per_day: PerKind,
    /// What each day of a car costs, from ready until delivered.
    #[serde(skip_serializing_if = "PerKind::is_empty")]
    pub holding_cost_per_day: PerKind,
    /// The factor with which "promises" weighs the late costs, given or not. No reported cost includes it.
    #[serde(skip_serializing_if = "PerKind::is_empty")]
    pub late_cost_scale: PerKind,
}

impl Policy {
    /// The cost of a late car and of each of its days, if the user has given either.
    pub fn late_costs(&self, demand: Demand) -> Option<[f64; 2]> {
        let given = [self.late_cost.of(demand), self.late_cost_per_day.of(demand)];
        given.iter().any(Option::is_some).then(|| given.map(|cost| cost.unwrap_or(0.0)))
    }
}

/// How it is decided which cars leave now, and which wait.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub enum Dispatching {
    /// A car's value grows as it waits, by `[urgency]`, and it goes once a trip pays.
    #[default]
    Urgency,
    /// A car is worth what it would cost if it waited, so that the promises are kept at the least cost.
    Promises,
}

impl Dispatching {
    pub fn name(self) -> &'static str {
        match self {
            Self::Urgency => "urgency",
            Self::Promises => "promises",
        }
    }
}

/// An amount that may be given for each kind of demand. One number stands for both.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, JsonSchema)]
#[serde(transparent)]
pub struct PerKind(#[schemars(with = "Written")] ByKind);

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
struct ByKind {
    outbound: Option<f64>,
    transfer: Option<f64>,
}

#[derive(JsonSchema)]
#[serde(untagged)]
#[expect(dead_code, reason = "it describes the two forms to editors")]
enum Written {
    Both(f64),
    Each(ByKind),
}

impl PerKind {
    pub fn of(self, demand: Demand) -> Option<f64> {
        match demand {
            Demand::Outbound => self.0.outbound,
            Demand::Transfer => self.0.transfer,
        }
    }

    pub fn is_empty(&self) -> bool {
        *self == Self::default()
    }
}

impl<'de> Deserialize<'de> for PerKind {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(EitherForm)
    }
}

/// An untagged enum would do, but its errors name neither the key nor the mend.
struct EitherForm;

impl<'de> de::Visitor<'de> for EitherForm {
    type Value = PerKind;

    fn expecting(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        formatter.write_str("a number, or one for each kind such as { outbound = 400, transfer = 250 }")
    }

    fn visit_f64<E>(self, amount: f64) -> Result<PerKind, E> {
        Ok(PerKind(ByKind { outbound: Some(amount), transfer: Some(amount) }))
    }

    fn visit_i64<E: de::Error>(self, amount: i64) -> Result<PerKind, E> {
        self.visit_f64(amount as f64)
    }

    fn visit_u64<E: de::Error>(self, amount: u64) -> Result<PerKind, E> {
        self.visit_f64(amount as f64)
    }

    fn visit_unit<E>(self) -> Result<PerKind, E> {
        Ok(PerKind::default())
    }

    fn visit_map<A: MapAccess<'de>>(self, keys: A) -> Result<PerKind, A::Error> {
        ByKind::deserialize(MapAccessDeserializer::new(keys)).map(PerKind)
    }
}
