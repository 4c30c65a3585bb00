//! The ways in which a lane's two ends can join a route within the rules.

use super::route::Route;
use super::{RouteId, Solution};
use crate::planner::limits::slots::Slots;
use crate::planner::problem::{KindId, Lane, LaneId};

/// Where cars get on or off.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Spot {
    /// At this call of the route.
    At(usize),
    /// At a new stop that follows this call.
    After(usize),
}

/// One way to add a lane to a route, within the rules on stops.
#[derive(Clone, Copy, Debug)]
pub struct Opening {
    pub on: Spot,
    pub off: Spot,
    /// Free all the way between the two.
    pub free: Slots,
    pub cost: f64,
}

pub trait Visitor {
    /// Whether to look for drop-offs after a pick-up with this much room and this cost.
    fn pursues(&mut self, free: Slots, is_in_range: bool, cost: f64) -> bool;
    fn consider(&mut self, opening: Opening);
}

impl Visitor for Vec<Opening> {
    fn pursues(&mut self, _: Slots, _: bool, _: f64) -> bool {
        true
    }

    fn consider(&mut self, opening: Opening) {
        self.push(opening);
    }
}

/// Shows the visitor every opening that has room for `need` and adds at most `spare_km`.
pub fn scan_anywhere(
    solution: &Solution,
    route: &Route,
    lane: &Lane,
    (need, spare_km): (Slots, f64),
    visitor: &mut impl Visitor,
) {
    let (problem, calls) = (solution.problem, route.calls.as_slice());
    let vehicle = &problem.vehicles[route.vehicle];
    let spare_stops = problem.max_stops.saturating_sub(calls.len() - 2);
    let may_add = |site| site != vehicle.home && spare_stops > 0 && (problem.revisit || route.stop_at(site).is_none());
    let (may_add_origin, may_add_destination) = (may_add(lane.from), may_add(lane.to));
    let (to_origin, from_origin) = (problem.km_to(lane.from), problem.km_from(lane.from));
    let (to_destination, from_destination) = (problem.km_to(lane.to), problem.km_from(lane.to));
    let trip_cost = if route.is_idle() { vehicle.per_trip } else { 0.0 };

    for first in 0..calls.len() - 1 {
        let (call, next) = (&calls[first], calls[first + 1].site);
        if !call.free.fits(need) {
            continue;
        }
        let (on, pick_up_km, mut leg_km, new_stops) = if call.site == lane.from {
            (Spot::At(first), 0.0, call.leg_km, 0)
        } else if may_add_origin && next != lane.from {
            let onward = from_origin[next.index()];
            (Spot::After(first), to_origin[call.site.index()] + onward - call.leg_km, onward, 1)
        } else {
            continue;
        };
        let pick_up_cost = trip_cost + vehicle.per_km * pick_up_km + vehicle.per_stop * new_stops as f64;
        if !visitor.pursues(call.free, pick_up_km <= spare_km, pick_up_cost) {
            continue;
        }
        let may_add_drop = may_add_destination && spare_stops > new_stops;
        let (mut here, mut free) = (lane.from, call.free);
        for (last, next) in calls.iter().enumerate().skip(first + 1) {
            if next.site == lane.to {
                if pick_up_km <= spare_km {
                    visitor.consider(Opening { on, off: Spot::At(last), free, cost: pick_up_cost });
                }
                break;
            }
            let drop_km = to_destination[here.index()] + from_destination[next.site.index()] - leg_km;
            if may_add_drop && pick_up_km + drop_km <= spare_km {
                let cost = pick_up_cost + vehicle.per_km * drop_km + vehicle.per_stop;
                visitor.consider(Opening { on, off: Spot::After(last - 1), free, cost });
            }
            (here, leg_km, free) = (next.site, next.leg_km, free.min(next.free));
            if !free.fits(need) {
                break;
            }
        }
    }
}

/// As [`scan_anywhere`] for a lane from the route's home, where most of the search's time goes.
/// Of the new stops that leave the same room, only the cheapest is shown.
#[inline]
pub fn scan_from_home(
    solution: &Solution,
    route: &Route,
    lane: &Lane,
    (need, spare_km): (Slots, f64),
    mut consider: impl FnMut(Opening),
) {
    let (problem, calls, on) = (solution.problem, route.calls.as_slice(), Spot::At(0));
    let present = route.stop_at(lane.to);
    if let Some(at) = present {
        let free = route.free_between(0, at);
        if free.fits(need) && spare_km >= 0.0 {
            consider(Opening { on, off: Spot::At(at), free, cost: 0.0 });
        }
        if !problem.revisit || free == calls[0].free {
            return;
        }
    }
    if calls.len() - 2 >= problem.max_stops {
        return;
    }
    let vehicle = &problem.vehicles[route.vehicle];
    let fixed_cost = vehicle.per_stop + if route.is_idle() { vehicle.per_trip } else { 0.0 };
    let (arriving, leaving) = (problem.km_to(lane.to), problem.km_from(lane.to));
    let legs = present.map_or(calls.len() - 1, |at| at - 1);
    let (mut free, mut leg) = (calls[0].free, 0);
    while leg < legs && free.fits(need) {
        let (mut least_km, mut after) = (f64::INFINITY, leg);
        while leg < legs && calls[leg].free.fits(free) {
            let km = arriving[calls[leg].site.index()] + leaving[calls[leg + 1].site.index()] - calls[leg].leg_km;
            (least_km, after) = if km < least_km { (km, leg) } else { (least_km, after) };
            leg += 1;
        }
        if least_km <= spare_km {
            consider(Opening { on, off: Spot::After(after), free, cost: fixed_cost + vehicle.per_km * least_km });
        }
        free = free.min(calls[leg].free);
    }
}

/// Every way to add one car of a kind to a route.
pub fn openings(solution: &Solution, id: RouteId, kind: KindId) -> Vec<Opening> {
    let (problem, route) = (solution.problem, &solution.routes[id]);
    let (lane, need) = (&problem.lanes[problem.kinds[kind].lane], problem.kinds[kind].need);
    let mut found = Vec::new();
    if route.takes.has(lane.demand) {
        scan_anywhere(solution, route, lane, (need, problem.max_km - route.km), &mut found);
    }
    found
}

/// Makes the stops that the two spots need, and returns their calls.
pub fn open(solution: &mut Solution, id: RouteId, lane: LaneId, on: Spot, off: Spot) -> (usize, usize) {
    let problem = solution.problem;
    let (lane, route) = (&problem.lanes[lane], solution.edit(id));
    let mut call_for = |spot: Spot, site| match spot {
        Spot::At(call) => call,
        Spot::After(call) => {
            route.add_call(call, site);
            call + 1
        }
    };
    let off = call_for(off, lane.to) + usize::from(matches!(on, Spot::After(_)));
    let on = call_for(on, lane.from);
    route.measure(problem);
    (on, off)
}
