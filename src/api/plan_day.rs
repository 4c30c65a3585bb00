//! One day to its plan file and its page.

use std::str::FromStr;
use std::time::{Duration, Instant};

use serde_json::{Value, json};

use super::hindsight::refuse_two_limits;
use super::study_options::check_count;
use super::{Error, ErrorKind, Monitor};
use crate::exact::{self, Highs, Solved};
use crate::input::{InputError, keyword, limits, plain_words, plan_to_json};
use crate::model::{CarId, Day, Figures, Reason, check};
use crate::planner::{self, Algorithm, Effort, Outcome, PaperSettings, PlanOptions};
use crate::report::html::plan::PlanReport;
use crate::sim::SimulationError;
use crate::words::grouped;

const USUAL_SOLVER_TIME: Duration = Duration::from_secs(60);

/// How [`plan_day`] finds a plan. It parses from the names that `--algorithm` takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum PlanMethod {
    /// One of carhaul's own searches.
    Heuristic(Algorithm),
    /// The integer program, which needs HiGHS.
    Exact,
}

impl FromStr for PlanMethod {
    /// What is wrong with the name, and the mend.
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        let heuristic = || keyword(name).map_err(|why| if why.ends_with('?') { why } else { why + ", exact" });
        if name == "exact" { Ok(Self::Exact) } else { heuristic().map(Self::Heuristic) }
    }
}

/// Settings for [`plan_day`]. Each is the option of `carhaul plan` of that name, and None is its default.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct DayOptions {
    /// How to find the plan.
    pub algorithm: Option<PlanMethod>,
    /// Decides the search's random choices.
    pub seed: Option<u64>,
    /// Stops after this many on each thread. The plan is then reproducible.
    pub iterations: Option<u64>,
    /// Stops after this long.
    pub time_limit: Option<Duration>,
    /// The cores to search on.
    pub threads: Option<usize>,
    /// Keys and values of the paper's algorithms, such as `temperature` and `50`.
    pub set: Vec<(String, String)>,
}

/// A checked plan, with the day that it is for.
#[derive(Debug)]
pub struct PlannedDay {
    day: Day,
    outcome: Outcome,
    pub(crate) figures: Figures,
    pub(crate) left: Vec<(CarId, Reason)>,
    /// The plan file's keys on how it was found.
    search: Value,
}

/// Does what `carhaul plan` does. Beyond [`plan`](crate::plan), it can be stopped, can use HiGHS, and gives the files.
pub fn plan_day(day: Day, options: &DayOptions, monitor: &Monitor) -> Result<PlannedDay, Error> {
    refuse_two_limits(options.iterations, options.time_limit)?;
    check_count("threads", options.threads, 1..=limits::THREADS)?;
    let started = Instant::now();
    let found = options.search(&day, monitor);
    if monitor.is_stopped() {
        return Err(SimulationError::Interrupted.into());
    }
    let (outcome, search) = found?;
    tracing::info!("{} iterations in {:.3} s", outcome.iterations, started.elapsed().as_secs_f64());
    let figures = check(&day, &outcome.plan)
        .map_err(|rule| Error::new(ErrorKind::Other, format!("carhaul has a bug: its own {rule}")))?;
    Ok(PlannedDay { left: outcome.left(&day), day, outcome, figures, search })
}

impl DayOptions {
    fn method(&self) -> PlanMethod {
        self.algorithm.unwrap_or(PlanMethod::Heuristic(Algorithm::default()))
    }

    /// The outcome, and the plan file's keys on how it was found.
    fn search(&self, day: &Day, monitor: &Monitor) -> Result<(Outcome, Value), Error> {
        let usual = PlanOptions::default();
        let (seed, iterations) = (self.seed.unwrap_or(usual.seed), self.iterations.map(Effort::Iterations));
        let options = PlanOptions {
            seed,
            effort: iterations,
            threads: self.threads.unwrap_or(usual.threads),
            paper: self.paper_settings()?,
            halt: monitor.halt.clone(),
            ..usual
        };
        let PlanMethod::Heuristic(algorithm) = self.method() else {
            exact::check_fit(day)?;
            let limit = self.time_limit.unwrap_or(USUAL_SOLVER_TIME);
            let Solved { outcome, bound, proven } = exact::solve(day, &options, limit, &Highs::find()?)?;
            return Ok((outcome, json!({"algorithm": "exact", "seed": seed, "bound": bound, "proven": proven})));
        };
        let effort = iterations.or(self.time_limit.map(Effort::Time));
        let outcome = planner::plan(day, &PlanOptions { algorithm, effort, ..options });
        let search = json!({"algorithm": algorithm, "seed": seed, "iterations": outcome.iterations});
        Ok((outcome, search))
    }

    fn paper_settings(&self) -> Result<PaperSettings, InputError> {
        let is_of_the_paper =
            matches!(self.method(), PlanMethod::Heuristic(Algorithm::IalnsPaper | Algorithm::Lns | Algorithm::Ls));
        if !self.set.is_empty() && !is_of_the_paper {
            let mend = "these settings belong to ialns-paper, lns and ls; choose one with --algorithm";
            return Err(InputError::new("--set", mend));
        }
        let parsed = |value: &str| serde_json::from_str(value).unwrap_or_else(|_| json!(value));
        let keys = self.set.iter().map(|(key, value)| (key.trim_start_matches("planner.paper.").into(), parsed(value)));
        let settings: PaperSettings =
            serde_path_to_error::deserialize(Value::Object(keys.collect())).map_err(|error| {
                InputError::new(format!("--set {}", error.path()), plain_words(&error.inner().to_string()))
            })?;
        settings.faults().first().map_or(Ok(settings), |(key, why)| Err(InputError::new(format!("--set {key}"), why)))
    }
}

impl PlannedDay {
    /// The text of the plan file.
    pub fn to_json(&self) -> String {
        plan_to_json(&self.day, &self.outcome.plan, &self.figures, &self.left, self.search.clone())
    }

    /// A page with the map, a load sheet for each trip, and the cars that are left.
    pub fn html(&self) -> String {
        let report = PlanReport {
            day: &self.day,
            plan: &self.outcome.plan,
            figures: &self.figures,
            left: &self.left,
            milestones: &self.outcome.milestones,
            method: self.method(),
            warnings: self.warnings(),
        };
        report.render()
    }

    /// Of the required cars that are left.
    pub fn warnings(&self) -> Vec<String> {
        const NAMED: usize = 5;
        let required: Vec<_> = self.left.iter().filter(|(car, _)| self.day.car(*car).required).collect();
        let named = required.iter().take(NAMED).map(|(car, reason)| {
            format!("The required car {:?} is left: {}.", self.day.car(*car).id, reason.describe())
        });
        let rest = required
            .len()
            .checked_sub(NAMED + 1)
            .map(|more| format!("So are {} more required cars; the plan lists them.", more + 1));
        named.chain(rest).collect()
    }

    /// How it was found, in words.
    pub(crate) fn method(&self) -> String {
        let search = &self.search;
        let extent = match search["bound"].as_f64() {
            Some(_) if search["proven"] == true => "proven optimal".into(),
            Some(bound) => format!("not proven; no plan exceeds {}", grouped(bound, 2)),
            None => format!("{} iterations", grouped(search["iterations"].as_f64().unwrap_or(0.0), 0)),
        };
        format!("Planned by {}, seed {}: {extent}", search["algorithm"].as_str().unwrap_or_default(), search["seed"])
    }
}
