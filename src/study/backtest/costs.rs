//! What history's own trips cost at the scenario's prices.

use std::collections::BTreeMap;

use super::trips::{Driven, Truck};
use super::weeks::Trip;
use crate::model::{Errand, SiteId, Usage};
use crate::scenario::driving::driver::Driver;
use crate::scenario::{DAY, HOUR, Roads, Scenario, Time, hours};
use crate::study::finding::backtest::{Cause, Pricing};

/// With more than this left after its last delivery, a driver has slept on the way.
const LONGEST_DRIVE_HOME: Time = 11 * HOUR;

/// A trip that was really driven, and whose cars all have a cost.
pub struct CostedTrip {
    pub entry: usize,
    pub usage: Usage,
    cars: usize,
    pub cost: f64,
}

impl CostedTrip {
    pub fn in_the_model(&self, scenario: &Scenario) -> f64 {
        scenario.fleet[self.entry].0.tariff().price(self.usage)
    }
}

pub fn costed_trips(trucks: &[Truck], scenario: &Scenario) -> Vec<CostedTrip> {
    let trips = trucks.iter().flat_map(|truck| truck.trips.iter().map(|trip| (truck.entry, trip)));
    let roads = Roads::new(scenario).always_open();
    let costed = trips.filter_map(|(entry, trip)| {
        let cost = trip.cars.iter().map(|car| car.cost).sum::<Option<f64>>()?;
        let km = trip.route.windows(2).map(|leg| scenario.network.km(leg[0], leg[1])).sum();
        let usage = Usage { km, stops: trip.stops, ..time_spent(trip, scenario.fleet[entry].1, &roads) };
        let usage =
            Usage { nights: usage.nights.min(scenario.fleet[entry].0.max_nights_out.unwrap_or(u32::MAX)), ..usage };
        Some(CostedTrip { entry, usage, cars: trip.cars.len(), cost })
    });
    costed.collect()
}

/// History does not say how long a driver was paid, so the hours are a rested one's. The nights are those by its dates,
/// with any on the way home.
fn time_spent(trip: &Trip, home: SiteId, roads: &Roads) -> Usage {
    let errand = |(at, &site): (usize, &SiteId)| {
        let is_first_call = !trip.route[..at].contains(&site);
        let is_last_call = !trip.route[at + 1..].contains(&site);
        let load = trip.cars.iter().filter(|car| is_first_call && car.order.from == site).count();
        let unload = trip.cars.iter().filter(|car| is_last_call && car.order.to == site).count();
        Errand { site, is_stop: (1..=trip.stops).contains(&at), unload, moves: 0, load }
    };
    let errands: Vec<Errand> = trip.route.iter().enumerate().map(errand).collect();
    let mut unloaded = vec![0; errands.len()];
    let outing = roads.outing(Driver::rested(&roads.law, home), &errands, trip.since, &mut unloaded);
    let delivered = errands.iter().rposition(|errand| errand.unload > 0).map_or(outing.ends, |last| unloaded[last]);
    let days_away = trip.last_delivery.div_euclid(DAY) - trip.since.div_euclid(DAY);
    Usage {
        paid_hours: hours(outing.driver.paid_by(outing.ends, &roads.law)),
        nights: (days_away + (outing.ends - delivered + DAY - LONGEST_DRIVE_HOME) / DAY) as u32,
        ..Usage::default()
    }
}

/// Of the `own_cars` that the fleet delivered, those on none of these trips.
pub fn unpriced(trips: &[CostedTrip], driven: &Driven, own_cars: usize) -> BTreeMap<Cause, usize> {
    let priced: usize = trips.iter().map(|trip| trip.cars).sum();
    let rebuilt: usize = driven.trucks.iter().flat_map(|truck| &truck.trips).map(|trip| trip.cars.len()).sum();
    let mut unpriced = driven.left_out.clone();
    unpriced.insert(Cause::NoTrip, own_cars - rebuilt - driven.left_out.values().sum::<usize>());
    unpriced.insert(Cause::NoCost, rebuilt - priced);
    unpriced.retain(|_, cars| *cars > 0);
    unpriced
}

/// None unless the trips hold most of the `own_cars` that the fleet delivered. `owning` is added for each car.
pub fn pricing(trips: &[CostedTrip], own_cars: usize, scenario: &Scenario, owning: f64) -> Option<Pricing> {
    let (cars, paid) = trips.iter().fold((0, 0.0), |(cars, paid), trip| (cars + trip.cars, paid + trip.cost));
    let priced: f64 = trips.iter().map(|trip| trip.in_the_model(scenario) + owning * trip.cars as f64).sum();
    let km: f64 = trips.iter().map(|trip| trip.usage.km).sum();
    (2 * cars > own_cars && paid > 0.0).then(|| Pricing {
        trips: trips.len(),
        cars,
        km_per_car: km / cars as f64,
        actual_cost_per_car: paid / cars as f64,
        cost_per_car: priced / cars as f64,
        error: priced / paid - 1.0,
    })
}
