//! The algorithm of Wang, Zheng, Zhao and Liang (2023), section 4, and its two comparators.
//! `docs/paper.md` lists where this departs from their text.

mod candidates;
mod greedy_repairs;
mod initial;
mod insertion;
mod plain_repairs;
mod random_removals;
mod settings;
mod worst_stop_removal;

pub use initial::initial_plan;
pub use settings::PaperSettings;

use super::ialns::repair::cancel_if_losing;
use super::roulette::Learning;
use super::work::Work;
use super::{Budget, Cooling, OperatorGroup, Search};
use crate::planner::Algorithm;
use greedy_repairs::{repair_outbound_greedily as rp2, repair_transfers_greedily as rp4};
use plain_repairs::{repair_outbound_randomly as rp1, repair_transfers_on_route as rp3};
use random_removals::{remove_random_outbound as rm1, remove_random_transfers as rm3};
use worst_stop_removal::remove_worst_stop as rm2;

/// The paper's Table 2.
pub const ITERATIONS: u64 = 200;

const GROUPS: [OperatorGroup; 4] = [
    OperatorGroup { steps: &[rm1, rm3, rp1, rp3, cancel_losing_trips], share: 1.0 },
    OperatorGroup { steps: &[rm1, rm3, rp2, rp3, cancel_losing_trips], share: 1.0 },
    OperatorGroup { steps: &[rm2, rp1, rp4, cancel_losing_trips], share: 1.0 },
    OperatorGroup { steps: &[rm2, rp2, rp4, cancel_losing_trips], share: 1.0 },
];
const LOCAL_SEARCH: [OperatorGroup; 1] = [OperatorGroup { steps: &[rm1, rp2, cancel_losing_trips], share: 1.0 }];

pub fn search<'p>(mut work: Work<'p>, algorithm: Algorithm, settings: &PaperSettings, budget: Budget) -> Search<'p> {
    initial_plan(&mut work);
    work.removal_share = (settings.min_removal, settings.max_removal);
    let is_local_search = algorithm == Algorithm::Ls;
    let groups: &[OperatorGroup] = if is_local_search { &LOCAL_SEARCH } else { &GROUPS };
    let reaction = if is_local_search || algorithm == Algorithm::Lns { 0.0 } else { settings.reaction };
    let first = if is_local_search { 0.0 } else { settings.temperature };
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

#[cfg(test)]
mod tests;
