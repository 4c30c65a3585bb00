//! A table for each thing that becomes of a car, and for the trucks, the yards and the choices.

use polars::prelude::DataFrame;

use crate::kpi::Work;
use crate::kpi::frames::Builder;
use crate::scenario::policy::Dispatching;
use crate::scenario::present::{CarLabel, RealTruck, Wish};
use crate::scenario::{Order, Time};
use crate::sim::{CarRecord, TripRecord};
use crate::tomorrow::loads::{Fate, Loads};
use crate::tomorrow::risks::Risks;

/// A car, with its place among those of the loads.
struct Row<'r> {
    place: usize,
    car: &'r CarRecord,
    order: &'r Order,
    label: Option<&'r CarLabel>,
    fate: Fate,
}

impl Row<'_> {
    fn trip(&self) -> Option<usize> {
        if let Fate::Loaded(trip) = self.fate { Some(trip) } else { None }
    }

    fn delivered_at(&self) -> Option<Time> {
        Some(self.car.journey()?.delivered_at)
    }
}

pub fn epoch(loads: &Loads) -> Time {
    loads.scenario.start.at(0).and_utc().timestamp()
}

/// Those that are due first come first.
fn rows<'r>(loads: &'r Loads, is_wanted: fn(Fate) -> bool) -> Vec<Row<'r>> {
    let row = |(place, &(record, fate)): (usize, &(usize, Fate))| {
        let car = &loads.records.cars[record];
        Row { place, car, order: &car.order, label: loads.present.labels.get(&car.order.id), fate }
    };
    let mut rows: Vec<Row> = loads.cars.iter().enumerate().map(row).filter(|row| is_wanted(row.fate)).collect();
    rows.sort_by_key(|row| row.order.promised_at);
    rows
}

/// Adds what every table of cars says of each.
fn with_the_order<'r>(table: Builder<'r, Row<'r>>, loads: &Loads) -> DataFrame {
    let (scenario, epoch) = (loads.scenario, epoch(loads));
    table
        .text("from", |row| scenario.network.name(row.order.from))
        .text("to", |row| scenario.network.name(row.order.to))
        .time("ready_at", epoch, |row| row.order.ready_at)
        .time("promised_at", epoch, |row| row.order.promised_at)
        .text("class", |row| &scenario.classes[usize::from(row.order.class)])
        .text("vin", |row| row.label.map_or("", |label| &label.vin))
        .text("model", |row| row.label.map_or("", |label| &label.model))
        .number("kg", |row| scenario.kg_of(row.order))
        .text("customer", |row| row.order.customer.as_deref().unwrap_or_default())
        .finish()
}

pub fn loads(loads: &Loads) -> DataFrame {
    let mut rows = rows(loads, |fate| matches!(fate, Fate::Loaded(_)));
    rows.sort_by_key(|row| (row.trip(), row.delivered_at()));
    let table = Builder::new(&rows)
        .text("car", |row| &*row.order.id)
        .text("carrier", |row| loads.taker(row.fate))
        .whole("trip", |row| row.trip().map(|trip| trip + 1))
        .time("loaded_at", epoch(loads), |row| row.car.journey().map(|journey| journey.loaded_at))
        .time("delivered_at", epoch(loads), Row::delivered_at)
        .flag("on_time", |row| row.car.is_on_time());
    with_the_order(table, loads)
}

pub fn given(loads: &Loads) -> DataFrame {
    let rows = rows(loads, |fate| matches!(fate, Fate::Given(_)));
    let table = Builder::new(&rows)
        .text("car", |row| &*row.order.id)
        .text("subcontractor", |row| loads.taker(row.fate))
        .time("delivered_at", epoch(loads), Row::delivered_at)
        .flag("on_time", |row| row.car.is_on_time())
        .number("cost", |row| loads.records.lot_of(row.car).map(|lot| lot.price / lot.cars.len() as f64));
    with_the_order(table, loads)
}

fn reason(fate: Fate) -> &'static str {
    if let Fate::Waits(why) = fate { why.texts()[0] } else { "" }
}

pub fn waiting(loads: &Loads) -> DataFrame {
    let rows = rows(loads, |fate| matches!(fate, Fate::Waits(_)));
    with_the_order(Builder::new(&rows).text("car", |row| &*row.order.id).text("reason", |row| reason(row.fate)), loads)
}

pub fn at_risk(loads: &Loads, risks: &Risks) -> DataFrame {
    let mut rows = rows(loads, |_| true);
    rows.sort_by(|a, b| risks.chances[b.place].total_cmp(&risks.chances[a.place]));
    let table = Builder::new(&rows)
        .text("car", |row| &*row.order.id)
        .number("late_chance", |row| risks.chances[row.place])
        .number("late_chance_with_truck", |row| risks.with_a_truck.as_ref().map(|chances| chances[row.place]))
        .number("late_chance_with_hire", |row| risks.with_a_hire.as_ref().map(|chances| chances[row.place]))
        .text("taken_by", |row| loads.taker(row.fate))
        .text("reason", |row| reason(row.fate));
    with_the_order(table, loads)
}

pub fn trips(loads: &Loads) -> DataFrame {
    let (scenario, trips) = (loads.scenario, Vec::from_iter(loads.trips().iter().enumerate()));
    let work = |trip: &TripRecord| Work::of(trip, scenario);
    Builder::new(&trips)
        .whole("trip", |(place, _)| place + 1)
        .text("carrier", |(_, trip)| loads.name_of(trip.unit))
        .text("fleet", |(_, trip)| &scenario.fleet[trip.unit.entry].0.id)
        .flag("hired", |(_, trip)| scenario.fleet[trip.unit.entry].0.hired)
        .text("from", |(_, trip)| scenario.network.name(trip.legs[0].from))
        .text("to", |(_, trip)| scenario.network.name(trip.legs[trip.legs.len() - 1].to))
        .time("dispatched_at", epoch(loads), |(_, trip)| trip.dispatched_at)
        .time("returned_at", epoch(loads), |(_, trip)| trip.returned_at)
        .whole("cars", |(_, trip)| work(trip).cars)
        .whole("stops", |(_, trip)| trip.stops)
        .number("km", |(_, trip)| work(trip).km)
        .number("empty_km", |(_, trip)| work(trip).empty_km)
        .number("cost", |(_, trip)| work(trip).cost())
        .whole("nights_out", |(_, trip)| trip.nights_out as usize)
        .flag("drive_home", |(_, trip)| work(trip).cars == 0)
        .finish()
}

pub fn trucks(loads: &Loads) -> DataFrame {
    let (scenario, present, trucks) = (loads.scenario, loads.present, Vec::from_iter(loads.trucks_in_service()));
    let doing = |truck: &RealTruck| match loads.trips().iter().find(|trip| trip.unit == truck.unit) {
        Some(trip) if trip.cars == [0; 2] => "drives_home",
        Some(_) => "loaded",
        None if present.choices.iter().any(|choice| choice.wish == Wish::Out(truck.unit)) => "out",
        None if loads.dispatched.decided.on_call.contains(&truck.unit) => "idle",
        None if truck.next_free.is_some_and(|free| free.at > present.dispatch) => "away",
        None => "resting",
    };
    let site = |truck: &RealTruck| truck.next_free.map_or(scenario.fleet[truck.unit.entry].1, |free| free.site);
    Builder::new(&trucks)
        .text("carrier", |truck| &truck.name)
        .text("fleet", |truck| &scenario.fleet[truck.unit.entry].0.id)
        .text("site", |truck| scenario.network.name(site(truck)))
        .time("free_at", epoch(loads), |truck| truck.next_free.map(|free| free.at))
        .flag("listed", |truck| truck.next_free.is_some())
        .text("doing", |truck| doing(truck))
        .finish()
}

pub fn yards(loads: &Loads, risks: &Risks) -> DataFrame {
    let (scenario, today) = (loads.scenario, loads.scenario.date_of(loads.present.dispatch));
    Builder::new(&risks.yards)
        .text("site", |yard| scenario.network.name(yard.site))
        .date("date", |yard| today.plus(yard.day))
        .number("cars", |yard| yard.mean)
        .whole("cars_high", |yard| yard.high)
        .whole("capacity", |yard| scenario.site_facts[yard.site.index()].yard_capacity)
        .number("chance_over", |yard| yard.chance_over)
        .finish()
}

pub fn choices(loads: &Loads) -> DataFrame {
    let choices = Vec::from_iter(loads.present.choices.iter().zip(&loads.dispatched.decided.effects));
    let is_money = |cost: &f64| cost.is_finite() && loads.scenario.policy.dispatch == Dispatching::Promises;
    Builder::new(&choices)
        .text("choice", |(choice, _)| choice.wish.name())
        .text("car", |(choice, _)| choice.cars.join(", "))
        .text("carrier", |(choice, _)| choice.wish.truck().map(|unit| loads.name_of(unit)).unwrap_or_default())
        .number("trip_cost", |(_, effect)| Some(effect.trip_cost).filter(|cost| cost.is_finite()))
        .number("cost_in_all", |(_, effect)| Some(effect.full_cost).filter(is_money))
        .whole("other_cars_changed", |(_, effect)| effect.other_cars)
        .finish()
}
