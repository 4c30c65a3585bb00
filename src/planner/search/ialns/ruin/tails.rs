//! Cuts two neighbouring routes and joins the pieces the other way round.

use crate::model::SiteId;
use crate::planner::limits::RouteCall;
use crate::planner::search::work::Work;

pub fn exchange_tails(work: &mut Work) {
    let Some(first) = work.random_busy_route() else { return };
    let Some(site) = work.random_stop(first) else { return };
    let Some(second) = work.route_near(site).filter(|&id| id != first) else { return super::remove_strings(work) };
    let problem = work.problem;
    let (one, other) = (work.solution.routes[first].stops(), work.solution.routes[second].stops());
    let nearness = |call: &RouteCall| problem.km(site, call.site);
    let nearest = (0..other.len()).min_by(|&a, &b| nearness(&other[a]).total_cmp(&nearness(&other[b]))).unwrap_or(0);
    let cut = one.iter().position(|call| call.site == site).unwrap_or(0);
    let (head, tail) = one.split_at(cut + work.random.below(2));
    let (other_head, other_tail) = other.split_at(nearest + work.random.below(2));

    let mut stops = std::mem::take(&mut work.scratch.stops);
    let [joined, other_joined] = &mut stops;
    let vehicles = [first, second].map(|id| work.solution.routes[id].vehicle);
    if work.random.chance(0.7) {
        join(joined, head.iter().chain(other_tail));
        join(other_joined, other_head.iter().chain(tail));
    } else {
        join(joined, head.iter().chain(other_head.iter().rev()));
        join(other_joined, tail.iter().rev().chain(other_tail));
    }
    work.focus.push(site);
    work.empty(first);
    work.empty(second);
    work.reroute(first, vehicles[0], joined);
    work.reroute(second, vehicles[1], other_joined);
    work.scratch.stops = stops;
    // The joins are rough, and often pay only once the stops around them are placed afresh.
    if work.random.chance(0.3) {
        super::strings::remove_string(work, first, site);
        super::strings::remove_string(work, second, site);
        super::strings::remove_strings_around(work, site, 1);
    }
}

fn join<'c>(stops: &mut Vec<SiteId>, calls: impl Iterator<Item = &'c RouteCall>) {
    stops.clear();
    stops.extend(calls.map(|call| call.site));
}
