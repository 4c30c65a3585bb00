//! What the release 756ccac added to the public Rust surface, each item with its exact type. This only has to compile.
//!
//! Never edit it to make it compile: a program written against that release would break in the same way.
//! Every new struct had a private field or was `non_exhaustive`, and so was every new enum.

use std::ffi::OsString;
use std::fmt::{Debug, Display};
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::str::FromStr;
use std::sync::Arc;
use std::time::Duration;

use carhaul::{
    Algorithm, BrokenRule, Car, CarId, Carrier, CarrierId, Compare, Day, DayOptions, DispatchPolicy, Error, ErrorKind,
    Event, Figures, HindsightOptions, InputError, Kpis, LikelyCar, Mix, Monitor, NaiveDateTime, Outlook, Plan,
    PlanMethod, PlannedDay, Progress, Question, Reason, Report, RunOptions, Scenario, ScenarioSource, ServiceTarget,
    SimulationError, SizeFleet, StudyOptions, Sweep,
};

use super::signatures::{_automatic, fields, implements, implements_at_least};

type Pairs = Vec<(String, String)>;
type Answer<T> = Result<T, Error>;

// Hidden from the documentation, and called by the Python module

const _: fn(Vec<OsString>) -> u8 = carhaul::command_line_with;
const _: fn(Option<PathBuf>) = carhaul::live_in_python;

// A day and its plan

fields!(Car { kg: f64 });
fields!(Carrier { payload_kg: Option<f64>, cost_per_move: f64 });
fields!(Figures { moves: usize, late: usize, late_cost: f64 });
const _: [Reason; 2] = [Reason::TooHeavy, Reason::Closed];
implements!(Mix: FromStr<Err = String>);

const _: fn(&Day) -> String = carhaul::day_to_json;
const _: fn(&str, &Day) -> Result<Plan, InputError> = carhaul::parse_plan;
const _: fn(&Day, &Plan) -> Result<String, BrokenRule> = carhaul::plan_to_json;
const _: fn(&Day, &str, &Monitor) -> Answer<Figures> = carhaul::check_plan_json;
const _: fn(Day, &DayOptions, &Monitor) -> Answer<PlannedDay> = carhaul::plan_day;

fn _check_plan_file(day: &Day, path: impl AsRef<Path>, monitor: &Monitor) -> Answer<Figures> {
    carhaul::check_plan_file(day, path, monitor)
}

implements!(PlanMethod: Clone + Copy + Debug + PartialEq + Eq + FromStr<Err = String>);
const _: fn(Algorithm) -> PlanMethod = PlanMethod::Heuristic;
const _: PlanMethod = PlanMethod::Exact;

implements!(DayOptions: Clone + Debug + Default);
fields!(DayOptions { algorithm: Option<PlanMethod>, seed: Option<u64>, iterations: Option<u64> });
fields!(DayOptions { time_limit: Option<Duration>, threads: Option<usize>, set: Pairs });

implements!(PlannedDay: Debug);
const _: fn(&PlannedDay) -> String = PlannedDay::to_json;
const _: fn(&PlannedDay) -> String = PlannedDay::html;
const _: fn(&PlannedDay) -> Vec<String> = PlannedDay::warnings;

// Policies

/// It has only the method that was required, so a new required method or supertrait would refuse it.
struct _Plain<'p>(&'p Rc<Plan>);

impl DispatchPolicy for _Plain<'_> {
    fn dispatch(&mut self, _: &Day, _: NaiveDateTime) -> Plan {
        Plan::clone(self.0)
    }
}

struct _LookingAhead;

impl DispatchPolicy for _LookingAhead {
    fn dispatch(&mut self, _: &Day, _: NaiveDateTime) -> Plan {
        Plan::default()
    }

    fn dispatch_with_outlook(&mut self, _: &Day, _: &Outlook) -> Plan {
        Plan::default()
    }
}

fn _dispatch_with_outlook(policy: &mut dyn DispatchPolicy, day: &Day, outlook: &Outlook) -> Plan {
    DispatchPolicy::dispatch_with_outlook(policy, day, outlook)
}

implements!(Outlook<'static>: Sized);
const _: fn(&Outlook) -> NaiveDateTime = |outlook| Outlook::now(outlook);
const _: fn(&Outlook, CarId) -> NaiveDateTime = |outlook, car| Outlook::ready_at(outlook, car);
const _: fn(&Outlook, CarId) -> NaiveDateTime = |outlook, car| Outlook::promised_at(outlook, car);
const _: fn(&Outlook, CarrierId) -> Vec<NaiveDateTime> = |outlook, carrier| Outlook::returns(outlook, carrier);
const _: fn(&Outlook, usize, u64) -> Vec<LikelyCar> = |outlook, days, seed| Outlook::likely_cars(outlook, days, seed);

fn _later_dispatches(outlook: &Outlook) -> impl Iterator<Item = NaiveDateTime> {
    _automatic(Outlook::later_dispatches(outlook))
}

implements!(LikelyCar: Clone + Debug);
fields!(LikelyCar { car: Car, ready_at: NaiveDateTime, promised_at: NaiveDateTime });

// Runs

implements!(ScenarioSource: Clone + Debug);

fn _source(path: impl Into<PathBuf>, key: &str, value: impl ToString, bytes: impl Into<Arc<[u8]>>) -> ScenarioSource {
    ScenarioSource::table(ScenarioSource::set(ScenarioSource::new(path), key, value), key, bytes)
}

const _: fn(&ScenarioSource, &RunOptions, &Monitor) -> Answer<Report> = carhaul::run;
implements!(RunOptions: Clone + Debug + Default);
fields!(RunOptions { out: Option<PathBuf>, duties: bool, save_days: bool });

fn _run_with<P: DispatchPolicy>(
    source: &ScenarioSource,
    name: &str,
    make_policy: impl FnOnce(&Scenario) -> P,
    options: &RunOptions,
    monitor: &Monitor,
) -> Answer<Report> {
    carhaul::run_with::<P>(source, name, make_policy, options, monitor)
}

const _: fn(&ScenarioSource, &HindsightOptions, &Monitor) -> Answer<Report> = carhaul::hindsight;
implements!(HindsightOptions: Clone + Debug + Default);
fields!(HindsightOptions { out: Option<PathBuf>, time_limit: Option<Duration>, iterations: Option<u64> });

// Studies

const _: fn(&ScenarioSource, &Question, &StudyOptions, &Monitor) -> Answer<Report> = carhaul::study;
implements!(StudyOptions: Clone + Debug + Default);
fields!(StudyOptions { out: Option<PathBuf>, replications: Option<usize>, precision: Option<f64> });
fields!(StudyOptions { max_replications: Option<usize>, jobs: Option<usize>, cluster: Option<String> });

implements!(Question: Clone + Debug);
const _: fn(Compare) -> Question = Question::Compare;
const _: fn(SizeFleet) -> Question = Question::SizeFleet;
const _: fn(ServiceTarget) -> Question = Question::DesignFleet;
const _: fn(Sweep) -> Question = Question::Sweep;
const _: fn(ServiceTarget) -> Question = Question::Brief;
const _: fn() -> Question = || Question::Backtest;

implements!(Compare: Clone + Debug + Default);
fields!(Compare { equal_service: bool, sensitivity: bool, against: Option<PathBuf>, what_if: Pairs });

implements!(SizeFleet: Clone + Debug + Default);
fields!(SizeFleet { on_time: f64, on_time_outbound: Option<f64>, on_time_transfer: Option<f64> });
fields!(SizeFleet { fleet: Option<String> });

implements!(ServiceTarget: Clone + Debug + Default);
fields!(ServiceTarget { on_time: f64 });

implements!(Sweep: Clone + Debug + Default);
fields!(Sweep { vary: Pairs, allow_large: bool });

// What they give

implements_at_least!(Report: Debug + Display + Send + Sync + Unpin + 'static);
const _: fn(&Report) -> String = Report::title;
const _: fn(&Report) -> &str = Report::finding;
const _: fn(&Report) -> &[String] = Report::details;
const _: fn(&Report) -> &[String] = Report::warnings;
const _: fn(&Report) -> &[Vec<String>] = Report::overview;
const _: fn(&Report) -> Option<Kpis> = Report::kpis;
const _: fn(&Report) -> String = Report::summary_json;
const _: fn(&Report) -> Answer<String> = Report::html;
const _: fn(&Report) -> &[String] = Report::tables;
const _: fn(&Report, &str) -> Answer<Vec<u8>> = Report::parquet;

fn _save(report: &Report, folder: impl AsRef<Path>) -> Answer<Vec<String>> {
    Report::save(report, folder)
}

// Progress

implements_at_least!(Monitor: Clone + Debug + Default + Send + Sync + Unpin + 'static);
const _: fn(&Monitor) = Monitor::stop;
const _: fn(&Monitor) -> bool = Monitor::is_stopped;

fn _monitor(listener: impl Fn(Event) + Send + Sync + 'static) -> Monitor {
    Monitor::new(listener)
}

implements!(Event: Clone + Debug + PartialEq + Eq);
const _: fn(Progress) -> Event = Event::Progress;
const _: [fn(String) -> Event; 2] = [Event::Warning, Event::Remark];

implements!(Progress: Clone + Copy + Debug + PartialEq + Eq);
fields!(Progress { stage: &'static str, done: usize, total: usize, unit: &'static str });

// Errors

implements!(Error: Clone + Debug + Display + std::error::Error + From<InputError> + From<SimulationError>);
const _: fn(&Error) -> ErrorKind = Error::kind;

implements!(ErrorKind: Clone + Copy + Debug + PartialEq + Eq);
const _: [ErrorKind; 3] = [ErrorKind::Input, ErrorKind::InvalidPlan, ErrorKind::Output];
const _: [ErrorKind; 3] = [ErrorKind::Tool, ErrorKind::Interrupted, ErrorKind::Other];
