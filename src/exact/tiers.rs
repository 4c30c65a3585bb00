//! Solves a program whose gains are too far apart for a solver's sixteen digits.
//!
//! Beside gains of 1e18 HiGHS no longer sees the costs, and it takes 1e20 for infinity. So the
//! largest gains are settled first, on a scale that suits them, and then held while the rest are.

use std::collections::BTreeMap;

use super::error::ExactError;
use super::highs::Answer;
use super::program::{Program, Relation, Var};

/// Up to here a solver's absolute tolerance of 1e-6 is not lost in rounding.
const LARGEST_PLAIN_GAIN: f64 = 1e10;
const SMALLEST_PLAIN_COST: f64 = 0.01;
/// A tier reaches from the largest gain down to this share of it.
const TIER_DEPTH: f64 = 1e-6;

/// `solve` takes a program and a first solution. An ordinary program is solved once, as it is.
pub fn solve_by_tiers(
    program: &Program,
    start: &[f64],
    solve: impl Fn(&Program, &[f64]) -> Result<Answer, ExactError>,
) -> Result<Answer, ExactError> {
    let unit = unit_of_costs(program);
    if unit == 1.0 && largest_gain(program) <= LARGEST_PLAIN_GAIN {
        return solve(program, start);
    }
    let solve_scaled = |program: &Program, start: &[f64]| {
        let scale = (largest_gain(program) / LARGEST_PLAIN_GAIN).max(1.0);
        let answer = solve(&in_units_of(scale, program), start);
        answer.map(|answer| Answer { bound: answer.bound.map(|bound| bound * scale * unit), ..answer })
    };
    let mut rest = in_units_of(unit, program);
    let mut answer = solve_scaled(&rest, start)?;
    while answer.is_optimal && largest_gain(&rest) > LARGEST_PLAIN_GAIN {
        let Some(values) = answer.values else { break };
        hold_top_tier(&mut rest, &values);
        let finer = solve_scaled(&rest, &values)?;
        // Only the first bound is one on the whole objective.
        answer = Answer { values: finer.values.or(Some(values)), bound: answer.bound, is_optimal: finer.is_optimal };
    }
    Ok(answer)
}

/// Costs that a tiny weight has brought near the solver's tolerance are counted in units of the largest.
fn unit_of_costs(program: &Program) -> f64 {
    let dearest = program.variables.iter().map(|variable| -variable.gain).fold(0.0, f64::max);
    // Below 1e-100, dividing by it could overflow.
    if (1e-100..SMALLEST_PLAIN_COST).contains(&dearest) { dearest } else { 1.0 }
}

fn in_units_of(unit: f64, program: &Program) -> Program {
    let mut scaled = program.clone();
    scaled.variables.iter_mut().for_each(|variable| variable.gain /= unit);
    scaled
}

fn largest_gain(program: &Program) -> f64 {
    program.variables.iter().map(|variable| variable.gain.abs()).fold(0.0, f64::max)
}

/// Moves the largest gains from the objective to rows that keep what they earn. Variables of equal
/// gain share a row, so the costs can still choose between cars of one value.
fn hold_top_tier(program: &mut Program, values: &[f64]) {
    let floor = (TIER_DEPTH * largest_gain(program)).max(LARGEST_PLAIN_GAIN);
    let mut by_gain: BTreeMap<u64, Vec<Var>> = BTreeMap::new();
    for (var, variable) in program.variables.iter_mut().enumerate().filter(|entry| entry.1.gain.abs() > floor) {
        by_gain.entry(variable.gain.to_bits()).or_default().push(var);
        variable.gain = 0.0;
    }
    for vars in by_gain.into_values() {
        let count = vars.iter().map(|&var| values[var]).sum::<f64>().round();
        program.row("held", vars.into_iter().map(|var| (var, 1.0)), Relation::Equal, count);
    }
}
