//! The most that a lane could bring to a route. It is quickly found, and spares most routes a scan.

use super::Solution;
use super::route::Route;
use super::terms::{Rank, Ranking, Terms};
use crate::model::KM_TOLERANCE;
use crate::planner::limits::{Extra, Room, TripLimit};
use crate::planner::problem::{Lane, LaneId, Problem};

/// False only if no placement on the route can pay and outrank the rival.
#[inline]
pub fn is_promising(
    solution: &Solution,
    route: &Route,
    lane: LaneId,
    need: Room,
    terms: &Terms,
    rival: Option<Rank>,
) -> bool {
    if terms.exhaustive || terms.is_loose || (terms.shares_trip && route.is_idle()) {
        return true;
    }
    let problem = solution.problem;
    let (vehicle, ends) = (&problem.vehicles[route.vehicle], &problem.lanes[lane]);
    let (extra, slots) = if route.loads_only_at_the_start(ends.from) {
        least_outward(problem, route, ends)
    } else {
        least_anywhere(problem, route, ends, need)
    };
    // A scan sums in another order.
    let extra = Extra { km: extra.km - KM_TOLERANCE, ..extra };
    let cost =
        vehicle.limits.add_cost(if route.is_idle() { vehicle.per_trip } else { 0.0 }, extra) - route.progress.refund;
    let head = solution.head(lane);
    let cars = head.cars.min(slots).min(terms.max_cars) as f64;
    let best_gain = (head.worth - terms.slot_price) * (1.0 + 1e-12);
    let surplus = match terms.ranking {
        Ranking::Surplus => cars * best_gain - cost,
        Ranking::SurplusPerCar => best_gain - lesser(cost, cost / cars),
        Ranking::SurplusOfOne => best_gain - cost,
    };
    let pays = cars * best_gain >= terms.cover * cost;
    vehicle.limits.allows(route.used, extra) & pays & rival.is_none_or(|rival| rival <= surplus)
}

/// The least that any opening adds, and the most cars that any takes, for a lane from the route's home.
#[inline]
fn least_outward(problem: &Problem, route: &Route, lane: &Lane) -> (Extra, usize) {
    let (arriving, leaving) = (problem.km_to(lane.to), problem.km_from(lane.to));
    let (mut km, mut is_new) = (f64::INFINITY, true);
    for leg in route.calls.windows(2) {
        km = lesser(km, arriving[leg[0].site.index()] + leaving[leg[1].site.index()] - leg[0].leg_km);
        is_new &= leg[1].site != lane.to;
    }
    (Extra { km, stops: usize::from(is_new) }, route.calls[0].free.most_cars())
}

/// The same for any lane. A call that the route makes already needs no case of its own, as its detour is 0 km.
#[inline]
fn least_anywhere(problem: &Problem, route: &Route, lane: &Lane, need: Room) -> (Extra, usize) {
    let (to_origin, from_origin) = (problem.km_to(lane.from), problem.km_from(lane.from));
    let (to_destination, from_destination) = (problem.km_to(lane.to), problem.km_from(lane.to));
    let direct = from_origin[lane.to.index()];
    // The least detour to a pick-up on an earlier leg, from which there is room up to here.
    let mut fetched = f64::INFINITY;
    let (mut km, mut slots, mut is_new) = (f64::INFINITY, 0, [true; 2]);
    for leg in route.calls.windows(2) {
        let (here, next) = (leg[0].site.index(), leg[1].site.index());
        // A full leg counts as endless, because a branch here would often be mispredicted.
        let barrier = [f64::INFINITY, 0.0][usize::from(leg[0].free.fits(need))];
        let (approach, saved) = (to_origin[here], leg[0].leg_km - barrier);
        km = lesser(km, lesser(approach + direct, fetched + to_destination[here]) + from_destination[next] - saved);
        fetched = lesser(fetched + barrier, approach + from_origin[next] - saved);
        slots = slots.max(leg[0].free.most_cars());
        is_new = [is_new[0] & (leg[0].site != lane.from), is_new[1] & (leg[1].site != lane.to)];
    }
    (Extra { km, stops: usize::from(is_new[0]) + usize::from(is_new[1]) }, slots)
}

/// One instruction, where `f64::min` takes several to heed NaN.
#[inline]
fn lesser(a: f64, b: f64) -> f64 {
    if a < b { a } else { b }
}
