//! Turns cases into samples: from the store where it can, and else by runs side by side.

use std::collections::HashSet;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex};
use std::time::Instant;

use tokio::runtime::Handle;
use tokio::sync::Semaphore;
use tokio::task::JoinSet;

use super::cluster::Cluster;
use super::job::{Details, Job, JobResult, Prepared};
use super::lock::locked;
use super::store::Store;
use super::{Case, Estimate, History, Replications, Sample, Seeds, StudyError, unless_stopped, warmup};
use crate::input::InputError;
use crate::kpi::{Kpi, Kpis};
use crate::scenario::ever_stranded;
use crate::storage::OutputError;

/// So many cases take turns, so that a study that is stopped has some runs of each. All of them are in memory.
const CASES_ABREAST: usize = 16;

/// Follows a study from outside.
pub trait Watcher: Send + Sync {
    /// Runs simulated so far, and how many there will be as far as is known. Those that were stored are apart.
    fn progress(&self, done: usize, expected: usize, stored: usize);
    fn is_stopped(&self) -> bool;
}

pub struct Runner {
    runtime: Handle,
    slots: Arc<Semaphore>,
    workshop: Arc<Workshop>,
}

/// What the jobs share.
struct Workshop {
    store: Store,
    cluster: Option<Cluster>,
    watcher: Box<dyn Watcher>,
    deadline: Option<Instant>,
    /// Whether the study has been denied a run that it asked for.
    is_cut_short: AtomicBool,
    tally: Mutex<Tally>,
}

#[derive(Default)]
struct Tally {
    simulated: usize,
    /// Runs that an earlier command left in the store.
    resumed: usize,
    pending: usize,
    /// A guess at all the runs of a study that decides as it goes.
    foreseen: usize,
    /// The same for a study that is made of studies, whose own guesses come only as each begins.
    foreseen_in_all: usize,
    seen: HashSet<String>,
}

enum Mishap {
    Run(String),
    Store(OutputError),
}

impl Workshop {
    fn must_stop(&self) -> bool {
        self.watcher.is_stopped() || self.deadline.is_some_and(|deadline| Instant::now() >= deadline)
    }

    fn count(&self, change: impl FnOnce(&mut Tally)) {
        let mut tally = locked(&self.tally);
        change(&mut tally);
        let foreseen = tally.foreseen.max(tally.foreseen_in_all).saturating_sub(tally.resumed);
        let expected = (tally.simulated + tally.pending).max(foreseen);
        self.watcher.progress(tally.simulated, expected, tally.resumed);
    }

    fn stored(&self, key: &str) -> Option<JobResult> {
        let result = self.store.get(key);
        self.count(|tally| {
            let is_new = tally.seen.insert(key[..16].into());
            tally.resumed += usize::from(is_new && result.is_some());
            tally.pending -= usize::from(result.is_some());
        });
        result
    }

    fn perform(&self, job: &Job, key: &str) -> Result<JobResult, Mishap> {
        let is_stopped = || self.must_stop();
        let attempt = || match &self.cluster {
            Some(cluster) => cluster.run(job, &is_stopped),
            None => job.run(&is_stopped).map_err(|error| error.to_string()),
        };
        let result = catch_unwind(AssertUnwindSafe(attempt)).unwrap_or_else(|_| Err("carhaul has a bug".into()));
        let result = result.map_err(Mishap::Run)?;
        self.store.put(key, &result).map_err(Mishap::Store)?;
        self.count(|tally| (tally.simulated, tally.pending) = (tally.simulated + 1, tally.pending - 1));
        Ok(result)
    }
}

/// A sample whose runs come in any order. Its scenario and daily sums go once it is complete.
struct Gathering {
    sample: Sample,
    runs: Vec<Option<((u64, Kpis), Details)>>,
    open: Option<(Arc<Prepared>, Vec<[u64; 2]>)>,
}

impl Gathering {
    fn new(case: &Case, prepared: Arc<Prepared>, numbers: &[usize]) -> Self {
        let scenario = &prepared.loaded.scenario;
        let (policy, measured_days, sums) = (scenario.policy.mix, scenario.days, vec![[0; 2]; scenario.total_days()]);
        let sample = Sample {
            case: case.clone(),
            policy,
            runs: Vec::new(),
            numbers: numbers.to_vec(),
            details: Vec::new(),
            measured_days,
            history: History::of(scenario),
            is_replay: scenario.is_replay(),
            short_warmup: None,
            obstacles: ever_stranded(scenario).into_iter().map(|stranded| stranded.obstacle).collect(),
            demands: scenario.demands(),
        };
        Self { sample, runs: vec![None; numbers.len()], open: Some((prepared, sums)) }
    }

    fn add(&mut self, place: usize, seed: u64, result: JobResult) -> Result<(), Mishap> {
        let kpis = Kpis::from_stored(&result.kpis).ok_or_else(|| Mishap::Run("its result lacks a KPI".into()))?;
        self.runs[place] = Some(((seed, kpis), result.details));
        let Some((prepared, sums)) = &mut self.open else { return Ok(()) };
        sums.iter_mut().flatten().zip(result.days.iter().flatten()).for_each(|(sum, count)| *sum += count);
        if self.runs.iter().all(Option::is_some) {
            (self.sample.runs, self.sample.details) = std::mem::take(&mut self.runs).into_iter().flatten().unzip();
            self.sample.short_warmup = warmup::shortfall(&prepared.loaded.scenario, &self.sample, sums);
            self.open = None;
        }
        Ok(())
    }
}

/// One call of [`Runner::samples`].
#[derive(Default)]
struct Batch {
    gatherings: Vec<Gathering>,
    failures: Vec<String>,
    store_error: Option<OutputError>,
}

struct Finished {
    /// Its index in the batch.
    case: usize,
    /// Among that case's runs.
    place: usize,
    seed: u64,
    result: Result<JobResult, Mishap>,
}

/// A run that is still to be started.
struct Turn {
    case: usize,
    place: usize,
    job: Job,
}

impl Batch {
    /// Loads some cases, and gives their runs: the first of each, then the second, and so on.
    fn admit(&mut self, cases: &[(&Case, &[usize])], seeds: Seeds) -> Result<Vec<Turn>, InputError> {
        let mut turns = Vec::new();
        for &(case, numbers) in cases {
            let prepared = Arc::new(Prepared::new(case.load()?, case.kept));
            for (place, &number) in numbers.iter().enumerate() {
                let job = Job { case: prepared.clone(), seed: seeds.nth(prepared.loaded.scenario.seed, number) };
                turns.push(Turn { case: self.gatherings.len(), place, job });
            }
            self.gatherings.push(Gathering::new(case, prepared, numbers));
        }
        turns.sort_by_key(|turn| turn.place);
        Ok(turns)
    }

    fn add(&mut self, Finished { case, place, seed, result }: Finished) {
        let gathering = &mut self.gatherings[case];
        match result.and_then(|result| gathering.add(place, seed, result)) {
            Ok(()) => {}
            Err(Mishap::Store(error)) => self.store_error = Some(error),
            Err(Mishap::Run(why)) => {
                let (name, number) = (gathering.sample.name(), gathering.sample.numbers[place]);
                self.failures.push(format!("{name}, replication {} (seed {seed}): {why}", number + 1));
            }
        }
    }

    fn finish(mut self) -> Result<Vec<Sample>, StudyError> {
        const LISTED: usize = 10;
        self.store_error.map_or(Ok(()), Err)?;
        if self.failures.is_empty() {
            return Ok(self.gatherings.into_iter().map(|gathering| gathering.sample).collect());
        }
        self.failures.sort();
        Err(StudyError::Failed { count: self.failures.len(), first: self.failures.into_iter().take(LISTED).collect() })
    }
}

impl Runner {
    /// At most `jobs` runs are under way at once, here or on the cluster. After the `deadline` it has only the store.
    pub fn new(
        runtime: Handle,
        jobs: usize,
        store: PathBuf,
        cluster: Option<Cluster>,
        deadline: Option<Instant>,
        watcher: Box<dyn Watcher>,
    ) -> Self {
        let (store, is_cut_short) = (Store { folder: store }, AtomicBool::new(false));
        let workshop = Workshop { store, cluster, watcher, deadline, is_cut_short, tally: Mutex::default() };
        Self { runtime, slots: Arc::new(Semaphore::new(jobs)), workshop: Arc::new(workshop) }
    }

    /// Adds to the guess at the study's runs.
    pub(super) fn foresee(&self, runs: usize) {
        self.workshop.count(|tally| tally.foreseen += runs);
    }

    /// A guess that stands until the guesses of the study's parts come to more.
    pub(super) fn foresee_in_all(&self, runs: usize) {
        self.workshop.count(|tally| tally.foreseen_in_all = runs);
    }

    /// The runs that were simulated, and those that an earlier command had stored.
    pub fn tally(&self) -> (usize, usize) {
        let tally = locked(&self.workshop.tally);
        (tally.simulated, tally.resumed)
    }

    /// If so, what the study has returned is only its best so far.
    pub fn is_cut_short(&self) -> bool {
        self.workshop.is_cut_short.load(Ordering::Relaxed)
    }

    /// For a study that was cut short before it had any answer.
    pub(super) fn stop(&self) -> StudyError {
        if self.workshop.watcher.is_stopped() { StudyError::Interrupted } else { StudyError::OutOfTime }
    }

    pub(super) fn sample(&self, case: Case, seeds: Seeds) -> Result<Sample, StudyError> {
        Ok(self.samples(&[case], seeds)?.remove(0))
    }

    /// Several threads may call this at once, and share the jobs.
    pub(super) fn samples(&self, cases: &[Case], seeds: Seeds) -> Result<Vec<Sample>, StudyError> {
        let numbers: Vec<usize> = (0..seeds.count()).collect();
        self.chosen_samples(&cases.iter().map(|case| (case, numbers.as_slice())).collect::<Vec<_>>(), seeds)
    }

    /// Each case gets the replications of its own numbers, which ascend.
    pub(super) fn chosen_samples(&self, cases: &[(&Case, &[usize])], seeds: Seeds) -> Result<Vec<Sample>, StudyError> {
        self.workshop.count(|tally| tally.pending += cases.iter().map(|(_, numbers)| numbers.len()).sum::<usize>());
        let (mut batch, mut running) = (Batch::default(), JoinSet::new());
        let launched = self.runtime.block_on(async {
            let launched = self.launch(cases, seeds, &mut batch, &mut running).await;
            running.join_all().await.into_iter().for_each(|finished| batch.add(finished));
            launched
        });
        let is_whole = batch.gatherings.iter().filter(|one| one.open.is_none()).count() == cases.len();
        if !is_whole && self.workshop.must_stop() {
            self.workshop.is_cut_short.store(true, Ordering::Relaxed);
            return Err(self.stop());
        }
        launched?;
        batch.finish()
    }

    async fn launch(
        &self,
        cases: &[(&Case, &[usize])],
        seeds: Seeds,
        batch: &mut Batch,
        running: &mut JoinSet<Finished>,
    ) -> Result<(), InputError> {
        for group in cases.chunks(CASES_ABREAST) {
            for Turn { case, place, job } in batch.admit(group, seeds)? {
                let (key, workshop) = (job.key(), self.workshop.clone());
                if let Some(result) = workshop.stored(&key) {
                    batch.add(Finished { case, place, seed: job.seed, result: Ok(result) });
                    continue;
                }
                let slot = self.slots.clone().acquire_owned().await;
                while let Some(finished) = running.try_join_next() {
                    batch.add(finished.unwrap_or_else(|error| std::panic::resume_unwind(error.into_panic())));
                }
                if workshop.must_stop() || batch.store_error.is_some() {
                    return Ok(());
                }
                running.spawn_blocking(move || {
                    let _slot = slot;
                    Finished { case, place, seed: job.seed, result: workshop.perform(&job, &key) }
                });
            }
        }
        Ok(())
    }

    /// If the study is stopped, they have the replications that all had finished.
    fn samples_so_far(&self, cases: &[Case], count: usize) -> Result<Vec<Sample>, StudyError> {
        let first = |count: usize| unless_stopped(self.samples(cases, Seeds::Main(count)));
        if let Some(samples) = first(count)? {
            return Ok(samples);
        }
        // By halves, as each try reads the store again.
        let (mut best, mut finished, mut unfinished) = (None, 0, count);
        while finished + 1 < unfinished {
            let middle = finished.midpoint(unfinished);
            match first(middle)? {
                Some(samples) => (best, finished) = (Some(samples), middle),
                None => unfinished = middle,
            }
        }
        best.ok_or_else(|| self.stop())
    }

    /// All cases get the same number of replications, so that they stay paired.
    pub(super) fn precise_samples(&self, cases: &[Case], wanted: Replications) -> Result<Vec<Sample>, StudyError> {
        // Two runs that happen to agree would pass for precise.
        let mut count = if wanted.precision.is_some() { wanted.least.max(3).min(wanted.most) } else { wanted.least };
        loop {
            let samples = self.samples_so_far(cases, count)?;
            let excess = wanted
                .precision
                .map_or(0.0, |precision| widest_interval(&samples, Estimate::precision_of_runs) / precision);
            if excess <= 1.0 || count >= wanted.most || samples[0].runs.len() < count {
                return Ok(samples);
            }
            // Intervals narrow with the root of the count, but a few runs give a poor guess at their width.
            count = ((count as f64 * excess.powi(2)).ceil() as usize).clamp(count + 1, 2 * count).min(wanted.most);
        }
    }
}

/// Of the intervals on cost per car, the furthest reach as a share of its mean.
pub(super) fn widest_interval<'s>(
    samples: impl IntoIterator<Item = &'s Sample>,
    reach: fn(&Estimate) -> Option<f64>,
) -> f64 {
    samples.into_iter().filter_map(|sample| reach(&sample.estimate(Kpi::FullCostPerCar)?)).fold(0.0, f64::max)
}
