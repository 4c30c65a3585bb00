//! Which entry of the fleet a truck of the history belongs to.

use std::collections::{BTreeSet, HashMap};

use super::past::{Past, PastCar};
use crate::scenario::Scenario;
use crate::scenario::settings::FleetEntry;
use crate::scenario::truck_numbers::Numbers;

#[derive(Clone, Copy, PartialEq)]
pub enum Owner {
    /// The entry that has its number.
    Named(usize),
    /// The entry that it most likely belongs to.
    Guessed(usize),
    /// It is a subcontractor's. Or the fleet's trucks are all known by their numbers, and this is none of them.
    Outside,
}

impl Owner {
    pub fn entry(self) -> Option<usize> {
        match self {
            Self::Named(entry) | Self::Guessed(entry) => Some(entry),
            Self::Outside => None,
        }
    }
}

pub struct Owners<'p> {
    scenario: &'p Scenario,
    /// The entries of those trucks of the history whose numbers the fleet has.
    named: HashMap<&'p str, usize>,
    /// The entries that any other truck may belong to.
    open: Vec<usize>,
    subcontractors: Numbers<'p>,
}

impl<'p> Owners<'p> {
    pub fn new(past: &'p Past, scenario: &'p Scenario) -> Self {
        let trucks: BTreeSet<&str> = past.delivered().filter_map(|car| car.carrier.as_deref()).collect();
        let numbers = Numbers::of_fleet(scenario.fleet.iter().map(|(entry, _)| entry));
        let named: HashMap<&str, usize> =
            trucks.into_iter().filter_map(|truck| Some((truck, numbers.entry_of(truck)?))).collect();
        // The id of an entry of one truck is that truck's number.
        let lacks_numbers = |entry: &FleetEntry| !entry.hired && entry.trucks.is_empty() && entry.peak_count() > 1;
        // Where no number matches, the history calls the trucks otherwise, as by their plates.
        let is_open = |&index: &usize| {
            named.is_empty() || lacks_numbers(&scenario.fleet[index].0) && named.values().all(|&entry| entry != index)
        };
        let open = (0..scenario.fleet.len()).filter(is_open).collect();
        Self { scenario, named, open, subcontractors: Numbers::of_subcontractors(&scenario.subcontractors) }
    }

    /// Of the truck that carried these cars. The guess is the largest entry at the home nearest to where they start.
    pub fn of(&self, cars: &[&PastCar]) -> Owner {
        if cars[0].carrier.as_deref().is_some_and(|truck| self.subcontractors.entry_of(truck).is_some()) {
            return Owner::Outside;
        }
        if let Some(&entry) = cars[0].carrier.as_deref().and_then(|truck| self.named.get(truck)) {
            return Owner::Named(entry);
        }
        let rank = |&index: &usize| {
            let (entry, home) = &self.scenario.fleet[index];
            let starting_there = cars.iter().filter(|car| car.order.from == *home).count();
            let km: f64 = cars.iter().map(|car| self.scenario.network.km(*home, car.order.from)).sum();
            (entry.peak_count() > 0, starting_there, -(km as i64), !entry.hired, entry.peak_count())
        };
        self.open.iter().copied().max_by_key(rank).map_or(Owner::Outside, Owner::Guessed)
    }

    /// Whether a guess at this entry matters, as another at its home would price the same trip otherwise.
    pub fn has_a_rival(&self, guessed: usize) -> bool {
        let prices = |entry: &FleetEntry| [entry.cost_per_km, entry.cost_per_stop, entry.cost_per_trip];
        let (entry, home) = &self.scenario.fleet[guessed];
        let mut others = self.open.iter().map(|&index| &self.scenario.fleet[index]);
        others.any(|(other, its_home)| its_home == home && other.peak_count() > 0 && prices(other) != prices(entry))
    }
}

/// A truck that two entries list, with their ids.
pub fn listed_twice(scenario: &Scenario) -> Option<(&str, [&str; 2])> {
    let mut listed_by: HashMap<&str, &str> = HashMap::new();
    for (entry, _) in &scenario.fleet {
        for truck in &entry.trucks {
            if let Some(other) = listed_by.insert(truck, &entry.id).filter(|&other| other != entry.id) {
                return Some((truck, [other, &entry.id]));
            }
        }
    }
    None
}
