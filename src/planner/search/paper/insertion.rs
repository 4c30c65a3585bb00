//! The three rules of section 4.1 for adding one car to the present routes.

use crate::model::SiteId;
use crate::planner::problem::KindId;
use crate::planner::solution::opening::{Opening, Spot, open};
use crate::planner::solution::placement::{best_placement, openings};
use crate::planner::solution::route::Rider;
use crate::planner::solution::terms::Terms;
use crate::planner::solution::{RouteId, Solution};

pub type Choice = (RouteId, Opening);

/// Whether new stops are made regardless, or only for a lane whose waiting cars cover them.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Detours {
    Always,
    IfTheyPay,
}

/// Every way to add the best waiting car of a kind to a route in use.
pub fn choices(solution: &Solution, kind: KindId) -> Vec<Choice> {
    if solution.next_worth(kind) < 0.0 {
        return Vec::new();
    }
    let busy = (0..solution.routes.len()).filter(|&id| !solution.routes[id].is_idle());
    busy.flat_map(|id| openings(solution, id, kind).into_iter().map(move |opening| (id, opening))).collect()
}

fn with_new_stops(choices: &[Choice], count: usize) -> impl Iterator<Item = Choice> {
    let new_stops =
        |opening: &Opening| [opening.on, opening.off].iter().filter(|spot| matches!(spot, Spot::After(_))).count();
    choices.iter().copied().filter(move |(_, opening)| new_stops(opening) == count)
}

/// How far a new stop is from the nearer of the two calls that it goes between.
fn nearness(solution: &Solution, route: RouteId, spot: Spot, site: SiteId) -> f64 {
    let Spot::After(before) = spot else { return 0.0 };
    let calls = &solution.routes[route].calls[before..=before + 1];
    calls.iter().map(|call| solution.problem.km(call.site, site)).fold(f64::INFINITY, f64::min)
}

/// Of some choices, the one beside the nearest call, on the side that makes the shorter route.
fn nearest(solution: &Solution, kind: KindId, choices: impl Iterator<Item = Choice>) -> Option<Choice> {
    let lane = &solution.problem.lanes[solution.problem.kinds[kind].lane];
    let key = |&(route, opening): &Choice| {
        let ends = [(opening.on, lane.from), (opening.off, lane.to)];
        (ends.map(|(spot, site)| nearness(solution, route, spot, site).to_bits()), opening.cost)
    };
    choices.min_by(|a, b| key(a).0.cmp(&key(b).0).then(key(a).1.total_cmp(&key(b).1)))
}

/// Rule (a): a route that calls at both ends already.
pub fn both_ends_on_route(choices: &[Choice]) -> Option<Choice> {
    with_new_stops(choices, 0).next()
}

/// Rule (b): a route that calls at one end takes the other beside its nearest call.
pub fn one_end_on_route(solution: &Solution, kind: KindId, choices: &[Choice]) -> Option<Choice> {
    let by_route = choices.chunk_by(|a, b| a.0 == b.0);
    let best_of_each = by_route.filter_map(|same_route| nearest(solution, kind, with_new_stops(same_route, 1)));
    best_of_each.min_by(|a, b| a.1.cost.total_cmp(&b.1.cost))
}

/// Rule (c): the route that passes nearest to the origin takes both ends.
pub fn neither_end_on_route(solution: &Solution, kind: KindId, choices: &[Choice]) -> Option<Choice> {
    nearest(solution, kind, with_new_stops(choices, 2))
}

/// Adds one car by the first rule that applies, or else on an idle carrier if its lane pays for one.
pub fn insert_by_rules(solution: &mut Solution, kind: KindId, detours: Detours) {
    if solution.next_worth(kind) < 0.0 {
        return;
    }
    let (choices, view) = (choices(solution, kind), &*solution);
    let pays = |&(route, _): &Choice| {
        let kind = &view.problem.kinds[kind];
        best_placement(view, route, kind.lane, kind.need, &Terms::PLAIN).is_some()
    };
    let is_allowed = |choice: &Choice| detours == Detours::Always || pays(choice);
    let chosen = both_ends_on_route(&choices)
        .or_else(|| one_end_on_route(view, kind, &choices).filter(is_allowed))
        .or_else(|| neither_end_on_route(view, kind, &choices).filter(is_allowed))
        .or_else(|| on_idle_carriers(view, kind).filter(pays).min_by(|a, b| a.1.cost.total_cmp(&b.1.cost)));
    if let Some(choice) = chosen {
        insert(solution, kind, choice);
    }
}

pub fn on_idle_carriers(solution: &Solution, kind: KindId) -> impl Iterator<Item = Choice> {
    let idle = (0..solution.routes.len()).filter(|&id| solution.routes[id].is_idle());
    let mut seen = vec![false; solution.problem.vehicles.len()];
    let one_per_type = idle.filter(move |&id| !std::mem::replace(&mut seen[solution.routes[id].vehicle], true));
    one_per_type.flat_map(move |id| openings(solution, id, kind).into_iter().map(move |opening| (id, opening)))
}

pub fn insert(solution: &mut Solution, kind: KindId, (route, opening): Choice) {
    let (on, off) = open(solution, route, solution.problem.kinds[kind].lane, opening.on, opening.off);
    solution.load(route, Rider { kind, on, off });
    solution.note_load(route);
}
