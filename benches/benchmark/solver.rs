//! Has a program plan a day, and prices the plan with carhaul's checker.

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::Command;

use serde_json::Value;

use crate::days::file::DayFile;
use crate::outcome::Outcome;
use crate::process::{CARHAUL, measure};

/// A command that prints a plan for the day file that is added to its arguments.
pub struct Solver {
    program: PathBuf,
    arguments: Vec<String>,
}

pub struct Trial {
    pub objective: f64,
    /// Whether the solver states that no plan is better.
    pub is_proven: bool,
    pub megabytes: f64,
}

#[derive(Clone, Copy)]
pub enum Peer {
    PyVrp,
    OrTools,
}

impl Peer {
    pub const ALL: [Self; 2] = [Self::PyVrp, Self::OrTools];

    pub fn name(self) -> &'static str {
        match self {
            Self::PyVrp => "PyVRP",
            Self::OrTools => "OR-Tools",
        }
    }

    fn driver(self) -> &'static str {
        match self {
            Self::PyVrp => concat!(env!("CARGO_MANIFEST_DIR"), "/benches/peers/with_pyvrp.py"),
            Self::OrTools => concat!(env!("CARGO_MANIFEST_DIR"), "/benches/peers/with_ortools.py"),
        }
    }
}

impl Solver {
    pub fn planner(seconds: f64, seed: u64) -> Self {
        Self::new(CARHAUL, &["-q", "plan", "--time-limit", &seconds.to_string(), "--seed", &seed.to_string()])
    }

    pub fn planner_by_iterations(iterations: u64, seed: u64) -> Self {
        Self::new(CARHAUL, &["-q", "plan", "--iterations", &iterations.to_string(), "--seed", &seed.to_string()])
    }

    pub fn exact(seconds: f64) -> Self {
        Self::new(CARHAUL, &["-q", "plan", "--algorithm", "exact", "--time-limit", &seconds.to_string()])
    }

    pub fn peer(peer: Peer, python: &Path, seconds: f64, seed: u64) -> Self {
        Self::new(python, &[peer.driver(), "--seconds", &seconds.to_string(), "--seed", &seed.to_string()])
    }

    /// The mean objective of the solvers, which are one program with several seeds.
    pub fn mean_objective(solvers: &[Self], day: &DayFile) -> Outcome<f64> {
        let objectives = solvers.iter().map(|solver| Ok(solver.solve(day)?.objective));
        Ok(objectives.sum::<Outcome<f64>>()? / solvers.len() as f64)
    }

    /// The same arguments for another program.
    pub fn run_by(self, program: &Path) -> Self {
        Self { program: program.into(), ..self }
    }

    fn new(program: impl Into<PathBuf>, arguments: &[&str]) -> Self {
        Self { program: program.into(), arguments: arguments.iter().map(|&word| word.into()).collect() }
    }

    /// A plan that breaks a rule or leaves a required car is an error, as its objective would not compare.
    pub fn solve(&self, day: &DayFile) -> Outcome<Trial> {
        let folder = tempfile::tempdir()?;
        let day_path = folder.path().join(format!("{}.json", day.name));
        let plan_path = folder.path().join("plan.json");
        fs::write(&day_path, day.to_json())?;
        let mut command = Command::new(&self.program);
        let usage = measure(command.args(&self.arguments).arg(&day_path).stdout(File::create(&plan_path)?))?;

        let problem = carhaul::read_day(&day_path)?;
        let plan = carhaul::read_plan(&plan_path, &problem).map_err(|error| format!("{command:?}: {error}"))?;
        let figures = carhaul::check(&problem, &plan).map_err(|rule| format!("{command:?}: {rule}"))?;
        if figures.required_left > 0 {
            return Err(format!("{command:?}: the plan leaves {} required cars", figures.required_left).into());
        }
        let plan_file: Value = serde_json::from_slice(&fs::read(&plan_path)?)?;
        Ok(Trial { objective: figures.objective, is_proven: plan_file["proven"] == true, megabytes: usage.megabytes })
    }
}
