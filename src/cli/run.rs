//! `carhaul run`.

use std::ops::ControlFlow;
use std::path::PathBuf;

use chrono::NaiveDateTime;
use clap::Args;

use super::arguments::ScenarioArguments;
use super::console::Console;
use super::interrupt;
use crate::api::Error;
use crate::input::{Files, day_to_json};
use crate::model::{Day, Plan};
use crate::report;
use crate::sim::drivers::rules::DriverRules;
use crate::sim::{self, BuiltInPlanner, DispatchPolicy, Outlook, Scenario, SimulationError};
use crate::storage::{Folder, OutputError};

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

/// Plans as the scenario says, and keeps each day if it has a folder for them.
struct Recorder<'f> {
    planner: BuiltInPlanner,
    folder: Option<&'f mut Folder>,
    failure: &'f std::cell::OnceCell<OutputError>,
}

impl DispatchPolicy for Recorder<'_> {
    fn dispatch(&mut self, day: &Day, now: NaiveDateTime) -> Plan {
        self.planner.dispatch(day, now)
    }

    fn dispatch_with_outlook(&mut self, day: &Day, outlook: &Outlook) -> Plan {
        self.planner.dispatch_showing(day, outlook, |day| {
            let (Some(folder), now) = (&mut self.folder, outlook.now()) else { return };
            let named = Day { name: format!("{}, {}", day.name, now.format("%Y-%m-%d %H:%M")), ..day.clone() };
            let stamp =
                now.format(if chrono::Timelike::second(&now) == 0 { "%Y-%m-%dT%H%M" } else { "%Y-%m-%dT%H%M%S" });
            if let Err(error) = folder.write(&format!("days/{stamp}.json"), day_to_json(&named).as_bytes()) {
                _ = self.failure.set(error);
            }
        })
    }
}

/// The names of the tables that a run writes.
pub fn tables_of(scenario: &Scenario) -> Vec<&'static str> {
    ["cars", "trips", "legs", "days", "sites", "lanes", "depots"]
        .into_iter()
        .chain(scenario.keeps_duties.then_some("duties"))
        .collect()
}

impl Run {
    pub fn execute(self, console: &Console) -> Result<(), Error> {
        let mut loaded = self.scenario.load(&mut Files::default())?;
        loaded.scenario.keeps_duties = self.duties || loaded.scenario.operations.driver_rules != DriverRules::Simple;
        let (scenario, out) = (&loaded.scenario, self.out.unwrap_or_else(|| self.scenario.default_folder("")));
        let _listener = interrupt::listen(1)?;
        let mut folder = Folder::open_to_replace(&out, &report::expected_files(&tables_of(scenario), &loaded))?;

        let bar = console.progress(scenario.total_days(), "days").with_message("Simulating");
        let failure = std::cell::OnceCell::new();
        let mut policy = Recorder {
            planner: BuiltInPlanner::new(scenario),
            folder: self.save_days.then_some(&mut folder),
            failure: &failure,
        };
        let records = sim::run(scenario, &mut policy, &mut |done| {
            bar.set_position(done as u64);
            if interrupt::is_requested() || failure.get().is_some() {
                ControlFlow::Break(())
            } else {
                ControlFlow::Continue(())
            }
        });
        failure.into_inner().map_or(Ok(()), Err)?;
        bar.set_message("Writing");
        let results = report::run_results(scenario, &records?);
        report::write_scenario(&mut folder, "", &loaded)?;
        report::write_results(&mut folder, "", &results)?;
        if interrupt::is_requested() {
            return Err(SimulationError::Interrupted.into());
        }
        let notices = folder.replace_results()?;
        drop(bar);

        console.line(&format!("{}, seed {}", scenario.name, scenario.seed))?;
        console.results(&results, notices, &out)
    }
}
