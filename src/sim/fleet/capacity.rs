//! A rough measure of the fleet that a demand needs, without simulating it.

use std::collections::BTreeMap;

use crate::model::SiteId;
use crate::scenario::bans::Bans;
use crate::scenario::calendar::WEEK;
use crate::scenario::driving::driver::{Driver, Law};
use crate::scenario::driving::roads::DirectTrip;
use crate::scenario::settings::FleetEntry;
use crate::scenario::{Clock, DAY, Roads, Scenario, Time, Weekday, demand};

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
    // The dispatches are counted from a Monday.
    let monday = scenario.start.plus((7 - scenario.start.weekday() as usize) % 7);
    let law = Law { monday: 0, bans: Bans::new(&operations.driving_bans, monday), ..roads.law };
    for ((from, to), cars) in lanes {
        let trip = |home: SiteId| roads.direct_trip(home, from, to, CARS_PER_TRIP);
        let nearest = slots.iter_mut().min_by_key(|entry| (duration(trip(entry.0), &law), entry.0));
        let Some((home, in_use)) = nearest else { break };
        *in_use +=
            cars * cycle(trip(*home), &law, &dispatches, operations.dispatch_until) / scenario.measured().end as f64;
    }
    slots
}

/// The slots of the owned fleet that its payloads let it fill with cars of the mean weight.
pub fn usable_slots(scenario: &Scenario) -> f64 {
    let orders = demand::orders(scenario);
    let mean_kg = orders.iter().filter_map(|order| scenario.kg_of(order)).sum::<f64>() / orders.len().max(1) as f64;
    let of_entry = |entry: &FleetEntry| {
        let slots = f64::from(entry.slots.iter().sum::<u32>());
        let borne = entry.payload_kg.filter(|_| mean_kg > 0.0).map_or(slots, |payload| payload / mean_kg);
        entry.count as f64 * slots.min(borne)
    };
    scenario.owned_fleet().map(of_entry).sum()
}

/// Which site is its home makes no difference here.
fn rested(law: &Law) -> Driver {
    Driver::rested(law, SiteId::new(0))
}

/// How long a trip takes a rested driver, bans apart.
fn duration(trip: DirectTrip, law: &Law) -> Time {
    let law = Law { bans: Bans::default(), ..*law };
    rested(&law).drive(0, trip.driving, &law) + trip.handling
}

/// The mean time from one trip to the next, as a carrier that is back waits for one of the week's dispatches.
fn cycle(trip: DirectTrip, law: &Law, dispatches: &[Time], until: Option<Clock>) -> f64 {
    // Whole weeks for any number of trips a week up to seven.
    const TRIPS: usize = 420;
    let is_always_alike = law.bans.next(0).start == Time::MAX && !law.limits.carries_over();
    let usual = duration(trip, law);
    let (mut driver, mut left) = (rested(law), dispatches[0]);
    for _ in 0..TRIPS {
        let mut back = left + usual;
        if !is_always_alike {
            driver = if law.limits.carries_over() { driver } else { rested(law) };
            driver.set_off(left);
            let driven = driver.drive(left, trip.driving, law);
            back = driver.work(driven, trip.handling, law);
        }
        let free = back.max(left + 1);
        let has_begun = dispatches.iter().any(|time| (free % WEEK - free % DAY..free % WEEK).contains(time));
        let goes_again = has_begun && until.is_some_and(|until| free % DAY <= until.0);
        left = if goes_again { free } else { next_dispatch(free, dispatches) };
    }
    (left - dispatches[0]) as f64 / TRIPS as f64
}

fn next_dispatch(back: Time, dispatches: &[Time]) -> Time {
    let due = dispatches.get(dispatches.partition_point(|&time| time < back % WEEK));
    back - back % WEEK + due.copied().unwrap_or(WEEK + dispatches[0])
}
