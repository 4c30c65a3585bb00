//! Repairs rp2 and rp4, which add cars by the insertion rules, the most valuable first.

use super::candidates::{by_value, candidates};
use super::insertion::{Detours, insert_by_rules};
use crate::model::Demand;
use crate::planner::search::work::Work;

/// rp2. A carrier's home is on its route, so for its own warehouse only rules (a) and (b) arise.
pub fn repair_outbound_greedily(work: &mut Work) {
    repair(work, Demand::Outbound);
}

/// rp4.
pub fn repair_transfers_greedily(work: &mut Work) {
    repair(work, Demand::Transfer);
}

fn repair(work: &mut Work, demand: Demand) {
    let cars = candidates(work, demand);
    for kind in by_value(work, cars) {
        insert_by_rules(&mut work.solution, kind, Detours::IfTheyPay);
    }
}
