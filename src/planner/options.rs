//! What a caller can choose about a search.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::search::paper::PaperSettings;

/// How a day is planned.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Algorithm {
    /// Adaptive large neighbourhood search with carhaul's own operators.
    #[default]
    Ialns,
    /// The paper's operators and settings.
    IalnsPaper,
    /// The paper's operators, chosen with fixed equal weights.
    Lns,
    /// One pair of the paper's operators, keeping improvements only.
    Ls,
    /// The paper's two-step first plan, with no search.
    Initial,
}

/// How long a search runs.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Effort {
    /// This many times the algorithm's standard number of iterations for the day.
    Scaled(f64),
    Iterations(u64),
    Time(Duration),
}

/// What the cars' values stand for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Values {
    /// What is lost if a car stays, so a gain in value is as good as a saving.
    Real,
    /// A lever on when cars leave. A trip that only just pays by such values is no real gain, as its cars would
    /// go later for less.
    Lever,
}

/// Settings for [`plan`](crate::plan).
#[derive(Clone, Debug)]
pub struct PlanOptions {
    pub(crate) algorithm: Algorithm,
    pub(crate) seed: u64,
    /// None is a thorough search, fit for a single day.
    pub(crate) effort: Option<Effort>,
    pub(crate) threads: usize,
    pub(crate) values: Values,
    pub(crate) paper: PaperSettings,
    /// Once this is set, the search ends with the best plan so far.
    pub(crate) halt: Arc<AtomicBool>,
}

impl Default for PlanOptions {
    fn default() -> Self {
        Self {
            algorithm: Algorithm::Ialns,
            seed: 1,
            effort: None,
            threads: 1,
            values: Values::Real,
            paper: PaperSettings::default(),
            halt: Arc::default(),
        }
    }
}

impl PlanOptions {
    /// Uses this algorithm in place of [`Algorithm::Ialns`].
    #[must_use]
    pub fn algorithm(self, algorithm: Algorithm) -> Self {
        Self { algorithm, ..self }
    }

    /// Uses this seed in place of 1.
    #[must_use]
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Stops after this many iterations on each thread. The plan is then reproducible.
    #[must_use]
    pub fn iterations(self, iterations: u64) -> Self {
        Self { effort: Some(Effort::Iterations(iterations)), ..self }
    }

    /// Stops after this time, in place of a number of iterations.
    #[must_use]
    pub fn time_limit(self, limit: Duration) -> Self {
        Self { effort: Some(Effort::Time(limit)), ..self }
    }

    /// Searches on this many threads, and at least one.
    #[must_use]
    pub fn threads(self, threads: usize) -> Self {
        Self { threads: threads.max(1), ..self }
    }
}
