//! The loads that the fleet's trucks carried, as far as a history tells when.

use std::collections::BTreeMap;

use crate::input::scenario::{History, Loaded};
use crate::input::table::Moment;
use crate::model::SiteId;
use crate::scenario::Time;
use crate::scenario::settings::FleetEntry;
use crate::scenario::truck_numbers::Numbers;

/// From its first loading to its last delivery.
#[derive(Clone, Copy)]
pub struct Load {
    pub begins: Time,
    pub from: SiteId,
    pub ends: Time,
    pub to: SiteId,
}

pub struct Truck {
    /// Its place in the fleet, if the fleet has its number.
    pub entry: Option<usize>,
    /// In order of time.
    pub loads: Vec<Load>,
}

/// Where the fleet knows some of the trucks, the others are subcontractors, and are left out. Where the history names no
/// trucks, each load has one of its own.
pub fn trucks(loaded: &Loaded, history: &History, fleet: &[FleetEntry]) -> Vec<Truck> {
    let scenario = &loaded.scenario;
    let time = |moment: Moment| scenario.start.seconds_until(moment.at);
    let mut loads: BTreeMap<(Option<&str>, String), Load> = BTreeMap::new();
    for order in scenario.orders.iter() {
        let Some(actual) = history.cars.get(&order.id) else { continue };
        let Some((begins, ends)) = actual.loaded.map(time).zip(actual.delivered.map(time)) else { continue };
        // A tour may have the same number every day.
        let mark = match &actual.trip {
            Some(trip) => format!("{trip} {}", scenario.date_of(begins)),
            None => begins.to_string(),
        };
        let car = Load { begins, from: order.from, ends, to: order.to };
        let load = loads.entry((actual.carrier.as_deref(), mark)).or_insert(car);
        (load.begins, load.from) = (load.begins, load.from).min((begins, order.from));
        (load.ends, load.to) = (load.ends, load.to).max((ends, order.to));
    }

    let numbers = Numbers::of_fleet(fleet.iter());
    let loads: Vec<(Option<&str>, Load)> = loads.into_iter().map(|((truck, _), load)| (truck, load)).collect();
    let truck = |loads: &[(Option<&str>, Load)]| {
        let entry = loads[0].0.and_then(|number| numbers.entry_of(number));
        let mut loads: Vec<Load> = loads.iter().map(|&(_, load)| load).collect();
        loads.sort_by_key(|load| load.begins);
        Truck { entry, loads }
    };
    let mut trucks: Vec<Truck> = loads.chunk_by(|one, next| one.0.is_some() && one.0 == next.0).map(truck).collect();
    if trucks.iter().any(|truck| truck.entry.is_some()) {
        trucks.retain(|truck| truck.entry.is_some());
    }
    trucks
}
