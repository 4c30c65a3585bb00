//! A run beside the plan that knows every car, to its report.

use std::path::PathBuf;
use std::time::Duration;

use super::monitor::{Monitor, Progress};
use super::run::{RunOptions, prepare};
use super::{Error, Report, ScenarioSource, given};
use crate::input::InputError;
use crate::report;
use crate::sim::hindsight::{Budget, Stage, compare};

const USUAL_TIME: Duration = Duration::from_secs(240);

/// Settings for [`hindsight`].
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct HindsightOptions {
    /// A folder to save the results in. Without one, nothing is written.
    pub out: Option<PathBuf>,
    /// How long to search, by default four minutes. The two simulated runs come on top.
    pub time_limit: Option<Duration>,
    /// A number of search steps in place of a time, which gives the same plan each time.
    pub iterations: Option<u64>,
}

const WITHOUT_HANDOVERS: &str = "hindsight takes each order for a car of its own. So in both of its runs, and unlike in \
    `run`, an order does not wait for the one that brings its car.";

/// Does what `carhaul hindsight` does.
pub fn hindsight(source: &ScenarioSource, options: &HindsightOptions, monitor: &Monitor) -> Result<Report, Error> {
    refuse_two_limits(options.iterations, options.time_limit)?;
    let budget = options.iterations.map_or(Budget::Time(options.time_limit.unwrap_or(USUAL_TIME)), Budget::Iterations);
    let (mut loaded, folder) = prepare(source, &RunOptions { out: options.out.clone(), ..RunOptions::default() })?;
    if loaded.scenario.forget_handovers() {
        loaded.scenario.notices.push(WITHOUT_HANDOVERS.into());
    }
    let runs = compare(&loaded.scenario, budget, &mut |stage, share| {
        let stage = match stage {
            Stage::Dispatching => "Running the scenario (1 of 3)",
            Stage::Searching => "Planning in hindsight (2 of 3)",
            Stage::Playing => "Running that plan (3 of 3)",
        };
        monitor.pass(Progress { stage, done: (100.0 * share) as usize, total: 100, kept: 0, unit: "per cent" })
    })?;
    let results = report::hindsight_results(&loaded.scenario, &runs);
    let given = given::files_of(&source.path, &loaded);
    Report::new(loaded, None, given, results)?.delivered(folder, monitor)
}

pub(super) fn refuse_two_limits(iterations: Option<u64>, time_limit: Option<Duration>) -> Result<(), InputError> {
    if iterations.is_some() && time_limit.is_some() {
        return Err(InputError::new("iterations", "cannot be used with time_limit; give one of the two"));
    }
    Ok(())
}
