//! The last pass over a plan: after it no stop loses money and no waiting lane would pay.

use super::repair::cancel_if_losing;
use crate::planner::search::work::Work;
use crate::planner::solution::placement::{best_placement, least_need, place};
use crate::planner::solution::terms::Terms;
use crate::planner::solution::{RouteId, Solution};

/// Up to this many pairs of a lane and a route, even shortcuts by way of a new stop are tried.
const EXHAUSTIVE_PAIRS: usize = 50_000;
/// Later passes rarely find anything, and each scans the whole day.
const MAX_PASSES: usize = 10;

pub fn polish(work: &mut Work) {
    for _ in 0..MAX_PASSES {
        let before = work.solution.score();
        for route in work.solution.directory.busy().to_vec() {
            trim(work, route);
        }
        add_lanes(&mut work.solution);
        if !work.solution.score().beats(before) {
            break;
        }
    }
}

fn trim(work: &mut Work, route: RouteId) {
    work.start_iteration();
    for stop in (1..work.solution.routes[route].calls.len() - 1).rev() {
        work.remove_stops(route, |call| call == stop);
        work.reload(route);
        work.solution.keep_if_better();
    }
    cancel_if_losing(work, route);
    work.reload(route);
    // Kept even at no gain, so that a car of no value rides where that is free.
    if work.solution.is_within_limits() && !work.solution.kept_score().beats(work.solution.score()) {
        work.solution.keep();
    } else {
        work.solution.undo();
    }
}

fn add_lanes(solution: &mut Solution) {
    let lanes = solution.problem.lanes.len();
    let exhaustive = lanes * solution.directory.busy().len() <= EXHAUSTIVE_PAIRS;
    let terms = Terms { exhaustive, ..Terms::PLAIN };
    for lane in 0..lanes {
        while let Some(need) = least_need(solution, lane, 0.0) {
            let placements = solution.usable_routes().filter_map(|id| best_placement(solution, id, lane, need, &terms));
            let Some(best) = placements.max_by(|a, b| a.rank.total_cmp(&b.rank)) else { break };
            place(solution, lane, best, &terms);
            if !solution.keep_if_better() {
                break;
            }
        }
    }
}
