//! Finds room for the required cars on a day when the payloads only just hold them.
//!
//! The cheapest plan that leaves one behind is seldom near any that takes all. So the search first runs on a day
//! without costs, on which a required car is worth its weight: a plan that leaves a lighter car is then a better one.

use super::tactics::search;
use crate::model::{Car, Day, Weights};
use crate::planner::Values;
use crate::planner::problem::Problem;
use crate::planner::search::work::Work;
use crate::planner::search::{Budget, Cooling};
use crate::planner::solution::Solution;

/// There may be no room for them at all, so most of the budget is kept for the costs.
const MOST_OF_THE_BUDGET: f64 = 0.3;
const ITERATIONS_PER_LOOK: u64 = 16;
/// As a share of a mean car's weight.
const HEAT: f64 = 0.01;

/// Returns the better of the plan that it finds and the one that it is given. It takes the iterations that it uses
/// off the budget.
pub fn pack_required_cars<'p>(work: Work<'p>, budget: &mut Budget, values: Values) -> Work<'p> {
    let problem = work.problem;
    if !problem.has_payloads() || work.solution.score().required_left == 0 {
        return work;
    }
    let day = by_weight(problem.day);
    let packing = Problem::new(&day, 0);
    let leaves_some = |plan: &Solution| (0..packing.lanes.len()).any(|lane| plan.best_waiting(lane) > 0.0);
    let mut search = search(Work::new(Solution::with_routes(&packing, &work.solution.routes), work.random), values);
    let heat = HEAT * day.cars.iter().map(|car| car.value).sum::<f64>() / problem.required as f64;
    let mut left = budget.part(MOST_OF_THE_BUDGET);
    while !left.is_spent() && leaves_some(&search.work.solution) {
        let iterations = left.iterations.min(ITERATIONS_PER_LOOK);
        search.run(Budget { iterations, ..left }, Cooling::Stepwise { first: heat, factor: 1.0 });
        left.iterations -= iterations;
    }
    budget.iterations -= search.iterations;
    let found = Solution::with_routes(problem, &search.best_solution().routes);
    Work::new(if found.score().beats(work.solution.score()) { found } else { work.solution }, search.work.random)
}

/// Its cars are of the same kinds as the day's, so routes carry over.
fn by_weight(day: &Day) -> Day {
    let weighed =
        |car: &Car| Car { value: if car.required { car.kg + 1.0 } else { 0.0 }, required: false, ..car.clone() };
    let weights = Weights { travel: 0.0, carrier: 0.0, ..day.weights };
    Day { weights, ..day.with(day.carriers.clone(), day.cars.iter().map(weighed).collect()) }
}
