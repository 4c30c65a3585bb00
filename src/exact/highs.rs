//! Has an installed HiGHS solve a program: its own command, or failing that its Python package.

use std::collections::HashMap;
use std::ffi::OsString;
use std::fs::{self, File};
use std::path::Path;
use std::process::{Command, Stdio};
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use super::error::ExactError;
use super::formats::Format;
use super::program::Program;
use crate::planner::PlanOptions;
use crate::python::{self, Package, PythonError};

const HIGHSPY: Package = Package { module: "highspy", requirement: "highspy" };

/// Does what the command does with the same files.
const THROUGH_PYTHON: &str = "import highspy; h = highspy.Highs(); h.readOptions('options'); h.readModel('model.mps'); \
                              h.readSolution('start', 0); h.run(); h.writeSolution('solution', 0)";
const COMMAND_ARGUMENTS: [&str; 8] = [
    "--model_file",
    "model.mps",
    "--options_file",
    "options",
    "--read_solution_file",
    "start",
    "--solution_file",
    "solution",
];

pub struct Highs {
    program: OsString,
    arguments: &'static [&'static str],
}

#[derive(Default)]
pub struct Answer {
    pub values: Option<Vec<f64>>,
    pub bound: Option<f64>,
    pub is_optimal: bool,
}

/// What one run of the solver leaves behind.
struct Output {
    has_finished: bool,
    log: String,
    solution: String,
}

impl Highs {
    pub fn find() -> Result<Self, ExactError> {
        let version = Command::new("highs").arg("--version").stdin(Stdio::null()).output();
        if version.is_ok_and(|output| output.status.success()) {
            return Ok(Self { program: "highs".into(), arguments: &COMMAND_ARGUMENTS });
        }
        match python::with_package(&HIGHSPY, &std::env::temp_dir()) {
            Ok(program) => Ok(Self { program, arguments: &["-c", THROUGH_PYTHON] }),
            Err(error @ PythonError::WronglyNamed { .. }) => Err(ExactError::Python(error)),
            Err(error) => Err(ExactError::NoSolver(error)),
        }
    }

    pub(super) fn solve(
        &self,
        program: &Program,
        start: &[f64],
        deadline: Instant,
        options: &PlanOptions,
    ) -> Result<Answer, ExactError> {
        let output = self.run(program, start, deadline, options);
        let Output { has_finished, log, solution } = output.map_err(|error| ExactError::Solver(error.to_string()))?;
        let status = solution.lines().nth(1).unwrap_or_default();
        // A very short limit runs out while the model is being read, which HiGHS reports as a failure.
        if log.contains("Parser reached timeout") {
            return Ok(Answer::default());
        }
        if has_finished && !["Optimal", "Time limit reached"].contains(&status) {
            let last = log.lines().rfind(|line| !line.trim().is_empty()).unwrap_or_default();
            return Err(ExactError::Solver(if status.is_empty() {
                last.into()
            } else {
                format!("it reports: {status}")
            }));
        }
        let values = values_in(&solution, program);
        let logged = log.lines().find_map(|line| line.trim().strip_prefix("Dual bound")?.trim().parse::<f64>().ok());
        // The MPS file has the objective negated.
        let logged = logged.map(|bound| -bound);
        let objective = |values: &Vec<f64>| {
            program.variables.iter().zip(values).map(|(variable, value)| variable.gain * value).sum()
        };
        let is_optimal = status == "Optimal";
        let bound = if is_optimal { values.as_ref().map(objective) } else { logged.filter(|bound| bound.is_finite()) };
        Ok(Answer { values, bound, is_optimal })
    }

    fn run(
        &self,
        program: &Program,
        start: &[f64],
        deadline: Instant,
        options: &PlanOptions,
    ) -> std::io::Result<Output> {
        let folder = tempfile::tempdir()?;
        let began = Instant::now();
        fs::write(folder.path().join("model.mps"), Format::Mps.write(program))?;
        fs::write(folder.path().join("start"), solution_text(program, start))?;
        // HiGHS takes about as long to read the files as they took to write, and does not count that.
        let seconds = deadline.saturating_duration_since(Instant::now() + began.elapsed()).as_secs_f64().max(0.01);
        let settings = format!("time_limit = {seconds:.3}\nmip_rel_gap = 0\nthreads = {}\n", options.threads);
        fs::write(folder.path().join("options"), settings)?;
        let has_finished = self.run_in(folder.path(), deadline, &options.halt)?;
        let read = |name: &str| fs::read_to_string(folder.path().join(name)).unwrap_or_default();
        Ok(Output { has_finished, log: read("log"), solution: read("solution") })
    }

    /// False if it had to be stopped: some of its steps do not look at the clock.
    fn run_in(&self, folder: &Path, deadline: Instant, halt: &AtomicBool) -> std::io::Result<bool> {
        const GRACE: Duration = Duration::from_millis(1500);
        let log = File::create(folder.join("log"))?;
        let mut command = Command::new(&self.program);
        let mut solver = command
            .args(self.arguments)
            .current_dir(folder)
            .stdin(Stdio::null())
            .stderr(log.try_clone()?)
            .stdout(log)
            .spawn()?;
        while solver.try_wait()?.is_none() {
            if Instant::now() > deadline + GRACE || halt.load(Ordering::Relaxed) {
                return solver.kill().and_then(|()| solver.wait()).map(|_| false);
            }
            std::thread::sleep(Duration::from_millis(5));
        }
        Ok(true)
    }
}

/// HiGHS's own format, with the variables in the order of the MPS file.
fn solution_text(program: &Program, values: &[f64]) -> String {
    let mut named: Vec<_> = program.variables.iter().zip(values).collect();
    named.sort_by_key(|(variable, _)| !variable.is_integer);
    let lines: String = named.iter().map(|(variable, value)| format!("{} {value}\n", variable.name)).collect();
    format!(
        "Model status\nUnknown\n\n# Primal solution values\nFeasible\nObjective 0\n# Columns {}\n{lines}",
        values.len()
    )
}

fn values_in(solution: &str, program: &Program) -> Option<Vec<f64>> {
    let lines =
        solution.lines().skip_while(|line| !line.starts_with("# Columns")).skip(1).take(program.variables.len());
    let named: HashMap<&str, &str> = lines.filter_map(|line| line.split_once(' ')).collect();
    program.variables.iter().map(|variable| named.get(variable.name.as_str())?.trim().parse().ok()).collect()
}
