//! A day's rows of carriers, merged into types and put in an order of their own.
//!
//! The search draws types at random and breaks ties by their order. It sees this form only, so
//! no plan depends on how the carriers were listed or named.

use std::collections::BTreeMap;

use crate::model::{Carrier, CarrierId, Day, Plan, TypeKey};

pub struct Types<'d> {
    listed: &'d Day,
    /// The same day with one carrier per type. Types of which none is free are left out.
    pub merged: Day,
    /// For each type, its rows in the order in which they get trips.
    rows: Vec<Vec<CarrierId>>,
}

impl<'d> Types<'d> {
    /// Within a type, trips go to the rows in the order of their ids.
    pub fn of(listed: &'d Day) -> Self {
        let mut by_type: BTreeMap<TypeKey, Vec<CarrierId>> = BTreeMap::new();
        for (id, carrier) in listed.carriers().filter(|(_, carrier)| carrier.count > 0) {
            by_type.entry(carrier.type_key()).or_default().push(id);
        }
        let mut rows: Vec<Vec<CarrierId>> = by_type.into_values().collect();
        let mut carriers = Vec::new();
        for alike in &mut rows {
            alike.sort_by_key(|&row| &listed.carrier(row).id);
            let count = alike.iter().map(|&row| listed.carrier(row).count).sum();
            carriers.push(Carrier { count, ..listed.carrier(alike[0]).clone() });
        }
        Self { listed, merged: listed.with(carriers, listed.cars.clone()), rows }
    }

    /// Gives these rows a trip only when the others of their type have one.
    pub fn put_last(&mut self, is_last: impl Fn(&Carrier) -> bool) {
        for alike in &mut self.rows {
            alike.sort_by_key(|&row| is_last(self.listed.carrier(row)));
        }
    }

    /// Turns a valid plan of the merged day into one of the day as it was listed.
    pub fn onto_rows(&self, mut plan: Plan) -> Plan {
        let mut free: Vec<usize> = self.listed.carriers.iter().map(|carrier| carrier.count).collect();
        for trip in &mut plan.trips {
            let row = self.rows[trip.carrier.index()].iter().find(|row| free[row.index()] > 0);
            trip.carrier = *row.expect("a valid plan has a carrier for each trip");
            free[trip.carrier.index()] -= 1;
        }
        plan
    }
}
