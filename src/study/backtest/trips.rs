//! Rebuilds the trips that were really driven, as far as the history's columns allow.

use std::collections::{BTreeMap, HashSet};

use super::owners::{Owner, Owners};
use super::past::{Past, PastCar};
use super::weeks::{Trip, in_turn};
use crate::model::Carrier;
use crate::scenario::{DAY, Scenario, Time, carrier_of};
use crate::study::finding::backtest::{Cause, OutsideFleet};

/// The delivered cars of one of the fleet's trucks, or of one trip if the trucks are not named.
pub struct Truck<'p> {
    /// The entry of the fleet that it belongs to, or most likely does.
    pub entry: usize,
    pub cars: Vec<&'p PastCar>,
    /// Empty if they cannot be told apart.
    pub trips: Vec<Trip<'p>>,
}

/// Who carried history's cars, and on which trips.
#[derive(Default)]
pub struct Driven<'p> {
    pub trucks: Vec<Truck<'p>>,
    /// The cars of each truck that is not in the fleet.
    outside: Vec<Vec<&'p PastCar>>,
    /// The cars of the trips that were told apart, but cannot be used.
    pub left_out: BTreeMap<Cause, usize>,
    /// The cars whose truck was guessed, among entries with different prices.
    pub cars_in_doubt: usize,
}

impl<'p> Driven<'p> {
    pub fn new(past: &'p Past, scenario: &Scenario) -> Self {
        let (owners, mut driven) = (Owners::new(past, scenario), Self::default());
        let truck_or_trip = |car: &'p PastCar| match &car.carrier {
            Some(truck) => Some((true, truck)),
            None => car.trip.as_ref().map(|trip| (false, trip)),
        };
        for cars in grouped(past.delivered(), truck_or_trip) {
            let owner = owners.of(&cars);
            if matches!(owner, Owner::Guessed(entry) if owners.has_a_rival(entry)) {
                driven.cars_in_doubt += cars.len();
            }
            match owner.entry() {
                Some(entry) => driven.trucks.push(Truck { entry, cars, trips: Vec::new() }),
                None if cars[0].carrier.is_some() => driven.outside.push(cars),
                None => *driven.left_out.entry(Cause::NoTruck).or_default() += cars.len(),
            }
        }
        driven.rebuild_trips(past, scenario);
        driven
    }

    fn rebuild_trips(&mut self, past: &Past, scenario: &Scenario) {
        let has_even_shares = has_even_shares(&self.trucks);
        let most_slots = scenario.fleet.iter().map(|(entry, _)| entry.slots.iter().sum::<u32>()).max().unwrap_or(0);
        let unmeasured = past.cars.iter().filter(|car| car.delivered_at.is_none()).chain(&past.gone_before);
        let unmeasured: HashSet<_> = unmeasured.filter_map(|car| load_of(car, has_even_shares)).collect();
        let flaw = |trip: &[&PastCar]| {
            // The rest of a trip would be priced whole, and held against a part of what was paid.
            let mut loads = trip.iter().filter_map(|car| load_of(car, has_even_shares));
            match () {
                () if trip.len() > 4 * most_slots as usize || loads_twice(trip, past) => Some(Cause::SeveralTrips),
                () if loads.any(|load| unmeasured.contains(&load)) => Some(Cause::Incomplete),
                () => None,
            }
        };
        for Truck { entry, cars, trips } in &mut self.trucks {
            let carrier = carrier_of(scenario, *entry);
            let found = if cars.iter().any(|car| car.trip.is_some()) {
                by_number(cars)
            } else if has_even_shares {
                by_share(cars)
            } else {
                by_loading(cars, &carrier, scenario)
            };
            // Many trips in one would take long to put in order, and say nothing of where the truck went next.
            let (several, single): (Vec<_>, Vec<_>) =
                found.into_iter().partition(|cars| flaw(cars) == Some(Cause::SeveralTrips));
            for cars in several {
                *self.left_out.entry(Cause::SeveralTrips).or_default() += cars.len();
            }
            for trip in in_turn(single, &carrier, scenario) {
                match flaw(&trip.cars) {
                    Some(cause) => *self.left_out.entry(cause).or_default() += trip.cars.len(),
                    None => trips.push(trip),
                }
            }
        }
    }

    pub fn outside_cars(&self) -> usize {
        self.outside.iter().map(Vec::len).sum()
    }

    pub fn outside_fleet(&self, past: &Past) -> Option<OutsideFleet> {
        let cars = || self.outside.iter().flatten();
        let costs: Vec<f64> = cars().filter_map(|car| car.cost).collect();
        let (cost, of_all) = (costs.iter().sum::<f64>(), past.delivered().filter_map(|car| car.cost).sum::<f64>());
        let trips = self.outside.iter().map(|cars| by_number(cars).len());
        (!self.outside.is_empty()).then(|| OutsideFleet {
            trucks: self.outside.iter().filter_map(|cars| cars[0].carrier.as_deref()).map(String::from).collect(),
            trips: cars().all(|car| car.trip.is_some()).then(|| trips.sum()),
            cars: self.outside_cars(),
            cost_per_car: (!costs.is_empty()).then(|| cost / costs.len() as f64),
            cost_share: if of_all > 0.0 { cost / of_all } else { 0.0 },
        })
    }
}

fn by_number<'p>(cars: &[&'p PastCar]) -> Vec<Vec<&'p PastCar>> {
    grouped(cars.iter().copied(), |car| car.trip.as_ref())
}

/// Whether a car became ready only after another from its origin had been delivered. So it is with a tour that has
/// the same number every day.
fn loads_twice(trip: &[&PastCar], past: &Past) -> bool {
    let is_after = |car: &PastCar, other: &PastCar| {
        let had_arrived = other.delivered_at.is_some_and(|time| time < past.coarsened(other, car.order.ready_at));
        car.order.from == other.order.from && had_arrived
    };
    trip.iter().any(|car| trip.iter().any(|other| is_after(car, other)))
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

/// Whether each car has an equal part of its trip's cost. A tariff repeats sums too, but on one lane only.
fn has_even_shares(trucks: &[Truck]) -> bool {
    let groups: Vec<Vec<&PastCar>> = trucks.iter().flat_map(|truck| by_share(&truck.cars)).collect();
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

/// A trip begins when an empty truck loads at home, or elsewhere after time enough to have been home. For one that roams,
/// it begins anywhere.
fn by_loading<'p>(cars: &[&'p PastCar], carrier: &Carrier, scenario: &Scenario) -> Vec<Vec<&'p PastCar>> {
    let (home, roams) = (carrier.home, carrier.end().is_none());
    let mut timed: Vec<(Time, Time, &PastCar)> =
        cars.iter().filter_map(|&car| Some((car.loaded_at?, car.delivered_at?, car))).collect();
    timed.sort_by_key(|&(loaded_at, delivered_at, _)| (loaded_at, delivered_at));
    let mut trips: Vec<Vec<&PastCar>> = Vec::new();
    let (mut last_loading, mut empty_at, mut empty_in) = (Time::MIN, Time::MIN / 2, home);
    for (loaded_at, delivered_at, car) in timed {
        let is_empty = loaded_at >= empty_at && loaded_at > last_loading;
        let km = scenario.network.km(empty_in, home) + scenario.network.km(home, car.order.from);
        let hours_by_way_of_home = 12.0 + km / scenario.operations.speed_kmh;
        if is_empty
            && (roams || car.order.from == home || (loaded_at - empty_at) as f64 > 3600.0 * hours_by_way_of_home)
        {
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
