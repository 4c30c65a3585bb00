//! Makes one MPS file give the best plan whether a solver minimises or maximises it.
//!
//! The file's objective is minus the day's gain G, plus a column that may go from 0 to 2G + `offset`. A solver that
//! minimises leaves that column at 0 and finds -G. One that maximises fills it and finds G + `offset`.

use super::program::{Program, Relation};

const COLUMN: &str = "minimise_this_file";
/// HiGHS refuses a row with a factor of 1e15, and other solvers lose their way well before that.
const LARGEST_FACTOR: f64 = 1e6;

/// `start` is any valid solution. Returns the offset, which is 0 unless that makes a loss.
pub fn add_turning_column(program: &mut Program, start: &[f64]) -> f64 {
    let gains: Vec<f64> = program.variables.iter().map(|variable| variable.gain).collect();
    let loss = -gains.iter().zip(start).map(|(gain, value)| gain * value).sum::<f64>();
    let largest = gains.iter().map(|gain| gain.abs()).fold(0.0, f64::max);
    // A power of two, by which dividing is exact.
    let unit = (largest / LARGEST_FACTOR).max(1.0).log2().ceil().exp2();
    // The row rules out plans that lose more than half the offset, so the start must be well within it.
    let offset = if loss > 0.0 { 2.0 * unit * ((loss / unit).ceil() + 1.0) } else { 0.0 };
    let column = program.continuous(COLUMN.into(), -unit, f64::INFINITY);
    let twice_the_gain = gains.iter().map(|gain| -2.0 * gain / unit).enumerate();
    program.row("turn", twice_the_gain.chain([(column, 1.0)]), Relation::AtMost, offset / unit);
    offset
}

/// What the user of such a file must know about its objective.
pub fn direction(offset: f64) -> String {
    let plus = if offset > 0.0 { format!(" plus {offset}") } else { String::new() };
    format!(
        "Minimised, as solvers do by default, it gives minus the day's objective. Maximised, it gives the day's{plus}."
    )
}
