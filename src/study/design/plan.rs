//! What to buy, sell and move to get from today's fleet to another.

use crate::scenario::settings::FleetEntry;
use crate::study::finding::design::{Action, Step};
use crate::study::fleet_types::Type;

/// Whether they differ in nothing but their homes.
fn are_alike(one: &FleetEntry, other: &FleetEntry) -> bool {
    let costs = |entry: &FleetEntry| {
        [entry.cost_per_km, entry.cost_per_stop, entry.cost_per_trip, entry.cost_per_move, entry.cost_per_day]
    };
    !one.hired
        && !other.hired
        && one.slots == other.slots
        && one.payload_kg == other.payload_kg
        && costs(one) == costs(other)
}

/// A carrier is moved where one home would sell what another would buy.
pub fn steps(types: &[Type], fleet: &[usize]) -> Vec<Step> {
    let mut counts: Vec<usize> = types.iter().map(Type::present).collect();
    let mut steps = Vec::new();
    let step = |action: Action, count: usize, at: usize| {
        let entry = &types[at].entries[0];
        Step { action, count, fleet: entry.id.clone(), home: entry.home.clone(), to: None }
    };
    for from in 0..types.len() {
        for to in (0..types.len()).filter(|&to| are_alike(&types[from].entries[0], &types[to].entries[0])) {
            let count = counts[from].saturating_sub(fleet[from]).min(fleet[to].saturating_sub(counts[to]));
            if count > 0 {
                counts[from] -= count;
                counts[to] += count;
                steps.push(Step { to: Some(types[to].entries[0].home.clone()), ..step(Action::Move, count, from) });
            }
        }
    }
    for at in (0..types.len()).filter(|&at| counts[at] != fleet[at]) {
        steps.push(match () {
            () if types[at].entries[0].hired => step(Action::Hire, fleet[at], at),
            () if fleet[at] > counts[at] => step(Action::Buy, fleet[at] - counts[at], at),
            () => step(Action::Sell, counts[at] - fleet[at], at),
        });
    }
    steps
}
