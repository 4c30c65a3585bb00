//! Which counts make up a fleet of a given size.
//!
//! A size is shared out among the types first, and then among each type's entries. So the fleet
//! is the same whether its carriers are listed singly or grouped, and in any order.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use crate::input::{InputError, limits, suggest};
use crate::sim::settings::FleetEntry;
use crate::sim::{Scenario, carrier_of};
use crate::study::finding::sizing::TypeCount;

pub struct Scaling {
    /// The types whose counts vary, in an order of their own.
    types: Vec<Type>,
    /// The ids of their entries, in the fleet's order.
    ids: Vec<String>,
    sizes: RangeInclusive<usize>,
    /// The most carriers of the types that stay as they are.
    pub others: usize,
    /// Whether carriers of a varied type join or leave on a date.
    pub has_changes: bool,
    /// Whether owned carriers vary, and hired ones can take what they leave.
    pub weighs_hiring: bool,
}

/// Entries with the same home, slots and costs.
struct Type {
    /// By id.
    entries: Vec<FleetEntry>,
    /// The one that `--fleet` names. It grows and shrinks first.
    named: Option<usize>,
}

impl Scaling {
    /// `only` names an entry, and with it all those of its type.
    pub fn new(scenario: &Scenario, only: Option<&str>) -> Result<Self, InputError> {
        let entries = || scenario.fleet.iter().map(|(entry, _)| entry);
        let mut types = types_of(scenario, only);
        types.retain(|alike| if only.is_some() { alike.named.is_some() } else { !alike.entries[0].hired });
        if types.is_empty() {
            let message = only.map_or("all the carriers are hired; name the type to size".into(), |id| {
                format!("the fleet has no type {id:?}; {}", suggest(id, entries().map(|entry| entry.id.as_str())))
            });
            return Err(InputError::new("--fleet", message));
        }
        let is_varied = |id: &str| types.iter().flat_map(|alike| &alike.entries).any(|entry| entry.id == id);
        let (varied, fixed): (Vec<_>, Vec<_>) = entries().partition(|entry| is_varied(&entry.id));
        let others: usize = fixed.iter().map(|entry| entry.peak_count()).sum();
        let added: usize = varied.iter().map(|entry| entry.peak_count() - entry.count).sum();
        Ok(Self {
            types,
            ids: varied.iter().map(|entry| entry.id.clone()).collect(),
            sizes: usize::from(others == 0)..=(limits::CARRIERS - others - added).max(1),
            others,
            has_changes: varied.iter().any(|entry| !entry.changes.is_empty()),
            weighs_hiring: !varied[0].hired && fixed.iter().any(|entry| entry.hired && entry.peak_count() > 0),
        })
    }

    pub fn present(&self) -> usize {
        self.types.iter().map(Type::present).sum()
    }

    pub fn sizes(&self) -> RangeInclusive<usize> {
        self.sizes.clone()
    }

    pub fn is_mixed(&self) -> bool {
        self.types.len() > 1
    }

    fn counts_by_type(&self, size: usize) -> impl Iterator<Item = (&Type, usize)> {
        let present: Vec<usize> = self.types.iter().map(Type::present).collect();
        self.types.iter().zip(apportion(&present, vec![0; present.len()], size))
    }

    /// Each varied entry's id and count, in the fleet's order.
    pub fn counts(&self, size: usize) -> Vec<(&str, usize)> {
        let mut by_id = BTreeMap::new();
        for (alike, count) in self.counts_by_type(size) {
            by_id.extend(alike.entries.iter().map(|entry| &entry.id).zip(alike.counts(count)));
        }
        self.ids.iter().map(|id| (id.as_str(), by_id[id])).collect()
    }

    pub fn type_counts(&self, size: usize) -> Vec<TypeCount> {
        let describe = |(alike, count): (&Type, usize)| TypeCount {
            ids: alike.entries.iter().map(|entry| entry.id.clone()).collect(),
            home: alike.entries[0].home.clone(),
            count,
        };
        self.counts_by_type(size).map(describe).collect()
    }
}

fn types_of(scenario: &Scenario, named: Option<&str>) -> Vec<Type> {
    let mut by_key: BTreeMap<_, Vec<FleetEntry>> = BTreeMap::new();
    for (index, (entry, _)) in scenario.fleet.iter().enumerate() {
        let daily_cost = (!entry.hired).then_some(entry.cost_per_day.to_bits());
        by_key.entry((carrier_of(scenario, index).likeness(), daily_cost)).or_default().push(entry.clone());
    }
    let to_type = |mut entries: Vec<FleetEntry>| {
        entries.sort_by(|a, b| a.id.cmp(&b.id));
        Type { named: entries.iter().position(|entry| Some(entry.id.as_str()) == named), entries }
    };
    by_key.into_values().map(to_type).collect()
}

impl Type {
    fn present(&self) -> usize {
        self.entries.iter().map(|entry| entry.count).sum()
    }

    /// Shares the type's carriers out among its entries.
    fn counts(&self, size: usize) -> Vec<usize> {
        let mut present: Vec<usize> = self.entries.iter().map(|entry| entry.count).collect();
        let leaving = self.leaving(size);
        let Some(named) = self.named else { return apportion(&present, leaving, size) };
        present[named] = leaving[named];
        let kept = size.min(present.iter().sum());
        let mut counts = apportion(&present, leaving, kept);
        counts[named] += size - kept;
        counts
    }

    /// Per entry, the carriers that a dated change withdraws, the earliest first and `size` at most.
    /// They must stay in their entry, or the change would find none to withdraw.
    fn leaving(&self, size: usize) -> Vec<usize> {
        let mut dates: Vec<_> =
            self.entries.iter().flat_map(|entry| &entry.changes).map(|change| change.date).collect();
        dates.sort_unstable();
        let (mut counts, mut left) = (vec![0; self.entries.len()], size);
        for date in dates {
            for (entry, count) in self.entries.iter().zip(&mut counts) {
                let more = entry.count.saturating_sub(entry.count_on(date) + *count).min(left);
                *count += more;
                left -= more;
            }
        }
        counts
    }
}

/// Adds to the counts until they come to `size`, in proportion to the weights, or evenly if all are 0.
/// This is Sainte-Laguë's method, under which a larger size never lowers a count.
fn apportion(weights: &[usize], mut counts: Vec<usize>, size: usize) -> Vec<usize> {
    let is_even = weights.iter().all(|&weight| weight == 0);
    for _ in counts.iter().sum()..size {
        let claim = |index: usize| (weights[index] + usize::from(is_even)) as f64 / (2 * counts[index] + 1) as f64;
        let strongest = (0..counts.len()).rev().max_by(|&a, &b| claim(a).total_cmp(&claim(b))).unwrap_or(0);
        counts[strongest] += 1;
    }
    counts
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_scaled_fleet_keeps_its_mix() {
        let counts = |size| super::apportion(&[6, 3, 1, 0], vec![0; 4], size);
        assert_eq!(
            [counts(1), counts(3), counts(10), counts(30)],
            [[1, 0, 0, 0], [2, 1, 0, 0], [6, 3, 1, 0], [18, 9, 3, 0]]
        );
    }
}
