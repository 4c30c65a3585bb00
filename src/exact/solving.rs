//! Takes a day to its program, and on to the best plan and a bound.

use std::time::{Duration, Instant};

use super::error::ExactError;
use super::formats::Format;
use super::formulation::{Formulation, check_fit};
use super::highs::Highs;
use super::{solutions, tiers, two_ways};
use crate::amount::Amount;
use crate::model::{Day, Figures, Plan, check};
use crate::planner::{self, Outcome, PlanOptions};

pub struct Solved {
    /// The better of the heuristic's plan and the solver's.
    pub outcome: Outcome,
    /// No plan that leaves as few required cars has a higher objective.
    pub bound: f64,
    pub proven: bool,
}

fn figures(day: &Day, plan: &Plan) -> Result<Figures, ExactError> {
    check(day, plan).map_err(|rule| ExactError::Solver(format!("its plan is invalid: {rule}")))
}

/// A valid plan's objective, with the costs that huge values round out of [`Figures::objective`].
fn objective(day: &Day, plan: &Plan) -> Amount {
    let of_trips = plan.trips.iter().map(|trip| {
        let values: Amount = trip.cars().map(|car| Amount::of(day.weights.value * day.car(car).value)).sum();
        values - Amount::of(day.tariff(day.carrier(trip.carrier)).price(trip.route(day)))
    });
    of_trips.sum()
}

/// A model's file.
pub struct Exported {
    pub text: String,
    /// What its user must know about its objective.
    pub direction: String,
}

pub fn export(day: &Day, format: Format) -> Result<Exported, ExactError> {
    check_fit(day)?;
    let has_required = day.cars.iter().any(|car| car.required);
    let start = if has_required { planner::plan(day, &PlanOptions::default()).plan } else { Plan::default() };
    let mut model = Formulation::new(day, &start);
    let direction = match format {
        Format::Lp => "It is to be maximised.".into(),
        Format::Mps => {
            let start = solutions::values_of(&model, &start);
            two_ways::direction(two_ways::add_turning_column(&mut model.program, &start))
        }
    };
    model.program.comments.push(direction.clone());
    Ok(Exported { text: format.write(&model.program), direction })
}

/// `options` are for the heuristic that gives the solver its first plan.
pub fn solve(day: &Day, options: &PlanOptions, limit: Duration, solver: &Highs) -> Result<Solved, ExactError> {
    check_fit(day)?;
    let deadline = Instant::now() + limit;
    let warm_up = Duration::from_millis(10 * day.cars.len() as u64).min(limit / 10);
    let options = if options.effort.is_some() { options.clone() } else { options.clone().time_limit(warm_up) };
    let mut outcome = planner::plan(day, &options);
    let (model, first) = (Formulation::new(day, &outcome.plan), figures(day, &outcome.plan)?);
    let start = solutions::values_of(&model, &outcome.plan);
    let answer = tiers::solve_by_tiers(&model.program, &start, |program, start| {
        solver.solve(program, start, deadline, &options)
    })?;
    // The solver's tolerances can let a plan past a limit by a hair. That one is not used.
    let found = answer.values.map(|values| solutions::plan_of(&model, &values));
    let found = found.and_then(|plan| Some((check(day, &plan).ok()?, plan)));
    let mut best = first.clone();
    if let Some((figures, plan)) = found {
        let gain = (objective(day, &plan) - objective(day, &outcome.plan)).total();
        if (best.required_left, gain) > (figures.required_left, 0.0) {
            (best, outcome.plan) = (figures, plan);
        }
    }
    let all_value = day.weights.value * day.cars.iter().map(|car| car.value).sum::<f64>();
    let reward = model.reward * (first.required_left - best.required_left) as f64;
    let bound = answer.bound.map_or(f64::INFINITY, |bound| bound - reward);
    let tolerance = 1e-6 * (best.objective.abs() + reward).max(1.0);
    if bound < best.objective - 100.0 * tolerance {
        return Err(ExactError::Solver(format!("its bound {bound} is below a valid plan's {}", best.objective)));
    }
    let proven = answer.is_optimal && bound <= best.objective + tolerance;
    Ok(Solved {
        outcome,
        bound: if proven { best.objective } else { bound.min(all_value).max(best.objective) },
        proven,
    })
}
