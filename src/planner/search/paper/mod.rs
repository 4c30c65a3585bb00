//! The algorithm of Wang, Zheng, Zhao and Liang (2023), section 4, and its two comparators.
//! `docs/paper.md` lists where this departs from their text.

mod greedy_repairs;
mod initial;
mod insertion;
mod plain_repairs;
mod random_removals;
mod worst_stop_removal;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

pub use initial::initial_plan;

use super::ialns::repair::cancel_if_losing;
use super::roulette::Learning;
use super::work::Work;
use super::{Budget, Cooling, Group, Search};
use crate::model::Demand;
use crate::planner::Algorithm;
use crate::planner::problem::KindId;
use greedy_repairs::{repair_outbound_greedily as rp2, repair_transfers_greedily as rp4};
use plain_repairs::{repair_outbound_randomly as rp1, repair_transfers_on_route as rp3};
use random_removals::{remove_random_outbound as rm1, remove_random_transfers as rm3};
use worst_stop_removal::remove_worst_stop as rm2;

/// The paper's Table 2.
pub const ITERATIONS: u64 = 200;

const GROUPS: [Group; 4] = [
    Group { steps: &[rm1, rm3, rp1, rp3, cancel_losing_trips], share: 1.0 },
    Group { steps: &[rm1, rm3, rp2, rp3, cancel_losing_trips], share: 1.0 },
    Group { steps: &[rm2, rp1, rp4, cancel_losing_trips], share: 1.0 },
    Group { steps: &[rm2, rp2, rp4, cancel_losing_trips], share: 1.0 },
];
const LOCAL_SEARCH: [Group; 1] = [Group { steps: &[rm1, rp2, cancel_losing_trips], share: 1.0 }];

/// Settings of `ialns-paper`, `lns` and `ls`. The defaults are those of the paper's Table 2.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub struct PaperSettings {
    /// A random removal takes at least this share of the day's cars.
    pub min_removal: f64,
    /// A random removal takes at most this share of the day's cars.
    pub max_removal: f64,
    /// The first temperature, G, in units of the objective.
    pub temperature: f64,
    /// The factor λ on the temperature after each iteration.
    pub cooling: f64,
    /// The scores σ for a better plan, an equal one, and a worse one that is accepted.
    pub scores: [f64; 3],
    /// The part ε of a group's weight that each phase replaces.
    pub reaction: f64,
    /// Iterations per phase, which the paper does not give.
    pub phase_length: u64,
}

impl Default for PaperSettings {
    fn default() -> Self {
        Self {
            min_removal: 0.25,
            max_removal: 0.5,
            temperature: 100.0,
            cooling: 0.99,
            scores: [0.7, 0.1, 0.2],
            reaction: 0.5,
            phase_length: 20,
        }
    }
}

impl PaperSettings {
    /// Each setting that is out of range, with what it must be.
    pub fn faults(&self) -> Vec<(&'static str, &'static str)> {
        let is_share = |value: f64| (0.0..=1.0).contains(&value);
        let rules = [
            ("min_removal", is_share(self.min_removal), "must be from 0 to 1"),
            ("max_removal", (self.min_removal..=1.0).contains(&self.max_removal), "must be from min_removal to 1"),
            ("temperature", (0.0..f64::MAX).contains(&self.temperature), "must be 0 or more"),
            ("cooling", is_share(self.cooling), "must be from 0 to 1"),
            ("scores", self.scores.into_iter().all(is_share), "must each be from 0 to 1"),
            ("reaction", is_share(self.reaction), "must be from 0 to 1"),
            ("phase_length", self.phase_length > 0, "must be 1 or more"),
        ];
        rules.into_iter().filter(|rule| !rule.1).map(|rule| (rule.0, rule.2)).collect()
    }
}

pub fn search<'p>(mut work: Work<'p>, algorithm: Algorithm, settings: &PaperSettings, budget: Budget) -> Search<'p> {
    initial_plan(&mut work);
    work.removal_share = (settings.min_removal, settings.max_removal);
    let (groups, reaction, first): (&[Group], f64, f64) = match algorithm {
        Algorithm::Ls => (&LOCAL_SEARCH, 0.0, 0.0),
        Algorithm::Lns => (&GROUPS, 0.0, settings.temperature),
        _ => (&GROUPS, settings.reaction, settings.temperature),
    };
    let learning = Learning { scores: settings.scores, reaction, phase_length: settings.phase_length, floor: 0.0 };
    let mut search = Search::new(work, groups, learning, false);
    if algorithm != Algorithm::Initial {
        search.run(budget, Cooling::Stepwise { first, factor: settings.cooling });
    }
    search
}

/// The paper's operators never give a trip up, so none could wait for a fuller load.
fn cancel_losing_trips(work: &mut Work) {
    (0..work.solution.routes.len()).for_each(|route| cancel_if_losing(work, route));
}

/// One entry per car for a repair to try: those just removed, and some that were never loaded.
fn candidates(work: &mut Work, demand: Demand) -> Vec<KindId> {
    /// Enough to try a carrier's worth even after a removal of one car.
    const LEAST_NEWCOMERS: usize = 10;
    let problem = work.problem;
    let is_wanted = |&kind: &KindId| problem.lanes[problem.kinds[kind].lane].demand == demand;
    let mut cars: Vec<KindId> = work.removed.iter().copied().filter(is_wanted).collect();
    let mut waiting: Vec<usize> =
        (0..problem.kinds.len()).map(|kind| problem.kinds[kind].places.end - work.solution.next_place(kind)).collect();
    cars.iter().for_each(|&kind| waiting[kind] = waiting[kind].saturating_sub(1));
    let others = (0..waiting.len()).filter(is_wanted).flat_map(|kind| std::iter::repeat_n(kind, waiting[kind]));
    let mut others: Vec<KindId> = others.collect();
    work.random.shuffle(&mut others);
    others.truncate(cars.len().max(LEAST_NEWCOMERS));
    cars.append(&mut others);
    cars
}

/// Sorts one entry per car by the value of the car that each would load, best first.
fn by_value(work: &Work, mut cars: Vec<KindId>) -> Vec<KindId> {
    cars.sort_unstable();
    let with_worths = cars.chunk_by(|a, b| a == b).flat_map(|same| {
        let worths = &work.problem.worths[work.solution.next_place(same[0])..work.problem.kinds[same[0]].places.end];
        worths.iter().copied().zip(same.iter().copied())
    });
    let mut ranked: Vec<(f64, KindId)> = with_worths.collect();
    ranked.sort_by(|a, b| b.0.total_cmp(&a.0));
    ranked.into_iter().map(|(_, kind)| kind).collect()
}

#[cfg(test)]
mod tests;
