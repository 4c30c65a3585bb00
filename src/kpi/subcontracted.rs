//! What is given to subcontractors: its sums by day, and its tables.

use std::ops::AddAssign;

use polars::prelude::DataFrame;

use super::frames::Builder;
use super::ratio;
use super::spans::Span;
use crate::scenario::emissions::Co2;
use crate::scenario::{DAY, Scenario, Time};
use crate::sim::{CarRecord, LotRecord, Records};

#[derive(Clone, Copy, Debug, Default)]
pub struct Given {
    pub cars: usize,
    /// Of the lots.
    pub price: f64,
    pub co2: Co2,
    /// The cars by which promised volumes were missed, and what that cost.
    pub cars_short: f64,
    pub shortfall_cost: f64,
}

impl Given {
    pub fn cost(&self) -> f64 {
        self.price + self.shortfall_cost
    }
}

impl AddAssign for Given {
    fn add_assign(&mut self, other: Self) {
        self.cars += other.cars;
        self.price += other.price;
        self.co2 += other.co2;
        self.cars_short += other.cars_short;
        self.shortfall_cost += other.shortfall_cost;
    }
}

pub fn co2_of(car: &CarRecord, lot: &LotRecord, scenario: &Scenario) -> Co2 {
    let tonne_km = scenario.tonnes_of(&car.order) * scenario.network.km(car.order.from, car.order.to);
    scenario.co2_of_subcontracting(lot.subcontractor, tonne_km)
}

/// Each car's part of a lot's price. They are in proportion to their own prices.
pub fn parts_of(lot: &LotRecord, records: &Records, scenario: &Scenario) -> Vec<f64> {
    let own_price = |&car: &usize| {
        let order = &records.cars[car].order;
        scenario.offer(lot.subcontractor, [order.from, order.to], order.class).map_or(0.0, |offer| offer.at_best())
    };
    let own: Vec<f64> = lot.cars.iter().map(own_price).collect();
    let sum: f64 = own.iter().sum();
    own.iter().map(|&price| ratio(price * lot.price, sum).unwrap_or(lot.price / own.len() as f64)).collect()
}

/// For each day of the run. A week's shortfall is spread over its days.
pub fn daily(subcontractor: usize, records: &Records, scenario: &Scenario) -> Vec<Given> {
    let mut days = vec![Given::default(); scenario.total_days()];
    for lot in records.lots.iter().filter(|lot| lot.subcontractor == subcontractor) {
        let day = &mut days[(lot.given_at / DAY) as usize];
        *day += Given { cars: lot.cars.len(), price: lot.price, ..Given::default() };
        lot.cars.iter().for_each(|&car| day.co2 += co2_of(&records.cars[car], lot, scenario));
    }
    for week in Span::Week.stretches(scenario.start, 0..scenario.total_days()) {
        let (promised, days) = (scenario.promised_by(subcontractor, week.days.end - 1), &mut days[week.days]);
        let short = (promised - days.iter().map(|day| day.cars as f64).sum::<f64>()).max(0.0) / days.len() as f64;
        for day in days {
            (day.cars_short, day.shortfall_cost) =
                (short, short * scenario.subcontractors[subcontractor].shortfall_price);
        }
    }
    days
}

/// One row for each subcontractor, of the measured days.
pub fn subcontractors(records: &Records, scenario: &Scenario) -> DataFrame {
    let mut rows = Vec::new();
    for (place, subcontractor) in scenario.subcontractors.iter().enumerate() {
        let mut sum = Given::default();
        daily(place, records, scenario)[scenario.warmup_days..].iter().for_each(|&day| sum += day);
        rows.push((&subcontractor.id, sum));
    }
    Builder::new(&rows)
        .text("subcontractor", |row| row.0)
        .whole("cars", |(_, given)| given.cars)
        .number("cost", |(_, given)| given.cost())
        .number("cost_per_car", |(_, given)| ratio(given.cost(), given.cars as f64))
        .number("cars_short", |(_, given)| given.cars_short)
        .number("shortfall_cost", |(_, given)| given.shortfall_cost)
        .number("co2_kg", |(_, given)| given.co2.tank_to_wheel)
        .number("co2_wtw_kg", |(_, given)| given.co2.well_to_wheel)
        .finish()
}

pub fn lots(records: &Records, scenario: &Scenario, epoch: Time) -> DataFrame {
    let order = |lot: &LotRecord| &records.cars[lot.cars[0]].order;
    let delivery = |&car: &usize| records.cars[car].journey().map(|journey| journey.delivered_at);
    Builder::new(&records.lots)
        .text("subcontractor", |lot| &scenario.subcontractors[lot.subcontractor].id)
        .text("from", |lot| scenario.network.name(order(lot).from))
        .text("to", |lot| scenario.network.name(order(lot).to))
        .time("given_at", epoch, |lot| lot.given_at)
        .time("delivered_at", epoch, |lot| lot.cars.iter().filter_map(delivery).max())
        .whole("cars", |lot| lot.cars.len())
        .number("cost", |lot| lot.price)
        .flag("warmup", |lot| lot.given_at < scenario.measured().start)
        .finish()
}
