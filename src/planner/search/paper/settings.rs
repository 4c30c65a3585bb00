//! What a user can set of the paper's algorithms.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// Settings of `ialns-paper`, `lns` and `ls`. The defaults are those of the paper's Table 2.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub struct PaperSettings {
    /// A random removal takes at least this share of the day's cars.
    pub min_removal: f64,
    /// A random removal takes at most this share of the day's cars.
    pub max_removal: f64,
    /// The first temperature, G, in units of the objective.
    pub temperature: f64,
    /// The factor λ on the temperature after each iteration.
    pub cooling: f64,
    /// The scores σ for a better plan, an equal one, and a worse one that is accepted.
    pub scores: [f64; 3],
    /// The part ε of a group's weight that each phase replaces.
    pub reaction: f64,
    /// Iterations per phase, which the paper does not give.
    pub phase_length: u64,
}

impl Default for PaperSettings {
    fn default() -> Self {
        Self {
            min_removal: 0.25,
            max_removal: 0.5,
            temperature: 100.0,
            cooling: 0.99,
            scores: [0.7, 0.1, 0.2],
            reaction: 0.5,
            phase_length: 20,
        }
    }
}

impl PaperSettings {
    /// Each setting that is out of range, with what it must be.
    pub fn faults(&self) -> Vec<(&'static str, &'static str)> {
        let is_share = |value: f64| (0.0..=1.0).contains(&value);
        let mut faults = Vec::new();
        let mut require =
            |key: &'static str, holds: bool, rule: &'static str| faults.extend((!holds).then_some((key, rule)));
        require("min_removal", is_share(self.min_removal), "must be from 0 to 1");
        require("max_removal", (self.min_removal..=1.0).contains(&self.max_removal), "must be from min_removal to 1");
        require("temperature", (0.0..f64::MAX).contains(&self.temperature), "must be 0 or more");
        require("cooling", is_share(self.cooling), "must be from 0 to 1");
        require("scores", self.scores.into_iter().all(is_share), "must each be from 0 to 1");
        require("reaction", is_share(self.reaction), "must be from 0 to 1");
        require("phase_length", self.phase_length > 0, "must be 1 or more");
        faults
    }
}
