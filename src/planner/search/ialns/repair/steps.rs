//! The steps that all repairs share.

use crate::planner::problem::LaneId;
use crate::planner::search::work::Work;
use crate::planner::solution::RouteId;
use crate::planner::solution::placement::{best_placement_against, least_need, place};
use crate::planner::solution::terms::{Placement, Ranking, Terms};

/// The chance that a better placement is passed over.
const BLINK: f64 = 0.015;

/// `pass` places the pool's lanes on the terms that were drawn.
pub fn repair(work: &mut Work, pass: fn(&mut Work, &Terms)) {
    let terms = draw_terms(work);
    choose_targets(work);
    if let Some(lane) = work.favourite {
        let lane_ends = &work.problem.lanes[lane];
        work.focus.extend([lane_ends.to, lane_ends.from]);
        work.offer(lane);
        work.note_displaced_lanes();
        let price = terms.slot_price.min(0.9 * work.solution.best_waiting(lane));
        place_lane(work, lane, &Terms { cover: 0.0, slot_price: price, ..terms });
    }
    work.note_displaced_lanes();
    offer_waiting_lanes(work);
    pass(work, &terms);
    // A better load could drop the very stop that brings a trip within its limits.
    if !terms.is_loose {
        reload_touched(work);
    }
    // The cars that are still to be placed are worth too little to make up for a heavy loss.
    if !terms.is_loose && work.solution.score().gain_over(work.solution.kept_score()) < -work.hopeless_loss {
        return;
    }
    work.loaded.clear();
    place_in_turn(work, &Terms { ranking: terms.ranking, ..Terms::PLAIN });
    while let Some(route) = work.loaded.pop() {
        if work.solution.waiting() > 0 {
            work.reload(route);
        }
    }
    for index in 0..work.solution.touched().len() {
        cancel_if_losing(work, work.solution.touched()[index]);
    }
}

/// Varying the terms is what makes two repairs of the same ruin differ.
fn draw_terms(work: &mut Work) -> Terms {
    let mut terms = Terms::PLAIN;
    let (random, reach) = (&mut work.random, &work.reach);
    let sample = random.pick(&work.removed_worths);
    // Among required cars the surplus only counts heads, so the cost per car says more.
    let rankings = if sample.is_some() { [3.0, 0.4, 0.15] } else { [1.0, 2.0, 0.5] };
    terms.ranking = [Ranking::Surplus, Ranking::SurplusPerCar, Ranking::SurplusOfOne][random.weighted(&rankings)];
    if let Some(sample) = sample.filter(|_| random.chance(reach.pricing_chance)) {
        let going_price =
            if random.chance(0.75) { work.removed_worths.iter().copied().fold(sample, f64::min) } else { sample };
        terms.slot_price = going_price * (0.6 + 0.35 * random.unit());
    }
    if random.chance(reach.venture_chance) {
        terms.cover = random.unit();
    }
    terms.shares_trip = random.chance(reach.venture_chance * if sample.is_some() { 1.2 } else { 0.3 });
    if random.chance(reach.few_cars_chance) {
        terms.max_cars = random.between(1, 4);
    }
    if work.problem.has_ride_limits() && work.problem.kinds.len() > work.problem.lanes.len() && random.chance(0.15) {
        terms.blinks = random.bits();
    }
    // Some trips are within their limits only when complete, and their first cars need not pay alone.
    if random.chance(if work.problem.needs_loose_limits { 0.05 } else { 0.01 }) {
        terms.is_loose = work.problem.can_loosen_limits();
        terms.exhaustive = true;
        terms.cover = if random.chance(0.3) { random.unit() } else { terms.cover };
        terms.max_cars = if random.chance(0.5) { 1 } else { terms.max_cars };
    }
    terms
}

/// The ruined routes, some with room to spare, some neighbours, and an idle carrier.
fn choose_targets(work: &mut Work) {
    work.targets.extend_from_slice(work.solution.touched());
    let roomy = work.solution.directory.roomy().len();
    let first = work.random.below(roomy);
    for offset in 0..roomy.min(work.reach.roomy_routes) {
        work.target(work.solution.directory.roomy()[(first + offset) % roomy]);
    }
    for _ in 0..work.reach.neighbours {
        if let Some(route) = work.random.pick(&work.focus).and_then(|site| work.route_near(site)) {
            work.target(route);
        }
    }
    target_an_idle_route(work);
}

fn target_an_idle_route(work: &mut Work) {
    if let Some(route) = work.random_idle_route() {
        work.target(route);
    }
}

/// Adds lanes near the ruin that have cars waiting, or the first choice of cars would be final.
fn offer_waiting_lanes(work: &mut Work) {
    if work.solution.waiting() == work.removed.len() {
        return;
    }
    for index in 0..work.solution.touched().len() {
        let route = &work.solution.routes[work.solution.touched()[index]];
        work.focus.extend(route.stops().iter().map(|call| call.site));
    }
    for _ in 0..work.reach.offering_sites {
        let Some(centre) = work.random.pick(&work.focus) else { return };
        let site = work.site_near(centre, work.reach.offer_reach);
        let home = work.random.pick(&work.targets).map(|id| work.solution.routes[id].calls[0].site);
        let from_home = home.and_then(|home| work.problem.lane_between(home, site));
        let lanes = &work.problem.lanes_at[site.index()];
        let (earlier, later) = lanes.split_at(work.random.below(lanes.len()));
        for lane in from_home.into_iter().chain(later.iter().chain(earlier).copied().take(work.reach.lanes_per_site)) {
            if work.solution.best_waiting(lane) > 0.0 {
                work.offer(lane);
            }
        }
    }
}

pub fn place_in_turn(work: &mut Work, terms: &Terms) {
    for index in 0..work.pool.len() {
        let lane = work.pool[index];
        while place_lane(work, lane, terms) && terms.max_cars == usize::MAX {}
    }
}

/// Places one batch of the lane on the target that suits it best, if any does.
fn place_lane(work: &mut Work, lane: LaneId, terms: &Terms) -> bool {
    let Some(need) = least_need(&work.solution, lane, terms.slot_price) else { return false };
    let mut best: Option<Placement> = None;
    for &route in &work.targets {
        // Nothing has changed for a lane that waited and a route that was left alone.
        if !work.was_displaced(lane) && !work.solution.is_touched(route) {
            continue;
        }
        let rival = best.map(|best| best.rank);
        let Some(placement) = best_placement_against(&work.solution, route, lane, need, terms, rival) else { continue };
        if best.is_none_or(|best| placement.rank > best.rank && !work.random.chance(BLINK)) {
            best = Some(placement);
        }
    }
    best.map(|placement| commit(work, lane, placement, terms)).is_some()
}

pub fn commit(work: &mut Work, lane: LaneId, placement: Placement, terms: &Terms) {
    let was_idle = work.solution.routes[placement.route].is_idle();
    place(&mut work.solution, lane, placement, terms);
    if !work.loaded.contains(&placement.route) {
        work.loaded.push(placement.route);
    }
    if was_idle && !work.targets.iter().any(|&id| work.solution.routes[id].is_idle()) {
        target_an_idle_route(work);
    }
}

fn reload_touched(work: &mut Work) {
    if work.solution.waiting() > 0 {
        for index in 0..work.solution.touched().len() {
            work.reload(work.solution.touched()[index]);
        }
    }
}

/// Takes back a trip that was started in the hope of more cars than came.
pub fn cancel_if_losing(work: &mut Work, id: RouteId) {
    let route = &work.solution.routes[id];
    // Riders of one kind are each counted at the least of their worths, so this is a lower bound.
    if route.riders.iter().map(|rider| work.solution.last_worth(rider.kind)).sum::<f64>() >= route.cost {
        return;
    }
    if work.solution.worth_of(route.riders.iter().map(|rider| rider.kind)) < route.cost {
        work.remove_stops(id, |_| true);
    }
}
