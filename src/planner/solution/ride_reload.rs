//! Improves a route's load without adding a stop, on a day with limits on rides.

use smallvec::SmallVec;

use super::boarding::{Pick, Picks, Trial, board, candidates, fitting};
use super::opening::{Opening, Spot};
use super::route::Rider;
use super::terms::Terms;
use super::{RouteId, Solution};
use crate::planner::limits::Visit;
use crate::planner::problem::{KindId, LaneId};

/// A car of no value rides too, where that is free.
const ANY_CAR: Terms = Terms { slot_price: -f64::MIN_POSITIVE, ..Terms::PLAIN };
/// A lane's waiting cars get less valuable down the queue, and so less likely to displace a rider.
const MOST_CHALLENGERS: usize = 10;

#[inline(never)]
pub fn reload(solution: &mut Solution, id: RouteId, displaced: &mut dyn FnMut(KindId)) {
    let (problem, calls) = (solution.problem, solution.routes[id].calls.len());
    for on in 0..calls - 1 {
        for off in on + 1..calls {
            let route = &solution.routes[id];
            let Some(lane) = problem.lane_between(route.calls[on].site, route.calls[off].site) else { continue };
            if route.mixing.admits(problem.lanes[lane].demand) && candidates(solution, lane, &ANY_CAR).next().is_some()
            {
                let stretch = Stretch { id, lane, on, off };
                stretch.top_up(solution);
                stretch.trade(solution, displaced);
            }
        }
    }
    drop_losing_riders(solution, id, displaced);
}

/// The part of a route that a lane's cars would ride.
#[derive(Clone, Copy)]
struct Stretch {
    id: RouteId,
    lane: LaneId,
    on: usize,
    off: usize,
}

impl Stretch {
    fn top_up(self, solution: &mut Solution) {
        let Self { id, lane, on, off } = self;
        let opening = Opening {
            on: Spot::At(on),
            off: Spot::At(off),
            free: solution.routes[id].free_between(on, off),
            cost: 0.0,
        };
        if opening.free.most_cars() == 0 {
            return;
        }
        let trial = Trial::new(solution, id, lane, opening);
        let boarding = board(solution, &trial, fitting(solution, &trial, &ANY_CAR), &ANY_CAR);
        if let Some(boarding) = boarding.filter(|group| group.gain() >= group.cost) {
            boarding.picks.iter().for_each(|car| solution.load(id, Rider { kind: car.kind, on, off }));
            solution.note_load(id);
        }
    }

    /// Lets waiting cars take the places of riders that are worth less.
    fn trade(self, solution: &mut Solution, displaced: &mut dyn FnMut(KindId)) {
        let seats = 0..solution.routes[self.id].riders.len();
        let cheapest = seats.map(|seat| net_worth(solution, self.id, seat)).fold(f64::INFINITY, f64::min);
        let better = candidates(solution, self.lane, &ANY_CAR).take_while(|car| car.gain > cheapest);
        let challengers: Picks = better.take(MOST_CHALLENGERS).collect();
        for Pick { kind, .. } in challengers {
            let wanted = Rider { kind, on: self.on, off: self.off };
            let Some(seat) = cheapest_blocker(solution, self.id, wanted) else { continue };
            if gain_of_exchange(solution, self.id, seat, Some(wanted)).is_some_and(|gain| gain > 0.0) {
                displaced(solution.unload(self.id, seat));
                solution.load(self.id, wanted);
                solution.note_load(self.id);
            }
        }
    }
}

/// What a rider is worth, less what it loses by being late.
fn net_worth(solution: &Solution, id: RouteId, seat: usize) -> f64 {
    let route = &solution.routes[id];
    let Rider { kind, off, .. } = route.riders[seat];
    solution.last_worth(kind) - solution.problem.cargoes[kind].lateness(route.progress.visits[off].unloaded_at)
}

/// The seat of the least valuable rider that is worth less than `wanted`, and leaves it the slot and the weight.
fn cheapest_blocker(solution: &Solution, id: RouteId, wanted: Rider) -> Option<usize> {
    let (problem, route) = (solution.problem, &solution.routes[id]);
    let (limits, visits) = (&problem.ride_limits[route.vehicle], &route.progress.visits);
    let (need, cargo) = (problem.kinds[wanted.kind].need, &problem.cargoes[wanted.kind]);
    let makes_way = |rider: &Rider| {
        (wanted.on..wanted.off).all(|leg| {
            let (mut free, mut spare_kg) = (route.calls[leg].free, limits.spare_kg(&visits[leg..=leg]));
            if (rider.on..rider.off).contains(&leg) {
                (free, spare_kg) = (free + problem.kinds[rider.kind].need, spare_kg + problem.cargoes[rider.kind].kg);
            }
            free.fits(need) && cargo.kg <= spare_kg
        })
    };
    let mut best = None;
    let mut least = solution.next_worth(wanted.kind) - cargo.lateness(visits[wanted.off].unloaded_at);
    for (seat, rider) in route.riders.iter().enumerate() {
        let worth = net_worth(solution, id, seat);
        if worth < least && makes_way(rider) {
            (best, least) = (Some(seat), worth);
        }
    }
    best
}

/// What the plan gains if a rider leaves, and perhaps another car comes. None if that breaks a limit.
fn gain_of_exchange(solution: &Solution, id: RouteId, seat: usize, wanted: Option<Rider>) -> Option<f64> {
    let (problem, route) = (solution.problem, &solution.routes[id]);
    let mut visits: SmallVec<[Visit; 16]> = route.calls.iter().map(|call| Visit::to(call.site)).collect();
    let staying = route.riders[..seat].iter().chain(&route.riders[seat + 1..]).copied();
    let cost = problem.ride_limits[route.vehicle]
        .assess(&mut visits, staying.chain(wanted).map(|rider| rider.ride(problem)))?;
    let worth =
        wanted.map_or(0.0, |rider| solution.next_worth(rider.kind)) - solution.last_worth(route.riders[seat].kind);
    Some(worth - (cost - route.progress.cost))
}

/// A rider may cost more in moves and lateness than it is worth.
fn drop_losing_riders(solution: &mut Solution, id: RouteId, displaced: &mut dyn FnMut(KindId)) {
    for seat in (0..solution.routes[id].riders.len()).rev() {
        let route = &solution.routes[id];
        let may_lose = solution.last_worth(route.riders[seat].kind) < route.progress.cost;
        if may_lose && gain_of_exchange(solution, id, seat, None).is_some_and(|gain| gain > 0.0) {
            displaced(solution.unload(id, seat));
            solution.note_load(id);
        }
    }
}
