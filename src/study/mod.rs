//! Many runs of a scenario, and the statistics that turn them into an answer.
//!
//! A study lists [`Case`]s, each the study's shared tables and some edits. The [`Runner`] turns each into
//! a [`Sample`] of replications, by way of self-contained [`job`]s whose results go to the
//! [`store`]. The studies themselves are plain sequential code that sees samples only, so neither
//! the number of jobs nor a [`cluster`] can change a result.

pub(crate) mod backtest;
pub(crate) mod brief;
mod case;
mod cautions;
mod changes;
pub(crate) mod cluster;
pub(crate) mod compare;
pub(crate) mod design;
pub(crate) mod finding;
mod fleet_search;
mod fleet_types;
pub(crate) mod grid;
mod history;
pub(crate) mod job;
mod lock;
pub(crate) mod quote;
mod reasons;
mod runner;
mod search;
pub(crate) mod size_fleet;
mod split;
mod statistics;
mod store;
pub(crate) mod sweep;
mod tables;
mod targets;
mod unchanged;
mod warmup;
pub(crate) mod weeks;

pub(crate) use case::{Case, ShortWarmup};
use case::{Sample, Seeds};
pub(crate) use cautions::Caution;
pub(crate) use history::History;
pub(crate) use lock::locked;
pub(crate) use runner::{Runner, Watcher};
pub(crate) use statistics::{Estimate, Paired};
pub(crate) use targets::{Coping, Target};
pub(crate) use unchanged::Sameness;

use crate::input::InputError;
use crate::storage::OutputError;

/// How many replications each case gets.
#[derive(Clone, Copy)]
pub struct Replications {
    pub least: usize,
    /// More are added until the interval on cost per car reaches no further than this share of the mean.
    pub precision: Option<f64>,
    pub most: usize,
}

#[derive(Debug, thiserror::Error)]
pub enum StudyError {
    #[error(transparent)]
    Input(#[from] InputError),
    #[error("{0}. The finished runs are kept, and the same command goes on from them")]
    Store(#[from] OutputError),
    #[error("interrupted. The finished runs are kept, and the same command goes on from them")]
    Interrupted,
    #[error(
        "the time limit came before there was any answer. The finished runs are kept, and the same command goes on from them"
    )]
    OutOfTime,
    #[error("{count} run(s) failed, so no mean is reported. The others are kept, and the same command tries these again:\n  {}", .first.join("\n  "))]
    Failed { count: usize, first: Vec<String> },
    #[error("the cluster cannot be used: {0}")]
    Cluster(String),
}

impl StudyError {
    fn is_a_stop(&self) -> bool {
        matches!(self, Self::Interrupted | Self::OutOfTime)
    }
}

/// None if the study was stopped or ran out of time, so that it can go on to report what it has.
fn unless_stopped<T>(result: Result<T, StudyError>) -> Result<Option<T>, StudyError> {
    match result {
        Err(error) if error.is_a_stop() => Ok(None),
        result => result.map(Some),
    }
}
