//! The cars and the carriers of a rota.

use crate::model::{Carrier, Day, Tariff};
use crate::planner::multi_period::{Pool, Rider};
use crate::planner::{Risk, TimeCosts};
use crate::scenario::roster::Unit;
use crate::scenario::{Order, Scenario, Time, planners_clock};
use crate::sim::dispatch::delays::Delays;
use crate::sim::dispatch::fares::{lone_fare, mean_or_one, time_costs};
use crate::sim::fleet::carriers::Fleet;
use crate::sim::fleet::standing::Truck;
use crate::sim::records::{CarRecord, Records};

/// An owned carrier, or the first, second or later hire of each day.
pub struct Hand<'s> {
    pub truck: Truck<'s>,
    /// Its row of the fleet.
    pub row: usize,
    pub is_hired: bool,
    pub hold: Pool,
    /// Weighted.
    pub tariff: Tariff,
}

/// The lists of cars are in the order of the run's records.
pub struct Setting<'s> {
    pub scenario: &'s Scenario,
    pub hands: Vec<Hand<'s>>,
    pub cars: &'s [CarRecord],
    pub orders: Vec<&'s Order>,
    pub riders: Vec<Rider>,
    pub time_costs: Vec<TimeCosts>,
    pub risk: Risk,
    /// The time that each job keeps in hand for traffic and breakdowns.
    pub overrun: Time,
    /// Of a trip for a typical car alone.
    pub typical_fare: f64,
}

impl<'s> Setting<'s> {
    pub fn new(fleet: &'s Fleet<'s>, run: &'s Records, delays: &Delays) -> Self {
        let scenario = fleet.scenario;
        // The drivers' hours are no surprise here.
        let (risk, overrun) =
            if scenario.disruptions.can_happen() { (delays.risk(), delays.mean()) } else { Default::default() };
        let rules = Day { timing: planners_clock::timing(scenario, None), ..scenario.day_with(Vec::new()) };
        let carriers: Vec<Carrier> = fleet.at_its_largest().map(|(carrier, _)| carrier).collect();
        let orders: Vec<&Order> = run.cars.iter().map(|car| &car.order).collect();
        let fares: Vec<Option<f64>> =
            orders.iter().map(|order| lone_fare(&scenario.car_of(order), &rules, carriers.iter())).collect();
        let typical_fare = mean_or_one(fares.iter().flatten().copied());
        let costs_of = |(order, fare): (&&Order, Option<f64>)| {
            time_costs(scenario, order, fare.unwrap_or(typical_fare), typical_fare)
        };
        let time_costs: Vec<TimeCosts> = orders.iter().zip(fares).map(costs_of).collect();
        let rider = |(order, &costs): (&&Order, _)| Rider::new(&scenario.car_of(order), order.demand, 0, costs, 0.0);
        let riders = orders.iter().zip(&time_costs).map(rider).collect();
        Self {
            scenario,
            hands: hands(fleet, run, &rules),
            cars: &run.cars,
            orders,
            riders,
            time_costs,
            risk,
            overrun,
            typical_fare,
        }
    }
}

/// Of the hires that a day offers, there are at most two more than the run ever took.
fn hands<'s>(fleet: &'s Fleet<'s>, run: &Records, rules: &Day) -> Vec<Hand<'s>> {
    let (scenario, mut hands) = (fleet.scenario, Vec::new());
    for (index, row) in fleet.rows.iter().enumerate() {
        let (entry, carrier) = (&scenario.fleet[row.entry].0, &row.carrier);
        let mut numbers = row.numbers.clone();
        if entry.hired {
            let trips = run.trips.iter().filter(|trip| trip.unit.entry == row.entry);
            let dates: Vec<_> = trips.map(|trip| scenario.date_of(trip.dispatched_at)).collect();
            let most = dates.chunk_by(|one, next| one == next).map(<[_]>::len).max().unwrap_or(0);
            numbers = (0..entry.peak_count().min(most + 2)).collect();
        }
        hands.extend(numbers.into_iter().map(|number| Hand {
            truck: Truck { scenario, roads: &fleet.roads, unit: Unit { entry: row.entry, number }, carrier },
            row: index,
            is_hired: entry.hired,
            hold: Pool::new(rules, carrier, scenario.operations.minutes_per_move > 0.0),
            tariff: rules.tariff(carrier),
        }));
    }
    hands
}
