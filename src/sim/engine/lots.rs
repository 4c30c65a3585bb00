//! Hands cars to subcontractors.

use std::collections::BTreeMap;

use super::state::State;
use crate::model::{Lot, SiteId};
use crate::scenario::rates::{Bill, Offer};
use crate::sim::records::{LotRecord, Means, Ride};

/// A car's place in the records, and its terms.
type Booked = (usize, Offer);

impl State<'_> {
    /// The cars of one lane and one subcontractor make one lot, however they are listed.
    pub(super) fn give_away(&mut self, lots: &[Lot]) {
        let mut joined: BTreeMap<(usize, [SiteId; 2]), Vec<Booked>> = BTreeMap::new();
        for &Lot { subcontractor, ref cars } in lots {
            let cars = cars.iter().map(|car| self.yards.backlog()[car.index()]);
            // A policy may have put a car of the built-in dispatcher's lots on a trip of its own.
            for car in cars.filter(|&car| self.records.cars[car].rides.is_empty()) {
                let order = &self.records.cars[car].order;
                let lane = [order.from, order.to];
                let offer = self.scenario.offer(subcontractor, lane, order.class).expect("lots are made from offers");
                joined.entry((subcontractor, lane)).or_default().push((car, offer));
            }
        }
        for ((subcontractor, lane), cars) in joined {
            self.hand_over(subcontractor, lane, &cars);
        }
    }

    fn hand_over(&mut self, subcontractor: usize, [from, to]: [SiteId; 2], cars: &[Booked]) {
        let (now, by) = (self.agenda.now(), Means::Lot(self.records.lots.len()));
        for &(car, offer) in cars {
            let unloaded_at = self.scenario.delivery_by(offer, to, now);
            self.records.cars[car].rides.push(Ride { by, from, to, loaded_at: now, unloaded_at, has_ended: true });
            self.expect_handovers(car, unloaded_at);
        }
        self.yards.release(cars.len(), from);
        self.fleet.given[subcontractor].add(cars.len());
        let (price, cars) = (Bill::of(cars.iter().map(|car| car.1)), cars.iter().map(|car| car.0).collect());
        self.records.lots.push(LotRecord { subcontractor, given_at: now, price, cars });
    }
}
