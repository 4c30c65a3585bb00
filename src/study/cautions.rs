//! What a reader must know before trusting a study's means.

use super::case::{Sample, ShortWarmup};
use super::finding::shortfall::FewPromises;
use super::runner::widest_interval;
use super::{Estimate, Replications};
use crate::kpi::{IdleHours, Unfinished};
use crate::model::Demand;
use crate::scenario::settings::PolicyMix;
use crate::scenario::{Obstacle, Scenario};

#[derive(Clone)]
pub enum Caution {
    /// Under the cases of these names.
    GrowingBacklog(Vec<String>),
    IdleHours(IdleHours),
    ShortWarmup(ShortWarmup),
    Unfinished(Unfinished),
    /// Those of all cases, so one may be there several times.
    Stranded(Vec<Obstacle>),
    OneReplication,
    /// Every replication replays the same listed orders.
    SameOrders,
    /// The widest interval on cost per car and the one asked for, as shares of the mean.
    Imprecise {
        reached: f64,
        asked: f64,
        /// None if it is the history that is too short.
        most_replications: Option<usize>,
    },
    /// The measured days of two scenarios that are compared.
    UnequalDays {
        own: usize,
        other: usize,
    },
    /// These cars have an on-time target, but there are none.
    IdleTarget(Demand),
    /// Fleets smaller than the answer that fail by their growing backlog alone.
    PunctualButBehind(Vec<(PolicyMix, usize)>),
    FewPromises(FewPromises),
    /// A fleet was designed whose carriers join or leave on dates.
    DatedChanges,
    /// From the reading of a scenario.
    Notice(String),
}

fn idle_hours(scenario: &Scenario, samples: &[&Sample]) -> Option<Caution> {
    samples.iter().find_map(|sample| IdleHours::among(|kpi| sample.mean(kpi), scenario)).map(Caution::IdleHours)
}

/// Those that any study may need. `samples` are the ones that its answer rests on.
pub fn cautions(scenario: &Scenario, samples: &[&Sample], wanted: Replications) -> Vec<Caution> {
    let mut cautions = Vec::new();
    let growing: Vec<String> =
        samples.iter().filter(|sample| sample.is_growing()).map(|sample| sample.name()).collect();
    if !growing.is_empty() {
        cautions.push(Caution::GrowingBacklog(growing));
        cautions.extend(idle_hours(scenario, samples));
    }
    let shortest = samples.iter().filter_map(|sample| sample.short_warmup).max_by_key(|warmup| warmup.better);
    cautions.extend(shortest.map(Caution::ShortWarmup));
    // A replay has no steady state to warm up to, and so gets no word on its warm-up.
    let mut replays = samples.iter().filter(|sample| sample.is_replay);
    let unfinished = replays.find_map(|sample| Unfinished::among(|kpi| sample.mean(kpi), scenario.warmup_days));
    cautions.extend(unfinished.map(Caution::Unfinished));
    let obstacles: Vec<Obstacle> = samples.iter().flat_map(|sample| sample.obstacles.clone()).collect();
    if !obstacles.is_empty() {
        cautions.push(Caution::Stranded(obstacles));
    }
    if samples.iter().any(|sample| sample.runs.len() == 1) {
        cautions.push(Caution::OneReplication);
    } else if scenario.is_replay() {
        cautions.push(Caution::SameOrders);
    }
    let reached = widest_interval(samples.iter().copied(), Estimate::precision);
    if let Some(asked) = wanted.precision.filter(|&asked| reached > asked) {
        let lacks_runs = widest_interval(samples.iter().copied(), Estimate::precision_of_runs) > asked;
        cautions.push(Caution::Imprecise { reached, asked, most_replications: lacks_runs.then_some(wanted.most) });
    }
    cautions.extend(scenario.notices.iter().cloned().map(Caution::Notice));
    cautions
}

/// The same for a study that says how many carriers are needed.
pub fn cautions_on_a_size(scenario: &Scenario, samples: &[&Sample], wanted: Replications) -> Vec<Caution> {
    let others = cautions(scenario, samples, wanted).into_iter().filter(|one| !matches!(one, Caution::IdleHours(_)));
    idle_hours(scenario, samples).into_iter().chain(others).collect()
}
