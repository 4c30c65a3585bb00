//! Placements on a day with limits on rides.
//!
//! The scan prices each opening by its km and stops in constant time. Only one that could still be
//! the best is then tried in full, with the cars' weights, moves and times.

use super::batch::Batch;
use super::boarding::{Trial, board, fitting, gain_of};
use super::opening::{Opening, Scan, Visitor, open};
use super::route::Rider;
use super::terms::{Placement, Rank, Terms};
use super::{RouteId, Solution};
use crate::planner::limits::Room;
use crate::planner::problem::LaneId;

/// It may give None in place of a placement that does not outrank the rival.
#[inline(never)]
pub fn best_placement(
    solution: &Solution,
    id: RouteId,
    lane: LaneId,
    need: Room,
    terms: &Terms,
    rival: Option<Rank>,
) -> Option<Placement> {
    let (problem, route) = (solution.problem, &solution.routes[id]);
    let shared_slots = (terms.shares_trip && route.is_idle()).then(|| route.calls[0].free.most_cars() as f64);
    let mut judge = Judge {
        solution,
        route: id,
        lane,
        terms,
        shared_slots,
        least_ride_cost: -route.progress.refund,
        upper_bound: Batch::default(),
        to_beat: rival,
        best: None,
    };
    Scan::new(problem, route, &problem.lanes[lane], need, terms.is_loose).in_time(&mut judge);
    judge.best
}

/// Loads the batch that a placement was judged on.
#[inline(never)]
pub fn place(solution: &mut Solution, lane: LaneId, placement: Placement, terms: &Terms) {
    let Placement { route: id, on, off, .. } = placement;
    let opening = Opening { on, off, free: solution.routes[id].free_between(on.leg(), off.legs_before()), cost: 0.0 };
    let trial = Trial::new(solution, id, lane, opening);
    let mut picks = fitting(solution, &trial, terms);
    if !placement.is_whole {
        picks = board(solution, &trial, picks, terms).expect("nothing has changed since it was judged").picks;
    }
    let (on, off) = open(solution, id, lane, on, off);
    picks.iter().for_each(|car| solution.load(id, Rider { kind: car.kind, on, off }));
    solution.note_load(id);
}

struct Judge<'a> {
    solution: &'a Solution<'a>,
    route: RouteId,
    lane: LaneId,
    terms: &'a Terms,
    /// The carrier's slots, if the batch pays only for its share of them.
    shared_slots: Option<f64>,
    /// Below zero if new stops could leave the carrier at a better place.
    least_ride_cost: f64,
    /// The best cars for some slots, if nothing else stood in their way.
    upper_bound: Batch,
    to_beat: Option<Rank>,
    best: Option<Placement>,
}

impl Judge<'_> {
    #[inline]
    fn bound_for(&mut self, free: Room) -> Batch {
        if self.upper_bound.free != free {
            self.upper_bound = Batch::within(self.solution, self.lane, free, self.terms);
        }
        self.upper_bound
    }

    /// The rank of some cars on an opening, if they pay and outrank all so far.
    /// `ride_cost` is for their moves and lateness.
    #[inline]
    fn winning_rank(&self, cars: usize, gain: f64, opening_cost: f64, ride_cost: f64) -> Option<Rank> {
        let cost = self.shared_slots.map_or(opening_cost, |slots| opening_cost * cars as f64 / slots) + ride_cost;
        if cars == 0 || gain <= self.terms.cover * cost {
            return None;
        }
        let rank = self.terms.rank(cars, gain, cost, self.solution.kept_score());
        self.to_beat.is_none_or(|best| rank > best).then_some(rank)
    }

    #[inline]
    fn could_win(&mut self, free: Room, cost: f64) -> bool {
        let Batch { cars, gain, .. } = self.bound_for(free);
        self.winning_rank(cars, gain, cost, self.least_ride_cost).is_some()
    }
}

impl Visitor for Judge<'_> {
    #[inline]
    fn pursues(&mut self, free: Room, is_allowed: bool, cost: f64) -> bool {
        self.terms.exhaustive || (is_allowed && self.could_win(free, cost))
    }

    #[inline]
    fn consider(&mut self, opening: Opening) {
        // New cars seldom make the others' moves or lateness cheaper, so only an exhaustive scan counts on it.
        let is_exhaustive = self.terms.exhaustive;
        if !is_exhaustive && !self.could_win(opening.free, opening.cost) {
            return;
        }
        let trial = Trial::new(self.solution, self.route, self.lane, opening);
        let picks = fitting(self.solution, &trial, self.terms);
        if !is_exhaustive
            && self.winning_rank(picks.len(), gain_of(&picks), opening.cost, self.least_ride_cost).is_none()
        {
            return;
        }
        let Some(boarding) = board(self.solution, &trial, picks, self.terms) else { return };
        if let Some(rank) = self.winning_rank(boarding.picks.len(), boarding.gain(), opening.cost, boarding.cost) {
            self.to_beat = Some(rank);
            self.best = Some(Placement {
                route: self.route,
                on: opening.on,
                off: opening.off,
                rank,
                is_whole: boarding.is_whole,
            });
        }
    }
}
