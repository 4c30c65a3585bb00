//! Finds long trips that pay only once they are whole and well routed, which no single step leads to.
//!
//! The cars' values are raised until most of them ride, and are then brought down in stages while the search goes on.
//! The trips that are left are those that pay by the true values.

use super::construct::construct;
use super::tactics::{ROUND_PER_CAR, USUAL_PER_CAR, cost_scale, search};
use crate::model::{Car, Day};
use crate::planner::Values;
use crate::planner::problem::Problem;
use crate::planner::search::reach::has_long_trips;
use crate::planner::search::work::Work;
use crate::planner::search::{Budget, Cooling};
use crate::planner::solution::Solution;
use crate::planner::solution::route::Route;
use crate::random::Random;

/// The factor on the values in the first stage. It falls geometrically to 1.
const FIRST_FACTOR: f64 = 3.0;
const STAGES: u32 = 6;
/// Each takes this share of the budget that is left, and the true values get the rest.
const STAGE_SHARE: f64 = 0.15;
/// In typical legs. More heat would scatter the cars that only just pay.
const HEAT: (f64, f64) = (0.24, 0.007);

/// Returns the better of the plan that it finds and the one that it is given. It takes the iterations that it uses
/// off the budget, and uses none if the budget is small or the day has no such trips to find.
pub fn find_clusters<'p>(mut work: Work<'p>, budget: &mut Budget, values: Values) -> Work<'p> {
    let (problem, first) = (work.problem, &work.solution);
    let cars = problem.day.cars.len() as u64;
    let is_thorough = budget.iterations as f64 >= USUAL_PER_CAR * cars as f64;
    if !is_thorough || !first.has_carriers_to_spare() || first.waiting() == first.score().required_left {
        return work;
    }
    let Some(mut routes) = first_plan(problem.day) else { return work };
    let mut left = Budget { iterations: budget.iterations.min(ROUND_PER_CAR * cars), ..*budget };
    for stage in 0..=STAGES {
        let day = subsidised(problem.day, libm::pow(FIRST_FACTOR, 1.0 - f64::from(stage) / f64::from(STAGES)));
        let part = if stage < STAGES { left.part(STAGE_SHARE) } else { left };
        if !part.is_spent() {
            let used = improve(&day, &mut routes, part, values, Random::new(work.random.bits()));
            left.iterations -= used;
            budget.iterations -= used;
        }
    }
    let found = Solution::with_routes(problem, &routes);
    if found.score().beats(work.solution.score()) { Work::new(found, work.random) } else { work }
}

/// Its cars are of the same kinds as the day's, so routes carry over.
fn subsidised(day: &Day, factor: f64) -> Day {
    day.with(
        day.carriers.clone(),
        day.cars.iter().map(|car| Car { value: factor * car.value, ..car.clone() }).collect(),
    )
}

/// None if its trips are short. The usual operators start those by themselves.
fn first_plan(day: &Day) -> Option<Vec<Route>> {
    let day = subsidised(day, FIRST_FACTOR);
    let problem = Problem::new(&day, 0);
    let mut work = Work::new(Solution::empty(&problem), Random::new(0));
    construct(&mut work);
    has_long_trips(&work.solution).then_some(work.solution.routes)
}

/// Returns the iterations used.
fn improve(day: &Day, routes: &mut Vec<Route>, budget: Budget, values: Values, random: Random) -> u64 {
    let problem = Problem::new(day, 0);
    let start = Solution::with_routes(&problem, routes);
    let scale = cost_scale(&start);
    let mut search = search(Work::new(start, random), values);
    search.work.reach = search.work.reach.gleaning();
    search.run(budget, Cooling::Between(HEAT.0 * scale, HEAT.1 * scale));
    *routes = search.best_solution().routes;
    search.iterations
}
