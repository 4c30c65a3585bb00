//! Gives a day to the algorithm that the options name, on their threads and budget.

use std::time::Instant;

use super::options::{Algorithm, Effort, PlanOptions};
use super::outcome::Outcome;
use super::problem::Problem;
use super::problem::excerpt::Excerpt;
use super::problem::types::Types;
use super::search::ialns::{self, construct, parallel};
use super::search::work::Work;
use super::search::{Budget, paper};
use super::solution::{Score, Solution};
use crate::model::Day;
use crate::random::Random;

/// Chooses which of the day's cars go on which carrier, and each carrier's route.
pub fn plan(day: &Day, options: &PlanOptions) -> Outcome {
    let began = Instant::now();
    let types = Types::of(day);
    let excerpt = Excerpt::of(&types.merged);
    let mut outcome = plan_merged(excerpt.as_ref().map_or(&types.merged, |excerpt| &excerpt.day), options, began);
    if let Some(excerpt) = excerpt {
        outcome.plan = excerpt.plan_of_the_whole(outcome.plan);
    }
    Outcome { plan: types.onto_rows(outcome.plan), ..outcome }
}

fn plan_merged(day: &Day, options: &PlanOptions, began: Instant) -> Outcome {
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
        let budget = budget(options, began, paper::ITERATIONS, paper::ITERATIONS);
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
    construct::construct(&mut first);
    let standard = ialns::standard_iterations(&first.solution, options.values);
    let budget = budget(options, began, standard, ialns::thorough_iterations(day));
    if parallel::is_worth_cutting(&first.solution, options.threads) {
        return parallel::anneal_by_region(first.solution, options.threads, options.seed, budget);
    }
    on_threads(&|seed| ialns::anneal(fresh(first.solution.clone(), seed), budget, options.values))
}

/// `standard` and `thorough` are the iterations for a dispatch in a simulation, and for a day on its own.
fn budget(options: &PlanOptions, began: Instant, standard: u64, thorough: u64) -> Budget<'_> {
    /// The part of a time limit that the search gets. The rest is for polishing its plan.
    const SEARCH_SHARE: f64 = 0.98;
    let counted = |iterations: u64| Budget { iterations, deadline: None, halt: &options.halt };
    match options.effort {
        Some(Effort::Iterations(iterations)) => counted(iterations),
        Some(Effort::Time(limit)) => {
            Budget { deadline: began.checked_add(limit.mul_f64(SEARCH_SHARE)), ..counted(u64::MAX) }
        }
        Some(Effort::Scaled(factor)) => counted((factor * standard as f64).ceil() as u64),
        None => counted(thorough),
    }
}
