//! Why a run did not reach its end.

use chrono::NaiveDateTime;

use crate::model::BrokenRule;

/// Why a run did not reach its end.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum SimulationError {
    /// The dispatch policy returned a plan that breaks a rule.
    #[error("the plan for the dispatch of {at} is invalid: {rule}")]
    #[non_exhaustive]
    InvalidPlan {
        /// The time of the dispatch.
        at: NaiveDateTime,
        /// What is wrong with the plan.
        rule: BrokenRule,
    },
    /// A trip takes centuries.
    #[error("a trip would not end within a thousand years; check the distances, the speed and the disruptions")]
    EndlessTrip,
    /// The user asked to stop.
    #[error("interrupted")]
    Interrupted,
}
