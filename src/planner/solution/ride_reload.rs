//! Improves a route's load without adding a stop, on a day with limits on rides.

use std::hint::select_unpredictable;

use smallvec::SmallVec;

use super::boarding::{Trial, board, fitting};
use super::opening::{Opening, Spot};
use super::route::Rider;
use super::terms::Terms;
use super::{RouteId, Solution};
use crate::model::MAX_CLASSES;
use crate::planner::limits::Visit;
use crate::planner::problem::{KindId, LaneId};

/// A car of no value rides too, where that is free.
const ANY_CAR: Terms = Terms { slot_price: -f64::MIN_POSITIVE, ..Terms::PLAIN };
/// A lane's waiting cars get less valuable down the queue, and so less likely to displace a rider.
const MOST_CHALLENGERS: usize = 10;

#[inline(never)]
pub fn reload(solution: &mut Solution, id: RouteId, displaced: &mut dyn FnMut(KindId)) {
    let (problem, calls) = (solution.problem, solution.routes[id].calls.len());
    let mut cheapest = cheapest_rider(solution, id);
    for on in 0..calls - 1 {
        let site = solution.routes[id].calls[on].site;
        if !problem.is_origin[site.index()] {
            continue;
        }
        let lanes = problem.lanes_from(site);
        let (mut free, mut bars) = (solution.routes[id].calls[on].free, Bars::NONE);
        for off in on + 1..calls {
            let route = &solution.routes[id];
            free = free.min(route.calls[off - 1].free);
            let lane = lanes[route.calls[off].site.index()] as usize;
            let bar = if free.most_cars() > 0 { f64::NEG_INFINITY } else { cheapest };
            if solution.best_waiting(lane) <= bar || !route.mixing.admits(problem.lanes[lane].demand) {
                continue;
            }
            let stretch = Stretch { id, lane, on, off };
            if stretch.top_up(solution) {
                (cheapest, bars) = (cheapest_rider(solution, id), Bars::NONE);
            }
            if stretch.trade(solution, cheapest, &mut bars, displaced) {
                cheapest = cheapest_rider(solution, id);
            }
            free = solution.routes[id].free_between(on, off);
        }
    }
    drop_losing_riders(solution, id, displaced);
}

/// For each class, a weight, and what a car that is no lighter must be worth to displace a rider.
/// They hold for one call at which cars get on, and a longer ride lowers none of them.
struct Bars([(f64, f64); MAX_CLASSES]);

impl Bars {
    const NONE: Self = Self([(0.0, f64::NEG_INFINITY); MAX_CLASSES]);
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
    /// Returns whether a car got on.
    fn top_up(self, solution: &mut Solution) -> bool {
        let Self { id, lane, on, off } = self;
        let opening = Opening {
            on: Spot::At(on),
            off: Spot::At(off),
            free: solution.routes[id].free_between(on, off),
            cost: 0.0,
        };
        if opening.free.most_cars() == 0 {
            return false;
        }
        let trial = Trial::new(solution, id, lane, opening);
        let boarding = board(solution, &trial, fitting(solution, &trial, &ANY_CAR), &ANY_CAR);
        let Some(boarding) = boarding.filter(|batch| batch.gain() >= batch.cost) else { return false };
        boarding.picks.iter().for_each(|car| solution.load(id, Rider { kind: car.kind, on, off }));
        solution.note_load(id);
        true
    }

    /// Lets waiting cars take the places of riders that are worth less, and returns whether any did.
    fn trade(self, solution: &mut Solution, cheapest: f64, bars: &mut Bars, displaced: &mut dyn FnMut(KindId)) -> bool {
        let (Self { id, lane, on, off }, problem) = (self, solution.problem);
        let better = solution.waiting_on(lane).take_while(|car| car.worth > cheapest).take(MOST_CHALLENGERS);
        let (mut challengers, mut count) = ([0; MOST_CHALLENGERS], 0);
        for car in better {
            challengers[count] = car.kind;
            count += 1;
        }
        let mut has_traded = false;
        for &kind in &challengers[..count] {
            let (wanted, cargo) = (Rider { kind, on, off }, &problem.cargoes[kind]);
            let unloaded_at = solution.routes[id].progress.visits[off].unloaded_at;
            let worth = solution.next_worth(kind) - cargo.lateness(unloaded_at);
            let bar = &mut bars.0[usize::from(problem.kinds[kind].class)];
            if cargo.kg >= bar.0 && worth <= bar.1 {
                continue;
            }
            let (seat, least) = cheapest_to_displace(solution, id, wanted);
            *bar = (cargo.kg, least);
            if least < worth && is_worth_exchanging(solution, id, seat, wanted) {
                displaced(solution.unload(id, seat));
                solution.load(id, wanted);
                solution.note_load(id);
                (has_traded, *bars) = (true, Bars::NONE);
            }
        }
        has_traded
    }
}

fn cheapest_rider(solution: &Solution, id: RouteId) -> f64 {
    (0..solution.routes[id].riders.len()).map(|seat| net_worth(solution, id, seat)).fold(f64::INFINITY, f64::min)
}

/// What a rider is worth, less what it loses by being late.
#[inline]
fn net_worth(solution: &Solution, id: RouteId, seat: usize) -> f64 {
    let route = &solution.routes[id];
    let Rider { kind, off, .. } = route.riders[seat];
    solution.last_worth(kind) - solution.problem.cargoes[kind].lateness(route.progress.visits[off].unloaded_at)
}

/// The seat and the net worth of the least valuable rider that leaves `wanted` the slot and the weight.
/// The worth is infinite if there is no such rider.
fn cheapest_to_displace(solution: &Solution, id: RouteId, wanted: Rider) -> (usize, f64) {
    let (problem, route) = (solution.problem, &solution.routes[id]);
    let (limits, visits) = (&problem.ride_limits[route.vehicle], &route.progress.visits);
    let (need, cargo) = (problem.kinds[wanted.kind].need, &problem.cargoes[wanted.kind]);
    // The rider must be on board from the first leg that lacks room to the last.
    let (mut first, mut last) = (usize::MAX, 0);
    for leg in wanted.on..wanted.off {
        if !route.calls[leg].free.fits(need) || cargo.kg > limits.spare_kg(&visits[leg..=leg]) {
            (first, last) = (first.min(leg), leg);
        }
    }
    let (free, spare_kg) = (route.free_between(wanted.on, wanted.off), limits.spare_kg(&visits[wanted.on..wanted.off]));
    let mut best = (0, f64::INFINITY);
    for (seat, rider) in route.riders.iter().enumerate() {
        let worth = net_worth(solution, id, seat);
        let has_slot = (free + problem.kinds[rider.kind].need).fits(need);
        let has_weight = cargo.kg <= spare_kg + problem.cargoes[rider.kind].kg;
        let makes_way = (rider.on <= first) & (last < rider.off) & has_slot & has_weight;
        best = select_unpredictable(makes_way & (worth < best.1), (seat, worth), best);
    }
    best
}

/// For a rider that is worth less than `wanted` and makes way for it.
fn is_worth_exchanging(solution: &Solution, id: RouteId, seat: usize, wanted: Rider) -> bool {
    let route = &solution.routes[id];
    // A car that takes over the very same ride changes no move and no time.
    let is_same_ride = (route.riders[seat].on, route.riders[seat].off) == (wanted.on, wanted.off);
    (is_same_ride && !route.progress.is_broken)
        || gain_of_exchange(solution, id, seat, Some(wanted)).is_some_and(|gain| gain > 0.0)
}

/// What the plan gains if a rider leaves, and perhaps another car comes. None if that breaks a limit.
fn gain_of_exchange(solution: &Solution, id: RouteId, seat: usize, wanted: Option<Rider>) -> Option<f64> {
    let (problem, route) = (solution.problem, &solution.routes[id]);
    let mut visits: SmallVec<[Visit; 16]> = route.calls.iter().map(|call| Visit::to(call.site)).collect();
    let riders = route.riders[..seat].iter().chain(&route.riders[seat + 1..]).chain(&wanted);
    let cost = problem.ride_limits[route.vehicle].assess(&mut visits, riders.map(|rider| rider.ride(problem)))?;
    let worth =
        wanted.map_or(0.0, |rider| solution.next_worth(rider.kind)) - solution.last_worth(route.riders[seat].kind);
    Some(worth - (cost - route.progress.cost))
}

/// A rider may cost more in moves and lateness than it is worth.
fn drop_losing_riders(solution: &mut Solution, id: RouteId, displaced: &mut dyn FnMut(KindId)) {
    let (problem, route) = (solution.problem, &solution.routes[id]);
    // The stops' part would have every rider tried.
    let at_stake = route.progress.cost - problem.ride_limits[route.vehicle].cost_of_stops(&route.progress);
    if at_stake <= 0.0 {
        return;
    }
    let is_late = |rider: &Rider| route.progress.visits[rider.off].unloaded_at > problem.cargoes[rider.kind].due;
    let some_are_late = route.riders.iter().any(is_late);
    for seat in (0..route.riders.len()).rev() {
        let riders = &solution.routes[id].riders;
        let Rider { kind, on, off } = riders[seat];
        // Other cars are moved for all the cars from home that get off at a stop, as much as for one.
        let is_in_company = || on == 0 && riders.iter().filter(|other| (other.on, other.off) == (0, off)).count() > 1;
        let may_lose = solution.last_worth(kind) < at_stake && (some_are_late || !is_in_company());
        if may_lose && gain_of_exchange(solution, id, seat, None).is_some_and(|gain| gain > 0.0) {
            displaced(solution.unload(id, seat));
            solution.note_load(id);
        }
    }
}
