//! Answers one request, and keeps what the page shows meanwhile.

use std::path::PathBuf;
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use super::request::{CHOICES, Request, Today};
use super::workspace::Workspace;
use crate::api::{
    self, Error, Event, Monitor, Progress, Question, Report, RunOptions, ScenarioSource, StudyOptions, TomorrowOptions,
    USUAL_REPLICATIONS,
};
use crate::study::locked;

/// The most effort of a what-if's first estimate, which should come within seconds.
const QUICK_EFFORT: f64 = 0.1;
/// Each estimate of a what-if has so many more replications than the last. Two are the fewest that give an interval.
const REPLICATIONS_A_STEP: usize = 2;

/// How a job gets on.
#[derive(Clone, Default)]
pub struct Course {
    pub progress: Option<Progress>,
    /// When its stage began.
    began: Option<Instant>,
    pub estimate: Option<Estimate>,
    pub notices: Vec<String>,
    /// For a study that is asked again and again: the runs of the earlier times, and those of all.
    runs: Option<(usize, usize)>,
}

/// A what-if's answer so far.
#[derive(Clone)]
pub struct Estimate {
    pub report: Arc<Report>,
    pub replications: usize,
    pub of: usize,
    /// Whether the planner had less than its full effort.
    pub is_rough: bool,
}

impl Course {
    pub fn hear(&mut self, event: Event) {
        match event {
            Event::Progress(mut progress) => {
                if let Some((earlier, all)) = self.runs.filter(|_| progress.unit == "runs") {
                    (progress.done, progress.total, progress.kept) = (all.min(earlier + progress.done), all, 0);
                }
                if self.progress.replace(progress).is_none_or(|last| last.stage != progress.stage) {
                    self.began = Some(Instant::now());
                }
            }
            Event::Warning(text) => self.notices.push(text),
            Event::Remark(_) => {}
        }
    }

    /// If the rest goes as fast as what is done.
    pub fn time_left(&self) -> Option<Duration> {
        let Progress { done, total, .. } = self.progress.filter(|progress| progress.done > 0)?;
        Some(self.began?.elapsed().mul_f64(total.saturating_sub(done) as f64 / done as f64))
    }
}

pub fn perform(
    request: &Request,
    workspace: &Workspace,
    monitor: &Monitor,
    course: &Mutex<Course>,
) -> Result<(), Error> {
    let (source, out) = (workspace.source(&request.scenario), Some(workspace.results(&request.name())?));
    if let Some(today) = &request.today {
        return plan_tomorrow(source, today, out, monitor);
    }
    let Some(question) = request.question() else {
        return api::run(&source, &RunOptions { out, ..RunOptions::default() }, monitor).map(drop);
    };
    let time_limit = request.time_limit.map(Duration::from_secs);
    let options = StudyOptions { out, replications: request.replications, time_limit, ..StudyOptions::default() };
    if request.baseline.is_some() {
        estimate_in_steps(request, &question, &options, workspace, monitor, course)?;
    }
    api::study(&source, &question, &options, monitor).map(drop)
}

fn plan_tomorrow(
    mut source: ScenarioSource,
    today: &Today,
    out: Option<PathBuf>,
    monitor: &Monitor,
) -> Result<(), Error> {
    if !today.choices.is_empty() {
        let mut table = csv::Writer::from_writer(Vec::new());
        let header = ["choice", "car", "carrier"].map(String::from);
        [&header].into_iter().chain(&today.choices).for_each(|row| _ = table.write_record(row));
        source = source.table(CHOICES, table.into_inner().unwrap_or_default()).set("tomorrow.choices", CHOICES);
    }
    let [orders, trucks] = [&today.orders, &today.trucks].map(|path| path.as_ref().map(PathBuf::from));
    let (at, futures) = (Some(today.at.clone()), (!today.looks_ahead).then_some(0));
    let options = TomorrowOptions { out, at, orders, trucks, choices: None, forecast: today.forecast, futures };
    api::tomorrow(&source, &options, monitor).map(drop)
}

/// Each step finds the runs of the last in the store, so only the rough one is extra work.
fn estimate_in_steps(
    request: &Request,
    question: &Question,
    options: &StudyOptions,
    workspace: &Workspace,
    monitor: &Monitor,
    course: &Mutex<Course>,
) -> Result<(), Error> {
    const SIDES: usize = 2;
    let (source, of) = (workspace.source(&request.scenario), request.replications.unwrap_or(USUAL_REPLICATIONS));
    let estimate = |source, replications: usize, is_rough: bool| {
        let options = StudyOptions { replications: Some(replications), is_provisional: true, ..options.clone() };
        let report = Arc::new(api::study(source, question, &options, monitor)?);
        let mut course = locked(course);
        course.estimate = Some(Estimate { report, replications, of, is_rough });
        course.runs = Some((if is_rough { 0 } else { SIDES * replications }, SIDES * of));
        Ok::<(), Error>(())
    };
    let planner = workspace.load(&request.scenario)?.scenario.planner;
    let rough = source.clone().set("planner.effort", QUICK_EFFORT);
    if planner.effort > QUICK_EFFORT && planner.iterations.is_none() {
        estimate(&rough, REPLICATIONS_A_STEP, true)?;
    }
    // The rough runs say nothing of how long the real ones take.
    let mut so_far = locked(course);
    (so_far.progress, so_far.runs) = (None, Some((0, SIDES * of)));
    drop(so_far);
    (REPLICATIONS_A_STEP..of).step_by(REPLICATIONS_A_STEP).try_for_each(|count| estimate(&source, count, false))
}
