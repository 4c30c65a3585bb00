//! The ways in which a lane's two ends can join a route within the rules.

use super::pace::{Earliest, Pace, Timeless};
use super::route::Route;
use super::{RouteId, Solution};
use crate::model::SiteId;
use crate::planner::limits::{Extra, Room, TripLimit, TripLimits};
use crate::planner::problem::{Lane, LaneId, Problem};

/// Where cars get on or off.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Spot {
    /// At this call of the route.
    At(usize),
    /// At a new stop that follows this call.
    After(usize),
}

impl Spot {
    /// The leg of the route that cars which get on here ride first.
    #[inline]
    pub fn leg(self) -> usize {
        let (Self::At(call) | Self::After(call)) = self;
        call
    }

    /// How many of the route's legs have begun by here.
    #[inline]
    pub fn legs_before(self) -> usize {
        match self {
            Self::At(call) => call,
            Self::After(call) => call + 1,
        }
    }
}

/// One way to add a lane to a route, within the limits.
#[derive(Clone, Copy, Debug)]
pub struct Opening {
    pub on: Spot,
    pub off: Spot,
    /// Free all the way between the two.
    pub free: Room,
    pub cost: f64,
}

pub trait Visitor {
    /// Whether to look for drop-offs after a pick-up with this much room and this cost,
    /// which the limits may not allow as it stands.
    fn pursues(&mut self, free: Room, is_allowed: bool, cost: f64) -> bool;
    fn consider(&mut self, opening: Opening);
}

impl Visitor for Vec<Opening> {
    fn pursues(&mut self, _: Room, _: bool, _: f64) -> bool {
        true
    }

    fn consider(&mut self, opening: Opening) {
        self.push(opening);
    }
}

/// A search of one route for the openings of one lane.
pub struct Scan<'s> {
    problem: &'s Problem<'s>,
    route: &'s Route,
    lane: &'s Lane,
    /// What must be free all the way.
    need: Room,
    limits: &'s TripLimits,
    /// What any opening costs on this route.
    trip_cost: f64,
}

impl<'s> Scan<'s> {
    #[inline]
    pub fn new(problem: &'s Problem, route: &'s Route, lane: &'s Lane, need: Room, is_loose: bool) -> Self {
        let vehicle = &problem.vehicles[route.vehicle];
        let limits = if is_loose { &vehicle.loose_limits } else { &vehicle.limits };
        Self { problem, route, lane, need, limits, trip_cost: if route.is_idle() { vehicle.per_trip } else { 0.0 } }
    }

    #[inline]
    fn allows(&self, extra: Extra) -> bool {
        self.limits.allows(self.route.used, extra)
    }

    /// Whether the route could take a new stop at all, at the best of places.
    #[inline]
    fn has_stop_to_spare(&self) -> bool {
        self.allows(Extra::stop(f64::NEG_INFINITY))
    }

    fn may_add_stop(&self, site: SiteId) -> bool {
        site != self.route.end()
            && self.has_stop_to_spare()
            && (self.limits.allows_repeat() || self.route.stop_at(site).is_none())
    }

    /// Shows the visitor every opening that has room and keeps the limits on a trip.
    pub fn anywhere(&self, visitor: &mut impl Visitor) {
        self.at_pace(&Timeless, visitor);
    }

    /// As [`Self::anywhere`], but without the openings that are sure to be too late.
    pub fn in_time(&self, visitor: &mut impl Visitor) {
        let Route { vehicle, calls, progress, .. } = self.route;
        match self.problem.ride_limits.get(*vehicle).and_then(|limits| limits.leeway_clock()) {
            Some(clock) => self.at_pace(&Earliest { clock, calls, leeways: &progress.leeways }, visitor),
            None => self.at_pace(&Timeless, visitor),
        }
    }

    #[inline]
    fn at_pace(&self, pace: &impl Pace, visitor: &mut impl Visitor) {
        let Self { problem, lane, need, limits, .. } = *self;
        let calls = self.route.calls.as_slice();
        let (may_add_origin, may_add_destination) = (self.may_add_stop(lane.from), self.may_add_stop(lane.to));
        let (to_origin, from_origin) = (problem.km_to(lane.from), problem.km_from(lane.from));
        let (to_destination, from_destination) = (problem.km_to(lane.to), problem.km_from(lane.to));

        for first in 0..calls.len() - 1 {
            let (call, next) = (&calls[first], calls[first + 1].site);
            if !call.free.fits(need) {
                continue;
            }
            let (on, pick_up, mut leg_km);
            if call.site == lane.from {
                (on, pick_up) = (Spot::At(first), Extra::NOTHING);
                leg_km = call.leg_km;
            } else if may_add_origin && next != lane.from {
                leg_km = from_origin[next.index()];
                (on, pick_up) = (Spot::After(first), Extra::stop(to_origin[call.site.index()] + leg_km - call.leg_km));
            } else {
                continue;
            }
            let pick_up_cost = limits.add_cost(self.trip_cost, pick_up);
            if !visitor.pursues(call.free, self.allows(pick_up), pick_up_cost) {
                continue;
            }
            let loaded = match on {
                Spot::At(_) => Some(pace.departure(first)),
                Spot::After(_) => pace.visit(pace.departure(first), call.site, lane.from, to_origin[call.site.index()]),
            };
            let Some(mut left) = loaded else { continue };
            let (mut here, mut free) = (lane.from, call.free);
            for (last, next) in calls.iter().enumerate().skip(first + 1) {
                if next.site == lane.to {
                    if self.allows(pick_up) && pace.rejoin(left, here, last, leg_km).is_some() {
                        visitor.consider(Opening { on, off: Spot::At(last), free, cost: pick_up_cost });
                    }
                    break;
                }
                let (there, back) = (to_destination[here.index()], from_destination[next.site.index()]);
                let drop = Extra::stop(there + back - leg_km);
                if may_add_destination && self.allows(pick_up.and(drop)) {
                    let cost = limits.add_cost(pick_up_cost, drop);
                    let unloaded = pace.visit(left, here, lane.to, there);
                    if unloaded.and_then(|left| pace.rejoin(left, lane.to, last, back)).is_some() {
                        visitor.consider(Opening { on, off: Spot::After(last - 1), free, cost });
                    }
                }
                let Some(rejoined) = pace.rejoin(left, here, last, leg_km) else { break };
                left = rejoined;
                (here, leg_km) = (next.site, next.leg_km);
                free = free.min(next.free);
                if !free.fits(need) {
                    break;
                }
            }
        }
    }

    /// As [`Self::anywhere`] for a lane from the route's home, where most of the search's time goes.
    /// Of the new stops that leave the same room, only the one with the fewest km is shown.
    #[inline]
    pub fn outward(&self, visitor: &mut impl Visitor) {
        let Self { problem, route, lane, need, limits, .. } = *self;
        let (calls, on) = (route.calls.as_slice(), Spot::At(0));
        let present = route.stop_at(lane.to);
        if let Some(at) = present {
            let free = route.free_between(0, at);
            if free.fits(need) && self.allows(Extra::NOTHING) {
                visitor.consider(Opening { on, off: Spot::At(at), free, cost: 0.0 });
            }
            if !limits.allows_repeat() || free == calls[0].free {
                return;
            }
        }
        if !self.has_stop_to_spare() {
            return;
        }
        let stop_cost = limits.add_cost(self.trip_cost, Extra::stop(0.0));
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
            if self.allows(Extra::stop(least_km)) {
                let cost = limits.add_cost(stop_cost, Extra { km: least_km, stops: 0 });
                visitor.consider(Opening { on, off: Spot::After(after), free, cost });
            }
            free = free.min(calls[leg].free);
        }
    }
}

/// Makes the stops that the two spots need, and returns their calls. Cars must get on next.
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
    route.measure_trip(problem);
    (on, off)
}
