//! Takes any study from its scenario to its report.

use std::time::Instant;

use super::monitor::{Event, Monitor, Progress};
use super::report::{Report, open_folder};
use super::source::log_readings;
use super::{Error, ErrorKind, StudyOptions, given};
use crate::host::allow_for_a_fork;
use crate::input::{InputError, memory};
use crate::report::{self, Worded};
use crate::scenario::Scenario;
use crate::storage::Folder;
use crate::study::cluster::Cluster;
use crate::study::{Case, Runner, StudyError, Watcher};

/// What all studies need.
pub struct Conductor<'c> {
    pub options: &'c StudyOptions,
    pub monitor: &'c Monitor,
}

impl Watcher for Monitor {
    fn progress(&self, done: usize, total: usize, kept: usize) {
        self.tell(Event::Progress(Progress { stage: "Simulating", done, total, kept, unit: "runs" }));
    }

    fn is_stopped(&self) -> bool {
        Self::is_stopped(self)
    }
}

impl Conductor<'_> {
    /// `against` is the second scenario of a comparison, which is copied beside the results.
    pub fn conduct<O: Worded>(
        self,
        case: &Case,
        against: Option<&Case>,
        study: impl FnOnce(&Runner) -> Result<O, StudyError>,
    ) -> Result<Report, Error> {
        let deadline = self.options.time_limit.and_then(|limit| Instant::now().checked_add(limit));
        let loaded = case.load()?;
        let other = against.map(Case::load).transpose()?;
        log_readings(&loaded);
        let sides = [(case, &loaded)].into_iter().chain(against.zip(other.as_ref()));
        let given = sides.flat_map(|(case, loaded)| given::files_of(&case.path, loaded)).collect();
        let Self { options, monitor } = self;
        let jobs = jobs_that_fit(&loaded.scenario, options)?;
        let folder = open_folder(options.out.as_deref(), &["runs", "means"], &loaded)?;
        let (outcome, is_partial) =
            self.simulate(folder.as_ref(), jobs, deadline, |runner| Ok((study(runner)?, runner.is_cut_short())))?;
        let loaded = outcome.studied().cloned().unwrap_or(loaded);
        let mut results = report::study_results(&loaded.scenario, other.as_ref().map(|other| &other.scenario), outcome);
        if is_partial {
            report::mark_as_partial(&mut results);
        }
        let (report, folder) =
            (Report::new(loaded, other, given, results)?, folder.filter(|_| !options.is_provisional));
        if monitor.is_stopped() { Err(report.interrupted(folder)) } else { report.delivered(folder, monitor) }
    }

    fn simulate<O>(
        self,
        folder: Option<&Folder>,
        jobs: usize,
        deadline: Option<Instant>,
        study: impl FnOnce(&Runner) -> Result<O, StudyError>,
    ) -> Result<O, Error> {
        let Self { options, monitor } = self;
        let lacking =
            |what: &str, error: std::io::Error| Error::new(ErrorKind::Other, format!("cannot {what}: {error}"));
        let worded = |error: StudyError| if folder.is_some() { error.into() } else { Error::with_nothing_kept(error) };
        // A study asks for some runs more than once, so it needs a store even if none is to be kept.
        let scratch;
        let store = match folder {
            Some(folder) => folder.store(),
            None => {
                scratch = tempfile::tempdir().map_err(|error| lacking("make a temporary folder", error))?;
                scratch.path().into()
            }
        };
        let mut threads = tokio::runtime::Builder::new_multi_thread();
        let runtime = threads.worker_threads(1).max_blocking_threads(jobs).on_thread_start(allow_for_a_fork).build();
        let runtime = runtime.map_err(|error| lacking("start threads", error))?;
        let cluster = options.cluster.as_ref().map(|address| connect(address, monitor)).transpose().map_err(worded)?;
        let runner = Runner::new(runtime.handle().clone(), jobs, store, cluster, deadline, Box::new(monitor.clone()));
        let outcome = study(&runner);
        match runner.tally() {
            (simulated, 0) => tracing::info!("simulated {simulated} runs"),
            (simulated, resumed) => monitor.tell(Event::Remark(format!(
                "Took {resumed} finished runs from the store, and simulated {simulated}."
            ))),
        }
        outcome.map_err(worded)
    }
}

/// Fewer runs go side by side if the memory is short, which changes no result.
fn jobs_that_fit(scenario: &Scenario, options: &StudyOptions) -> Result<usize, InputError> {
    if options.cluster.is_some() {
        return Ok(options.jobs());
    }
    memory::check_run(scenario, memory::PER_CAR_OF_STUDY)?;
    let for_one = scenario.expected_cars() as u64 * memory::PER_CAR_OF_STUDY;
    Ok((1..=options.jobs()).rfind(|&jobs| memory::has_room(jobs as u64 * for_one)).unwrap_or(1))
}

fn connect(address: &str, monitor: &Monitor) -> Result<Cluster, StudyError> {
    let listener = monitor.clone();
    Cluster::connect(address, &|| monitor.is_stopped(), move |notice| listener.tell(Event::Warning(notice)))
}
