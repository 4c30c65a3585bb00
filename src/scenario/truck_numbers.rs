//! Whose trucks the numbers in a history are.

use std::collections::HashMap;

use unicode_normalization::UnicodeNormalization;

use super::rates::Subcontractor;
use super::settings::FleetEntry;

/// The places of some entries, by the names that they know their trucks under.
pub struct Numbers<'s> {
    exact: HashMap<&'s str, usize>,
    /// None for a spelling that fits several entries.
    loose: HashMap<String, Option<usize>>,
}

impl<'s> Numbers<'s> {
    pub fn of_fleet(fleet: impl Iterator<Item = &'s FleetEntry> + Clone) -> Self {
        Self::of(fleet.map(|entry| (&entry.id, &entry.trucks)))
    }

    pub fn of_subcontractors(subcontractors: &'s [Subcontractor]) -> Self {
        Self::of(subcontractors.iter().map(|entry| (&entry.id, &entry.trucks)))
    }

    /// Each entry is its id and the numbers that it lists.
    fn of(entries: impl Iterator<Item = (&'s String, &'s Vec<String>)> + Clone) -> Self {
        let ids = entries.clone().enumerate().map(|(index, (id, _))| (id, index));
        let listed =
            entries.enumerate().flat_map(|(index, (_, trucks))| trucks.iter().map(move |truck| (truck, index)));
        // A listed number comes last, and so wins over an id.
        let exact: HashMap<&str, usize> = ids.chain(listed).map(|(name, index)| (name.as_str(), index)).collect();
        let mut loose = HashMap::new();
        for (name, &index) in &exact {
            let known = loose.entry(loosely(name)).or_insert(Some(index));
            *known = known.filter(|&other| other == index);
        }
        Self { exact, loose }
    }

    pub fn entry_of(&self, truck: &str) -> Option<usize> {
        let exactly = |name: &str| self.exact.get(name).copied();
        // A run's own tables call the third truck of an entry `ID-3`.
        let as_in_a_run = || {
            let (id, number) = truck.rsplit_once('-')?;
            exactly(id).filter(|_| number.parse::<usize>().is_ok())
        };
        exactly(truck).or_else(as_in_a_run).or_else(|| *self.loose.get(&loosely(truck))?)
    }
}

/// Without case, spaces and signs, and without the zeros that a spreadsheet drops before a number or adds after it.
pub fn loosely(name: &str) -> String {
    let signs = name.strip_suffix(".0").unwrap_or(name).nfkc().filter(|sign| sign.is_alphanumeric());
    signs.flat_map(char::to_lowercase).skip_while(|&sign| sign == '0').collect()
}
