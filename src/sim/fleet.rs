//! Which carriers are in service, what each may take, and which are at home.

use super::settings::PolicyMix;
use super::{Date, Scenario};
use crate::model::{Carrier, Day, Demand, Mix, Rules};

/// One carrier: its entry in the fleet, and its number within that from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Unit {
    pub entry: usize,
    pub number: usize,
}

/// Carriers that the planner cannot tell apart.
struct Pool {
    entry: usize,
    carrier: Carrier,
    /// The numbers of its members, ascending. Empty for hired carriers.
    members: Vec<usize>,
}

pub struct Fleet<'s> {
    scenario: &'s Scenario,
    pools: Vec<Pool>,
    /// Per entry and number. Empty for hired carriers, which never come back to the fleet.
    is_away: Vec<Vec<bool>>,
    /// Per entry: how many were hired today, and in all.
    hires: Vec<(usize, usize)>,
}

impl<'s> Fleet<'s> {
    pub fn new(scenario: &'s Scenario) -> Self {
        let is_dedicated = scenario.policy.mix == PolicyMix::Dedicated;
        let takes_transfers = transfer_carriers(scenario);
        let mut pools = Vec::new();
        for (index, (entry, home)) in scenario.fleet.iter().enumerate() {
            let roles = if is_dedicated && !entry.hired { Demand::BOTH.map(Some).to_vec() } else { vec![None] };
            for serves in roles {
                let has_role = |&number: &usize| {
                    serves.is_none_or(|only| (only == Demand::Transfer) == takes_transfers[index][number])
                };
                let members = (0..takes_transfers[index].len()).filter(has_role).collect();
                let carrier = Carrier {
                    id: serves.map_or_else(|| entry.id.clone(), |only| format!("{} ({})", entry.id, only.name())),
                    home: *home,
                    count: 0,
                    slots: entry.slots.clone(),
                    cost_per_km: entry.cost_per_km,
                    cost_per_stop: entry.cost_per_stop,
                    cost_per_trip: entry.cost_per_trip,
                    serves,
                };
                pools.push(Pool { entry: index, carrier, members });
            }
        }
        pools.retain(|pool| {
            let entry = &scenario.fleet[pool.entry].0;
            if entry.hired { entry.peak_count() > 0 } else { !pool.members.is_empty() }
        });
        let is_away = takes_transfers.iter().map(|units| vec![false; units.len()]).collect();
        Self { scenario, pools, is_away, hires: vec![(0, 0); scenario.fleet.len()] }
    }

    /// The highest numbers are the first to be withdrawn and the last to be added.
    fn at_home(&self, pool: &Pool, date: Date) -> impl Iterator<Item = usize> {
        let in_service = self.scenario.fleet[pool.entry].0.count_on(date);
        let members = pool.members.iter().copied().take_while(move |&number| number < in_service);
        members.filter(|&number| !self.is_away[pool.entry][number])
    }

    pub fn owned_at_home(&self, date: Date) -> usize {
        self.pools.iter().map(|pool| self.at_home(pool, date).count()).sum()
    }

    /// For each type of [`Self::day`], whether any of it is in service on a date, at home or not.
    pub fn in_service(&self, date: Date) -> Vec<bool> {
        let has_any =
            |pool: &Pool| pool.members.first().copied().unwrap_or(0) < self.scenario.fleet[pool.entry].0.count_on(date);
        self.pools.iter().map(has_any).collect()
    }

    /// A day without cars, whose carriers are those that could leave now.
    pub fn day(&self, date: Date) -> Day {
        let Scenario { operations, classes, network, planner, policy, name, fleet, .. } = self.scenario;
        let carriers = self.pools.iter().map(|pool| {
            let entry = &fleet[pool.entry].0;
            let for_hire = if entry.hired { entry.count_on(date) - self.hires[pool.entry].0 } else { 0 };
            Carrier { count: for_hire + self.at_home(pool, date).count(), ..pool.carrier.clone() }
        });
        let mix = if policy.mix == PolicyMix::Joint { Mix::Joint } else { Mix::Separate };
        Day {
            name: name.clone(),
            classes: classes.clone(),
            weights: planner.weights,
            rules: Rules {
                revisit: operations.revisit,
                max_stops: operations.max_stops,
                max_trip_km: operations.max_trip_km,
                mix,
            },
            network: network.clone(),
            carriers: carriers.collect(),
            cars: Vec::new(),
        }
    }

    /// Sends off a carrier of one of the types of [`Self::day`].
    pub fn send(&mut self, carrier_type: usize, date: Date) -> Unit {
        let pool = &self.pools[carrier_type];
        let (entry, at_home) = (pool.entry, self.at_home(pool, date).next());
        let Some(number) = at_home else {
            self.hires[entry].0 += 1;
            self.hires[entry].1 += 1;
            return Unit { entry, number: self.hires[entry].1 - 1 };
        };
        self.is_away[entry][number] = true;
        Unit { entry, number }
    }

    pub fn receive(&mut self, unit: Unit) {
        if let Some(is_away) = self.is_away[unit.entry].get_mut(unit.number) {
            *is_away = false;
        }
    }

    pub fn end_day(&mut self) {
        self.hires.iter_mut().for_each(|hires| hires.0 = 0);
    }
}

/// A day without cars that has every type of carrier that is ever in service.
pub fn whole_fleet_day(scenario: &Scenario) -> Day {
    Fleet::new(scenario).day(scenario.start)
}

/// For each owned carrier, whether `dedicated` gives it to the transfers.
///
/// They are spread evenly over the types and numbers, so that the share holds as carriers come
/// and go. A share strictly between 0 and 1 leaves neither side without a carrier.
fn transfer_carriers(scenario: &Scenario) -> Vec<Vec<bool>> {
    let (total, mut share) = (scenario.carriers(), scenario.transfer_share());
    if total >= 2 && share > 0.0 && share < 1.0 {
        share = (share * total as f64).round().clamp(1.0, total as f64 - 1.0) / total as f64;
    }
    let (mut first_fleet, mut added) = (0..total, total..);
    let is_transfer = |rank: usize| (share * (rank + 1) as f64).round() > (share * rank as f64).round();
    let entries = scenario.fleet.iter().map(|(entry, _)| {
        let numbers = 0..if entry.hired { 0 } else { entry.peak_count() };
        let ranks = numbers.filter_map(|number| if number < entry.count { first_fleet.next() } else { added.next() });
        ranks.map(is_transfer).collect()
    });
    entries.collect()
}
