//! The default algorithm: which operators it uses, how hot it runs, and for how long.

pub mod construct;
mod packing;
pub mod parallel;
mod polish;
pub mod repair;
mod ruin;
mod subsidy;

use std::collections::BTreeSet;

use super::reach::{Reach, has_long_trips, is_hemmed_in};
use super::roulette::Learning;
use super::work::Work;
use super::{Budget, Cooling, Milestone, OperatorGroup, Search};
use crate::model::{Day, SiteId};
use crate::planner::solution::{Score, Solution};
use crate::planner::{Outcome, Values};
use crate::random::Random;
use polish::polish;
use repair::{repair_best_first, repair_in_turn};
use ruin::{
    exchange_tails, make_way, recut_trips, regroup_trips, remove_many_strings, remove_strings, remove_trips,
    reorder_stops, start_fresh_trip, swap_carriers,
};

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
/// The same where values are only a lever. The effort then goes into shorter routes, and not into further trips.
const THRIFTY_GROUPS: [OperatorGroup; 8] = [
    GROUPS[0],
    SEEKING_GROUPS[1],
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
const USUAL_PER_CAR: f64 = 100.0;
/// More iterations than this per car are better spent on a fresh round.
const ROUND_PER_CAR: u64 = 2000;

pub fn search(mut work: Work, values: Values) -> Search {
    let (groups, reach) = tactics(&work.solution, values);
    let mut groups = groups.to_vec();
    work.reach = reach;
    let homes: BTreeSet<SiteId> = work.problem.vehicles.iter().map(|vehicle| vehicle.start).collect();
    if homes.len() < work.problem.vehicles.len() {
        groups.extend(CHANGES_OF_TYPE);
    }
    Search::new(work, &groups, LEARNING, true)
}

/// The operators and the reach that suit a day, judged by its first plan.
fn tactics(first: &Solution, values: Values) -> (&'static [OperatorGroup], Reach) {
    /// Fewer trips than this seldom share a site.
    const MANY_TRIPS: usize = 16;
    let is_short = !has_long_trips(first);
    let has_carriers_to_spare = first.directory.busy().len() < first.routes.len();
    if is_hemmed_in(first) {
        (&WIDE_GROUPS, Reach::WIDE)
    } else if is_short && has_carriers_to_spare && first.waiting() > 0 {
        (if values == Values::Real { &SEEKING_GROUPS } else { &THRIFTY_GROUPS }, Reach::SEEKING)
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

fn cooling(solution: &Solution) -> Cooling {
    let (first, last) = temperatures(solution);
    if has_long_trips(solution) {
        return Cooling::Between(first, last);
    }
    Cooling::Paced { first, last, usual: USUAL_PER_CAR * solution.problem.day.cars.len() as f64 }
}

/// The cost of a typical leg, so that any currency and weights anneal alike.
fn cost_scale(solution: &Solution) -> f64 {
    let problem = solution.problem;
    let busy = || solution.directory.busy().iter().map(|&id| &solution.routes[id]);
    let legs: usize = busy().map(|route| route.calls.len() - 1).sum();
    let per_leg = busy().map(|route| route.cost).sum::<f64>() / legs.max(1) as f64;
    if per_leg > 0.0 { per_leg } else { (problem.values.iter().sum::<f64>() / problem.values.len() as f64).max(1e-9) }
}

/// Anneals, and starts again from the heat whenever a small day has had all the iterations it can use.
pub fn anneal(work: Work, mut budget: Budget, values: Values) -> (Score, Outcome) {
    let (first, allowed) = (Milestone { iteration: 0, objective: work.solution.score().objective }, budget.iterations);
    let work = packing::pack_required_cars(work, &mut budget, values);
    let work = subsidy::find_clusters(work, &mut budget, values);
    let cooling = cooling(&work.solution);
    let round = ROUND_PER_CAR * work.problem.day.cars.len() as u64;
    let (mut search, mut left) = (search(work, values), budget);
    search.follows(first, allowed - budget.iterations);
    while !left.is_spent() {
        let iterations = if left.iterations < 2 * round { left.iterations } else { round };
        search.run(Budget { iterations, ..left }, cooling);
        left.iterations -= iterations;
    }
    finish(search.best_solution(), search.iterations, search.milestones)
}

pub fn finish(best: Solution, iterations: u64, mut milestones: Vec<Milestone>) -> (Score, Outcome) {
    let mut work = Work::new(best, Random::new(0));
    polish(&mut work);
    let score = work.solution.score();
    milestones.push(Milestone { iteration: iterations, objective: score.objective });
    (score, Outcome { plan: work.solution.to_plan(), iterations, milestones })
}

/// The effort for a dispatch in a simulation. It follows the cars that ride in the first plan, so neither a backlog
/// nor idle carriers add to it. On a large day most loads are full and direct, and each iteration takes longer, so
/// further cars add less and less.
pub fn standard_iterations(first: &Solution, values: Values) -> u64 {
    const LARGE: f64 = 180.0;
    const POWER: f64 = 0.65;
    const MOST: f64 = 450.0;
    let cars = (first.problem.day.cars.len() - first.waiting()) as f64;
    let cars = if cars > LARGE { (LARGE * libm::pow(cars / LARGE, POWER)).min(MOST) } else { cars };
    iterations_for(cars, if values == Values::Real { 5.5 } else { 4.0 })
}

/// The effort for a day that is planned on its own. It follows the cars that can ride, and not the backlog.
pub fn thorough_iterations(day: &Day) -> u64 {
    let slots: usize = day.carriers.iter().map(|carrier| carrier.count * carrier.slots_for(0) as usize).sum();
    (80 * iterations_for(day.cars.len().min(slots) as f64, 6.0)).clamp(50_000, 1_000_000)
}

fn iterations_for(cars: f64, per_car: f64) -> u64 {
    (60.0 + per_car * cars) as u64
}
