//! The default algorithm: its stages, and how long it runs.

pub mod construct;
mod packing;
pub mod parallel;
mod polish;
pub mod repair;
mod ruin;
mod subsidy;
mod tactics;

use super::work::Work;
use super::{Budget, Milestone};
use crate::model::Day;
use crate::planner::solution::{Score, Solution};
use crate::planner::{Outcome, Values};
use crate::random::Random;
use polish::polish;
use tactics::{BRIEF_PER_CAR, ROUND_PER_CAR, cooling, search};

/// Anneals, and starts again from the heat whenever a small day has had all the iterations it can use.
pub fn anneal(work: Work, mut budget: Budget, values: Values) -> (Score, Outcome) {
    let (first, allowed) = (Milestone { iteration: 0, objective: work.solution.score().objective }, budget.iterations);
    let work = packing::pack_required_cars(work, &mut budget, values);
    let mut work = subsidy::find_clusters(work, &mut budget, values);
    work.is_brief = allowed <= BRIEF_PER_CAR * work.problem.day.cars.len() as u64;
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
    iterations_for(cars, if values == Values::Real { 4.5 } else { 4.0 })
}

/// The effort for a day that is planned on its own. It follows the cars that can ride, and not the backlog.
pub fn thorough_iterations(day: &Day) -> u64 {
    let slots: usize = day.carriers.iter().map(|carrier| carrier.count * carrier.slots_for(0) as usize).sum();
    (80 * iterations_for(day.cars.len().min(slots) as f64, 6.0)).clamp(50_000, 1_000_000)
}

fn iterations_for(cars: f64, per_car: f64) -> u64 {
    (60.0 + per_car * cars) as u64
}
