//! Improves a route's load without adding a stop.

use super::route::Rider;
use super::{RouteId, Solution, ride_reload};
use crate::planner::problem::KindId;

/// Loads every waiting car that fits between two of the route's calls, and trades riders for
/// better ones. `displaced` hears of each rider that lost its place. The route needs tidying after.
pub fn reload(solution: &mut Solution, id: RouteId, mut displaced: impl FnMut(KindId)) {
    let problem = solution.problem;
    if problem.has_ride_limits() {
        return ride_reload::reload(solution, id, &mut displaced);
    }
    let calls = solution.routes[id].calls.len();
    let mut cheapest = cheapest_rider(solution, id);
    for on in 0..calls - 1 {
        let from = solution.routes[id].calls[on].site;
        for off in on + 1..calls {
            let Some(lane) = problem.lane_between(from, solution.routes[id].calls[off].site) else { continue };
            if !solution.routes[id].mixing.admits(problem.lanes[lane].demand) {
                continue;
            }
            for kind in problem.lanes[lane].kinds.clone() {
                let rider = Rider { kind, on, off };
                while solution.next_worth(kind) >= 0.0 {
                    let worth = solution.next_worth(kind);
                    if !solution.routes[id].free_between(on, off).fits(problem.kinds[kind].need) {
                        let blocker = (worth > cheapest).then(|| cheapest_blocker(solution, id, rider, worth));
                        let Some(seat) = blocker.flatten() else { break };
                        displaced(solution.unload(id, seat));
                    }
                    solution.load(id, rider);
                    cheapest = cheapest.min(worth);
                }
            }
        }
    }
}

/// Fills a route's slots with the largest cars that fit, which leaves the easiest for other routes.
/// The route needs tidying after.
pub fn load_largest_first(solution: &mut Solution, id: RouteId) {
    let problem = solution.problem;
    if problem.has_ride_limits() {
        // Of cars that are worth the same, this takes the largest first.
        return ride_reload::reload(solution, id, &mut |_| ());
    }
    let calls = solution.routes[id].calls.len();
    for (on, off) in (0..calls).flat_map(|on| (on + 1..calls).map(move |off| (on, off))) {
        let route = &solution.routes[id];
        let Some(lane) = problem.lane_between(route.calls[on].site, route.calls[off].site) else { continue };
        if !route.mixing.admits(problem.lanes[lane].demand) {
            continue;
        }
        for kind in problem.lanes[lane].kinds.clone().rev() {
            while solution.next_worth(kind) >= 0.0
                && solution.routes[id].free_between(on, off).fits(problem.kinds[kind].need)
            {
                solution.load(id, Rider { kind, on, off });
            }
        }
    }
}

fn cheapest_rider(solution: &Solution, id: RouteId) -> f64 {
    solution.routes[id].riders.iter().map(|rider| solution.last_worth(rider.kind)).fold(f64::INFINITY, f64::min)
}

/// The seat of the least valuable rider, worth less than `limit`, whose leaving lets `wanted` on.
pub fn cheapest_blocker(solution: &Solution, id: RouteId, wanted: Rider, limit: f64) -> Option<usize> {
    let (problem, route) = (solution.problem, &solution.routes[id]);
    let need = problem.kinds[wanted.kind].need;
    let mut full_legs = (wanted.on..wanted.off).filter(|&leg| !route.calls[leg].free.fits(need));
    let first = full_legs.next()?;
    let last = full_legs.next_back().unwrap_or(first);
    let free = route.free_between(wanted.on, wanted.off);
    let (mut best, mut least) = (None, limit);
    for (seat, rider) in route.riders.iter().enumerate() {
        let worth = solution.last_worth(rider.kind);
        let spans = rider.on <= first && last < rider.off;
        if worth < least && spans && (free + problem.kinds[rider.kind].need).fits(need) {
            (best, least) = (Some(seat), worth);
        }
    }
    best
}
