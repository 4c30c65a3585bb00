//! The towns that an address may mean, and how likely each is by the address alone.

use super::address::Address;
use super::gazetteer::{self, Area, Entry, Town};
use crate::input::table::plain;

/// More are so small that no evidence would bring them to the front.
const MOST: usize = 40;
/// Scores are logarithms of odds.
const FOR_ANOTHER_NAME: f64 = -3.0;
const FOR_THE_STATED_AREA: f64 = 9.0;
/// GeoNames gives 0 where it does not know.
const LEAST_PEOPLE: f64 = 300.0;

#[derive(Default)]
pub struct Namesakes {
    /// Each with its score, the highest first.
    pub towns: Vec<(&'static Town, f64)>,
    /// Whether they have only a part of the name, or one like it.
    pub are_inexact: bool,
}

impl Namesakes {
    /// `country` is the address's own, as an ISO code.
    pub fn of(address: &Address, country: Option<&str>) -> Self {
        let name = &address.town;
        let within = |mut entries: Vec<&'static Entry>| {
            entries.retain(|entry| country.is_none_or(|code| entry.town().area().country == code));
            entries
        };
        let (exact, longer) = (within(gazetteer::named(name)), within(gazetteer::named_at_more_length(name)));
        let mut scored: Vec<(&Entry, f64)> =
            exact.into_iter().map(|entry| (entry, if entry.is_main_name { 0.0 } else { FOR_ANOTHER_NAME })).collect();
        scored.extend(longer.into_iter().map(|entry| (entry, FOR_ANOTHER_NAME)));
        let are_inexact = scored.is_empty();
        if are_inexact {
            // Hamburg-Harburg is in Hamburg.
            let starts =
                name.rmatch_indices([' ', '-', '/', '(']).map(|(end, _)| within(gazetteer::named(&name[..end])));
            let alike = within(gazetteer::spelt_like(name));
            // A district of Beijing may stand where the town should, and Beijing where the state should.
            let cities =
                address.areas.iter().filter(|area| area.ends_with('市')).map(|area| within(gazetteer::named(area)));
            let found = std::iter::once(alike).chain(starts).chain(cities).find(|entries| !entries.is_empty());
            scored.extend(found.into_iter().flatten().map(|entry| (entry, 0.0)));
        }
        let areas: Vec<String> = address.areas.iter().chain([&address.country]).map(|area| plain(area)).collect();
        let score = |(entry, for_its_name): (&Entry, f64)| {
            let town = entry.town();
            let is_stated = areas.iter().any(|area| is_called(town.area(), area));
            (
                town,
                libm::log(town.people + LEAST_PEOPLE)
                    + for_its_name
                    + if is_stated { FOR_THE_STATED_AREA } else { 0.0 },
            )
        };
        let mut towns: Vec<(&Town, f64)> = Vec::new();
        let mut scored: Vec<(&Town, f64)> = scored.into_iter().map(score).collect();
        scored.sort_by(|a, b| b.1.total_cmp(&a.1));
        for (town, score) in scored {
            if towns.len() < MOST && towns.iter().all(|(known, _)| !std::ptr::eq(*known, town)) {
                towns.push((town, score));
            }
        }
        Self { towns, are_inexact }
    }
}

fn is_called(area: &Area, word: &str) -> bool {
    let is_a_code = word.len() <= 3;
    let has_it = |name: &str| if is_a_code { plain(name) == word } else { plain(name).contains(word) };
    let code = Some(area.state_code).filter(|code| code.chars().all(char::is_alphabetic));
    !word.is_empty() && [area.state, area.county].into_iter().chain(code).any(has_it)
}
