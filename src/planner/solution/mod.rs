//! The plan under search. Changes are tried, then kept or undone at a cost that follows the
//! routes touched and not the size of the day.

mod batch;
pub mod boarding;
mod directory;
pub mod opening;
mod pace;
pub mod placement;
mod prospect;
pub mod reload;
mod ride_placement;
mod ride_reload;
pub mod route;
mod score;
pub mod terms;

pub use route::RouteId;
pub use score::Score;

use super::problem::ranking::{Cursor, Head, Waiting};
use super::problem::{KindId, LaneId, Problem};
use crate::amount::Amount;
use crate::model::{CarrierId, Plan, SiteId, Stop, Trip};
use directory::Directory;
use route::{Rider, Route};

#[derive(Clone)]
pub struct Solution<'p> {
    pub problem: &'p Problem<'p>,
    /// One per carrier.
    pub routes: Vec<Route>,
    /// Describes the routes as they were last kept.
    pub directory: Directory,
    /// For each kind, the place in the queue of its best waiting car.
    next: Vec<usize>,
    /// The same in the terms of the problem's ranking.
    ranked: Waiting,
    /// Cars on no route.
    waiting: usize,
    kept_waiting: usize,
    /// The score now, but with the touched routes' costs as they were last kept.
    running: Score,
    kept: Score,
    touched: Vec<RouteId>,
    is_touched: Vec<bool>,
    /// The touched routes as they were, and spare memory for more.
    originals: Vec<Route>,
}

impl<'p> Solution<'p> {
    pub fn empty(problem: &'p Problem<'p>) -> Self {
        let vehicles = problem.vehicles.iter().enumerate();
        let routes = vehicles.flat_map(|(id, vehicle)| std::iter::repeat_n(Route::idle(problem, id), vehicle.count));
        let routes: Vec<Route> = routes.collect();
        let score = Score::of_nothing(problem);
        Self {
            problem,
            directory: Directory::new(problem, &routes),
            next: problem.kinds.iter().map(|kind| kind.places.start).collect(),
            ranked: problem.ranking.all_waiting(),
            waiting: problem.day.cars.len(),
            kept_waiting: problem.day.cars.len(),
            running: score,
            kept: score,
            touched: Vec::new(),
            is_touched: vec![false; routes.len()],
            originals: Vec::new(),
            routes,
        }
    }

    /// The place in the queue of the best waiting car of this kind.
    #[inline]
    pub fn next_place(&self, kind: KindId) -> usize {
        self.next[kind]
    }

    /// What one more car of this kind would add: minus infinity if none waits.
    #[inline]
    pub fn next_worth(&self, kind: KindId) -> f64 {
        self.problem.worths[self.next[kind]]
    }

    /// What one car fewer of this kind would lose.
    #[inline]
    pub fn last_worth(&self, kind: KindId) -> f64 {
        self.problem.worths[self.next[kind] - 1]
    }

    /// The worth of the lane's best waiting car: minus infinity if none waits.
    #[inline]
    pub fn best_waiting(&self, lane: LaneId) -> f64 {
        self.head(lane).worth
    }

    #[inline]
    pub fn head(&self, lane: LaneId) -> Head {
        self.ranked.head(lane)
    }

    #[inline]
    pub fn waiting_on(&self, lane: LaneId) -> Cursor<'_> {
        self.problem.ranking.cursor(&self.ranked, lane)
    }

    /// Whether some carrier had no trip when the routes were last kept.
    pub fn has_carriers_to_spare(&self) -> bool {
        self.directory.busy().len() < self.routes.len()
    }

    /// How many cars are on no route.
    pub fn waiting(&self) -> usize {
        self.waiting
    }

    /// What would be lost without one rider of each of these kinds, which may repeat.
    pub fn worth_of(&self, kinds: impl Iterator<Item = KindId> + Clone) -> f64 {
        let earlier = |seat: usize, kind: KindId| kinds.clone().take(seat).filter(|&other| other == kind).count();
        kinds
            .clone()
            .enumerate()
            .map(|(seat, kind)| self.problem.worths[self.next[kind] - 1 - earlier(seat, kind)])
            .sum()
    }

    /// The route, noted so that its changes can be undone. Riders change through `load` and `unload`.
    #[inline]
    pub fn edit(&mut self, id: RouteId) -> &mut Route {
        if !self.is_touched[id] {
            self.is_touched[id] = true;
            match self.originals.get_mut(self.touched.len()) {
                Some(spare) => spare.copy_from(&self.routes[id]),
                None => self.originals.push(self.routes[id].clone()),
            }
            self.touched.push(id);
        }
        &mut self.routes[id]
    }

    pub fn touched(&self) -> &[RouteId] {
        &self.touched
    }

    #[inline]
    pub fn is_touched(&self, id: RouteId) -> bool {
        self.is_touched[id]
    }

    /// Puts the best waiting car of a kind on a route that has room for it. [`Self::note_load`] must follow.
    #[inline]
    pub fn load(&mut self, id: RouteId, rider: Rider) {
        let problem = self.problem;
        let (kind, place) = (&problem.kinds[rider.kind], self.next[rider.kind]);
        debug_assert!(kind.places.contains(&place));
        self.take(rider.kind);
        self.waiting -= 1;
        self.running = self.running.plus(Amount::of(problem.values[place]));
        self.running.required_left -= usize::from(place < kind.optional_from);
        self.edit(id).board(rider, kind);
    }

    /// Takes a rider off. Its stops stay until [`Self::tidy`].
    #[inline]
    pub fn unload(&mut self, id: RouteId, seat: usize) -> KindId {
        let problem = self.problem;
        let kind = self.edit(id).alight(problem, seat).kind;
        self.put_back(kind);
        self.waiting += 1;
        self.running = self.running.plus(Amount::of(-problem.values[self.next[kind]]));
        self.running.required_left += usize::from(self.next[kind] < problem.kinds[kind].optional_from);
        kind
    }

    /// Brings a route's cost up to date after cars got on or off, on a day when that depends on them.
    #[inline]
    pub fn note_load(&mut self, id: RouteId) {
        let problem = self.problem;
        if problem.has_ride_limits() {
            self.edit(id).measure(problem);
        }
    }

    pub fn tidy(&mut self, id: RouteId) {
        let problem = self.problem;
        self.edit(id).tidy(problem);
    }

    /// An idle carrier of this type, if one is left.
    pub fn idle_route(&self, vehicle: usize) -> Option<RouteId> {
        let is_unused = |&id: &RouteId| self.routes[id].is_idle() && self.routes[id].vehicle == vehicle;
        self.directory.idle(vehicle).iter().rev().copied().find(is_unused)
    }

    /// The routes in use, and one idle carrier of each type.
    pub fn usable_routes(&self) -> impl Iterator<Item = RouteId> {
        let idle = (0..self.problem.vehicles.len()).filter_map(|vehicle| self.idle_route(vehicle));
        self.directory.busy().iter().copied().chain(idle)
    }

    pub fn score(&self) -> Score {
        let touched = self.touched.iter().zip(&self.originals);
        self.running.plus(touched.map(|(&id, was)| Amount::of(was.cost) - Amount::of(self.routes[id].cost)).sum())
    }

    /// The score before the changes now being tried.
    pub fn kept_score(&self) -> Score {
        self.kept
    }

    pub fn is_within_limits(&self) -> bool {
        self.touched.iter().all(|&id| self.routes[id].is_within_limits(self.problem))
    }

    pub fn keep(&mut self) {
        self.running = self.score();
        self.kept = self.running;
        self.kept_waiting = self.waiting;
        for (id, was) in self.touched.drain(..).zip(&self.originals) {
            self.is_touched[id] = false;
            self.directory.update(self.problem, id, was, &self.routes[id]);
        }
    }

    pub fn undo(&mut self) {
        self.running = self.kept;
        self.waiting = self.kept_waiting;
        // All get off before any gets on again, or a kind could run out of cars in between.
        for index in 0..self.touched.len() {
            let id = self.touched[index];
            (0..self.routes[id].riders.len()).for_each(|seat| self.put_back(self.routes[id].riders[seat].kind));
            std::mem::swap(&mut self.routes[id], &mut self.originals[index]);
        }
        while let Some(id) = self.touched.pop() {
            self.is_touched[id] = false;
            (0..self.routes[id].riders.len()).for_each(|seat| self.take(self.routes[id].riders[seat].kind));
        }
    }

    /// Takes the best waiting car of a kind out of the queue.
    #[inline]
    fn take(&mut self, kind: KindId) {
        self.problem.ranking.take(&mut self.ranked, self.next[kind]);
        self.next[kind] += 1;
    }

    #[inline]
    fn put_back(&mut self, kind: KindId) {
        self.next[kind] -= 1;
        self.problem.ranking.put_back(&mut self.ranked, self.next[kind]);
    }

    /// Keeps the changes if they improve the plan, and undoes them if not.
    pub fn keep_if_better(&mut self) -> bool {
        let is_better = self.is_within_limits() && self.score().beats(self.kept);
        if is_better {
            self.keep()
        } else {
            self.undo()
        }
        is_better
    }

    /// The solution that drives these routes, which come from another one of the same problem.
    pub fn with_routes(problem: &'p Problem<'p>, routes: &[Route]) -> Self {
        let mut solution = Self::empty(problem);
        for route in routes.iter().filter(|route| !route.is_idle()) {
            let stops: Vec<SiteId> = route.stops().iter().map(|call| call.site).collect();
            solution.add_trip(route.vehicle, &stops, route.riders.iter().copied());
        }
        solution
    }

    /// The solution with the trips of a valid plan, but the best cars of each kind on them.
    pub fn from_plan(problem: &'p Problem<'p>, plan: &Plan) -> Self {
        let mut kind_of = vec![0; problem.day.cars.len()];
        for (id, kind) in problem.kinds.iter().enumerate() {
            problem.queue[kind.places.clone()].iter().for_each(|car| kind_of[car.index()] = id);
        }
        let mut solution = Self::empty(problem);
        let mut loaded_at = vec![0; kind_of.len()];
        for trip in &plan.trips {
            let mut riders = Vec::new();
            for (at, stop) in trip.stops.iter().enumerate() {
                stop.load.iter().for_each(|car| loaded_at[car.index()] = at);
                let leaving = stop.unload.iter().map(|car| car.index());
                riders.extend(leaving.map(|car| Rider { kind: kind_of[car], on: loaded_at[car], off: at }));
            }
            let stops: Vec<SiteId> = trip.stops[1..trip.stops.len() - 1].iter().map(|stop| stop.site).collect();
            solution.add_trip(trip.carrier.index(), &stops, riders.into_iter());
        }
        solution
    }

    fn add_trip(&mut self, vehicle: usize, stops: &[SiteId], riders: impl Iterator<Item = Rider>) {
        let (problem, id) = (self.problem, self.idle_route(vehicle).expect("a valid plan has a carrier for each trip"));
        self.edit(id).reset(problem, vehicle, stops);
        riders.for_each(|rider| self.load(id, rider));
        self.note_load(id);
        self.keep();
    }

    pub fn to_plan(&self) -> Plan {
        let mut next: Vec<usize> = self.problem.kinds.iter().map(|kind| kind.places.start).collect();
        let mut routes: Vec<&Route> = self.routes.iter().filter(|route| !route.is_idle()).collect();
        routes.sort_by_key(|route| (route.vehicle, route.calls[1].site));
        let trips = routes.into_iter().map(|route| {
            let mut stops: Vec<Stop> = route.calls.iter().map(|call| Stop::new(call.site, vec![], vec![])).collect();
            let mut riders = route.riders.clone();
            riders.sort_by_key(|rider| (rider.off, rider.on, rider.kind));
            for rider in riders {
                let car = self.problem.queue[next[rider.kind]];
                next[rider.kind] += 1;
                stops[rider.on].load.push(car);
                stops[rider.off].unload.push(car);
            }
            Trip::new(CarrierId::new(route.vehicle), stops)
        });
        Plan::new(trips.collect())
    }
}
