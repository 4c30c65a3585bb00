//! The fleet of a new scenario: the user's own, with guesses for what its table lacks, or a guess in all.

use super::rounding::rounded;
use crate::input::scenario::{Loaded, Mixes};
use crate::model::SiteKind;
use crate::sim::settings::FleetEntry;
use crate::sim::settings::Guessed;
use crate::sim::{Scenario, workload};

const SLOTS: u32 = 8;
/// Room for part loads and busy weeks, so that the first guess keeps up.
const MARGIN: f64 = 1.3;
/// Per km, stop, trip and day, in money like the euro or the dollar.
const USUAL_COSTS: [f64; 4] = [1.2, 25.0, 100.0, 150.0];

pub struct Fleet {
    pub entries: Vec<FleetEntry>,
    /// How much larger the user's sums of money are than [`USUAL_COSTS`], as in yuan.
    pub money_scale: f64,
}

pub fn fleet(loaded: &Loaded) -> Result<Fleet, &'static str> {
    let mut entries = match loaded.scenario.fleet.is_empty() {
        true => for_the_volumes(&loaded.scenario)?,
        false => grouped(&loaded.scenario),
    };
    let money_scale = money_scale(&mut entries[0], loaded.has_costs);
    for entry in &mut entries {
        let is_hired = entry.hired;
        for (index, (cost, guess)) in costs(entry).into_iter().enumerate() {
            let is_for_owners = index == USUAL_COSTS.len() - 1;
            if !(loaded.has_costs[index] || is_hired && is_for_owners) {
                *cost = rounded(USUAL_COSTS[index] * money_scale);
                *guess = Some(*cost);
            }
        }
    }
    Ok(Fleet { entries, money_scale })
}

/// Each cost with the place for its guess, in the order of [`USUAL_COSTS`].
fn costs(entry: &mut FleetEntry) -> [(&mut f64, &mut Option<f64>); 4] {
    let guessed = &mut entry.guessed;
    [
        (&mut entry.cost_per_km, &mut guessed.cost_per_km),
        (&mut entry.cost_per_stop, &mut guessed.cost_per_stop),
        (&mut entry.cost_per_trip, &mut guessed.cost_per_trip),
        (&mut entry.cost_per_day, &mut guessed.cost_per_day),
    ]
}

/// By the first cost that the table has. Hauliers differ by a factor of two or three in any currency.
fn money_scale(entry: &mut FleetEntry, has_costs: [bool; 4]) -> f64 {
    let given = costs(entry).into_iter().zip(USUAL_COSTS).zip(has_costs).filter(|cost| cost.1);
    let scale = given.map(|(((cost, _), usual), _)| *cost / usual).find(|&scale| scale > 0.0);
    scale.filter(|scale| !(0.33..=3.0).contains(scale)).map_or(1.0, rounded)
}

/// Trucks that are alike become one entry with a count, so that a figure is changed in one place.
fn grouped(scenario: &Scenario) -> Vec<FleetEntry> {
    let likeness = |entry: &FleetEntry| {
        let costs = [entry.cost_per_km, entry.cost_per_stop, entry.cost_per_trip, entry.cost_per_day];
        (entry.home.clone(), entry.slots.clone(), costs, entry.hired, entry.changes.is_empty())
    };
    let mut groups: Vec<(FleetEntry, usize)> = Vec::new();
    for (entry, home) in &scenario.fleet {
        let entry = FleetEntry { home: scenario.network.name(*home).into(), ..entry.clone() };
        match groups.iter_mut().find(|group| entry.changes.is_empty() && likeness(&group.0) == likeness(&entry)) {
            Some((group, rows)) => (group.count, *rows) = (group.count + entry.count, *rows + 1),
            None => groups.push((entry, 1)),
        }
    }
    for index in 0..groups.len() {
        let home = &groups[index].0.home;
        let mut names = std::iter::once(home.clone()).chain((2..).map(|number| format!("{home} {number}")));
        let free = names.find(|name| groups.iter().all(|group| group.0.id != *name));
        if let Some(name) = free.filter(|_| groups[index].1 > 1) {
            groups[index].0.id = name;
        }
    }
    groups.into_iter().map(|group| group.0).collect()
}

fn for_the_volumes(history: &Scenario) -> Result<Vec<FleetEntry>, &'static str> {
    let warehouses = history.sites_of(SiteKind::Warehouse);
    let needs: Vec<_> = workload(history, &warehouses).into_iter().filter(|need| need.1 > 0.0).collect();
    if needs.is_empty() {
        return Err(
            "has no warehouse for the carriers to start from; name one with --set network.kinds.SITE=warehouse",
        );
    }
    let mixes = Mixes::of(history, &needs.iter().map(|need| need.0).collect::<Vec<_>>());
    let entries = needs.iter().map(|&(home, slots_in_use)| {
        let (count, slots) = ((MARGIN * slots_in_use / f64::from(SLOTS)).ceil() as usize, mixes.slots(home, SLOTS));
        let home = history.network.name(home).to_owned();
        FleetEntry {
            id: if needs.len() == 1 { "own".into() } else { home.clone() },
            home,
            count,
            guessed: Guessed { count: Some(count), slots: Some(slots.clone()), ..Guessed::default() },
            slots,
            cost_per_km: 0.0,
            cost_per_stop: 0.0,
            cost_per_trip: 0.0,
            cost_per_day: 0.0,
            hired: false,
            changes: Vec::new(),
        }
    });
    Ok(entries.collect())
}
