//! Finds room for the required cars on a day when the payloads only just hold them.
//!
//! The cheapest plan that leaves one behind is seldom near any that takes all. So costs are ignored until all ride.

use super::search;
use crate::planner::Values;
use crate::planner::search::work::Work;
use crate::planner::search::{Budget, Cooling};

/// There may be no room for them at all, so most of the budget is kept for the costs.
const MOST_OF_THE_BUDGET: f64 = 0.3;
const ITERATIONS_PER_LOOK: u64 = 16;
const ANY_COST: Cooling = Cooling::Stepwise { first: f64::INFINITY, factor: 1.0 };

/// Takes the iterations that it uses off the budget.
pub fn pack_required_cars<'p>(work: Work<'p>, budget: &mut Budget, values: Values) -> Work<'p> {
    let leaves_some = |work: &Work| work.solution.score().required_left > 0;
    if !work.problem.has_payloads() || !leaves_some(&work) {
        return work;
    }
    let (mut search, mut left) = (search(work, values), budget.part(MOST_OF_THE_BUDGET));
    while !left.is_spent() && leaves_some(&search.work) {
        let iterations = left.iterations.min(ITERATIONS_PER_LOOK);
        search.run(Budget { iterations, ..left }, ANY_COST);
        left.iterations -= iterations;
    }
    budget.iterations -= search.iterations;
    Work::new(search.best_solution(), search.work.random)
}
