//! Rebuilds the trips that were really driven, as far as the history's columns allow.

use std::collections::{BTreeMap, HashSet};

use super::past::{Past, PastCar};
use crate::model::SiteId;
use crate::sim::{DAY, Scenario, Time};

/// The delivered cars of one truck, or of one trip if the trucks are not named.
pub struct Truck<'p> {
    /// The entry of the fleet that it most likely belongs to.
    pub entry: usize,
    pub cars: Vec<&'p PastCar>,
    /// Empty if they cannot be told apart.
    pub trips: Vec<Vec<&'p PastCar>>,
}

pub fn trucks<'p>(past: &'p Past, scenario: &Scenario) -> Vec<Truck<'p>> {
    let by_truck = grouped(past.delivered(), |car| car.carrier.as_ref().or(car.trip.as_ref()));
    let has_even_shares = has_even_shares(&by_truck);
    let most_slots = scenario.fleet.iter().map(|(entry, _)| entry.slots.iter().sum::<u32>()).max().unwrap_or(0);
    let unmeasured = past.cars.iter().filter(|car| car.delivered_at.is_none()).chain(&past.gone_before);
    let unmeasured: HashSet<_> = unmeasured.filter_map(|car| load_of(car, has_even_shares)).collect();
    let truck = |cars: Vec<&'p PastCar>| {
        let entry = entry_of(&cars, scenario);
        let mut trips = if cars.iter().any(|car| car.trip.is_some()) {
            grouped(cars.iter().copied(), |car| car.trip.as_ref())
        } else if has_even_shares {
            by_share(&cars)
        } else {
            by_loading(&cars, scenario.fleet[entry].1, scenario)
        };
        // Such as a tour that has the same number every day.
        trips.retain(|trip| trip.len() <= 4 * most_slots as usize);
        // The rest of a trip would be priced whole, and held against a part of what was paid.
        trips.retain(|trip| {
            trip.iter().filter_map(|car| load_of(car, has_even_shares)).all(|load| !unmeasured.contains(&load))
        });
        Truck { entry, cars, trips }
    };
    by_truck.into_iter().map(truck).collect()
}

/// What a car has in common with others of its trip: the truck, and the trip's number, the share or the time of loading.
fn load_of(car: &PastCar, has_even_shares: bool) -> Option<(Option<&str>, String)> {
    let share = || car.cost.filter(|_| has_even_shares).map(|cost| cost.to_string());
    let mark = car.trip.as_deref().map(String::from).or_else(share).or_else(|| Some(car.loaded_at?.to_string()));
    Some((car.carrier.as_deref(), mark?))
}

/// A car without a key is in no group.
fn grouped<'p, K: Ord>(
    cars: impl Iterator<Item = &'p PastCar>,
    key: impl Fn(&'p PastCar) -> Option<K>,
) -> Vec<Vec<&'p PastCar>> {
    let mut groups: BTreeMap<K, Vec<&PastCar>> = BTreeMap::new();
    for (key, car) in cars.filter_map(|car| Some((key(car)?, car))) {
        groups.entry(key).or_default().push(car);
    }
    groups.into_values().collect()
}

/// The entry that the truck is named after, or else the largest at the home nearest to where its cars start.
fn entry_of(cars: &[&PastCar], scenario: &Scenario) -> usize {
    let name = cars[0].carrier.as_deref().unwrap_or_default();
    let named = |name: &str| scenario.fleet.iter().position(|(entry, _)| entry.id == name);
    let numbered =
        || name.rsplit_once('-').filter(|(_, number)| number.parse::<usize>().is_ok()).and_then(|(id, _)| named(id));
    let rank = |&index: &usize| {
        let (entry, home) = &scenario.fleet[index];
        let starting_there = cars.iter().filter(|car| car.order.from == *home).count();
        let km: f64 = cars.iter().map(|car| scenario.network.km(*home, car.order.from)).sum();
        (entry.peak_count() > 0, starting_there, -(km as i64), !entry.hired, entry.peak_count())
    };
    named(name).or_else(numbered).or_else(|| (0..scenario.fleet.len()).max_by_key(rank)).unwrap_or(0)
}

/// Whether each car has an equal part of its trip's cost. A tariff repeats sums too, but on one lane only.
fn has_even_shares(trucks: &[Vec<&PastCar>]) -> bool {
    let groups: Vec<Vec<&PastCar>> = trucks.iter().flat_map(|cars| by_share(cars)).collect();
    let has_several_lanes = |cars: &&Vec<&PastCar>| cars.iter().any(|car| car.order.to != cars[0].order.to);
    let sums: HashSet<u64> = groups.iter().filter_map(|cars| cars[0].cost.map(f64::to_bits)).collect();
    5 * groups.iter().filter(has_several_lanes).count() > groups.len() && 3 * sums.len() > groups.len()
}

/// One truck's cars that have the same cost, with no other delivered between them.
fn by_share<'p>(cars: &[&'p PastCar]) -> Vec<Vec<&'p PastCar>> {
    let mut trips = Vec::new();
    for mut alike in grouped(cars.iter().copied(), |car| car.cost.map(f64::to_bits)) {
        alike.sort_by_key(|car| car.delivered_at);
        let is_one_trip = |a: &&PastCar, b: &&PastCar| {
            let is_between = |car: &&PastCar| a.delivered_at < car.delivered_at && car.delivered_at < b.delivered_at;
            let is_soon = b.delivered_at.zip(a.delivered_at).is_some_and(|(later, earlier)| later - earlier <= 4 * DAY);
            a.delivered_at == b.delivered_at || is_soon && !cars.iter().any(is_between)
        };
        trips.extend(alike.chunk_by(is_one_trip).map(<[_]>::to_vec));
    }
    trips
}

/// A trip begins when an empty truck loads at home, or elsewhere after time enough to have been home.
fn by_loading<'p>(cars: &[&'p PastCar], home: SiteId, scenario: &Scenario) -> Vec<Vec<&'p PastCar>> {
    let mut timed: Vec<(Time, Time, &PastCar)> =
        cars.iter().filter_map(|&car| Some((car.loaded_at?, car.delivered_at?, car))).collect();
    timed.sort_by_key(|&(loaded_at, delivered_at, _)| (loaded_at, delivered_at));
    let mut trips: Vec<Vec<&PastCar>> = Vec::new();
    let (mut last_loading, mut empty_at, mut empty_in) = (Time::MIN, Time::MIN / 2, home);
    for (loaded_at, delivered_at, car) in timed {
        let is_empty = loaded_at >= empty_at && loaded_at > last_loading;
        let km = scenario.network.km(empty_in, home) + scenario.network.km(home, car.order.from);
        let hours_by_way_of_home = 12.0 + km / scenario.operations.speed_kmh;
        if is_empty && (car.order.from == home || (loaded_at - empty_at) as f64 > 3600.0 * hours_by_way_of_home) {
            trips.push(Vec::new());
        }
        trips.last_mut().into_iter().for_each(|trip| trip.push(car));
        last_loading = loaded_at;
        if delivered_at >= empty_at {
            (empty_at, empty_in) = (delivered_at, car.order.to);
        }
    }
    trips
}
