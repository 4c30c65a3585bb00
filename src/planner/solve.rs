//! Gives a day to the algorithm that the options name, on their threads and budget.

use std::time::Instant;

use super::options::{Algorithm, Effort, PlanOptions};
use super::outcome::Outcome;
use super::problem::Problem;
use super::problem::types::Types;
use super::search::ialns::{self, construct, parallel};
use super::search::work::Work;
use super::search::{Budget, paper};
use super::solution::{Score, Solution};
use crate::model::Day;
use crate::random::Random;

/// Chooses which of the day's cars go on which carrier, and each carrier's route.
pub fn plan(day: &Day, options: &PlanOptions) -> Outcome {
    let budget = budget(day, options);
    let types = Types::of(day);
    let outcome = plan_merged(&types.merged, options, budget);
    Outcome { plan: types.onto_rows(outcome.plan), ..outcome }
}

fn plan_merged(day: &Day, options: &PlanOptions, budget: Budget) -> Outcome {
    if day.cars.is_empty() || day.carriers.is_empty() {
        return Outcome::default();
    }
    let problem = Problem::new(day, options.seed);
    let fresh = |solution, seed| Work::new(solution, Random::stream(seed, "search", 0));
    let on_threads = |search: &(dyn Fn(u64) -> (Score, Outcome) + Sync)| match options.threads {
        1 => search(options.seed).1,
        threads => parallel::best_of(threads, options.seed, search),
    };
    if options.algorithm != Algorithm::Ialns {
        return on_threads(&|seed| {
            let search =
                paper::search(fresh(Solution::empty(&problem), seed), options.algorithm, &options.paper, budget);
            let best = search.best_solution();
            (
                best.score(),
                Outcome { plan: best.to_plan(), iterations: search.iterations, milestones: search.milestones },
            )
        });
    }
    let mut first = fresh(Solution::empty(&problem), options.seed);
    construct::construct(&mut first, construct::Tries::BestType);
    if parallel::is_worth_cutting(&first.solution, options.threads) {
        return parallel::anneal_by_region(first.solution, options.threads, options.seed, budget);
    }
    on_threads(&|seed| ialns::anneal(fresh(first.solution.clone(), seed), budget, options.values))
}

fn budget<'o>(day: &Day, options: &'o PlanOptions) -> Budget<'o> {
    /// The part of a time limit that the search gets. The rest is for polishing its plan.
    const SEARCH_SHARE: f64 = 0.98;
    let is_default = options.algorithm == Algorithm::Ialns;
    let counted = |iterations: u64| Budget { iterations, deadline: None, halt: &options.halt };
    match options.effort {
        Some(Effort::Iterations(iterations)) => counted(iterations),
        Some(Effort::Time(limit)) => {
            Budget { deadline: Instant::now().checked_add(limit.mul_f64(SEARCH_SHARE)), ..counted(u64::MAX) }
        }
        Some(Effort::Scaled(factor)) => {
            let standard = if is_default { ialns::standard_iterations(day, options.values) } else { paper::ITERATIONS };
            counted((factor * standard as f64).ceil() as u64)
        }
        None => counted(if is_default { ialns::thorough_iterations(day) } else { paper::ITERATIONS }),
    }
}
