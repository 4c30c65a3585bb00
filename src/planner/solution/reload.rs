//! Improves a route's load without adding a stop.

use std::hint::select_unpredictable;

use super::route::Rider;
use super::{RouteId, Solution, ride_reload};
use crate::model::MAX_CLASSES;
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
        let site = solution.routes[id].calls[on].site;
        if !problem.is_origin[site.index()] {
            continue;
        }
        let lanes = problem.lanes_from(site);
        let mut free = solution.routes[id].calls[on].free;
        // For each class, what a car must be worth to displace a rider. A longer ride lowers none of these.
        let mut bars = [f64::NEG_INFINITY; MAX_CLASSES];
        for off in on + 1..calls {
            let route = &solution.routes[id];
            free = free.min(route.calls[off - 1].free);
            let lane = lanes[route.calls[off].site.index()] as usize;
            let bar = if free.most_cars() > 0 { f64::NEG_INFINITY } else { cheapest };
            if solution.best_waiting(lane) <= bar || !route.mixing.admits(problem.lanes[lane].demand) {
                continue;
            }
            for kind in problem.lanes[lane].kinds.clone() {
                let (rider, class) = (Rider { kind, on, off }, usize::from(problem.kinds[kind].class));
                while solution.next_worth(kind) > bars[class] {
                    let worth = solution.next_worth(kind);
                    if !free.fits(problem.kinds[kind].need) {
                        if worth <= cheapest {
                            break;
                        }
                        let (seat, least) = cheapest_to_displace(solution, id, rider);
                        if least >= worth {
                            bars[class] = least;
                            break;
                        }
                        displaced(solution.unload(id, seat));
                    }
                    solution.load(id, rider);
                    (cheapest, free) = (cheapest.min(worth), solution.routes[id].free_between(on, off));
                    bars = [f64::NEG_INFINITY; MAX_CLASSES];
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

/// The seat and the worth of the least valuable rider whose leaving lets `wanted` on. The worth is infinite if
/// there is no such rider.
#[inline]
fn cheapest_to_displace(solution: &Solution, id: RouteId, wanted: Rider) -> (usize, f64) {
    let (problem, route) = (solution.problem, &solution.routes[id]);
    let need = problem.kinds[wanted.kind].need;
    let mut best = (0, f64::INFINITY);
    let mut full_legs = (wanted.on..wanted.off).filter(|&leg| !route.calls[leg].free.fits(need));
    let Some(first) = full_legs.next() else { return best };
    let last = full_legs.next_back().unwrap_or(first);
    let free = route.free_between(wanted.on, wanted.off);
    for (seat, rider) in route.riders.iter().enumerate() {
        let worth = solution.last_worth(rider.kind);
        let makes_way = (rider.on <= first) & (last < rider.off) & (free + problem.kinds[rider.kind].need).fits(need);
        best = select_unpredictable(makes_way & (worth < best.1), (seat, worth), best);
    }
    best
}
