//! A plan, and how the search came to it.

use super::reasons::explain;
use super::search::Milestone;
use crate::model::{CarId, Day, Plan, Reason};

/// What a search found.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Outcome {
    /// The best plan.
    pub plan: Plan,
    /// Iterations done, on all threads together.
    pub iterations: u64,
    pub(crate) milestones: Vec<Milestone>,
}

impl Outcome {
    /// The cars that the plan leaves, each with its reason. `day` is the day that was planned.
    pub fn left(&self, day: &Day) -> Vec<(CarId, Reason)> {
        explain(day, &self.plan)
    }
}
