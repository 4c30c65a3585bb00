//! `carhaul run`.

use std::path::PathBuf;

use clap::Args;

use super::arguments::ScenarioArguments;
use super::console::Console;
use super::progress::watched;
use crate::api::{self, Error, RunOptions};

/// Simulate a scenario once and report its KPIs
#[derive(Args)]
#[command(after_help = "Examples:
  carhaul run scenarios/central-china
  carhaul run my.toml --set policy.mix=separate --set fleet.eight.count=90 --out output/separate")]
pub struct Run {
    #[command(flatten)]
    scenario: ScenarioArguments,
    /// The folder for the results [default: output/NAME]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    /// Keep each dispatch's day file under days/, for `carhaul plan`
    #[arg(long)]
    save_days: bool,
    /// Write the table duties, with what each driver does when, even under the simple rules
    #[arg(long)]
    duties: bool,
}

impl Run {
    pub fn execute(self, console: &Console) -> Result<(), Error> {
        let out = self.out.unwrap_or_else(|| self.scenario.default_folder(""));
        let options = RunOptions { out: Some(out.clone()), duties: self.duties, save_days: self.save_days };
        let report = watched(console, |monitor| api::run(&self.scenario.source(), &options, monitor))?;
        console.report(&report, &out)
    }
}
