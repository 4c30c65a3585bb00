//! When a history is taken to support a figure.

use serde_json::json;

use super::regression::{Problem, Vector};
use crate::input::scenario::Edit;
use crate::study::finding::backtest::{Proposal, Standing};
use crate::words::three_digits;

const FEWEST_INLIERS: usize = 20;
/// Under this share of the observations, a fit may be a pattern in the noise.
const LEAST_INLYING_SHARE: f64 = 0.4;

/// What is large and what is small for one figure.
#[derive(Clone, Copy)]
pub struct Scale {
    /// The furthest that its interval may reach.
    pub widest: f64,
    /// A smaller change is not worth making.
    pub least_change: f64,
    /// Whether its present value is only carhaul's guess, which the others must not be bent to.
    pub is_guess: bool,
}

#[derive(Clone, Copy)]
pub struct Figure {
    pub value: f64,
    pub low: f64,
    pub high: f64,
    pub differs: bool,
}

/// Fits all figures, or else one fewer from the end, until each that is fitted is known well.
/// The others stay at `present`. `may_fit_all` is given the spread of the residuals.
pub fn supported<const N: usize>(
    problem: &Problem<N>,
    present: Vector<N>,
    start: Vector<N>,
    scales: [Scale; N],
    may_fit_all: impl Fn(f64) -> bool,
) -> [Option<Figure>; N] {
    // A last figure that comes out below 0 fits best at 0.
    let last = N - 1;
    let whole_fit = if scales[last].is_guess { problem.fit(start, N) } else { None };
    let nil = whole_fit.filter(|fit| fit.figures[last] < 0.0);
    let held: Vector<N> = std::array::from_fn(|at| if at == last && nil.is_some() { 0.0 } else { present[at] });
    let good_fit = |free: usize| {
        let fit = problem.fit(std::array::from_fn(|at| if at < free { start[at] } else { held[at] }), free)?;
        let has_weight =
            fit.inliers >= FEWEST_INLIERS && fit.inliers as f64 >= LEAST_INLYING_SHARE * problem.slopes.len() as f64;
        let is_known = |at: usize| fit.reaches[at] <= scales[at].widest && fit.figures[at] >= -scales[at].least_change;
        (has_weight && (0..free).all(is_known) && (free == 1 || may_fit_all(fit.spread))).then_some((fit, free))
    };
    let Some((fit, free)) = (1..=N).rev().find_map(good_fit) else { return [None; N] };
    std::array::from_fn(|at| {
        let nil = nil.as_ref().filter(|_| at == last && at >= free);
        let (value, reach) = (fit.figures[at].max(0.0), nil.unwrap_or(&fit).reaches[at]);
        let differs = (value - present[at]).abs() > reach.max(scales[at].least_change);
        (at < free || nil.is_some()).then_some(Figure {
            value,
            low: (value - reach).max(0.0),
            high: value + reach,
            differs,
        })
    })
}

/// What history says of one key, and the edits that would adopt it.
pub struct Support {
    pub proposal: Proposal,
    pub edits: Vec<Edit>,
}

impl Support {
    pub fn new(key: &str, present: f64, figure: Option<Figure>, observations: usize) -> Self {
        let standing = match figure {
            None => Standing::Unknown,
            Some(figure) if figure.differs => Standing::Proposed,
            Some(_) => Standing::Confirmed,
        };
        let proposal = Proposal {
            key: key.into(),
            standing,
            present: json!(three_digits(present)),
            supported: json!(figure.map(|figure| three_digits(figure.value))),
            low: figure.map(|figure| three_digits(figure.low)),
            high: figure.map(|figure| three_digits(figure.high)),
            observations,
            withheld: None,
        };
        Self { proposal, edits: Vec::new() }
    }

    pub fn proposed(&self) -> Option<f64> {
        self.proposal.supported.as_f64().filter(|_| self.proposal.standing == Standing::Proposed)
    }

    /// For a figure that one edit adopts, under that edit's key.
    pub fn of_edit(edit: impl Fn(f64) -> Edit, present: f64, figure: Option<Figure>, observations: usize) -> Self {
        let support = Self::new(&edit(present).key(), present, figure, observations);
        Self { edits: support.proposed().map(edit).into_iter().collect(), ..support }
    }
}
