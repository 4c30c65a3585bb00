//! What the studies have in common.

use std::path::PathBuf;
use std::time::Duration;

use clap::Args;

use super::arguments::ScenarioArguments;
use super::console::Console;
use super::plan::seconds;
use super::progress::watched;
use crate::api::{self, Error, Question, StudyOptions};
use crate::input::limits;

#[derive(Args)]
pub struct StudyArguments {
    #[command(flatten)]
    scenario: ScenarioArguments,
    /// Runs of each case, each with its own cars [default: 10, or 5 for sweep, brief, quote, --equal-service and --sensitivity]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..=limits::REPLICATIONS as i64))]
    replications: Option<u32>,
    /// Add replications until the interval on cost per car is this tight, such as 1%
    #[arg(long, value_name = "PERCENT", value_parser = precision)]
    precision: Option<f64>,
    /// The most replications that --precision may ask for [default: 100]
    #[arg(long, value_name = "N", requires = "precision", value_parser = clap::value_parser!(u32).range(2..=limits::REPLICATIONS as i64))]
    max_replications: Option<u32>,
    /// Runs side by side [default: the number of cores, or 256 on a cluster]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=limits::JOBS as i64))]
    jobs: Option<u16>,
    /// Run on Dask: a scheduler's address, or local:N for N workers here
    #[arg(long, value_name = "ADDRESS")]
    cluster: Option<String>,
    /// Report the best answer so far after this long, marked as unfinished
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    time_limit: Option<Duration>,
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
        .filter(|&share| share < limits::PRECISION)
        .ok_or_else(|| "write a percentage below 50%, such as 1% or 0.5%".into())
}

impl StudyArguments {
    pub fn ask(self, command: &str, question: &Question, console: &Console) -> Result<(), Error> {
        let out = self.out.unwrap_or_else(|| self.scenario.default_folder(&format!("-{command}")));
        let options = StudyOptions {
            out: Some(out.clone()),
            replications: self.replications.map(|count| count as usize),
            precision: self.precision,
            max_replications: self.max_replications.map(|count| count as usize),
            jobs: self.jobs.map(usize::from),
            cluster: self.cluster,
            time_limit: self.time_limit,
            is_provisional: false,
        };
        let report = watched(console, |monitor| api::study(&self.scenario.source(), question, &options, monitor))?;
        console.report(&report, &out)
    }
}
