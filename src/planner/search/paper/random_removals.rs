//! Removals rm1 and rm3.

use crate::model::Demand;
use crate::planner::search::work::Work;
use crate::planner::solution::RouteId;
use crate::planner::solution::route::{Rider, Route};

/// rm1: takes off some outbound cars at random.
pub fn remove_random_outbound(work: &mut Work) {
    remove_random(work, Demand::Outbound, |_, _| true);
}

/// rm3: takes off some transfer cars at random, but only where that changes no route.
pub fn remove_random_transfers(work: &mut Work) {
    remove_random(work, Demand::Transfer, |route, rider| {
        [rider.on, rider.off].into_iter().all(|call| route.calls[call].handled > 1 || call + 1 == route.calls.len())
    });
}

fn remove_random(work: &mut Work, demand: Demand, may_leave: fn(&Route, Rider) -> bool) {
    let problem = work.problem;
    let cars = |share: f64| ((share * problem.day.cars.len() as f64).round() as usize).max(1);
    let count = work.random.between(cars(work.removal_share.0), cars(work.removal_share.1));
    let mut riders: Vec<(RouteId, usize)> = Vec::new();
    for (id, route) in work.solution.routes.iter().enumerate() {
        let is_wanted = |&seat: &usize| problem.kinds[route.riders[seat].kind].demand == demand;
        riders.extend((0..route.riders.len()).filter(is_wanted).map(|seat| (id, seat)));
    }
    work.random.shuffle(&mut riders);
    riders.truncate(count);
    // The last seat first, because a removal moves the last rider.
    riders.sort_unstable_by(|a, b| b.cmp(a));
    for same_route in riders.chunk_by(|a, b| a.0 == b.0) {
        let id = same_route[0].0;
        for &(_, seat) in same_route {
            if may_leave(&work.solution.routes[id], work.solution.routes[id].riders[seat]) {
                work.remove(id, seat);
            }
        }
        work.solution.tidy(id);
    }
}
