//! Reverses or moves part of a route. The order decides which transfers it can carry.

use crate::planner::search::work::Work;

pub fn reorder_stops(work: &mut Work) {
    let Some(id) = work.random_busy_route() else { return };
    let route = &work.solution.routes[id];
    let (vehicle, count) = (route.vehicle, route.stops().len());
    if count < 2 {
        return super::remove_strings(work);
    }
    let mut stops = std::mem::take(&mut work.scratch.stops[0]);
    stops.clear();
    stops.extend(route.stops().iter().map(|call| call.site));
    let first = work.random.below(count - 1);
    let part = first..=work.random.between(first + 1, count - 1);
    match work.random.below(5) {
        0 | 1 => stops.reverse(),
        2 => stops[part].reverse(),
        3 => stops[part].rotate_left(1),
        _ => stops[part].rotate_right(1),
    }
    work.focus.extend_from_slice(&stops);
    work.reroute(id, vehicle, &stops);
    work.scratch.stops[0] = stops;
}
