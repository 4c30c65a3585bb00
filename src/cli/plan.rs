//! `carhaul plan`.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use clap::Args;
use serde_json::{Value, json};

use super::arguments::keyword;
use super::console::Console;
use crate::api::{Error, ErrorKind};
use crate::exact::{self, Highs, Solved};
use crate::input::scenario::Override;
use crate::input::{InputError, plain_words, plan_to_json, read_day};
use crate::kpi::grouped;
use crate::model::{CarId, Day, Figures, Mix, Reason, check};
use crate::planner::{self, Algorithm, Effort, Outcome, PaperSettings, PlanOptions};
use crate::report::html::plan::PlanReport;
use crate::storage::write_sparing;

/// Plan one day: which cars go on which carrier, by which route
#[derive(Args)]
#[command(after_help = "Examples:
  carhaul plan day.json > plan.json
  carhaul plan day.json --mix separate --time-limit 5 --out plan.json --report loads.html
  carhaul plan day.json --algorithm ialns-paper --set cooling=0.995 --iterations 1000
  carhaul plan day.json --algorithm exact --time-limit 300")]
pub struct Plan {
    /// A day file (JSON)
    day: PathBuf,
    /// Write the plan here and print a summary [default: print the plan]
    #[arg(long, value_name = "PLAN.json")]
    out: Option<PathBuf>,
    /// joint or separate [default: the day's own, or joint]
    #[arg(long, value_parser = keyword::<Mix>)]
    mix: Option<Mix>,
    /// ialns, ialns-paper, lns, ls, initial, or exact (which needs HiGHS)
    #[arg(long, value_name = "NAME", default_value = "ialns", value_parser = method)]
    algorithm: Method,
    /// Also write a page with the map, a load sheet per trip and the cars left
    #[arg(long, value_name = "FILE.html")]
    report: Option<PathBuf>,
    /// Decides the search's random choices
    #[arg(long, value_name = "N", default_value_t = 1)]
    seed: u64,
    /// Stop after this many iterations on each thread; the plan is then reproducible
    #[arg(long, value_name = "N", conflicts_with = "time_limit")]
    iterations: Option<u64>,
    /// Stop after this long [default for exact: 60]
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    time_limit: Option<Duration>,
    /// Search on this many cores
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = clap::value_parser!(u16).range(1..=256))]
    threads: u16,
    /// Change a setting of the paper's algorithms, such as temperature=50
    #[arg(long = "set", value_name = "KEY=VALUE")]
    changes: Vec<Override>,
}

#[derive(Clone, Copy)]
enum Method {
    Heuristic(Algorithm),
    Exact,
}

fn method(name: &str) -> Result<Method, String> {
    let heuristic = || keyword(name).map_err(|why| if why.ends_with('?') { why } else { why + ", exact" });
    if name == "exact" { Ok(Method::Exact) } else { heuristic().map(Method::Heuristic) }
}

pub fn seconds(text: &str) -> Result<Duration, String> {
    let seconds = text.parse().ok().filter(|seconds| (0.0..=1e7).contains(seconds));
    seconds.map(Duration::from_secs_f64).ok_or_else(|| "give a number of seconds, such as 0.5 or 10".into())
}

pub fn read_day_with_mix(path: &Path, mix: Option<Mix>) -> Result<Day, InputError> {
    let day = read_day(path)?;
    let mix = mix.unwrap_or(day.mix());
    Ok(day.with_mix(mix))
}

/// Refuses an output that is the input under any name.
pub fn spare_input(input: &Path, output: Option<&Path>) -> Result<(), InputError> {
    match output.filter(|output| {
        output.canonicalize().is_ok_and(|output| input.canonicalize().is_ok_and(|input| input == output))
    }) {
        Some(output) => {
            Err(InputError::new(output.display(), "this is the day file itself; name another file to write"))
        }
        None => Ok(()),
    }
}

impl Plan {
    pub fn execute(self, console: &Console) -> Result<(), Error> {
        [&self.out, &self.report].into_iter().try_for_each(|output| spare_input(&self.day, output.as_deref()))?;
        let [report, out] = [&self.report, &self.out].map(|path| std::path::absolute(path.as_ref()?).ok());
        if report.is_some() && report == out {
            return Err(InputError::new("--report", "this is the plan's file too; name another").into());
        }
        let day = read_day_with_mix(&self.day, self.mix)?;
        let started = Instant::now();
        let (outcome, search) = self.search(&day)?;
        tracing::info!("{} iterations in {:.3} s", outcome.iterations, started.elapsed().as_secs_f64());
        let figures = check(&day, &outcome.plan)
            .map_err(|rule| Error::new(ErrorKind::Other, format!("carhaul has a bug: its own {rule}")))?;
        let (left, method) = (outcome.left(&day), in_words(&search));
        if let Some(page) = &self.report {
            let (plan, milestones, warnings) = (&outcome.plan, &outcome.milestones, required_left(&day, &left));
            let report = PlanReport {
                day: &day,
                plan,
                figures: &figures,
                left: &left,
                milestones,
                method: method.clone(),
                warnings,
            };
            console.warnings(&write_sparing(page, &report.render(), "content=\"carhaul")?);
        }
        let text = plan_to_json(&day, &outcome.plan, &figures, &left, search);
        match &self.out {
            Some(out) => {
                console.warnings(&write_sparing(out, &text, "\"figures\"")?);
                console.line(&method)?;
                console.table(&summary(&figures, &left), 1)?;
                console.line(&format!("The plan is in {}.", out.display()))?;
            }
            None => console.raw(&text)?,
        }
        console.warnings(&required_left(&day, &left));
        Ok(())
    }

    /// The outcome, and the plan file's keys on how it was found.
    fn search(&self, day: &Day) -> Result<(Outcome, Value), Error> {
        let (seed, iterations) = (self.seed, self.iterations.map(Effort::Iterations));
        let options = PlanOptions {
            seed,
            effort: iterations,
            threads: self.threads.into(),
            paper: self.paper_settings()?,
            ..PlanOptions::default()
        };
        let Method::Heuristic(algorithm) = self.algorithm else {
            let in_day = |error| InputError::new(self.day.display(), error);
            exact::check_fit(day).map_err(in_day)?;
            let limit = self.time_limit.unwrap_or(Duration::from_secs(60));
            let Solved { outcome, bound, proven } = exact::solve(day, &options, limit, &Highs::find()?)?;
            return Ok((outcome, json!({"algorithm": "exact", "seed": seed, "bound": bound, "proven": proven})));
        };
        let effort = iterations.or(self.time_limit.map(Effort::Time));
        let outcome = planner::plan(day, &PlanOptions { algorithm, effort, ..options });
        let search = json!({"algorithm": algorithm, "seed": seed, "iterations": outcome.iterations});
        Ok((outcome, search))
    }

    fn paper_settings(&self) -> Result<PaperSettings, InputError> {
        if !self.changes.is_empty()
            && !matches!(self.algorithm, Method::Heuristic(Algorithm::IalnsPaper | Algorithm::Lns | Algorithm::Ls))
        {
            return Err(InputError::new(
                "--set",
                "these settings belong to ialns-paper, lns and ls; choose one with --algorithm",
            ));
        }
        let value = |change: &Override| serde_json::from_str(&change.value).unwrap_or_else(|_| json!(change.value));
        let keys = self
            .changes
            .iter()
            .map(|change| (change.key.trim_start_matches("planner.paper.").to_owned(), value(change)));
        let settings: PaperSettings = serde_path_to_error::deserialize(serde_json::Value::Object(keys.collect()))
            .map_err(|error| {
                InputError::new(format!("--set {}", error.path()), plain_words(&error.inner().to_string()))
            })?;
        settings.faults().first().map_or(Ok(settings), |(key, why)| Err(InputError::new(format!("--set {key}"), why)))
    }
}

fn in_words(search: &Value) -> String {
    let extent = match search["bound"].as_f64() {
        Some(_) if search["proven"] == true => "proven optimal".into(),
        Some(bound) => format!("not proven; no plan exceeds {}", grouped(bound, 2)),
        None => format!("{} iterations", grouped(search["iterations"].as_f64().unwrap_or(0.0), 0)),
    };
    format!("Planned by {}, seed {}: {extent}", search["algorithm"].as_str().unwrap_or_default(), search["seed"])
}

fn summary(figures: &Figures, left: &[(CarId, Reason)]) -> Vec<Vec<String>> {
    let mut reasons: BTreeMap<Reason, usize> = BTreeMap::new();
    left.iter().for_each(|(_, reason)| *reasons.entry(*reason).or_default() += 1);
    let rows = [
        ("Objective".into(), grouped(figures.objective, 2)),
        ("Cost".into(), grouped(figures.cost, 2)),
        ("Distance (km)".into(), grouped(figures.km, 1)),
        ("Empty distance (km)".into(), grouped(figures.empty_km, 1)),
        ("Trips".into(), figures.trips.to_string()),
        ("Cars carried".into(), figures.carried.to_string()),
        ("Moves".into(), figures.moves.to_string()),
    ];
    let late = (figures.late > 0).then(|| ("Cars late".into(), figures.late.to_string()));
    let reasons =
        reasons.into_iter().map(|(reason, count)| (format!("Left: {}", reason.describe()), count.to_string()));
    rows.into_iter().chain(late).chain(reasons).map(|(label, value)| vec![label, value]).collect()
}

fn required_left(day: &Day, left: &[(CarId, Reason)]) -> Vec<String> {
    const NAMED: usize = 5;
    let required: Vec<_> = left.iter().filter(|(car, _)| day.car(*car).required).collect();
    let named = required
        .iter()
        .take(NAMED)
        .map(|(car, reason)| format!("The required car {:?} is left: {}.", day.car(*car).id, reason.describe()));
    let rest = required
        .len()
        .checked_sub(NAMED + 1)
        .map(|more| format!("So are {} more required cars; the plan lists them.", more + 1));
    named.chain(rest).collect()
}
