//! What a quote keeps of a run: the work that it is about, lane by lane, and all the other cars.

use std::ops::Add;

use serde::{Deserialize, Serialize};

use super::ledger::Ledger;
use super::service::Punctuality;
use super::shares::{Owning, shares, sums_by};
use crate::scenario::alike_entries;

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct QuotedResult {
    pub others: Group,
    /// By the places of their two ends among the sites.
    pub lanes: Vec<([usize; 2], Group)>,
    /// For each type of the fleet, the km that fall to the quoted cars.
    pub km_by_type: Vec<f64>,
}

/// Some cars that were carried.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub struct Group {
    pub cars: usize,
    pub given: usize,
    pub punctuality: Punctuality,
    /// Their share, with owning.
    pub cost: f64,
    /// Their share of the owned carriers, by their km.
    pub trucks: f64,
    pub priced: usize,
    pub revenue: f64,
}

impl Add for Group {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self {
            cars: self.cars + other.cars,
            given: self.given + other.given,
            punctuality: self.punctuality + other.punctuality,
            cost: self.cost + other.cost,
            trucks: self.trucks + other.trucks,
            priced: self.priced + other.priced,
            revenue: self.revenue + other.revenue,
        }
    }
}

impl QuotedResult {
    /// None if the scenario quotes for nothing.
    pub fn of(ledger: &Ledger) -> Option<Self> {
        let Ledger { scenario, records, measured, .. } = ledger;
        let (work, shares, owning) = (scenario.quoted.as_ref()?, shares(ledger), Owning::of(measured));
        let carriers = measured.carrier_days as f64 / scenario.days as f64;
        let mut result = Self::default();
        for (lane, sums) in
            sums_by(ledger, &shares, |order| work.has(order).then(|| [order.from.index(), order.to.index()]))
        {
            let service = &sums.service;
            let group = Group {
                cars: service.carried(),
                given: sums.share.given,
                punctuality: Punctuality { due: service.due, on_time: service.on_time },
                cost: sums.cost_with(owning),
                trucks: carriers * super::ratio(sums.share.km, measured.all.km).unwrap_or(0.0),
                priced: service.priced,
                revenue: service.revenue().unwrap_or(0.0),
            };
            match lane {
                Some(ends) => result.lanes.push((ends, group)),
                None => result.others = group,
            }
        }
        let mut km_by_entry = vec![0.0; scenario.fleet.len()];
        for (car, share) in records.cars.iter().zip(&shares).filter(|(car, _)| work.has(&car.order)) {
            if let Some((trip, share)) = records.first_trip_of(car).zip(*share) {
                km_by_entry[trip.unit.entry] += share.km;
            }
        }
        let of_type = |entries: Vec<usize>| entries.into_iter().map(|entry| km_by_entry[entry]).sum();
        result.km_by_type = alike_entries(scenario).into_iter().map(of_type).collect();
        Some(result)
    }

    pub fn whole(&self) -> Group {
        self.lanes.iter().fold(Group::default(), |sum, lane| sum + lane.1)
    }
}
