//! Repairs rp1 and rp3, which do not look at costs.

use super::candidates::{by_value, candidates};
use super::insertion::{both_ends_on_route, choices, insert};
use crate::model::Demand;
use crate::planner::search::work::Work;

/// rp1: puts each outbound car in a place drawn at random from those that the rules allow.
pub fn repair_outbound_randomly(work: &mut Work) {
    let mut cars = candidates(work, Demand::Outbound);
    work.random.shuffle(&mut cars);
    for kind in cars {
        if let Some(choice) = work.random.pick(&choices(&work.solution, kind)) {
            insert(&mut work.solution, kind, choice);
        }
    }
}

/// rp3: loads each transfer car whose two ends are on one route already.
pub fn repair_transfers_on_route(work: &mut Work) {
    let cars = candidates(work, Demand::Transfer);
    for kind in by_value(work, cars) {
        if let Some(choice) = both_ends_on_route(&choices(&work.solution, kind)) {
            insert(&mut work.solution, kind, choice);
        }
    }
}
