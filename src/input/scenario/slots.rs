//! Slots by class for carriers of which only the capacity is known.

use crate::model::SiteId;
use crate::scenario::settings::FleetEntry;
use crate::scenario::{Scenario, demand};

/// A home with fewer cars of its own has the mix of all.
const FEW_CARS: usize = 20;

/// What a row with a bare capacity has until the cars are known: slots that take any car.
pub fn undivided(capacity: usize, classes: usize) -> Vec<u32> {
    (0..classes).map(|class| if class + 1 == classes { capacity as u32 } else { 0 }).collect()
}

/// Splits each capacity that no key has replaced. `entries` are the scenario file's, which get the same slots.
pub fn split_capacities(scenario: &mut Scenario, entries: &mut [FleetEntry], capacities: &[(String, usize)]) {
    if capacities.is_empty() {
        return;
    }
    let homes: Vec<SiteId> = scenario.fleet.iter().map(|entry| entry.1).collect();
    let mixes = Mixes::of(scenario, &homes);
    for ((entry, home), written) in scenario.fleet.iter_mut().zip(entries) {
        let is_undivided = |(id, capacity): &&(String, usize)| {
            *id == entry.id && entry.slots == undivided(*capacity, entry.slots.len())
        };
        if let Some((_, capacity)) = capacities.iter().find(is_undivided) {
            entry.slots = mixes.slots(*home, *capacity as u32);
            entry.guessed.slots = Some(entry.slots.clone());
            *written = entry.clone();
        }
    }
}

/// The scenario's cars by class: in all, and by the home that is nearest to their origin.
pub struct Mixes {
    by_home: Vec<Vec<usize>>,
    all: Vec<usize>,
}

impl Mixes {
    pub fn of(scenario: &Scenario, homes: &[SiteId]) -> Self {
        let network = &scenario.network;
        let nearest_home = |site: SiteId| {
            let by_km = |a: &SiteId, b: &SiteId| network.km(*a, site).total_cmp(&network.km(*b, site)).then(a.cmp(b));
            homes.iter().copied().min_by(by_km).unwrap_or(site)
        };
        let nearest: Vec<SiteId> = network.site_ids().map(nearest_home).collect();
        let mut all = vec![0; scenario.classes.len()];
        let mut by_home = vec![all.clone(); scenario.network.sites.len()];
        // With one seed, so that the replications of a study have one fleet.
        for order in demand::orders(&scenario.clone().with_seed(1)) {
            by_home[nearest[order.from.index()].index()][usize::from(order.class)] += 1;
            all[usize::from(order.class)] += 1;
        }
        Self { by_home, all }
    }

    /// Enough slots of each class and above for those cars' share of a full load, and one for the largest car anywhere.
    pub fn slots(&self, home: SiteId, capacity: u32) -> Vec<u32> {
        let own = &self.by_home[home.index()];
        let mix = if own.iter().sum::<usize>() >= FEW_CARS { own } else { &self.all };
        let from_class = |counts: &[usize], class: usize| counts[class..].iter().sum::<usize>();
        if from_class(mix, 0) == 0 {
            return undivided(capacity as usize, mix.len());
        }
        let at_least = |class: usize| {
            let share = (capacity as usize * from_class(mix, class)).div_ceil(from_class(mix, 0));
            share.max(from_class(&self.all, class).min(1)) as u32
        };
        (0..mix.len()).map(|class| at_least(class) - at_least(class + 1)).collect()
    }
}
