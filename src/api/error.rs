//! Why a piece of work failed.

use std::fmt::Display;

use crate::exact::ExactError;
use crate::input::InputError;
use crate::sim::SimulationError;
use crate::storage::OutputError;
use crate::study::StudyError;

/// Why a piece of work failed. Its text is the message that the command prints.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{message}")]
pub struct Error {
    kind: ErrorKind,
    message: String,
}

/// What sort of thing has failed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A file, a table or an option cannot be used as it is.
    Input,
    /// A plan breaks a rule of its day.
    InvalidPlan,
    /// A result cannot be written.
    Output,
    /// Dask or HiGHS is missing, or has failed.
    Tool,
    /// The work was asked to stop.
    Interrupted,
    /// The work failed for another reason.
    Other,
}

impl Error {
    pub(crate) fn new(kind: ErrorKind, message: impl Display) -> Self {
        Self { kind, message: message.to_string() }
    }

    /// For a study without a folder, whose message must not promise that it can be resumed.
    pub(super) fn with_nothing_kept(error: StudyError) -> Self {
        let message = match &error {
            StudyError::Store(cause) => cause.to_string(),
            StudyError::Interrupted => SimulationError::Interrupted.to_string(),
            StudyError::OutOfTime => "the time limit came before there was any answer; give a longer one".into(),
            StudyError::Failed { count, first } => {
                format!("{count} run(s) failed, so no mean is reported:\n  {}", first.join("\n  "))
            }
            StudyError::Input(_) | StudyError::Cluster(_) => error.to_string(),
        };
        Self { message, ..error.into() }
    }

    /// What sort of thing has failed.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }
}

impl From<InputError> for Error {
    fn from(error: InputError) -> Self {
        Self::new(ErrorKind::Input, error)
    }
}

impl From<OutputError> for Error {
    fn from(error: OutputError) -> Self {
        Self::new(ErrorKind::Output, error)
    }
}

impl From<SimulationError> for Error {
    fn from(error: SimulationError) -> Self {
        let kind = match error {
            SimulationError::InvalidPlan { .. } => ErrorKind::InvalidPlan,
            SimulationError::EndlessTrip => ErrorKind::Input,
            SimulationError::Interrupted => ErrorKind::Interrupted,
        };
        Self::new(kind, error)
    }
}

impl From<StudyError> for Error {
    fn from(error: StudyError) -> Self {
        let kind = match error {
            StudyError::Input(_) => ErrorKind::Input,
            StudyError::Store(_) => ErrorKind::Output,
            StudyError::Interrupted => ErrorKind::Interrupted,
            StudyError::OutOfTime | StudyError::Failed { .. } => ErrorKind::Other,
            StudyError::Cluster(_) => ErrorKind::Tool,
        };
        Self::new(kind, error)
    }
}

impl From<ExactError> for Error {
    fn from(error: ExactError) -> Self {
        let kind = match error {
            ExactError::Revisits | ExactError::Uncovered(_) | ExactError::TooLarge(_) => ErrorKind::Input,
            ExactError::NoSolver(_) | ExactError::Python(_) | ExactError::Solver(_) => ErrorKind::Tool,
        };
        Self::new(kind, error)
    }
}
