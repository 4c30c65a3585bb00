//! Each car's share of its trip, and what the lanes and the types of carrier come to.

use std::collections::{BTreeMap, HashSet};
use std::ops::AddAssign;

use super::ledger::{Ledger, Period, Work, time_away};
use super::service::Service;
use super::subcontracted;
use crate::model::{Demand, SiteId};
use crate::scenario::emissions::Co2;
use crate::scenario::settings::FleetEntry;
use crate::scenario::{DAY, Order, alike_entries};
use crate::sim::{CarRecord, Ride};

/// What falls to one car, or to several.
#[derive(Clone, Copy, Default)]
pub struct Share {
    /// A trip's cost and km are shared by its cars' direct distances, so that no car pays for another's detour alone.
    pub cost: f64,
    pub km: f64,
    pub empty_km: f64,
    /// A trip's emissions are shared by tonne-km.
    pub co2: Co2,
    /// The cars that are given to subcontractors, and their part of the cost.
    pub given: usize,
    pub given_cost: f64,
}

impl AddAssign for Share {
    fn add_assign(&mut self, other: Self) {
        self.cost += other.cost;
        self.km += other.km;
        self.empty_km += other.empty_km;
        self.co2 += other.co2;
        self.given += other.given;
        self.given_cost += other.given_cost;
    }
}

/// The columns that say which cost they are, as `cost` includes owning in some tables and not in others.
pub const WITHOUT_OWNING: &str = "cost_without_owning";
pub const WITH_OWNING: &str = "cost_with_owning";

/// What owning the fleet costs in some days, with any charges for promised volumes. The cars of those days' trips bear it by their shares of the km.
#[derive(Clone, Copy)]
pub struct Owning {
    cost: f64,
    km: f64,
    cars: usize,
}

impl Owning {
    pub fn of(days: &Period) -> Self {
        Self { cost: days.standing_cost(), km: days.all.km, cars: days.cars() }
    }

    pub fn share_of(self, km: f64, cars: usize) -> f64 {
        self.cost * super::ratio(km, self.km).or(super::ratio(cars as f64, self.cars as f64)).unwrap_or(0.0)
    }
}

/// For each car, of all its rides. None before it has one.
pub fn shares<'r>(&Ledger { scenario, records, .. }: &Ledger<'r>) -> Vec<Option<Share>> {
    let mut trips: Vec<Work> = records.trips.iter().map(|trip| Work::of(trip, scenario)).collect();
    for (drive_home, earlier) in records.trips.iter().enumerate().filter_map(|(at, trip)| Some((at, trip.follows?))) {
        let work = trips[drive_home];
        trips[earlier] += work;
    }
    let tonne_km =
        |car: &CarRecord, ride: &Ride| scenario.tonnes_of(&car.order) * scenario.network.km(ride.from, ride.to);
    let on_trips = |car: &'r CarRecord| car.rides.iter().filter_map(|ride| Some((ride, ride.by.trip()?)));
    let mut tonne_km_of_trips = vec![0.0; trips.len()];
    for car in &records.cars {
        on_trips(car).for_each(|(ride, trip)| tonne_km_of_trips[trip] += tonne_km(car, ride));
    }
    let share = |car: &'r CarRecord| {
        let mut share = Share::default();
        for (ride, place) in on_trips(car) {
            let trip = &trips[place];
            let part = |own: f64, of_all: f64| super::ratio(own, of_all).unwrap_or(1.0 / trip.cars as f64);
            let by_distance = part(scenario.network.km(ride.from, ride.to), trip.direct_km);
            let [cost, km, empty_km] = [trip.cost(), trip.km, trip.empty_km].map(|all| by_distance * all);
            let co2 = trip.co2 * part(tonne_km(car, ride), tonne_km_of_trips[place]);
            share += Share { cost, km, empty_km, co2, ..Share::default() };
        }
        (!car.rides.is_empty()).then_some(share)
    };
    let mut shares: Vec<Option<Share>> = records.cars.iter().map(share).collect();
    for lot in &records.lots {
        for (&car, cost) in lot.cars.iter().zip(subcontracted::parts_of(lot, records, scenario)) {
            let co2 = subcontracted::co2_of(&records.cars[car], lot, scenario);
            *shares[car].get_or_insert_default() += Share { cost, co2, given: 1, given_cost: cost, ..Share::default() };
        }
    }
    shares
}

/// What some cars come to.
#[derive(Default)]
pub struct Sums {
    pub service: Service,
    /// Of those that are carried.
    pub share: Share,
}

impl Sums {
    pub fn cost_with(&self, owning: Owning) -> f64 {
        self.share.cost + owning.share_of(self.share.km, self.service.carried())
    }
}

/// For the measured days, by a key of the cars.
pub fn sums_by<'r, K: Ord>(
    &Ledger { scenario, records, .. }: &Ledger<'r>,
    shares: &[Option<Share>],
    key: impl Fn(&'r Order) -> K,
) -> BTreeMap<K, Sums> {
    let mut groups: BTreeMap<K, Sums> = BTreeMap::new();
    for (car, share) in records.cars.iter().zip(shares) {
        let sums = groups.entry(key(&car.order)).or_default();
        sums.service.add(car, records, scenario);
        let is_measured = records.dispatch_of(car).is_some_and(|time| scenario.measured().contains(&time));
        if let Some(share) = share.filter(|_| is_measured) {
            sums.share += share;
        }
    }
    groups.values_mut().for_each(|sums| sums.service.finish());
    groups
}

/// By origin, destination and kind.
pub fn lanes(ledger: &Ledger, shares: &[Option<Share>]) -> BTreeMap<([SiteId; 2], Demand), Sums> {
    sums_by(ledger, shares, |order| ([order.from, order.to], order.demand))
}

/// What the carriers of one type at one home did in the measured days.
pub struct Use<'s> {
    /// The first of its entries by id.
    pub entry: &'s FleetEntry,
    pub home: SiteId,
    /// The most in service on a day. For hired ones, the most that can be hired.
    pub carriers: usize,
    /// Of those, the ones on no trip. None for hired ones.
    pub idle: Option<usize>,
    pub work: Work,
    pub carrier_days: usize,
    pub days_away: f64,
}

/// In the order of [`alike_entries`].
pub fn use_by_type<'s>(ledger: &Ledger<'s>) -> Vec<Use<'s>> {
    let (scenario, measured) = (ledger.scenario, ledger.scenario.measured());
    let mut trips_by_entry = vec![Vec::new(); scenario.fleet.len()];
    for trip in ledger.records.trips.iter().filter(|trip| trip.returned_at >= measured.start) {
        trips_by_entry[trip.unit.entry].push(trip);
    }
    let of_type = |entries: Vec<usize>| {
        let (entry, home) = &scenario.fleet[entries[0]];
        let (mut work, mut moved, mut away) = (Work::default(), HashSet::new(), 0);
        for trip in entries.iter().flat_map(|&index| &trips_by_entry[index]) {
            moved.insert((trip.unit.entry, trip.unit.number));
            time_away(trip, scenario)
                .filter(|&(day, _)| day >= scenario.warmup_days)
                .for_each(|(_, time)| away += time);
            if measured.contains(&ledger.records.counted_at(trip)) {
                work += Work::of(trip, scenario);
            }
        }
        let (mut carriers, mut idle, mut carrier_days) = (0, 0, 0);
        for &index in &entries {
            let days = scenario.warmup_days..scenario.total_days();
            let counts: Vec<usize> =
                days.map(|day| scenario.fleet[index].0.count_on(scenario.start.plus(day))).collect();
            let most = counts.iter().copied().max().unwrap_or(0);
            carriers += most;
            idle += (0..most).filter(|&number| !moved.contains(&(index, number))).count();
            carrier_days += counts.iter().sum::<usize>();
        }
        let idle = (!entry.hired).then_some(idle);
        Use { entry, home: *home, carriers, idle, work, carrier_days, days_away: away as f64 / DAY as f64 }
    };
    alike_entries(scenario).into_iter().map(of_type).collect()
}
