//! A variant of a scenario, and its replications.

use std::path::PathBuf;
use std::sync::{Arc, Mutex};

use serde_json::Value;

use super::history::History;
use super::job::{Details, Kept};
use super::lock::locked;
use super::statistics::{Estimate, Paired};
use crate::input::scenario::{Edit, Loaded, Purpose, SharedTables};
use crate::input::{Files, InputError, Override};
use crate::kpi::{Cars, Kpi, Kpis, Span, Unit};
use crate::model::Demand;
use crate::random::derive;
use crate::scenario::Obstacle;
use crate::scenario::settings::PolicyMix;

#[derive(Clone)]
pub struct Case {
    /// Shared with all the cases that are made from this one.
    tables: Arc<Mutex<SharedTables>>,
    pub path: PathBuf,
    /// In their order, so the last edit of a key holds.
    pub edits: Vec<Edit>,
    /// What tells it from the study's other cases: columns of the tables, with their values.
    pub labels: Vec<(String, Value)>,
    pub kept: Kept,
    /// The periods in each of which it must meet an on-time target, if not only over all its days.
    pub on_time_each: Option<Span>,
}

impl Case {
    pub fn new(path: PathBuf, overrides: &[Override], files: Files) -> Self {
        let tables = Arc::new(Mutex::new(SharedTables::new(files)));
        Self {
            tables,
            path,
            edits: Edit::all_given(overrides),
            labels: Vec::new(),
            kept: Kept::NoMore,
            on_time_each: None,
        }
    }

    /// Each file is read once, so saving one during the study cannot split the study in two.
    pub fn load(&self) -> Result<Loaded, InputError> {
        locked(&self.tables).load(Purpose::Study, &self.path, &self.edits)
    }

    /// As `run` would read it, so without the weeks that only studies draw.
    pub fn load_for_a_run(&self) -> Result<Loaded, InputError> {
        locked(&self.tables).load(Purpose::Running, &self.path, &self.edits)
    }

    /// The same edits to another scenario.
    pub fn of_file(&self, path: PathBuf) -> Self {
        Self { path, ..self.clone() }
    }

    pub fn keeping(self, kept: Kept) -> Self {
        Self { kept, ..self }
    }

    pub fn judged_in_each(self, on_time_each: Option<Span>) -> Self {
        Self { on_time_each, ..self }
    }

    pub fn with(mut self, edit: Edit) -> Self {
        self.edits.push(edit);
        self
    }

    pub fn with_all(&self, edits: impl IntoIterator<Item = Edit>) -> Self {
        edits.into_iter().fold(self.clone(), Self::with)
    }

    pub fn named(self, name: &str) -> Self {
        self.with(Edit::Name(name.into()))
    }

    pub fn labelled(mut self, column: &str, value: impl Into<Value>) -> Self {
        self.labels.retain(|label| label.0 != column);
        self.labels.push((column.into(), value.into()));
        self
    }

    pub fn unlabelled(self) -> Self {
        Self { labels: Vec::new(), ..self }
    }

    /// Makes an edit, and shows it in the tables under its key.
    pub fn varying(self, edit: Edit) -> Self {
        let (key, value) = edit.key_and_value();
        self.with(edit).labelled(&key, value)
    }

    pub fn under(&self, policy: PolicyMix) -> Self {
        self.clone().with(Edit::Mix(policy))
    }

    pub fn label(&self, column: &str) -> Option<&Value> {
        self.labels.iter().find(|label| label.0 == column).map(|label| &label.1)
    }

    /// Such as `joint, fleet.eight.count = 90`.
    pub fn describe(&self, policy: PolicyMix) -> String {
        let labels = self.labels.iter().filter(|label| label.0 != "policy.mix");
        let labels = labels.map(|(column, value)| format!(", {column} = {}", plain(value)));
        policy.name().to_owned() + &labels.collect::<String>()
    }
}

/// A label without the quotes of JSON.
pub fn plain(value: &Value) -> String {
    value.as_str().map_or_else(|| value.to_string(), String::from)
}

/// Which seeds, and how many. What was chosen on one family of seeds is judged on another.
#[derive(Clone, Copy, Debug)]
pub enum Seeds {
    Main(usize),
    Pilot(usize),
    Confirmation(usize),
}

impl Seeds {
    pub fn count(self) -> usize {
        let (Self::Main(count) | Self::Pilot(count) | Self::Confirmation(count)) = self;
        count
    }

    /// The first main replication is the scenario itself. The others have 40 bits, which a spreadsheet keeps.
    pub fn nth(self, base: u64, replication: usize) -> u64 {
        let family = match self {
            Self::Main(_) if replication == 0 => return base,
            Self::Main(_) => "replication",
            Self::Pilot(_) => "pilot",
            Self::Confirmation(_) => "confirmation",
        };
        derive(base, family, replication as u64) >> 24
    }
}

/// The days of warm-up that a case has, and the more that it should have.
#[derive(Clone, Copy, Debug)]
pub struct ShortWarmup {
    pub days: usize,
    pub better: usize,
}

#[derive(Clone)]
pub struct Sample {
    pub case: Case,
    pub policy: PolicyMix,
    /// Each replication's seed and figures.
    pub runs: Vec<(u64, Kpis)>,
    /// In the same order: the number of each replication, from 0. A search may have left some out.
    pub numbers: Vec<usize>,
    pub details: Vec<Details>,
    pub measured_days: usize,
    /// The one that its runs draw their weeks from.
    pub history: Option<History>,
    /// Whether all its runs have the same cars.
    pub is_replay: bool,
    pub short_warmup: Option<ShortWarmup>,
    /// Why some cars can never be carried.
    pub obstacles: Vec<Obstacle>,
    /// The kinds of car that it has.
    pub demands: Vec<Demand>,
}

impl Sample {
    pub fn name(&self) -> String {
        self.case.describe(self.policy)
    }

    /// With the label that tells a search's samples from those on fresh seeds.
    pub fn at_stage(&self, stage: &str) -> Self {
        Self { case: self.case.clone().labelled("stage", stage), ..self.clone() }
    }

    /// Over the runs in which the KPI has a value.
    pub fn estimate(&self, kpi: Kpi) -> Option<Estimate> {
        let estimate = Estimate::of_runs(&self.values(kpi), self.history)?;
        Some(match kpi {
            // A replay's rate is that of its own cars, and no sample of others.
            Kpi::OnTimeRate(cars) | Kpi::OnTimeCeiling(cars) if !self.is_replay => {
                estimate.as_share_of(self.loads(cars))
            }
            _ if matches!(kpi.unit(), Unit::Rate | Unit::Flag) => estimate.within_bounds(),
            _ => estimate,
        })
    }

    fn values(&self, kpi: Kpi) -> Vec<f64> {
        self.runs.iter().filter_map(|run| run.1.of(kpi)).collect()
    }

    /// How many loads of these cars the runs have seen. Cars are late by the load, so each load is one trial of the service.
    fn loads(&self, cars: Cars) -> f64 {
        let mean = |kpi: Kpi| self.mean(kpi).unwrap_or(0.0);
        let runs = self.history.map_or(f64::MAX, History::in_runs).min(self.runs.len() as f64);
        (runs * (mean(Kpi::Trips) + mean(Kpi::SubcontractedCars)).min(mean(Kpi::CarsCarried(cars)))).max(1.0)
    }

    pub fn mean(&self, kpi: Kpi) -> Option<f64> {
        Estimate::of(&self.values(kpi)).map(|estimate| estimate.mean)
    }

    /// Replication by replication, so that what the cars have in common cancels out.
    pub fn against(&self, baseline: &Self, kpi: Kpi) -> Option<Paired> {
        let pairs = self.runs_shared_with(baseline).filter_map(|(own, other)| own.of(kpi).zip(other.of(kpi)));
        let pairs: Vec<_> = pairs.collect();
        Paired::of(&pairs, [self.history, baseline.history])
    }

    /// Its figures and the other's, for each replication that both have.
    pub fn runs_shared_with<'s>(&'s self, other: &'s Self) -> impl Iterator<Item = (&'s Kpis, &'s Kpis)> {
        let runs = self.numbers.iter().zip(&self.runs);
        runs.filter_map(|(number, own)| Some((&own.1, &other.runs[other.numbers.binary_search(number).ok()?].1)))
    }

    /// Whether every figure is the same in every replication.
    pub fn is_same_as(&self, other: &Self) -> bool {
        self.runs.iter().map(|run| &run.1).eq(other.runs.iter().map(|run| &run.1))
    }

    /// Whether its fleet gets through the work. If not, its cost per car leaves out cars and is no fair price.
    pub fn keeps_up(&self) -> bool {
        self.obstacles.is_empty() && !self.is_growing()
    }

    /// Whether over a quarter of the runs say so, or all together show a rise that each alone is too
    /// noisy to: with 95% confidence, more than a day's cars over the measured days.
    pub fn is_growing(&self) -> bool {
        let days = self.measured_days as f64;
        let rises: Vec<f64> = self.details.iter().filter_map(|run| run.backlog_rise).collect();
        let rise = Estimate::of(&rises).and_then(|rise| rise.lower_bound()).unwrap_or(0.0);
        let a_day = self.mean(Kpi::CarsCreated(Cars::All)).unwrap_or(0.0) / days;
        self.mean(Kpi::BacklogGrowing(Cars::All)) > Some(0.25) || (self.measured_days >= 21 && rise > a_day.max(2.0))
    }
}
