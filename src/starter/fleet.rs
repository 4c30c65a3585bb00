//! The fleet of a new scenario: the user's own, with guesses for what its table lacks, or a guess in all.

use crate::input::scenario::{Loaded, Mixes};
use crate::model::{SiteKind, TypeKey};
use crate::scenario::settings::{FleetEntry, Guessed};
use crate::scenario::{Scenario, carrier_of};
use crate::sim::workload;
use crate::words::three_digits;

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
                *cost = three_digits(USUAL_COSTS[index] * money_scale);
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
    let costs = costs(entry).map(|(cost, _)| *cost);
    let given = (0..costs.len()).filter(|&index| has_costs[index]);
    let scale = given.map(|index| costs[index] / USUAL_COSTS[index]).find(|&scale| scale > 0.0);
    scale.filter(|scale| !(0.33..=3.0).contains(scale)).map_or(1.0, three_digits)
}

/// Rows of the fleet's table that became one entry.
struct MergedRows {
    entry: FleetEntry,
    type_key: TypeKey,
    /// Their ids.
    rows: Vec<String>,
}

impl MergedRows {
    /// Carriers that are alike on a trip may still differ in how they are paid for, and in when they come and go.
    fn takes(&self, entry: &FleetEntry, type_key: &TypeKey) -> bool {
        let has_same_terms = self.entry.cost_per_day == entry.cost_per_day && self.entry.hired == entry.hired;
        self.type_key == *type_key && has_same_terms && self.entry.changes.is_empty() && entry.changes.is_empty()
    }
}

/// Trucks that are alike become one entry with a count, so that a figure is changed in one place.
/// It lists their numbers, by which a backtest knows whose trip it prices.
fn grouped(scenario: &Scenario) -> Vec<FleetEntry> {
    let mut groups: Vec<MergedRows> = Vec::new();
    for (index, (entry, home)) in scenario.fleet.iter().enumerate() {
        let type_key = carrier_of(scenario, index).type_key();
        if let Some(group) = groups.iter_mut().find(|group| group.takes(entry, &type_key)) {
            group.entry.count += entry.count;
            group.rows.push(entry.id.clone());
        } else {
            let entry = FleetEntry { home: scenario.network.name(*home).into(), ..entry.clone() };
            groups.push(MergedRows { rows: vec![entry.id.clone()], entry, type_key });
        }
    }
    for index in 0..groups.len() {
        if groups[index].rows.len() > 1 {
            groups[index].entry.trucks = groups[index].rows.clone();
            groups[index].entry.id = free_name(&groups[index].entry, &groups);
        }
    }
    groups.into_iter().map(|group| group.entry).collect()
}

/// The home's name, with the size where the home has several, and with a number if a group has that name already.
fn free_name(entry: &FleetEntry, groups: &[MergedRows]) -> String {
    let size = |entry: &FleetEntry| entry.slots.iter().sum::<u32>();
    let has_other_sizes =
        groups.iter().any(|group| group.entry.home == entry.home && size(&group.entry) != size(entry));
    let stem = if has_other_sizes { format!("{} {}-car", entry.home, size(entry)) } else { entry.home.clone() };
    let mut name = stem.clone();
    let mut number = 1;
    while groups.iter().any(|group| group.entry.id == name) {
        number += 1;
        name = format!("{stem} {number}");
    }
    name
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
            ..FleetEntry::default()
        }
    });
    Ok(entries.collect())
}
