//! Lets two carriers of different types trade routes. One of them may be idle.

use super::strings::remove_string;
use crate::planner::problem::Vehicle;
use crate::planner::search::work::Work;
use crate::planner::solution::RouteId;

pub fn swap_carriers(work: &mut Work) {
    let Some(first) = work.random_busy_route() else { return };
    let Some(second) = partner(work, first) else { return super::remove_strings(work) };
    let routes = [first, second];
    let vehicles = [second, first].map(|id| work.solution.routes[id].vehicle);
    let mut stops = std::mem::take(&mut work.scratch.stops);
    for ((&id, stops), vehicle) in routes.iter().zip(&mut stops).zip(vehicles) {
        let (route, Vehicle { start, end, .. }) = (&work.solution.routes[id], &work.problem.vehicles[vehicle]);
        // A carrier that is not tied to a loop fetches the cars that the other had at its start.
        let fetched = Some(route.calls[0]).filter(|call| start != end && call.handled > 0);
        stops.clear();
        stops.extend(fetched.iter().chain(route.stops()).map(|call| call.site).filter(|site| site != end));
        work.focus.extend_from_slice(stops);
        work.empty(id);
    }
    for ((id, stops), vehicle) in routes.into_iter().zip(&stops).zip(vehicles) {
        work.reroute(id, vehicle, stops);
    }
    work.scratch.stops = stops;
    for id in routes {
        if let Some(site) = work.random_stop(id).filter(|_| work.random.chance(0.2)) {
            remove_string(work, id, site);
        }
    }
}

fn partner(work: &mut Work, first: RouteId) -> Option<RouteId> {
    let attempts = if work.problem.vehicles.len() > 1 { 4 } else { 0 };
    (0..attempts).find_map(|_| {
        let second = match work.random.below(3) {
            0 => work.random_idle_route(),
            1 => work.random_busy_route(),
            _ => work.random_stop(first).and_then(|site| work.route_near(site)),
        };
        second.filter(|&id| work.solution.routes[id].vehicle != work.solution.routes[first].vehicle)
    })
}
