//! One run with all that determines it, and what is kept of it.

use std::collections::BTreeMap;
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use base64::prelude::{BASE64_STANDARD, Engine};
use serde::{Deserialize, Serialize};

use crate::input::Files;
use crate::input::scenario::{self, Loaded};
use crate::kpi::{
    ByKpi, Kpis, LaneResult, Ledger, Punctuality, QuotedResult, Reading, Span, lane_results, shares, use_by_type,
};
use crate::scenario::{Scenario, Time};
use crate::sim;
use crate::sim::{BuiltInPlanner, SimulationError};
use crate::storage::checksum_of;
use crate::version::BUILD;

/// What a result has beyond the details that all have.
#[derive(Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
pub enum Kept {
    #[default]
    NoMore,
    Lanes,
    /// Each one's fate.
    Cars,
}

/// A loaded case, which its replications share.
pub struct Prepared {
    pub loaded: Loaded,
    /// The settings without a seed of their own, as that belongs to the job.
    pub toml: String,
    /// Of each table, in their order.
    pub digests: Vec<String>,
    pub kept: Kept,
}

impl Prepared {
    pub fn new(loaded: Loaded, kept: Kept) -> Self {
        let mut unseeded = loaded.clone();
        unseeded.resolved.seed = 0;
        // Cases that differ in their names alone then share their runs.
        unseeded.resolved.name = "job".into();
        let digests = loaded.tables.iter().map(|table| checksum_of(&table.1)).collect();
        Self { toml: unseeded.to_toml(), digests, loaded, kept }
    }
}

pub struct Job {
    pub case: Arc<Prepared>,
    pub seed: u64,
}

impl Job {
    /// Names the result: a digest of the program, the settings, the tables' contents and the seed.
    pub fn key(&self) -> String {
        // The paths within a folder of Parquet files hold values too.
        let names: Vec<&String> = self.case.loaded.tables.iter().map(|table| &table.0).collect();
        let determinants =
            serde_json::json!([BUILD, self.case.toml, names, self.case.digests, self.case.kept, self.seed]);
        checksum_of(determinants.to_string())
    }

    pub fn run(&self, is_stopped: &dyn Fn() -> bool) -> Result<JobResult, SimulationError> {
        simulate(&self.case.loaded.scenario.clone().with_seed(self.seed), self.case.kept, is_stopped)
    }
}

#[derive(Serialize, Deserialize)]
pub struct JobResult {
    pub kpis: ByKpi<Reading>,
    /// At each day's end, warm-up included: the cars that wait, and the carriers that are away.
    pub days: Vec<[u64; 2]>,
    pub details: Details,
}

/// What some studies need of a run beyond its KPIs.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Details {
    /// For each type of the fleet, how many of its carriers are away on average.
    pub carriers_away: Vec<f64>,
    /// By how many cars its backlog rises, beyond what the demand explains.
    pub backlog_rise: Option<f64>,
    /// For each week that is judged, by demand.
    pub weeks: Vec<[Punctuality; 2]>,
    /// If they are kept.
    pub lanes: Vec<LaneResult>,
    /// If they are kept: for each car in the order in which they become ready, its fate unless it still waits.
    pub fates: Vec<Option<Fate>>,
    /// It is empty unless the scenario quotes for some work.
    pub quoted: QuotedResult,
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Fate {
    pub loaded_at: Time,
    pub delivered_at: Time,
    /// Its share of its trip, or of its lot.
    pub cost: f64,
}

impl Details {
    fn of(ledger: &Ledger, kept: Kept) -> Self {
        let away = use_by_type(ledger).into_iter().map(|one| one.days_away / ledger.scenario.days as f64);
        let shares = if kept == Kept::Cars { shares(ledger) } else { Vec::new() };
        let fates = ledger.records.cars.iter().zip(shares).map(|(car, share)| {
            let (journey, share) = car.journey().zip(share)?;
            Some(Fate { loaded_at: journey.loaded_at, delivered_at: journey.delivered_at, cost: share.cost })
        });
        Self {
            carriers_away: away.collect(),
            backlog_rise: ledger.lasting_rise(),
            weeks: ledger.punctuality_by(Span::Week),
            lanes: if kept == Kept::Lanes { lane_results(ledger) } else { Vec::new() },
            fates: fates.collect(),
            quoted: QuotedResult::of(ledger).unwrap_or_default(),
        }
    }
}

fn simulate(scenario: &Scenario, kept: Kept, is_stopped: &dyn Fn() -> bool) -> Result<JobResult, SimulationError> {
    let mut after_day = |_| if is_stopped() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) };
    let records = sim::run(scenario, &mut BuiltInPlanner::new(scenario), &mut after_day)?;
    let ledger = Ledger::new(scenario, &records);
    let days = records.days.iter().zip(&ledger.days).map(|(end, sums)| {
        [end.waiting.iter().sum(), sums.carrier_days.saturating_sub(end.carriers_free)].map(|count| count as u64)
    });
    let details = Details::of(&ledger, kept);
    Ok(JobResult { kpis: Kpis::new(&ledger).to_stored(), days: days.collect(), details })
}

/// A job as it travels to another machine.
#[derive(Deserialize)]
struct Parcel {
    build: String,
    scenario: String,
    seed: u64,
    #[serde(default)]
    kept: Kept,
    /// By name, in Base64.
    tables: BTreeMap<String, String>,
}

/// Runs a job that came as JSON, without a look at this machine's files.
pub fn run_parcel(json: &str) -> Result<JobResult, String> {
    let parcel: Parcel = serde_json::from_str(json).map_err(|error| format!("this is no job ({error})"))?;
    if parcel.build != BUILD {
        return Err(format!("the job is for carhaul {}, but this is {}; install the same", parcel.build, BUILD));
    }
    let mut files = vec![(PathBuf::from("job.toml"), parcel.scenario.into_bytes().into())];
    for (name, text) in parcel.tables {
        let bytes = BASE64_STANDARD.decode(text).map_err(|error| format!("the table {name} is damaged ({error})"))?;
        files.push((name.into(), bytes.into()));
    }
    let loaded = scenario::load(Path::new("job.toml"), &[], &mut Files::sealed(files.into_iter().collect()));
    let scenario = loaded.map_err(|error| error.to_string())?.scenario.with_seed(parcel.seed);
    simulate(&scenario, parcel.kept, &|| false).map_err(|error| error.to_string())
}
