//! The two-step first plan of section 4.1.

use super::candidates::by_value;
use super::insertion::{Detours, insert, insert_by_rules};
use crate::planner::problem::{KindId, LaneId};
use crate::planner::search::work::Work;
use crate::planner::solution::RouteId;
use crate::planner::solution::opening::Spot;
use crate::planner::solution::placement::openings;

pub fn initial_plan(work: &mut Work) {
    (0..work.solution.routes.len()).for_each(|route| load_outbound(work, route));
    // The transfers, and any outbound car that only a carrier from another warehouse can take.
    for kind in by_value(work, waiting_cars(work, 0..work.problem.kinds.len())) {
        insert_by_rules(&mut work.solution, kind, Detours::Always);
    }
    work.solution.keep();
}

fn waiting_cars(work: &Work, kinds: std::ops::Range<KindId>) -> Vec<KindId> {
    let count = |kind: KindId| work.problem.kinds[kind].places.end - work.solution.next_place(kind);
    kinds.flat_map(|kind| std::iter::repeat_n(kind, count(kind))).collect()
}

/// Algorithm 1: calls at the DCs in order of the value waiting for them, until the carrier is full.
fn load_outbound(work: &mut Work, route: RouteId) {
    let problem = work.problem;
    let home = work.solution.routes[route].calls[0].site;
    let waiting_worth = |lane: LaneId| -> f64 {
        let places = |kind: KindId| work.solution.next_place(kind)..problem.kinds[kind].places.end;
        problem.lanes[lane].kinds.clone().flat_map(places).map(|place| problem.worths[place]).sum()
    };
    let from_home = problem.lanes_at[home.index()].iter().filter(|&&lane| problem.lanes[lane].from == home);
    let mut lanes: Vec<(f64, LaneId)> = from_home.map(|&lane| (waiting_worth(lane), lane)).collect();
    lanes.sort_by(|a, b| b.0.total_cmp(&a.0));

    for (_, lane) in lanes {
        for kind in by_value(work, waiting_cars(work, problem.lanes[lane].kinds.clone())) {
            if work.solution.routes[route].calls[0].free.most_cars() == 0 {
                return;
            }
            let last_stop = work.solution.routes[route].calls.len() - 2;
            let is_at_end = |off: Spot| off == Spot::At(last_stop) || off == Spot::After(last_stop);
            let at_end = openings(&work.solution, route, kind).into_iter().find(|opening| is_at_end(opening.off));
            if let Some(opening) = at_end {
                insert(&mut work.solution, kind, (route, opening));
            }
        }
    }
}
