//! Which counts make up a fleet of a given size.
//!
//! A size is shared out among the types first, and then among each type's entries. So the fleet
//! is the same whether its carriers are listed singly or grouped, and in any order.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use crate::input::{InputError, limits, suggest};
use crate::scenario::Scenario;
use crate::study::finding::sizing::TypeCount;
use crate::study::fleet_search::{Kind, Space};
use crate::study::fleet_types::{Type, apportion, types_of};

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
        let can_give_away = !scenario.subcontractors.is_empty();
        let added: usize = varied.iter().map(|entry| entry.peak_count() - entry.count).sum();
        Ok(Self {
            types,
            ids: varied.iter().map(|entry| entry.id.clone()).collect(),
            sizes: usize::from(others == 0 && !can_give_away)..=(limits::CARRIERS - others - added).max(1),
            others,
            has_changes: varied.iter().any(|entry| !entry.changes.is_empty()),
            weighs_hiring: !varied[0].hired
                && (can_give_away || fixed.iter().any(|entry| entry.hired && entry.peak_count() > 0)),
        })
    }

    pub fn present(&self) -> usize {
        self.types.iter().map(Type::present).sum()
    }

    /// For the search, the types that vary are one kind.
    pub fn space(&self) -> Space {
        let kind = Kind { today: self.present(), most: *self.sizes.end(), slots: 1, is_hired: false };
        Space { kinds: vec![kind], least: *self.sizes.start(), has_hiring: self.weighs_hiring }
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
