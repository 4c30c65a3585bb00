//! What the studies have in common.

use std::num::NonZero;
use std::path::PathBuf;

use clap::Args;
use indicatif::ProgressBar;

use super::arguments::ScenarioArguments;
use super::console::Console;
use super::interrupt;
use crate::api::Error;
use crate::input::Files;
use crate::report::{self, Worded};
use crate::storage::Folder;
use crate::study::cluster::Cluster;
use crate::study::{Case, Replications, Runner, StudyError, Watcher};

/// Enough to keep a large cluster busy while results travel.
const JOBS_ON_A_CLUSTER: usize = 256;

#[derive(Args)]
pub struct StudyArguments {
    #[command(flatten)]
    pub scenario: ScenarioArguments,
    /// Runs of each case, each with its own cars [default: 10, or 5 for sweep, brief, --equal-service and --sensitivity]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..=100_000))]
    replications: Option<u32>,
    /// Add replications until the interval on cost per car is this tight, such as 1%
    #[arg(long, value_name = "PERCENT", value_parser = precision)]
    precision: Option<f64>,
    /// The most replications that --precision may ask for
    #[arg(long, value_name = "N", default_value_t = 100, requires = "precision", value_parser = clap::value_parser!(u32).range(2..=100_000))]
    max_replications: u32,
    /// Runs side by side [default: the number of cores, or 256 on a cluster]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=4096))]
    jobs: Option<u16>,
    /// Run on Dask: a scheduler's address, or local:N for N workers here
    #[arg(long, value_name = "ADDRESS")]
    cluster: Option<String>,
    /// The folder for the results, from which a stopped study resumes [default: output/NAME-COMMAND]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
}

/// A fraction above 0 and up to 1, written as such or as a percentage.
pub fn fraction(text: &str) -> Result<f64, String> {
    let (digits, whole) = text.trim().strip_suffix('%').map_or((text, 1.0), |digits| (digits, 100.0));
    let share =
        digits.trim().parse().ok().map(|number: f64| number / whole).filter(|&share| share > 0.0 && share <= 1.0);
    share.ok_or_else(|| "write a fraction such as 0.95, or a percentage such as 95%".into())
}

fn precision(text: &str) -> Result<f64, String> {
    fraction(text)
        .ok()
        .filter(|&share| share < 0.5)
        .ok_or_else(|| "write a percentage below 50%, such as 1% or 0.5%".into())
}

struct Bar(ProgressBar);

impl Watcher for Bar {
    fn progress(&self, done: usize, expected: usize) {
        self.0.set_length(expected as u64);
        self.0.set_position(done as u64);
    }

    fn is_stopped(&self) -> bool {
        interrupt::is_requested()
    }
}

/// The cluster's notices are shown as warnings above the bar.
fn connect(address: &str, console: &Console, bar: &ProgressBar) -> Result<Cluster, StudyError> {
    let (console, bar) = (console.clone(), bar.clone());
    Cluster::connect(address, &interrupt::is_requested, move |notice| bar.suspend(|| console.warnings(&[notice])))
}

/// A study that is ready to run.
pub struct Request<'r, O> {
    pub command: &'static str,
    pub case: &'r Case,
    /// The second scenario of a comparison, which is copied beside the results.
    pub against: Option<&'r Case>,
    pub run: &'r dyn Fn(&Runner) -> Result<O, StudyError>,
}

impl StudyArguments {
    pub fn case(&self) -> Case {
        Case::new(self.scenario.scenario.clone(), self.scenario.overrides())
    }

    pub fn replications(&self, by_default: usize) -> Replications {
        let most = self.max_replications as usize;
        let least = self.replications.map_or(by_default.min(most), |count| count as usize);
        Replications { least, precision: self.precision, most: most.max(least) }
    }

    pub fn conduct<O: Worded>(&self, request: Request<O>, console: &Console) -> Result<(), Error> {
        let mut files = Files::default();
        let mut load = |case: &Case| case.load(&mut files);
        let (loaded, other) = (load(request.case)?, request.against.map(load).transpose()?);
        loaded.readings.iter().for_each(|reading| tracing::info!("read {reading}"));
        let out = self.out.clone().unwrap_or_else(|| self.scenario.default_folder(&format!("-{}", request.command)));
        let mut folder = Folder::open_to_replace(&out, &report::expected_files(&["runs", "means"], &loaded))?;
        let outcome = self.run(&request, files, &folder, console)?;
        let loaded = outcome.studied().cloned().unwrap_or(loaded);
        let results = report::study_results(&loaded.scenario, other.as_ref().map(|other| &other.scenario), outcome);
        report::write_study(&mut folder, "", &loaded, other.as_ref(), &results)?;
        let notices = folder.replace_results()?;
        console.line(&format!("{}, {}", loaded.scenario.name, results.replications().unwrap_or_default()))?;
        console.results(&results, notices, &out)
    }

    fn run<O>(&self, request: &Request<O>, files: Files, folder: &Folder, console: &Console) -> Result<O, Error> {
        let cores = std::thread::available_parallelism().map_or(1, NonZero::get);
        let jobs = self.jobs.map_or(if self.cluster.is_some() { JOBS_ON_A_CLUSTER } else { cores }, usize::from);
        let runtime = interrupt::listen(jobs)?;
        let bar = console.progress(0, "runs");
        let cluster = self.cluster.as_ref().map(|address| connect(address, console, &bar)).transpose()?;
        bar.set_message("Simulating");
        let runner =
            Runner::new(runtime.handle().clone(), jobs, files, folder.store(), cluster, Box::new(Bar(bar.clone())));
        let outcome = (request.run)(&runner);
        bar.finish_and_clear();
        match runner.tally() {
            (simulated, 0) => tracing::info!("simulated {simulated} runs"),
            (simulated, resumed) => {
                console.remark(&format!("Took {resumed} finished runs from the store, and simulated {simulated}."))
            }
        }
        Ok(outcome?)
    }
}
