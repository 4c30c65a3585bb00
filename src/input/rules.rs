//! Checks that day files and scenarios have in common. A fault is a key and what is wrong with it.

use std::collections::HashMap;
use std::ops::RangeInclusive;

use super::error::suggest;
use super::names::site_key;
use super::{Message, limits};
use crate::model::{MAX_CLASSES, MAX_SLOTS, Site, SiteId, SiteKind, Weights};

pub const AMOUNTS: RangeInclusive<f64> = 0.0..=limits::AMOUNT;
pub const CO2_FACTORS: RangeInclusive<f64> = 0.0..=1000.0;

/// What is wrong with a number, if it is out of range. NaN is in no range.
pub fn out_of_range(value: f64, range: &RangeInclusive<f64>) -> Option<String> {
    let show = |number: f64| if number.abs() >= 1e7 { format!("{number:e}") } else { number.to_string() };
    let (low, high) = (*range.start(), *range.end());
    (!range.contains(&value)).then(|| match value < low && high >= 1e7 {
        true => format!("is {}; make it {} or more", show(value), show(low)),
        false => format!("is {}; make it from {} to {}", show(value), show(low), show(high)),
    })
}

#[derive(Default)]
pub struct Faults(pub Vec<(String, Message)>);

impl Faults {
    pub fn add(&mut self, key: impl ToString, message: impl Into<Message>) {
        self.0.push((key.to_string(), message.into()));
    }

    pub fn unless(&mut self, holds: bool, key: impl ToString, message: impl Into<Message>) {
        if !holds {
            self.add(key, message);
        }
    }

    pub fn range(&mut self, key: impl ToString, value: f64, range: RangeInclusive<f64>) {
        if let Some(message) = out_of_range(value, &range) {
            self.add(key, message);
        }
    }

    pub fn classes(&mut self, classes: &[String]) {
        let counted = format!("lists {}; list 1 to {MAX_CLASSES}, smallest first", classes.len());
        self.unless((1..=MAX_CLASSES).contains(&classes.len()), "classes", counted);
        self.unique("classes", "", classes.iter().map(String::as_str));
    }

    /// `suffix` follows the index in the key, as `.id` does in `sites[3].id`.
    pub fn unique<'n>(&mut self, list: &str, suffix: &str, names: impl Iterator<Item = &'n str>) {
        let mut seen = HashMap::new();
        for (index, name) in names.enumerate() {
            let first = *seen.entry(name).or_insert(index);
            if name.trim().is_empty() {
                self.add(format!("{list}[{index}]{suffix}"), "is empty; give it a name");
            } else if first != index {
                self.add(
                    format!("{list}[{index}]{suffix}"),
                    format!("{name:?} is {list}[{first}] too; rename or remove one"),
                );
            }
        }
    }

    pub fn weights(&mut self, key: &str, weights: Weights) {
        for (name, weight) in [("travel", weights.travel), ("value", weights.value), ("carrier", weights.carrier)] {
            self.range(format!("{key}.{name}"), weight, AMOUNTS);
        }
    }

    pub fn trip_limits(&mut self, key: &str, max_stops: Option<usize>, max_trip_km: Option<f64>) {
        let no_trip = "allows no trip at all; raise it, or leave it out for no limit";
        self.unless(max_stops != Some(0), format!("{key}.max_stops"), no_trip);
        max_trip_km.into_iter().for_each(|km| self.range(format!("{key}.max_trip_km"), km, AMOUNTS));
    }

    /// `costs` are per km, stop and trip.
    pub fn carrier(&mut self, key: &str, slots: &[u32], costs: [f64; 3], classes: &[String]) {
        let (total, slots_key) = (slots.iter().map(|&count| u64::from(count)).sum::<u64>(), format!("{key}.slots"));
        if slots.len() != classes.len() {
            self.add(
                slots_key,
                format!("has {} numbers; give one for each class: {}", slots.len(), classes.join(", ")),
            );
        } else if !(1..=u64::from(MAX_SLOTS)).contains(&total) {
            self.add(slots_key, format!("add up to {total}; give a carrier 1 to {MAX_SLOTS} slots"));
        }
        for (name, cost) in ["cost_per_km", "cost_per_stop", "cost_per_trip"].into_iter().zip(costs) {
            self.range(format!("{key}.{name}"), cost, AMOUNTS);
        }
    }

    pub fn fleet_size(&mut self, key: &str, counts: impl ExactSizeIterator<Item = usize>) {
        let (types, total) = (counts.len(), counts.fold(0, usize::saturating_add));
        self.unless(
            types <= limits::CARRIER_TYPES,
            key,
            format!("has {types} types; the limit is {}", limits::CARRIER_TYPES),
        );
        self.unless(total <= limits::CARRIERS, key, format!("has {total} carriers; the limit is {}", limits::CARRIERS));
    }

    /// The site of this name.
    pub fn site(&mut self, key: String, name: &str, sites: &SiteNames) -> Option<SiteId> {
        sites.find(name).or_else(|| {
            self.add(key, sites.unknown(name));
            None
        })
    }

    /// The warehouse of this name.
    pub fn warehouse(&mut self, key: String, name: &str, sites: &SiteNames) -> Option<SiteId> {
        let found = sites.find(name).ok_or_else(|| sites.unknown(name)).and_then(|site| match sites.kind(site) {
            SiteKind::Warehouse => Ok(site),
            SiteKind::Dc => Err(format!("{name:?} is a DC; name a warehouse, or change that site's kind")),
        });
        found.map_err(|why| self.add(key, why)).ok()
    }
}

/// Finds sites by name.
#[derive(Clone, PartialEq)]
pub struct SiteNames {
    /// Each site's id and kind.
    sites: Vec<(String, SiteKind)>,
    exact: HashMap<String, SiteId>,
    /// By lower-case name, None where two sites share it.
    caseless: HashMap<String, Option<SiteId>>,
}

impl SiteNames {
    pub fn new(sites: &[Site]) -> Self {
        let exact = sites.iter().enumerate().map(|(index, site)| (site.id.clone(), SiteId::new(index))).collect();
        let sites = sites.iter().map(|site| (site.id.clone(), site.kind)).collect();
        Self { sites, exact, caseless: HashMap::new() }
    }

    /// Also finds a name in another case, where that can mean one site only.
    pub fn in_any_case(mut self) -> Self {
        for (index, (id, _)) in self.sites.iter().enumerate() {
            self.caseless.entry(site_key(id)).and_modify(|shared| *shared = None).or_insert(Some(SiteId::new(index)));
        }
        self
    }

    /// Also finds each site by its other names, where one is no site's id and means one site only.
    pub fn with_aliases(mut self, aliases: &[Vec<String>]) -> Self {
        let mut found: HashMap<String, Option<SiteId>> = HashMap::new();
        for (site, names) in aliases.iter().enumerate().map(|(index, names)| (SiteId::new(index), names)) {
            for name in names.iter().filter(|name| !name.is_empty()) {
                let known = found.entry(site_key(name)).or_insert(Some(site));
                *known = known.filter(|&known| known == site);
            }
        }
        found.extend(self.caseless);
        self.caseless = found;
        self
    }

    pub fn find(&self, name: &str) -> Option<SiteId> {
        self.exact.get(name).copied().or_else(|| *self.caseless.get(&site_key(name))?)
    }

    pub fn name(&self, site: SiteId) -> &str {
        &self.sites[site.index()].0
    }

    pub fn kind(&self, site: SiteId) -> SiteKind {
        self.sites[site.index()].1
    }

    pub fn unknown(&self, name: &str) -> String {
        format!("{name:?} is not among the sites; {}", suggest(name, self.sites.iter().map(|(id, _)| id.as_str())))
    }
}
