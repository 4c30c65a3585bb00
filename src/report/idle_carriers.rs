//! The owned carriers that a run never moves.

use std::collections::{BTreeMap, HashSet};

use chrono::{NaiveDate, NaiveTime};
use serde::{Deserialize, Serialize};

use super::tables::{Columns, measured_days};
use crate::kpi::frames::Tables;
use crate::scenario::Scenario;
use crate::words::{counted, grouped};

const DAY_MS: f64 = 86_400_000.0;
const HOMES_NAMED: usize = 5;

/// An owned entry of the fleet.
pub struct Owned {
    id: String,
    home: String,
    /// The most in service on any measured day.
    count: usize,
}

pub fn owned_in_scenario(scenario: &Scenario) -> Vec<Owned> {
    let owned = scenario.owned_fleet().map(|entry| {
        let measured = scenario.warmup_days..scenario.total_days();
        let count = measured.map(|day| entry.count_on(scenario.start.plus(day))).max().unwrap_or(0);
        Owned { id: entry.id.clone(), home: entry.home.clone(), count }
    });
    owned.collect()
}

/// A summary from before `idle_carriers` has its fleet only in the words of its assumptions, such as
/// "3 at Plant; slots: 4 small; …; +1 on 2027-03-04". A hired entry starts with "up to", and so is passed over.
pub fn owned_in_assumptions(assumptions: &[[String; 2]], tables: &Tables) -> Result<Vec<Owned>, String> {
    let measured = measured_days(tables)?;
    let change = |text: &str| {
        let (add, date) = text.split_once(" on ")?;
        let midnight = date.parse::<NaiveDate>().ok()?.and_time(NaiveTime::MIN).and_utc();
        Some((midnight.timestamp_millis() as f64 / DAY_MS, add.parse::<isize>().ok()?))
    };
    let entry = |[topic, text]: &[String; 2]| {
        let (id, (first, rest)) = (topic.strip_prefix("Fleet: ")?, text.split_once(" at ")?);
        let (first, (home, terms)) = (first.parse::<usize>().ok()?, rest.split_once("; slots: ")?);
        let changes: Vec<(f64, isize)> = terms.split("; ").filter_map(change).collect();
        let count_on = |day: f64| {
            first.saturating_add_signed(changes.iter().filter(|change| change.0 <= day).map(|change| change.1).sum())
        };
        let days = changes.iter().map(|change| change.0).filter(|day| measured.contains(day));
        let count = days.map(count_on).fold(count_on(measured.start), usize::max);
        Some(Owned { id: id.into(), home: home.into(), count })
    };
    Ok(assumptions.iter().filter_map(entry).collect())
}

#[derive(Serialize, Deserialize)]
struct Home {
    home: String,
    owned: usize,
    idle: usize,
}

#[derive(Serialize, Deserialize)]
pub struct IdleCarriers {
    owned: usize,
    idle: usize,
    /// The homes with idle carriers, those with the most first.
    homes: Vec<Home>,
}

impl IdleCarriers {
    /// A carrier that is still on its way back from a trip of the warm-up has moved.
    pub fn find(tables: &Tables, fleet: &[Owned]) -> Result<Self, String> {
        let (trips, start) = (Columns::find(tables, "trips")?, measured_days(tables)?.start * DAY_MS);
        let carriers = trips.texts("carrier")?.into_iter().zip(trips.numbers("returned_at")?);
        let moved: HashSet<&str> = carriers.filter(|trip| trip.1 >= start).map(|trip| trip.0).collect();
        let mut by_home: BTreeMap<&str, Home> = BTreeMap::new();
        for Owned { id, home, count } in fleet {
            let sums = by_home.entry(home).or_insert_with(|| Home { home: home.clone(), owned: 0, idle: 0 });
            sums.owned += count;
            sums.idle += (1..=*count).filter(|number| !moved.contains(format!("{id}-{number}").as_str())).count();
        }
        let owned = by_home.values().map(|home| home.owned).sum();
        let mut homes: Vec<Home> = by_home.into_values().filter(|home| home.idle > 0).collect();
        homes.sort_by_key(|home| std::cmp::Reverse(home.idle));
        Ok(Self { owned, idle: homes.iter().map(|home| home.idle).sum(), homes })
    }

    pub fn sentence(&self) -> Option<String> {
        let number = |count: usize| grouped(count as f64, 0);
        let (named, others) = self.homes.split_at(self.homes.len().min(HOMES_NAMED));
        let place = |home: &Home| format!("{} of {} at {}", number(home.idle), number(home.owned), home.home);
        let mut places: Vec<String> = named.iter().map(place).collect();
        if !others.is_empty() {
            let idle = others.iter().map(|home| home.idle).sum();
            places.push(format!("and {} at {}", number(idle), counted(others.len(), "other home")));
        }
        let (owned, verb) = (counted(self.owned, "owned carrier"), if self.idle == 1 { "moves" } else { "move" });
        (self.idle > 0).then(|| {
            format!("{} of the {owned} never {verb} in the measured days: {}.", number(self.idle), places.join(", "))
        })
    }
}
