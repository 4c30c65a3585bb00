//! What a comparison keeps of each lane of a run.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::ledger::Ledger;
use super::service::Punctuality;
use super::shares::{Owning, lanes, shares};
use crate::model::{Demand, SiteId};

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct LaneResult {
    /// The places of its origin and its destination among the sites.
    pub ends: [usize; 2],
    pub cars: usize,
    /// Those of them that went to subcontractors.
    pub given: usize,
    pub punctuality: Punctuality,
    pub km: f64,
    /// With its shares of the trips and of owning, and its costs of lateness and holding.
    pub full_cost: f64,
    /// Its transfers that rode with outbound cars, by the place of the carrier's home.
    pub joined: BTreeMap<usize, usize>,
}

pub fn lane_results(ledger: &Ledger) -> Vec<LaneResult> {
    let (owning, mut joined) = (Owning::of(&ledger.measured), joined_transfers(ledger));
    let results = lanes(ledger, &shares(ledger)).into_iter().map(|((ends, _), lane)| {
        let (service, cars) = (&lane.service, lane.service.carried());
        LaneResult {
            ends: ends.map(SiteId::index),
            cars,
            given: lane.share.given,
            punctuality: Punctuality { due: service.due, on_time: service.on_time },
            km: lane.share.km,
            full_cost: lane.cost_with(owning) + service.late_cost + service.holding_cost,
            joined: joined.remove(&ends).unwrap_or_default(),
        }
    });
    results.collect()
}

fn joined_transfers(Ledger { scenario, records, .. }: &Ledger) -> BTreeMap<[SiteId; 2], BTreeMap<usize, usize>> {
    let mut joined: BTreeMap<[SiteId; 2], BTreeMap<usize, usize>> = BTreeMap::new();
    for car in records.cars.iter().filter(|car| car.order.demand == Demand::Transfer) {
        let Some(trip) = records.first_trip_of(car) else { continue };
        if trip.cars[Demand::Outbound as usize] > 0 && scenario.measured().contains(&trip.dispatched_at) {
            let home = scenario.fleet[trip.unit.entry].1;
            *joined.entry([car.order.from, car.order.to]).or_default().entry(home.index()).or_default() += 1;
        }
    }
    joined
}
