//! Why a command failed.

use crate::exact::ExactError;
use crate::input::InputError;
use crate::sim::SimulationError;
use crate::storage::OutputError;
use crate::study::StudyError;

#[derive(Debug, thiserror::Error)]
pub enum Failure {
    #[error(transparent)]
    Input(#[from] InputError),
    #[error(transparent)]
    Output(#[from] OutputError),
    #[error(transparent)]
    Simulation(#[from] SimulationError),
    #[error(transparent)]
    Study(#[from] StudyError),
    #[error(transparent)]
    Exact(#[from] ExactError),
    #[error("{0}")]
    Other(String),
}
