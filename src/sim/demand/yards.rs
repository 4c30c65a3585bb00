//! The cars that stand at each site, and those of them that still wait for a trip.

use super::handovers::Handovers;
use crate::model::SiteId;
use crate::scenario::Scenario;
use crate::sim::records::CarRecord;

/// Cars are their places in a run's records.
#[derive(Clone)]
pub struct Yards {
    /// The cars that are ready and have no trip, in order.
    backlog: Vec<usize>,
    /// For each site. A car stands there until its carrier leaves with it.
    stock: Vec<usize>,
    pub handovers: Handovers,
}

impl Yards {
    pub fn empty(scenario: &Scenario, cars: &[CarRecord]) -> Self {
        Self { backlog: Vec::new(), stock: vec![0; scenario.site_facts.len()], handovers: Handovers::among(cars) }
    }

    pub fn backlog(&self) -> &[usize] {
        &self.backlog
    }

    pub fn receive(&mut self, car: usize, site: SiteId) {
        self.backlog.insert(self.backlog.partition_point(|&other| other < car), car);
        self.stock[site.index()] += 1;
    }

    pub fn stock(&self) -> &[usize] {
        &self.stock
    }

    /// Cars that have a trip, and wait for it to come.
    pub fn add_booked(&mut self, cars: usize, site: SiteId) {
        self.stock[site.index()] += cars;
    }

    /// Undoes [`Self::receive`], and tells whether the car was in the backlog.
    pub fn withdraw(&mut self, car: usize, site: SiteId) -> bool {
        let Ok(place) = self.backlog.binary_search(&car) else { return false };
        self.backlog.remove(place);
        self.release(1, site);
        true
    }

    /// Takes the cars that have got a trip out of the backlog.
    pub fn strike_booked(&mut self, cars: &[CarRecord]) {
        self.backlog.retain(|&car| cars[car].journey().is_none());
    }

    pub fn release(&mut self, cars: usize, site: SiteId) {
        self.stock[site.index()] -= cars;
    }

    /// The sites with more cars than they hold, and by how many.
    pub fn overfull(&self, scenario: &Scenario) -> Vec<(SiteId, usize)> {
        let excess = |site: SiteId| {
            let (stock, capacity) = (self.stock[site.index()], scenario.site_facts[site.index()].yard_capacity?);
            (stock > capacity).then(|| (site, stock - capacity))
        };
        scenario.network.site_ids().filter_map(excess).collect()
    }
}
