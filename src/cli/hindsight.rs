//! `carhaul hindsight`.

use std::ops::ControlFlow;
use std::path::PathBuf;
use std::time::Duration;

use clap::Args;

use super::arguments::ScenarioArguments;
use super::console::Console;
use super::interrupt;
use super::plan::seconds;
use super::run::tables_of;
use crate::api::Error;
use crate::input::Files;
use crate::report;
use crate::sim::drivers::rules::DriverRules;
use crate::sim::hindsight::{self, Budget, Stage};
use crate::storage::Folder;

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
    /// How long to search. The two simulated runs come on top
    #[arg(long, value_name = "SECONDS", value_parser = seconds, default_value = "240")]
    time_limit: Duration,
    /// Search for this many iterations in place of a time, which gives the same plan each time
    #[arg(long, value_name = "N", conflicts_with = "time_limit")]
    iterations: Option<u64>,
}

impl Hindsight {
    pub fn execute(self, console: &Console) -> Result<(), Error> {
        let mut loaded = self.scenario.load(&mut Files::default())?;
        loaded.scenario.keeps_duties = loaded.scenario.operations.driver_rules != DriverRules::Simple;
        let (scenario, out) =
            (&loaded.scenario, self.out.unwrap_or_else(|| self.scenario.default_folder("-hindsight")));
        let _listener = interrupt::listen(1)?;
        let mut folder = Folder::open_to_replace(&out, &report::expected_files(&tables_of(scenario), &loaded))?;

        let budget = self.iterations.map_or(Budget::Time(self.time_limit), Budget::Iterations);
        let (mut bar, mut shown) = (console.progress(100, "per cent"), None);
        let hindsight = hindsight::compare(scenario, budget, &mut |stage, done| {
            if shown.replace(stage) != Some(stage) {
                bar.finish_and_clear();
                bar = console.progress(100, "per cent").with_message(match stage {
                    Stage::Dispatching => "Running the scenario (1 of 3)",
                    Stage::Searching => "Planning in hindsight (2 of 3)",
                    Stage::Playing => "Running that plan (3 of 3)",
                });
            }
            bar.set_position((100.0 * done) as u64);
            if interrupt::is_requested() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        })?;
        bar.set_message("Writing");
        let results = report::hindsight_results(scenario, &hindsight);
        report::write_scenario(&mut folder, "", &loaded)?;
        report::write_results(&mut folder, "", &results)?;
        let notices = folder.replace_results()?;
        drop(bar);

        console.line(&format!("{}, seed {}", scenario.name, scenario.seed))?;
        console.results(&results, notices, &out)
    }
}
