//! Why each car that a plan leaves behind is left.

use super::limits::lone_trip::obstacle;
use super::problem::Problem;
use super::problem::excerpt::Excerpt;
use super::solution::Solution;
use super::solution::placement::{best_placement, openings};
use super::solution::terms::Terms;
use crate::model::{CarId, Day, Plan, Reason};

/// The cars that a valid plan leaves, in the day's order, each with its reason.
pub fn explain(day: &Day, plan: &Plan) -> Vec<(CarId, Reason)> {
    match Excerpt::of(day) {
        Some(excerpt) => explain_closed(&excerpt.day, &excerpt.plan_of_the_excerpt(plan)),
        None => explain_closed(day, plan),
    }
}

/// On a day whose carriers all have an end.
fn explain_closed(day: &Day, plan: &Plan) -> Vec<(CarId, Reason)> {
    let problem = Problem::new(day, 0);
    let solution = Solution::from_plan(&problem, plan);
    let carried = plan.carried(day);
    let routes: Vec<_> = solution.usable_routes().collect();
    let terms = Terms { exhaustive: true, ..Terms::PLAIN };
    let mut left = Vec::new();
    for (id, kind) in problem.kinds.iter().enumerate() {
        let waiting = problem.queue[kind.places.clone()].iter().filter(|car| !carried[car.index()]);
        let Some(&first) = waiting.clone().next() else { continue };
        let costs = routes.iter().flat_map(|&route| openings(&solution, route, id)).map(|opening| opening.cost);
        let cheapest = costs.min_by(f64::total_cmp);
        let noise = solution.score().noise();
        let pays_on = |&route| best_placement(&solution, route, kind.lane, kind.need, &terms);
        let lane_pays = cheapest.is_some() && routes.iter().filter_map(pays_on).any(|batch| batch.rank > noise);
        let blocked = obstacle(day, day.car(first)).unwrap_or(Reason::NoRoom);
        left.extend(waiting.map(|&id| {
            let car = day.car(id);
            let reason = match cheapest {
                None => blocked,
                Some(cost) if car.required || lane_pays || day.weights.value * car.value > cost + noise => {
                    Reason::Overlooked
                }
                Some(_) => Reason::NotWorthIt,
            };
            (id, reason)
        }));
    }
    left.sort_unstable();
    left
}
