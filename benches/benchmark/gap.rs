//! Compares objectives, of which the higher is the better.

/// Less than any true difference between two plans of these days, and more than the rounding of a sum.
const SAME: f64 = 0.005;

/// In percent of the best value. It is negative if `found` is better.
pub fn gap(best: f64, found: f64) -> f64 {
    100.0 * (best - found) / best.abs()
}

pub fn beats(objective: f64, other: f64) -> bool {
    objective > other + SAME
}

pub fn mean(gaps: &[f64]) -> f64 {
    gaps.iter().sum::<f64>() / gaps.len() as f64
}
