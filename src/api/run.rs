//! One run of a scenario, to its report.

use std::cell::OnceCell;
use std::ops::ControlFlow;
use std::path::PathBuf;

use chrono::{NaiveDateTime, Timelike};

use super::monitor::{Monitor, Progress};
use super::report::{Report, open_folder, recover_folder};
use super::{Error, ScenarioSource, given};
use crate::input::scenario::Loaded;
use crate::input::{InputError, day_to_json, memory};
use crate::model::{Day, Plan};
use crate::scenario::Scenario;
use crate::scenario::driver_rules::DriverRules;
use crate::sim::{BuiltInPlanner, DispatchPolicy, Outlook};
use crate::storage::{Folder, OutputError};
use crate::{report, sim};

/// Settings for [`run`] and [`run_with`].
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct RunOptions {
    /// A folder to save the results in. Without one, nothing is written.
    pub out: Option<PathBuf>,
    /// Whether to keep the table `duties` even under the simple rules for drivers.
    pub duties: bool,
    /// Whether to write each dispatch's day file under `days/` in `out`. Only [`run`] can.
    pub save_days: bool,
}

/// Does what `carhaul run` does.
pub fn run(source: &ScenarioSource, options: &RunOptions, monitor: &Monitor) -> Result<Report, Error> {
    if options.save_days && options.out.is_none() {
        return Err(InputError::new("save_days", "needs a folder to write to; give out as well").into());
    }
    let (loaded, mut folder) = prepare(source, options)?;
    let (scenario, failure) = (&loaded.scenario, OnceCell::new());
    let days = folder.as_mut().filter(|_| options.save_days);
    let mut policy = Recorder { planner: BuiltInPlanner::new(scenario), folder: days, failure: &failure };
    let records = sim::run(scenario, &mut policy, &mut |done| match failure.get() {
        Some(_) => ControlFlow::Break(()),
        None => monitor.pass(days_done(done, scenario)),
    });
    failure.into_inner().map_or(Ok(()), Err)?;
    let results = report::run_results(scenario, &records?);
    let given = given::files_of(&source.path, &loaded);
    Report::new(loaded, None, given, results)?.delivered(folder, monitor)
}

/// As [`run`], under a policy that is made for the scenario once that is read. The report gives the policy's name.
pub fn run_with<P: DispatchPolicy>(
    source: &ScenarioSource,
    name: &str,
    make_policy: impl FnOnce(&Scenario) -> P,
    options: &RunOptions,
    monitor: &Monitor,
) -> Result<Report, Error> {
    if options.save_days {
        return Err(InputError::new("save_days", "your own policy is given each day, so let it write them").into());
    }
    let (loaded, folder) = prepare(source, options)?;
    let scenario = &loaded.scenario;
    let records = sim::run(scenario, &mut make_policy(scenario), &mut |done| monitor.pass(days_done(done, scenario)))?;
    let results = report::own_policy_results(scenario, &records, name);
    let given = given::files_of(&source.path, &loaded);
    Report::new(loaded, None, given, results)?.delivered(folder, monitor)
}

pub(super) fn prepare(source: &ScenarioSource, options: &RunOptions) -> Result<(Loaded, Option<Folder>), Error> {
    recover_folder(options.out.as_deref())?;
    let mut loaded = source.load()?;
    memory::check_run(&loaded.scenario, memory::PER_CAR_OF_RUN)?;
    let keeps_duties = options.duties || loaded.scenario.operations.driver_rules != DriverRules::Simple;
    loaded.scenario.keeps_duties = keeps_duties;
    let mut tables = vec!["cars", "trips", "legs", "days", "sites", "lanes", "depots", "periods"];
    tables.extend(keeps_duties.then_some("duties"));
    let folder = open_folder(options.out.as_deref(), &tables, &loaded)?;
    Ok((loaded, folder))
}

fn days_done(done: usize, scenario: &Scenario) -> Progress {
    Progress { stage: "Simulating", done, total: scenario.total_days(), kept: 0, unit: "days" }
}

/// Plans as the scenario says, and keeps each day if it has a folder for them.
struct Recorder<'f> {
    planner: BuiltInPlanner,
    folder: Option<&'f mut Folder>,
    failure: &'f OnceCell<OutputError>,
}

impl DispatchPolicy for Recorder<'_> {
    fn dispatch(&mut self, day: &Day, now: NaiveDateTime) -> Plan {
        self.planner.dispatch(day, now)
    }

    fn dispatch_with_outlook(&mut self, day: &Day, outlook: &Outlook) -> Plan {
        self.planner.dispatch_showing(day, outlook, |day| {
            let (Some(folder), now) = (&mut self.folder, outlook.now()) else { return };
            let named = Day { name: format!("{}, {}", day.name, now.format("%Y-%m-%d %H:%M")), ..day.clone() };
            let stamp = now.format(if now.second() == 0 { "%Y-%m-%dT%H%M" } else { "%Y-%m-%dT%H%M%S" });
            if let Err(error) = folder.write(&format!("days/{stamp}.json"), day_to_json(&named).as_bytes()) {
                _ = self.failure.set(error);
            }
        })
    }
}
