//! A rough measure of the fleet that a demand needs, without simulating it.

use std::collections::BTreeMap;

use super::{DAY, Scenario, demand};
use crate::model::SiteId;

/// For each home, the slots that would be in use on average if each car rode a full, direct trip
/// from the home that suits it best. Part loads and detours need more, and joint trips need less.
pub fn workload(scenario: &Scenario, homes: &[SiteId]) -> Vec<(SiteId, f64)> {
    const CARS_PER_TRIP: usize = 8;
    let (roads, operations) = (scenario.roads(), &scenario.operations);
    let between_dispatches = 7.0 * DAY as f64 / (operations.working_days.len() * operations.dispatch_at.len()) as f64;
    let mut lanes: BTreeMap<(SiteId, SiteId), f64> = BTreeMap::new();
    demand::orders(scenario).iter().for_each(|order| *lanes.entry((order.from, order.to)).or_default() += 1.0);
    let mut slots: Vec<(SiteId, f64)> = homes.iter().map(|&home| (home, 0.0)).collect();
    for ((from, to), cars) in lanes {
        let duration = |home: SiteId| roads.round_trip(home, from, to, CARS_PER_TRIP);
        let Some((home, in_use)) = slots.iter_mut().min_by_key(|entry| duration(entry.0)) else { break };
        // A carrier that is back waits for the next dispatch.
        let cycle = (duration(*home) as f64 / between_dispatches).ceil().max(1.0) * between_dispatches;
        *in_use += cars * cycle / scenario.measured().end as f64;
    }
    slots
}
