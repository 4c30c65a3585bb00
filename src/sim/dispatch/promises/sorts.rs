//! The cars that the dispatcher need not tell apart, with what a trip for one of them alone would take.

use std::collections::HashMap;

use smallvec::SmallVec;

use super::depots::{Depot, Depots, SizeMix};
use crate::model::{Availability, Car, Day, Demand, SiteId};
use crate::planner::{Visit, hours_until_unloaded, lone_visits};
use crate::scenario::rates::Offer;
use crate::scenario::{Order, Scenario, planners_clock};
use crate::sim::CarRecord;
use crate::sim::dispatch::fares::lone_fare;

/// A car seldom rides alone, and waits for the handling of so many in all.
const HANDLED: u32 = 4;
/// Weights within this band are alike, unless a payload lies between them.
const KG_BAND: f64 = 250.0;

pub type SortId = usize;

#[derive(Clone, Debug)]
pub struct Sort {
    /// The first that came.
    pub car: Car,
    /// Its [`lone_fare`] in the whole fleet. None if no carrier can take it on a trip of its own.
    pub fare: Option<f64>,
    /// For each depot.
    pub trips: Vec<Option<LoneTrip>>,
    /// Sorts of one pool have the same depots nearest and cheapest.
    pub pool: usize,
    /// The cheapest of any subcontractor.
    pub offer: Option<Offer>,
}

#[derive(Clone, Copy, Debug)]
pub struct LoneTrip {
    /// Its [`lone_fare`] in the depot.
    pub fare: f64,
    /// From the dispatch until the car is unloaded and until the carrier is home, if no site is closed.
    pub hours_to_deliver: f64,
    pub hours: f64,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
struct Key {
    ends: [SiteId; 2],
    class: u8,
    kg_band: u32,
    payloads_below: usize,
}

#[derive(Clone, Debug)]
pub struct Sorts {
    pub all: Vec<Sort>,
    /// The sort of each car that has come.
    pub of_record: Vec<SortId>,
    pub sizes: SizeMix,
    ids: HashMap<Key, SortId>,
    /// Each pool's kind of demand, nearest depot and cheapest depot.
    pools: Vec<(Demand, Option<usize>, Option<usize>)>,
    /// The fleet's, in order.
    payloads: Vec<f64>,
    /// The rules, with a clock on which sites never close.
    any_day: Day,
}

/// The calls of a round trip for one car, and the place of the one at which it is unloaded.
pub fn round_trip_visits(car: &Car, home: SiteId) -> (SmallVec<[Visit; 4]>, usize) {
    lone_visits(car, Availability::waiting_at(home), HANDLED)
}

impl Sort {
    /// The hours from a dispatch, from the depot that is quickest.
    pub fn soonest_delivery(&self) -> f64 {
        self.trips.iter().flatten().map(|trip| trip.hours_to_deliver).fold(f64::INFINITY, f64::min)
    }
}

impl Sorts {
    /// Of a car that has come.
    pub fn of(&self, record: usize) -> &Sort {
        &self.all[self.of_record[record]]
    }

    pub fn new(scenario: &Scenario) -> Self {
        let mut payloads: Vec<f64> = scenario.fleet.iter().filter_map(|(entry, _)| entry.payload_kg).collect();
        payloads.sort_by(f64::total_cmp);
        Self {
            all: Vec::new(),
            of_record: Vec::new(),
            sizes: SizeMix::default(),
            ids: HashMap::new(),
            pools: Vec::new(),
            payloads,
            any_day: Day { timing: Some(planners_clock::always_open(scenario)), ..scenario.day_with(Vec::new()) },
        }
    }

    pub fn pools(&self) -> usize {
        self.pools.len()
    }

    /// Notes the cars that have come since it was last called.
    pub fn catch_up(&mut self, scenario: &Scenario, depots: &Depots, seen: &[CarRecord]) {
        for record in &seen[self.of_record.len()..] {
            self.sizes.add(&scenario.car_of(&record.order));
            let sort = self.id_of(scenario, depots, &record.order);
            self.of_record.push(sort);
        }
    }

    pub fn id_of(&mut self, scenario: &Scenario, depots: &Depots, order: &Order) -> SortId {
        let kg = scenario.kg_of(order).filter(|_| !self.payloads.is_empty()).unwrap_or(0.0);
        let payloads_below = self.payloads.partition_point(|&payload| payload < kg);
        let key =
            Key { ends: [order.from, order.to], class: order.class, kg_band: (kg / KG_BAND) as u32, payloads_below };
        if let Some(&id) = self.ids.get(&key) {
            return id;
        }
        let offer = scenario.offers_for(order).min_by(|a, b| a.at_best().total_cmp(&b.at_best()));
        let sort = self.sort_of(scenario.car_of(order), offer, depots);
        self.all.push(sort);
        *self.ids.entry(key).or_insert(self.all.len() - 1)
    }

    fn sort_of(&mut self, car: Car, offer: Option<Offer>, depots: &Depots) -> Sort {
        let trips: Vec<Option<LoneTrip>> = depots.all.iter().map(|depot| self.lone_trip(&car, depot)).collect();
        let best_by = |measure: &dyn Fn(&Depot, LoneTrip) -> f64| {
            let measured = (0..trips.len()).filter_map(|id| Some((id, measure(&depots.all[id], trips[id]?))));
            measured.min_by(|a, b| a.1.total_cmp(&b.1)).map(|(id, _)| id)
        };
        let nearest = best_by(&|depot, _| self.any_day.network.km(depot.home, car.from));
        let key = (car.demand, nearest, best_by(&|_, trip| trip.fare));
        let pool = self.pools.iter().position(|&known| known == key).unwrap_or_else(|| {
            self.pools.push(key);
            self.pools.len() - 1
        });
        let fare = lone_fare(&car, &self.any_day, depots.all.iter().flat_map(|depot| &depot.carriers));
        Sort { car, fare, trips, pool, offer }
    }

    fn lone_trip(&self, car: &Car, depot: &Depot) -> Option<LoneTrip> {
        let fare = lone_fare(car, &self.any_day, depot.carriers.iter())?;
        let (mut visits, drop) = round_trip_visits(car, depot.home);
        let hours_to_deliver = hours_until_unloaded(&self.any_day, &mut visits, drop)?;
        Some(LoneTrip { fare, hours_to_deliver, hours: visits[visits.len() - 1].unloaded_at })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::sim::dispatch::promises::example::{A, B, V, W, order, scenario};
    use crate::sim::fleet::carriers::Fleet;

    fn sorts_of(settings: &[&str], orders: &[Order]) -> (Vec<SortId>, Sorts) {
        let scenario = scenario(settings);
        let (depots, mut sorts) = (Depots::of(&Fleet::new(&scenario)), Sorts::new(&scenario));
        (orders.iter().map(|order| sorts.id_of(&scenario, &depots, order)).collect(), sorts)
    }

    #[test]
    fn a_sort_has_a_trip_from_each_depot_that_has_a_slot_for_it() {
        let (ids, sorts) = sorts_of(&[], &[order([W, A], 0, 9), order([V, B], 0, 9), order([V, B], 2, 9)]);
        let trips = |id: SortId| -> Vec<_> {
            sorts.all[id]
                .trips
                .iter()
                .map(|trip| trip.map(|trip| [trip.fare, trip.hours_to_deliver, trip.hours]))
                .collect()
        };
        assert_eq!(trips(ids[0]), [Some([480.0, 2.0, 4.0]), Some([1200.0, 12.0, 20.0])]);
        assert_eq!(trips(ids[1]), [Some([2880.0, 12.0, 24.0]), Some([240.0, 2.0, 4.0])]);
        assert_eq!(trips(ids[2]), [Some([2880.0, 12.0, 24.0]), None]);
        assert_eq!(sorts.all.iter().map(|sort| sort.pool).collect::<Vec<_>>(), [0, 1, 0]);
    }

    #[test]
    fn near_weights_are_alike_unless_a_payload_lies_between_them() {
        let cars = [2010.0, 2090.0, 2110.0].map(|kg| Order { kg: Some(kg), ..order([W, A], 0, 9) });
        assert_eq!(sorts_of(&[], &cars).0, [0, 0, 0]);
        assert_eq!(sorts_of(&["sizes.kg=[1400,1750,2000]", "fleet.west.payload_kg=2100"], &cars).0, [0, 0, 1]);
    }
}
