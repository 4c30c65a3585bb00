//! Every algorithm on every instance of the paper's Tables 3, 4 and 5.

use std::time::{Duration, Instant};

use polars::prelude::DataFrame;

use super::instances::{Size, WEIGHTS, generate};
use crate::exact::{self, ExactError, Highs};
use crate::kpi::frames::Builder;
use crate::model::{Day, Plan, Weights, check};
use crate::planner::{self, Algorithm, Milestone, PlanOptions};
use crate::report::keyword;

pub const ALGORITHMS: [Algorithm; 5] =
    [Algorithm::Initial, Algorithm::Ls, Algorithm::Lns, Algorithm::IalnsPaper, Algorithm::Ialns];
/// Table 5's weights on travel and on value.
pub const SENSITIVITY: [(f64, f64); 4] = [(0.8, 0.1), (0.7, 0.2), (0.6, 0.3), (0.5, 0.4)];

#[derive(Clone, Copy)]
pub struct Design {
    pub instances: u64,
    /// The large instances that are also solved under the other weights.
    pub reweighted: u64,
    pub solver_time: Duration,
}

#[derive(Clone, Copy)]
pub struct Instance {
    pub size: Size,
    pub seed: u64,
    pub weights: Weights,
}

#[derive(Clone)]
pub struct Attempt {
    pub objective: f64,
    pub seconds: f64,
    pub milestones: Vec<Milestone>,
}

pub struct Trial {
    pub instance: Instance,
    /// In the order of [`ALGORITHMS`].
    heuristics: Vec<Attempt>,
    pub exact: Attempt,
    pub bound: f64,
    pub proven: bool,
}

impl Trial {
    pub fn by(&self, algorithm: Algorithm) -> &Attempt {
        &self.heuristics[ALGORITHMS.iter().position(|&other| other == algorithm).unwrap_or(0)]
    }
}

impl Design {
    pub fn instances(&self) -> Vec<Instance> {
        let plain = Size::ALL
            .into_iter()
            .flat_map(|size| (1..=self.instances).map(move |seed| Instance { size, seed, weights: WEIGHTS }));
        let others = SENSITIVITY
            .into_iter()
            .map(|(travel, value)| Weights { travel, value, ..WEIGHTS })
            .filter(|&weights| weights != WEIGHTS);
        let reweighted = others
            .flat_map(|weights| (1..=self.reweighted).map(move |seed| Instance { size: Size::Large, seed, weights }));
        plain.chain(reweighted).collect()
    }

    pub fn run(&self, instance: Instance, solver: &Highs) -> Result<Trial, ExactError> {
        let day = Day { weights: instance.weights, ..generate(instance.size, instance.size.counts(), instance.seed) };
        let attempt = |plan: &Plan, milestones: &[Milestone], started: Instant| Attempt {
            seconds: started.elapsed().as_secs_f64(),
            objective: check(&day, plan).map_or(f64::NAN, |figures| figures.objective),
            milestones: milestones.to_vec(),
        };
        let heuristics = ALGORITHMS.map(|algorithm| {
            let (started, outcome) =
                (Instant::now(), planner::plan(&day, &PlanOptions::default().algorithm(algorithm)));
            attempt(&outcome.plan, &outcome.milestones, started)
        });
        // Another seed, so that the default planner is not measured against its own plan.
        let (started, solved) =
            (Instant::now(), exact::solve(&day, &PlanOptions::default().seed(2), self.solver_time, solver)?);
        let exact = attempt(&solved.outcome.plan, &[], started);
        Ok(Trial { instance, heuristics: heuristics.into(), exact, bound: solved.bound, proven: solved.proven })
    }
}

/// A row per instance and algorithm.
pub fn trials_table(trials: &[Trial]) -> DataFrame {
    struct Row<'t> {
        trial: &'t Trial,
        algorithm: String,
        attempt: &'t Attempt,
    }
    let mut rows = Vec::new();
    for trial in trials {
        rows.extend(ALGORITHMS.map(|one| Row { trial, algorithm: keyword(one), attempt: trial.by(one) }));
        rows.push(Row { trial, algorithm: "exact".into(), attempt: &trial.exact });
    }
    Builder::new(&rows)
        .text("size", |row| row.trial.instance.size.name())
        .whole("seed", |row| row.trial.instance.seed as usize)
        .number("travel_weight", |row| row.trial.instance.weights.travel)
        .number("value_weight", |row| row.trial.instance.weights.value)
        .text("algorithm", |row| &row.algorithm)
        .number("objective", |row| row.attempt.objective)
        .number("seconds", |row| row.attempt.seconds)
        .number("bound", |row| row.trial.bound)
        .flag("proven", |row| row.trial.proven)
        .finish()
}
