//! Which counts make up a fleet of a given size.

use std::ops::RangeInclusive;

use crate::input::{InputError, limits, suggest};
use crate::sim::Scenario;

pub struct Scaling {
    /// The types whose counts vary, with their present counts.
    types: Vec<(String, usize)>,
    sizes: RangeInclusive<usize>,
    /// The most carriers of the types that stay as they are.
    pub others: usize,
    /// Whether carriers of a varied type join or leave on a date.
    pub has_changes: bool,
}

impl Scaling {
    pub fn new(scenario: &Scenario, only: Option<&str>) -> Result<Self, InputError> {
        let entries = || scenario.fleet.iter().map(|(entry, _)| entry);
        let (varied, fixed): (Vec<_>, Vec<_>) =
            entries().partition(|entry| only.map_or(!entry.hired, |id| id == entry.id));
        if varied.is_empty() {
            let message = only.map_or("all the carriers are hired; name the type to size".into(), |id| {
                format!("the fleet has no type {id:?}; {}", suggest(id, entries().map(|entry| entry.id.as_str())))
            });
            return Err(InputError::new("--fleet", message));
        }
        let others: usize = fixed.iter().map(|entry| entry.peak_count()).sum();
        let added: usize = varied.iter().map(|entry| entry.peak_count() - entry.count).sum();
        Ok(Self {
            types: varied.iter().map(|entry| (entry.id.clone(), entry.count)).collect(),
            sizes: usize::from(others == 0)..=(limits::CARRIERS - others - added).max(1),
            others,
            has_changes: varied.iter().any(|entry| !entry.changes.is_empty()),
        })
    }

    pub fn present(&self) -> usize {
        self.types.iter().map(|entry| entry.1).sum()
    }

    pub fn sizes(&self) -> RangeInclusive<usize> {
        self.sizes.clone()
    }

    /// Sainte-Laguë's method, under which a larger fleet never has fewer of any type.
    pub fn counts(&self, size: usize) -> Vec<(&str, usize)> {
        let (mut counts, is_empty) = (vec![0; self.types.len()], self.present() == 0);
        for _ in 0..size {
            let claim =
                |index: usize| (self.types[index].1 + usize::from(is_empty)) as f64 / (2 * counts[index] + 1) as f64;
            let strongest = (0..counts.len()).rev().max_by(|&a, &b| claim(a).total_cmp(&claim(b))).unwrap_or(0);
            counts[strongest] += 1;
        }
        self.types.iter().map(|entry| entry.0.as_str()).zip(counts).collect()
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_scaled_fleet_keeps_its_mix() {
        let types = [("a", 6), ("b", 3), ("c", 1), ("d", 0)].map(|(id, count)| (id.to_owned(), count)).to_vec();
        let scaling = super::Scaling { types, sizes: 1..=100, others: 0, has_changes: false };
        let counts = |size| scaling.counts(size).into_iter().map(|entry| entry.1).collect::<Vec<_>>();
        assert_eq!(
            [counts(1), counts(3), counts(10), counts(30)],
            [[1, 0, 0, 0], [2, 1, 0, 0], [6, 3, 1, 0], [18, 9, 3, 0]]
        );
    }
}
