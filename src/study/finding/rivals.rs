//! The fleets that come close to an answer.

use serde::{Deserialize, Serialize};

/// Why a fleet that met the target in the search, and is smaller or cheaper than the answer, is not the answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Setback {
    FailedOnFreshSeeds,
    /// Its scouts failed, and it got all replications only for another question.
    ScoutsFailed,
    FewRuns,
    LargerOneFailed,
    NotTheFewest,
    NotClearlyCheaper,
    /// It had no more margin than a fleet that failed on fresh seeds.
    AsCloseAsOneThatFailed,
}

impl Setback {
    pub const ALL: [Self; 7] = [
        Self::FailedOnFreshSeeds,
        Self::ScoutsFailed,
        Self::FewRuns,
        Self::LargerOneFailed,
        Self::NotTheFewest,
        Self::NotClearlyCheaper,
        Self::AsCloseAsOneThatFailed,
    ];

    /// As in the tables.
    pub fn name(self) -> &'static str {
        [
            "failed_on_fresh_seeds",
            "scouts_failed",
            "few_runs",
            "larger_one_failed",
            "not_the_fewest",
            "not_clearly_cheaper",
            "as_close_as_one_that_failed",
        ][self as usize]
    }
}

/// The least and the most of some counts.
pub fn range_of(counts: impl IntoIterator<Item = usize>) -> Option<[usize; 2]> {
    counts.into_iter().map(|count| [count; 2]).reduce(|so_far, next| [so_far[0].min(next[0]), so_far[1].max(next[1])])
}
