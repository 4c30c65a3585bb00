//! Where on a route a lane's waiting cars should ride, judged as a batch.

use super::batch::Batch;
use super::boarding::Trial;
use super::opening::{Opening, Scan, Visitor, open};
use super::prospect::is_promising;
use super::route::Rider;
use super::terms::{Placement, Rank, Terms};
use super::{RouteId, Solution, ride_placement};
use crate::model::MAX_CLASSES;
use crate::planner::limits::Room;
use crate::planner::problem::{KindId, LaneId};

/// The slots needed by the smallest waiting car of the lane that is worth more than `price`.
#[inline]
pub fn least_need(solution: &Solution, lane: LaneId, price: f64) -> Option<Room> {
    if solution.best_waiting(lane) <= price {
        return None;
    }
    let kind = solution.problem.lanes[lane].kinds.clone().find(|&kind| solution.next_worth(kind) > price)?;
    Some(solution.problem.kinds[kind].need)
}

/// The best placement on one route. `need` comes from [`least_need`].
#[inline]
pub fn best_placement(solution: &Solution, id: RouteId, lane: LaneId, need: Room, terms: &Terms) -> Option<Placement> {
    best_placement_against(solution, id, lane, need, terms, None)
}

/// As [`best_placement`], but it need not give one that does not outrank a rival on another route.
#[inline]
pub fn best_placement_against(
    solution: &Solution,
    id: RouteId,
    lane_id: LaneId,
    need: Room,
    terms: &Terms,
    rival: Option<Rank>,
) -> Option<Placement> {
    let (route, lane) = (&solution.routes[id], &solution.problem.lanes[lane_id]);
    let starts_at_home = route.loads_only_at_the_start(lane.from);
    if !route.mixing.admits(lane.demand) || (starts_at_home && !route.calls[0].free.fits(need)) {
        return None;
    }
    if !is_promising(solution, route, lane_id, need, terms, rival) {
        None
    } else if solution.problem.has_ride_limits() {
        ride_placement::best_placement(solution, id, lane_id, need, terms, rival)
    } else {
        scan_route(solution, id, lane_id, need, terms)
    }
}

#[inline(never)]
fn scan_route(solution: &Solution, id: RouteId, lane_id: LaneId, need: Room, terms: &Terms) -> Option<Placement> {
    let (route, lane) = (&solution.routes[id], &solution.problem.lanes[lane_id]);
    let mut judge = Judge::new(solution, id, lane_id, terms);
    let scan = Scan::new(solution.problem, route, lane, need, terms.is_loose);
    if route.loads_only_at_the_start(lane.from) {
        scan.outward(&mut judge);
    } else {
        scan.anywhere(&mut judge);
    }
    judge.best
}

/// Keeps the best of the openings that it is shown.
struct Judge<'a> {
    solution: &'a Solution<'a>,
    route: RouteId,
    lane: LaneId,
    terms: &'a Terms,
    /// The carrier's slots, if the batch pays only for its share of them.
    shared_slots: Option<f64>,
    last_batch: Batch,
    /// The room and the cost of the last opening that was judged in full.
    leader: (Room, f64),
    best: Option<Placement>,
}

impl<'a> Judge<'a> {
    #[inline]
    fn new(solution: &'a Solution<'a>, id: RouteId, lane: LaneId, terms: &'a Terms) -> Self {
        let route = &solution.routes[id];
        let shared_slots = (terms.shares_trip && route.is_idle()).then(|| route.calls[0].free.most_cars() as f64);
        let (last_batch, leader) = (Batch::default(), (Room::default(), f64::INFINITY));
        Self { solution, route: id, lane, terms, shared_slots, last_batch, leader, best: None }
    }

    #[inline]
    fn batch_for(&mut self, free: Room) -> Batch {
        if self.last_batch.free != free {
            self.last_batch = Batch::within(self.solution, self.lane, free, self.terms);
        }
        self.last_batch
    }
}

impl Visitor for Judge<'_> {
    #[inline]
    fn pursues(&mut self, free: Room, is_allowed: bool, cost: f64) -> bool {
        let may_pay =
            |judge: &mut Self| judge.shared_slots.is_some() || judge.batch_for(free).gain > judge.terms.cover * cost;
        self.terms.exhaustive || (is_allowed && may_pay(self))
    }

    #[inline]
    fn consider(&mut self, opening: Opening) {
        if opening.cost >= self.leader.1 && self.leader.0.fits(opening.free) {
            return;
        }
        self.leader = (opening.free, opening.cost);
        let batch = self.batch_for(opening.free);
        let cost = self.shared_slots.map_or(opening.cost, |slots| opening.cost * batch.cars as f64 / slots);
        if batch.gain <= self.terms.cover * cost {
            return;
        }
        let rank = self.terms.rank(batch.cars, batch.gain, cost, self.solution.kept_score());
        if self.best.is_none_or(|best| rank > best.rank) {
            self.best = Some(Placement { route: self.route, on: opening.on, off: opening.off, rank, is_whole: true });
        }
    }
}

/// Loads the batch that a placement was judged on.
pub fn place(solution: &mut Solution, lane: LaneId, placement: Placement, terms: &Terms) {
    if solution.problem.has_ride_limits() {
        return ride_placement::place(solution, lane, placement, terms);
    }
    let (on, off) = open(solution, placement.route, lane, placement.on, placement.off);
    let free = solution.routes[placement.route].free_between(on, off);
    // Without limits on rides, a lane has at most one kind of each class.
    let (kinds, mut counts) = (solution.problem.lanes[lane].kinds.clone(), [0; MAX_CLASSES]);
    Batch::gather(solution, lane, free, f64::INFINITY, terms, |car| counts[car.kind - kinds.start] += 1);
    for (kind, count) in kinds.zip(counts) {
        (0..count).for_each(|_| solution.load(placement.route, Rider { kind, on, off }));
    }
}

/// Every way to add one car of a kind to a route, each with all that it costs.
pub fn openings(solution: &Solution, id: RouteId, kind: KindId) -> Vec<Opening> {
    let (problem, route) = (solution.problem, &solution.routes[id]);
    let (lane, need) = (problem.kinds[kind].lane, problem.kinds[kind].need);
    let mut found = Vec::new();
    if route.mixing.admits(problem.lanes[lane].demand) {
        Scan::new(problem, route, &problem.lanes[lane], need, false).in_time(&mut found);
    }
    if problem.has_ride_limits() {
        found.retain_mut(|opening| {
            let assessment = Trial::new(solution, id, lane, *opening).assess(std::iter::once(kind));
            assessment.map(|assessment| opening.cost += assessment.cost).is_some()
        });
    }
    found
}
