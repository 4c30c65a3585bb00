//! Which operators the default algorithm uses on a day, and how hot it runs.

use std::collections::BTreeSet;

use super::repair::{repair_best_first, repair_in_turn};
use super::ruin::{
    exchange_tails, make_way, recut_trips, regroup_trips, remove_many_strings, remove_strings, remove_trips,
    reorder_stops, start_fresh_trip, swap_carriers,
};
use crate::model::SiteId;
use crate::planner::Values;
use crate::planner::search::reach::{Reach, has_long_trips, is_hemmed_in};
use crate::planner::search::roulette::Learning;
use crate::planner::search::work::Work;
use crate::planner::search::{Cooling, OperatorGroup, Search};
use crate::planner::solution::Solution;

// These shares and temperatures, and the chances in the operators, were fitted together on
// generated days of several families: see docs/planner.md.
const GROUPS: [OperatorGroup; 8] = [
    OperatorGroup { steps: &[remove_strings, repair_in_turn], share: 10.0 },
    OperatorGroup { steps: &[remove_strings, repair_best_first], share: 0.7 },
    OperatorGroup { steps: &[remove_many_strings, repair_in_turn], share: 1.0 },
    OperatorGroup { steps: &[make_way, repair_in_turn], share: 10.0 },
    OperatorGroup { steps: &[remove_trips, repair_in_turn], share: 0.8 },
    OperatorGroup { steps: &[swap_carriers, repair_in_turn], share: 8.0 },
    OperatorGroup { steps: &[exchange_tails, repair_in_turn], share: 2.0 },
    OperatorGroup { steps: &[reorder_stops, repair_in_turn], share: 0.2 },
];
/// For long trips that are bound by deadlines, where few reorderings are in time.
const WIDE_GROUPS: [OperatorGroup; 8] = [
    GROUPS[0],
    GROUPS[1],
    OperatorGroup { share: 4.0, ..GROUPS[2] },
    OperatorGroup { share: 3.0, ..GROUPS[3] },
    GROUPS[4],
    GROUPS[5],
    OperatorGroup { share: 0.4, ..GROUPS[6] },
    GROUPS[7],
];
const FRESH_TRIP: OperatorGroup = OperatorGroup { steps: &[start_fresh_trip, repair_in_turn], share: 3.0 };
/// For many trips of a few stops, where a better plan often needs a whole trip to go elsewhere.
const CLOSE_GROUPS: [OperatorGroup; 9] = [
    GROUPS[0],
    GROUPS[1],
    OperatorGroup { share: 2.0, ..GROUPS[2] },
    GROUPS[3],
    OperatorGroup { share: 1.2, ..GROUPS[4] },
    GROUPS[5],
    GROUPS[6],
    GROUPS[7],
    FRESH_TRIP,
];
/// For short trips with carriers to spare, where the cars that wait are those for which no trip has been found.
const SEEKING_GROUPS: [OperatorGroup; 9] = [
    GROUPS[0],
    OperatorGroup { share: 0.4, ..GROUPS[1] },
    GROUPS[2],
    OperatorGroup { share: 20.0, ..GROUPS[3] },
    GROUPS[4],
    OperatorGroup { share: 6.0, ..GROUPS[5] },
    GROUPS[6],
    GROUPS[7],
    OperatorGroup { share: 7.0, ..FRESH_TRIP },
];
/// The same for a brief search, which gains most from small steps.
const BRIEF_GROUPS: [OperatorGroup; 9] = [
    OperatorGroup { share: 22.0, ..GROUPS[0] },
    OperatorGroup { share: 0.35, ..GROUPS[1] },
    OperatorGroup { share: 0.3, ..GROUPS[2] },
    OperatorGroup { share: 15.0, ..GROUPS[3] },
    OperatorGroup { share: 0.45, ..GROUPS[4] },
    OperatorGroup { share: 7.0, ..GROUPS[5] },
    OperatorGroup { share: 0.6, ..GROUPS[6] },
    OperatorGroup { share: 0.1, ..GROUPS[7] },
    OperatorGroup { share: 3.5, ..FRESH_TRIP },
];
/// The same where values are only a lever. The effort then goes into shorter routes, and not into further trips.
const THRIFTY_GROUPS: [OperatorGroup; 8] = [
    GROUPS[0],
    BRIEF_GROUPS[1],
    GROUPS[2],
    OperatorGroup { share: 1.0, ..GROUPS[3] },
    GROUPS[4],
    OperatorGroup { share: 4.0, ..GROUPS[5] },
    GROUPS[6],
    GROUPS[7],
];
/// For a day on which some home has several types of carrier.
const CHANGES_OF_TYPE: [OperatorGroup; 2] = [
    OperatorGroup { steps: &[regroup_trips, repair_in_turn], share: 0.2 },
    OperatorGroup { steps: &[recut_trips, repair_in_turn], share: 1.5 },
];
const LEARNING: Learning = Learning { scores: [1.0, 0.0, 0.3], reaction: 0.15, phase_length: 1000, floor: 0.2 };
/// The first and the last temperature, in typical legs.
const HEAT: (f64, f64) = (0.45, 0.018);
const WIDE_HEAT: (f64, f64) = (1.2, HEAT.1);
/// Where trips are short, that heat suits a search of so many iterations per car.
pub const USUAL_PER_CAR: f64 = 100.0;
/// A search of no more iterations per car than this is brief, as that of a simulated dispatch is.
pub const BRIEF_PER_CAR: u64 = 30;
/// More iterations than this per car are better spent on a fresh round.
pub const ROUND_PER_CAR: u64 = 2000;

pub fn search(mut work: Work, values: Values) -> Search {
    let (groups, reach) = tactics(&work.solution, values, work.is_brief);
    let mut groups = groups.to_vec();
    (work.reach, work.hopeless_loss) = (reach, reach.hopeless_legs * cost_scale(&work.solution));
    let homes: BTreeSet<SiteId> = work.problem.vehicles.iter().map(|vehicle| vehicle.start).collect();
    if homes.len() < work.problem.vehicles.len() {
        groups.extend(CHANGES_OF_TYPE);
    }
    Search::new(work, &groups, LEARNING, true)
}

/// The operators and the reach that suit a day, judged by its first plan.
fn tactics(first: &Solution, values: Values, is_brief: bool) -> (&'static [OperatorGroup], Reach) {
    /// Fewer trips than this seldom share a site.
    const MANY_TRIPS: usize = 16;
    let is_short = !has_long_trips(first);
    if is_hemmed_in(first) {
        (&WIDE_GROUPS, Reach::WIDE)
    } else if is_short && first.has_carriers_to_spare() && first.waiting() > 0 {
        let (groups, reach) = if is_brief { (&BRIEF_GROUPS, Reach::BRIEF) } else { (&SEEKING_GROUPS, Reach::SEEKING) };
        (if values == Values::Real { groups } else { &THRIFTY_GROUPS }, reach)
    } else if is_short && first.directory.busy().len() >= MANY_TRIPS {
        (&CLOSE_GROUPS, Reach::CLOSE)
    } else {
        (&GROUPS, if first.problem.has_ride_limits() { Reach::SPARING } else { Reach::USUAL })
    }
}

pub fn temperatures(solution: &Solution) -> (f64, f64) {
    let scale = cost_scale(solution);
    let (first, last) = if is_hemmed_in(solution) { WIDE_HEAT } else { HEAT };
    (first * scale, last * scale)
}

pub fn cooling(solution: &Solution) -> Cooling {
    let (first, last) = temperatures(solution);
    if has_long_trips(solution) {
        return Cooling::Between(first, last);
    }
    Cooling::Paced { first, last, usual: USUAL_PER_CAR * solution.problem.day.cars.len() as f64 }
}

/// The cost of a typical leg, so that any currency and weights anneal alike.
pub fn cost_scale(solution: &Solution) -> f64 {
    let problem = solution.problem;
    let busy = || solution.directory.busy().iter().map(|&id| &solution.routes[id]);
    let legs: usize = busy().map(|route| route.calls.len() - 1).sum();
    let per_leg = busy().map(|route| route.cost).sum::<f64>() / legs.max(1) as f64;
    if per_leg > 0.0 { per_leg } else { (problem.values.iter().sum::<f64>() / problem.values.len() as f64).max(1e-9) }
}
