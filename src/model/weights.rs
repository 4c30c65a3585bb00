//! How much each part of a plan counts in its objective.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// The objective's weights.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Weights {
    /// On the costs per km, stop and move.
    pub travel: f64,
    /// On the values of the cars carried, on what they lose by being late, and on the carriers' time away.
    pub value: f64,
    /// On the cost per trip.
    pub carrier: f64,
}

impl Default for Weights {
    fn default() -> Self {
        Self { travel: 1.0, value: 1.0, carrier: 1.0 }
    }
}
