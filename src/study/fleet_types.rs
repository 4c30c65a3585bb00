//! The entries of a fleet that are alike, and how a number of carriers is shared out among them.

use crate::scenario::settings::FleetEntry;
use crate::scenario::{Scenario, alike_entries};

/// Entries with the same home, slots and costs.
pub struct Type {
    /// By id.
    pub entries: Vec<FleetEntry>,
    /// The one that `--fleet` names. It grows and shrinks first.
    pub named: Option<usize>,
}

pub fn types_of(scenario: &Scenario, named: Option<&str>) -> Vec<Type> {
    let to_type = |indices: Vec<usize>| {
        let entries: Vec<FleetEntry> = indices.into_iter().map(|index| scenario.fleet[index].0.clone()).collect();
        Type { named: entries.iter().position(|entry| Some(entry.id.as_str()) == named), entries }
    };
    alike_entries(scenario).into_iter().map(to_type).collect()
}

impl Type {
    pub fn present(&self) -> usize {
        self.entries.iter().map(|entry| entry.count).sum()
    }

    /// Shares the type's carriers out among its entries.
    pub fn counts(&self, size: usize) -> Vec<usize> {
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
pub fn apportion(weights: &[usize], mut counts: Vec<usize>, size: usize) -> Vec<usize> {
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
