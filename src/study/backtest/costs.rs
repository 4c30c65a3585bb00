//! What history's own trips cost at the scenario's prices, and the prices that history supports.

use std::collections::BTreeMap;

use super::regression::{Problem, Vector, spread_of};
use super::support::{Figure, Scale, Support, supported};
use super::trips::{Driven, Truck};
use super::weeks::Trip;
use crate::input::scenario::{Edit, Price};
use crate::model::{Errand, SiteId, Usage};
use crate::scenario::driving::driver::Driver;
use crate::scenario::guesses::guessed_keys;
use crate::scenario::settings::FleetEntry;
use crate::scenario::{DAY, HOUR, Roads, Scenario, Time, hours};
use crate::study::finding::backtest::{Cause, Pricing, Withheld};
use crate::words::three_digits;

const PRICES: [Price; 3] = [Price::Km, Price::Stop, Price::Trip];
/// A price is far from the user's own beyond this factor, up or down. Books differ widely in what they put down to a
/// stop or a trip, and much less in what a km costs.
const FAR: Vector = [2.0, 5.0, 5.0];
/// Prices up to these say nothing of the user's costs. A trip costs 1 by default.
const NOMINAL: Vector = [0.0, 1.0, 1.0];

/// With more than this left after its last delivery, a driver has slept on the way.
const LONGEST_DRIVE_HOME: Time = 11 * HOUR;

/// A trip that was really driven, and whose cars all have a cost.
pub struct CostedTrip {
    entry: usize,
    /// Its km, its stops, and 1 for itself.
    amounts: Vector,
    /// What its hours and nights cost at the scenario's prices, which are not fitted.
    of_time: f64,
    cars: usize,
    cost: f64,
}

fn prices(entry: &FleetEntry) -> Vector {
    [entry.cost_per_km, entry.cost_per_stop, entry.cost_per_trip]
}

impl CostedTrip {
    fn at(&self, prices: Vector) -> f64 {
        self.amounts.iter().zip(prices).map(|(amount, price)| amount * price).sum()
    }

    fn in_the_model(&self, scenario: &Scenario) -> f64 {
        self.at(prices(&scenario.fleet[self.entry].0)) + self.of_time
    }
}

pub fn costed_trips(trucks: &[Truck], scenario: &Scenario) -> Vec<CostedTrip> {
    let trips = trucks.iter().flat_map(|truck| truck.trips.iter().map(|trip| (truck.entry, trip)));
    let roads = Roads::new(scenario).always_open();
    let costed = trips.filter_map(|(entry, trip)| {
        let cost = trip.cars.iter().map(|car| car.cost).sum::<Option<f64>>()?;
        let km = trip.route.windows(2).map(|leg| scenario.network.km(leg[0], leg[1])).sum();
        let charges = scenario.fleet[entry].0.tariff().charges(time_spent(trip, scenario.fleet[entry].1, &roads));
        let (amounts, of_time) = ([km, trip.stops as f64, 1.0], charges.hours + charges.nights);
        Some(CostedTrip { entry, amounts, of_time, cars: trip.cars.len(), cost })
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
    let km: f64 = trips.iter().map(|trip| trip.amounts[0]).sum();
    (2 * cars > own_cars && paid > 0.0).then(|| Pricing {
        trips: trips.len(),
        cars,
        km_per_car: km / cars as f64,
        actual_cost_per_car: paid / cars as f64,
        cost_per_car: priced / cars as f64,
        error: priced / paid - 1.0,
    })
}

/// Each of the owned carriers' prices moves by the same amount, so the types keep their differences.
pub fn supports(trips: &[CostedTrip], scenario: &Scenario, withholds_far_prices: bool) -> Vec<Support> {
    let trips: Vec<&CostedTrip> = trips.iter().filter(|trip| !scenario.fleet[trip.entry].0.hired).collect();
    let mean =
        |of: &dyn Fn(&CostedTrip) -> f64| trips.iter().map(|trip| of(trip)).sum::<f64>() / trips.len().max(1) as f64;
    let usual: Vector = match scenario.owned_fleet().max_by_key(|entry| entry.peak_count()) {
        Some(largest) if trips.is_empty() => prices(largest),
        _ => std::array::from_fn(|at| mean(&|trip| prices(&scenario.fleet[trip.entry].0)[at])),
    };
    let unexplained: Vec<f64> =
        trips.iter().map(|trip| trip.cost - trip.in_the_model(scenario) + trip.at(usual)).collect();
    let residual = |index: usize, prices: Vector| unexplained[index] - trips[index].at(prices);
    let problem = Problem {
        slopes: &trips.iter().map(|trip| trip.amounts).collect::<Vec<_>>(),
        residual: &residual,
        first_spread: spread_of((0..trips.len()).map(|index| residual(index, usual))),
        // Shares are rounded to cents.
        least_spread: 1e-4 * mean(&|trip| trip.cost),
    };
    // A price matters by what it adds to a trip, so one near 0 can be known well enough too.
    let scales = std::array::from_fn(|at| {
        let per_cent = 0.01 * mean(&|trip| trip.cost) / mean(&|trip| trip.amounts[at]);
        let is_guess = scenario.owned_fleet().all(|entry| guessed_keys(entry).contains(&PRICES[at].key()));
        let widest = if at == 0 || is_guess { 10.0 * per_cent } else { 2.0 * per_cent };
        Scale { widest, least_change: 0.5 * per_cent, is_guess }
    });
    let found = supported(&problem, usual, usual, scales, |_| true);
    let support = |(at, figure): (usize, Option<Figure>)| {
        let mut support = Support::new(&format!("fleet.*.{}", PRICES[at].key()), usual[at], figure, trips.len());
        let Some((proposed, figure)) = support.proposed().zip(figure) else { return support };
        let moved = scenario.owned_fleet().map(|entry| (entry, prices(entry)[at] + proposed - usual[at]));
        // An entry that has no such price cannot go lower, and stays as it is.
        let moved: Vec<_> = moved.filter(|&(entry, price)| price > 0.0 || prices(entry)[at] > 0.0).collect();
        let negligible = (figure.high - figure.value).max(scales[at].least_change);
        // Many books have no price for a stop or a trip, but all have one for a km.
        let may_be_nil = at > 0 && scales[at].is_guess;
        if !may_be_nil && moved.iter().any(|&(_, price)| price <= negligible) {
            support.proposal.withheld = Some(Withheld::Zero);
        } else if withholds_far_prices && moved.iter().any(|&(entry, price)| is_far(entry, at, price)) {
            support.proposal.withheld = Some(Withheld::Far);
        } else {
            let edit = |(entry, price): (&FleetEntry, f64)| {
                Edit::Price(entry.id.clone(), PRICES[at], three_digits(price.max(0.0)))
            };
            support.edits = moved.into_iter().map(edit).collect();
        }
        support
    };
    found.into_iter().enumerate().map(support).collect()
}

/// Whether a price is far from the entry's own, if the user gave that. `at` is its place in [`PRICES`].
fn is_far(entry: &FleetEntry, at: usize, price: f64) -> bool {
    let own = prices(entry)[at];
    let is_given = own > NOMINAL[at] && !guessed_keys(entry).contains(&PRICES[at].key());
    is_given && !(own / FAR[at]..=own * FAR[at]).contains(&price)
}
