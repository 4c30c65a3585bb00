//! Why a day could not be solved exactly.

use crate::python::PythonError;

#[derive(Debug, thiserror::Error)]
pub enum ExactError {
    #[error(
        "the integer program covers days without revisits only; set rules.revisit to false, or use another algorithm"
    )]
    Revisits,
    #[error("the integer program does not cover {}; remove that from the day, or use another algorithm", .0.join(", "))]
    Uncovered(Vec<&'static str>),
    #[error(
        "the integer program would have about {0:.0} variables, far past what can be solved; use fewer sites or carriers"
    )]
    TooLarge(f64),
    #[error("the solver HiGHS is not installed: there is no `highs` command on the PATH, and {0}")]
    NoSolver(PythonError),
    #[error(transparent)]
    Python(PythonError),
    #[error("HiGHS failed: {0}")]
    Solver(String),
}
