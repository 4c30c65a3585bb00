//! `carhaul hindsight`.

use std::path::PathBuf;
use std::time::Duration;

use clap::Args;

use super::arguments::ScenarioArguments;
use super::console::Console;
use super::plan::seconds;
use super::progress::watched;
use crate::api::{self, Error, HindsightOptions};

/// Plan the whole horizon knowing every car, and see how far the scenario's dispatch lies above that
#[derive(Args)]
#[command(after_help = "Examples:
  carhaul hindsight scenarios/replay --time-limit 20
  carhaul hindsight my-study --set policy.dispatch=urgency")]
pub struct Hindsight {
    #[command(flatten)]
    scenario: ScenarioArguments,
    /// The folder for the results [default: output/NAME-hindsight]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    /// How long to search. The two simulated runs come on top [default: 240]
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    time_limit: Option<Duration>,
    /// Search for this many iterations in place of a time, which gives the same plan each time
    #[arg(long, value_name = "N", conflicts_with = "time_limit")]
    iterations: Option<u64>,
}

impl Hindsight {
    pub fn execute(self, console: &Console) -> Result<(), Error> {
        let out = self.out.unwrap_or_else(|| self.scenario.default_folder("-hindsight"));
        let options =
            HindsightOptions { out: Some(out.clone()), time_limit: self.time_limit, iterations: self.iterations };
        let report = watched(console, |monitor| api::hindsight(&self.scenario.source(), &options, monitor))?;
        console.report(&report, &out)
    }
}
