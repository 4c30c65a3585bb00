//! Starts a trip for a waiting lane alone, in the hope that the repair finds it company.

use super::intruder::promising_lane;
use super::strings::remove_strings_around;
use crate::planner::search::work::Work;

/// The carrier is an idle one, or one that gives up a trip near the lane's destination.
pub fn start_fresh_trip(work: &mut Work) {
    let Some(lane) = promising_lane(work) else { return super::remove_strings(work) };
    let ends = [work.problem.lanes[lane].from, work.problem.lanes[lane].to];
    let route = if work.random.chance(0.5) { work.random_idle_route() } else { work.route_near(ends[1]) };
    let Some(route) = route.or_else(|| work.random_busy_route()) else { return };
    work.remove_stops(route, |_| true);
    let vehicle = work.solution.routes[route].vehicle;
    for site in ends {
        if site != work.problem.vehicles[vehicle].start && work.random.chance(0.4) {
            remove_strings_around(work, site, 1);
        }
    }
    work.focus.extend(ends);
    work.reroute(route, vehicle, &ends);
}
