//! One carrier's trip while the search works on it.

use crate::model::SiteId;
use crate::planner::limits::{Mixing, Progress, Ride, RideLimits, Room, RouteCall, TripLimit, Used, Visit};
use crate::planner::problem::{Kind, KindId, Problem};

pub type RouteId = usize;

/// A car of some kind that rides from one call to a later one.
#[derive(Clone, Copy, Debug)]
pub struct Rider {
    pub kind: KindId,
    pub on: usize,
    pub off: usize,
}

impl Rider {
    #[inline]
    pub fn ride<'p>(self, problem: &'p Problem) -> Ride<'p> {
        Ride { on: self.on, off: self.off, cargo: &problem.cargoes[self.kind] }
    }
}

#[derive(Clone, Debug)]
pub struct Route {
    pub vehicle: usize,
    pub mixing: Mixing,
    /// From its carrier's start to its end.
    pub calls: Vec<RouteCall>,
    pub riders: Vec<Rider>,
    /// What it has used of the limits on a trip.
    pub used: Used,
    /// Under the limits on rides. It is empty on a day without any.
    pub progress: Progress,
    pub cost: f64,
}

impl Route {
    pub fn idle(problem: &Problem, vehicle: usize) -> Self {
        let mixing = problem.vehicles[vehicle].mixing;
        let mut route = Self {
            vehicle,
            mixing,
            calls: Vec::new(),
            riders: Vec::new(),
            used: Used::default(),
            progress: Progress::default(),
            cost: 0.0,
        };
        route.reset(problem, vehicle, &[]);
        route
    }

    /// One without riders that makes just these calls, wherever its vehicle starts and ends.
    pub fn along(problem: &Problem, vehicle: usize, sites: impl Iterator<Item = SiteId>) -> Self {
        let mut route = Self::idle(problem, vehicle);
        route.calls = sites.map(|site| RouteCall { site, ..route.calls[0] }).collect();
        route.measure_trip(problem);
        route
    }

    /// As `clone`, but reuses this route's memory.
    pub fn copy_from(&mut self, other: &Self) {
        let Self { vehicle, mixing, used, cost, .. } = *other;
        self.vehicle = vehicle;
        self.mixing = mixing;
        self.used = used;
        self.cost = cost;
        self.calls.clone_from(&other.calls);
        self.riders.clone_from(&other.riders);
        if !other.progress.visits.is_empty() {
            self.progress.copy_from(&other.progress);
        }
    }

    /// Gives a route without riders another vehicle and other stops. It passes over those at
    /// which that vehicle may not stop.
    pub fn reset(&mut self, problem: &Problem, vehicle: usize, stops: &[SiteId]) {
        debug_assert!(self.riders.is_empty());
        let kind = &problem.vehicles[vehicle];
        let call = |&site: &SiteId| RouteCall { site, handled: 0, free: kind.room, leg_km: 0.0 };
        self.vehicle = vehicle;
        self.mixing = kind.mixing.following(self.mixing);
        self.calls.clear();
        self.calls.push(call(&kind.start));
        for site in stops {
            let is_repeat = || self.calls[1..].iter().any(|earlier| earlier.site == *site);
            let is_the_start = *site == kind.start && self.calls.len() == 1;
            if !is_the_start && *site != kind.end && (kind.limits.allows_repeat() || !is_repeat()) {
                self.calls.push(call(site));
            }
        }
        self.calls.push(call(&kind.end));
        self.measure(problem);
    }

    #[inline]
    pub fn is_idle(&self) -> bool {
        self.calls.len() == 2
    }

    #[inline]
    pub fn end(&self) -> SiteId {
        self.calls[self.calls.len() - 1].site
    }

    /// Whether it is a loop from this site, which it therefore cannot pass again.
    #[inline]
    pub fn loads_only_at_the_start(&self, site: SiteId) -> bool {
        self.calls[0].site == site && self.end() == site
    }

    /// The calls between its start and its end.
    #[inline]
    pub fn stops(&self) -> &[RouteCall] {
        &self.calls[1..self.calls.len() - 1]
    }

    /// The index in `calls` of the first stop at this site.
    #[inline]
    pub fn stop_at(&self, site: SiteId) -> Option<usize> {
        self.stops().iter().position(|call| call.site == site).map(|stop| stop + 1)
    }

    /// What is free all the way from one call to another.
    #[inline]
    pub fn free_between(&self, on: usize, off: usize) -> Room {
        self.calls[on + 1..off].iter().fold(self.calls[on].free, |free, call| free.min(call.free))
    }

    /// Whether it leaves home with a slot free, and with the payload for some car.
    #[inline]
    pub fn leaves_with_room(&self, problem: &Problem) -> bool {
        let bears_a_car = |limits: &RideLimits| limits.spare_kg(&self.progress.visits[..1]) >= problem.least_kg;
        self.calls[0].free.most_cars() > 0 && problem.ride_limits.get(self.vehicle).is_none_or(bears_a_car)
    }

    /// Adds a call after the one at `before`. [`Self::measure`] must follow.
    pub fn add_call(&mut self, before: usize, site: SiteId) {
        self.calls.insert(before + 1, RouteCall { site, handled: 0, free: self.calls[before].free, leg_km: 0.0 });
        for rider in &mut self.riders {
            rider.on += usize::from(rider.on > before);
            rider.off += usize::from(rider.off > before);
        }
    }

    #[inline]
    pub fn board(&mut self, rider: Rider, kind: &Kind) {
        self.mixing.board(kind.demand);
        for call in &mut self.calls[rider.on..rider.off] {
            call.free = call.free - kind.need;
        }
        self.calls[rider.on].handled += 1;
        self.calls[rider.off].handled += 1;
        self.riders.push(rider);
    }

    /// The last rider takes the place of the one that leaves.
    #[inline]
    pub fn alight(&mut self, problem: &Problem, seat: usize) -> Rider {
        let rider = self.riders.swap_remove(seat);
        let need = problem.kinds[rider.kind].need;
        for call in &mut self.calls[rider.on..rider.off] {
            call.free = call.free + need;
        }
        self.calls[rider.on].handled -= 1;
        self.calls[rider.off].handled -= 1;
        rider
    }

    /// Drops the stops at which nothing happens, and joins those that then follow at one site.
    pub fn tidy(&mut self, problem: &Problem) {
        let mut at = 1;
        while at + 1 < self.calls.len() {
            let call = self.calls[at];
            if call.handled > 0 && call.site != self.calls[at - 1].site {
                at += 1;
                continue;
            }
            self.calls.remove(at);
            self.calls[at - 1].handled += call.handled;
            self.calls[at - 1].free = call.free;
            for rider in &mut self.riders {
                rider.on -= usize::from(rider.on >= at);
                rider.off -= usize::from(rider.off >= at);
            }
        }
        if self.riders.is_empty() {
            self.mixing.clear();
        }
        self.measure(problem);
    }

    pub fn measure(&mut self, problem: &Problem) {
        self.measure_trip(problem);
        if problem.has_ride_limits() {
            self.measure_rides(problem);
        }
    }

    /// Leaves the limits on rides out.
    #[inline]
    pub fn measure_trip(&mut self, problem: &Problem) {
        for at in 0..self.calls.len() - 1 {
            self.calls[at].leg_km = problem.km(self.calls[at].site, self.calls[at + 1].site);
        }
        let vehicle = &problem.vehicles[self.vehicle];
        self.used = vehicle.limits.measure(&self.calls);
        self.cost = if self.is_idle() { 0.0 } else { vehicle.limits.cost(self.used) + vehicle.per_trip };
    }

    #[inline(never)]
    fn measure_rides(&mut self, problem: &Problem) {
        self.progress.visits.clear();
        self.progress.visits.extend(self.calls.iter().map(|call| Visit::to(call.site)));
        let rides = self.riders.iter().map(|rider| rider.ride(problem));
        problem.ride_limits[self.vehicle].measure(&mut self.progress, rides);
        self.cost += self.progress.cost;
    }

    /// Where distances break the triangle inequality, even dropping a stop can make this false.
    pub fn is_within_limits(&self, problem: &Problem) -> bool {
        problem.vehicles[self.vehicle].limits.is_kept(self.used) && !self.progress.is_broken
    }
}
