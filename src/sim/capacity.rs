//! A rough measure of the fleet that a demand needs, without simulating it.

use std::collections::BTreeMap;

use super::calendar::WEEK;
use super::{DAY, Roads, Scenario, Time, Weekday, demand};
use crate::model::SiteId;

/// For each home, the slots that would be in use on average if each car rode a full, direct trip
/// from the home that suits it best. Part loads and detours need more, and joint trips need less.
pub fn workload(scenario: &Scenario, homes: &[SiteId]) -> Vec<(SiteId, f64)> {
    const CARS_PER_TRIP: usize = 8;
    let (roads, operations) = (Roads::new(scenario), &scenario.operations);
    let days = (0..7).filter(|&day| operations.working_days.contains(&Weekday::ALL[day as usize]));
    let dispatches: Vec<Time> =
        days.flat_map(|day| operations.dispatch_at.iter().map(move |clock| day * DAY + clock.0)).collect();
    let mut lanes: BTreeMap<(SiteId, SiteId), f64> = BTreeMap::new();
    demand::orders(scenario).iter().for_each(|order| *lanes.entry((order.from, order.to)).or_default() += 1.0);
    let mut slots: Vec<(SiteId, f64)> = homes.iter().map(|&home| (home, 0.0)).collect();
    for ((from, to), cars) in lanes {
        let duration = |home: SiteId| roads.round_trip(home, from, to, CARS_PER_TRIP);
        let Some((home, in_use)) = slots.iter_mut().min_by_key(|entry| (duration(entry.0), entry.0)) else { break };
        *in_use += cars * cycle(duration(*home), &dispatches) / scenario.measured().end as f64;
    }
    slots
}

/// The mean time from one trip to the next, as a carrier that is back waits for one of the week's dispatches.
fn cycle(duration: Time, dispatches: &[Time]) -> f64 {
    // Whole weeks for any number of trips a week up to seven.
    const TRIPS: usize = 420;
    let next = |left: Time| {
        let back = left + duration.max(1);
        let due = dispatches.get(dispatches.partition_point(|&time| time < back % WEEK));
        back - back % WEEK + due.copied().unwrap_or(WEEK + dispatches[0])
    };
    ((0..TRIPS).fold(dispatches[0], |left, _| next(left)) - dispatches[0]) as f64 / TRIPS as f64
}
