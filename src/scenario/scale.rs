//! The section `[scale]`. The comments on the fields become the JSON Schema's descriptions.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::policy::PerKind;
use crate::model::Demand;

/// Factors for what-ifs. Each changes many figures of the scenario at once, and 1 changes nothing.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub struct Scale {
    /// On the number of cars, listed and generated.
    #[serde(skip_serializing_if = "PerKind::is_empty")]
    pub volume: PerKind,
    /// On each car's time from ready to promised.
    #[serde(skip_serializing_if = "PerKind::is_empty")]
    pub promises: PerKind,
    /// On the cost per km of every carrier, owned or hired.
    pub cost_per_km: Option<f64>,
    /// On the driving speed, also where a table gives the hours.
    pub speed: Option<f64>,
    /// On the minutes per stop, per car and per move.
    pub handling: Option<f64>,
}

impl Scale {
    pub fn is_empty(&self) -> bool {
        *self == Self::default()
    }

    pub fn volume_of(&self, demand: Demand) -> f64 {
        self.volume.of(demand).unwrap_or(1.0)
    }

    pub fn promises_of(&self, demand: Demand) -> f64 {
        self.promises.of(demand).unwrap_or(1.0)
    }
}
