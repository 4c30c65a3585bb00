//! Which carriers are in service, what each may take, and which are at home.

use std::collections::BTreeMap;

use super::roster::{Member, Unit, carrier_of, roster};
use super::settings::PolicyMix;
use super::travel::Roads;
use super::{Date, Scenario};
use crate::model::{Carrier, Day, Demand, Mix, Rules};

/// What a day lists as one carrier: an entry of the fleet or, under `dedicated`, one side of it.
struct Row {
    entry: usize,
    carrier: Carrier,
    /// The numbers of its members, ascending. Empty for hired carriers.
    numbers: Vec<usize>,
    /// Its type's place in the roster. None for hired carriers.
    owned_type: Option<usize>,
}

pub struct Fleet<'s> {
    scenario: &'s Scenario,
    /// In the order of the fleet's entries.
    rows: Vec<Row>,
    roster: Vec<Vec<Member>>,
    /// Per entry and number. Hired carriers are never marked, as they do not come back to the fleet.
    is_away: Vec<Vec<bool>>,
    /// Per entry.
    hires: Vec<Hires>,
}

#[derive(Clone, Copy, Default)]
struct Hires {
    today: usize,
    in_all: usize,
}

impl<'s> Fleet<'s> {
    pub fn new(scenario: &'s Scenario) -> Self {
        let roster = roster(scenario);
        let mut rows = BTreeMap::new();
        for (owned_type, members) in roster.iter().enumerate() {
            for &Member { unit, serves, .. } in members {
                let side = serves.map(|only| only as usize);
                let new_row = || Row::new(scenario, unit.entry, serves, Some(owned_type));
                rows.entry((unit.entry, side)).or_insert_with(new_row).numbers.push(unit.number);
            }
        }
        for (index, (entry, _)) in scenario.fleet.iter().enumerate() {
            if entry.hired && entry.peak_count() > 0 {
                rows.insert((index, None), Row::new(scenario, index, None, None));
            }
        }
        Self {
            scenario,
            rows: rows.into_values().collect(),
            roster,
            is_away: scenario.fleet.iter().map(|(entry, _)| vec![false; entry.peak_count()]).collect(),
            hires: vec![Hires::default(); scenario.fleet.len()],
        }
    }

    /// The highest numbers are the first to be withdrawn and the last to be added.
    fn is_in_service(&self, unit: Unit, date: Date) -> bool {
        unit.number < self.scenario.fleet[unit.entry].0.count_on(date)
    }

    fn is_at_home(&self, unit: Unit, date: Date) -> bool {
        !self.is_away[unit.entry][unit.number] && self.is_in_service(unit, date)
    }

    pub fn owned_at_home(&self, date: Date) -> usize {
        self.roster.iter().flatten().filter(|member| self.is_at_home(member.unit, date)).count()
    }

    fn free(&self, row: &Row, date: Date) -> usize {
        let entry = row.entry;
        match row.owned_type {
            Some(_) => row.numbers.iter().filter(|&&number| self.is_at_home(Unit { entry, number }, date)).count(),
            None => self.scenario.fleet[entry].0.count_on(date) - self.hires[entry].today,
        }
    }

    /// One carrier of each type that is in service on a date, at home or not, in the types' own order.
    pub fn types_in_service(&self, date: Date) -> Vec<Carrier> {
        let mut types = BTreeMap::new();
        for row in &self.rows {
            let first = Unit { entry: row.entry, number: row.numbers.first().copied().unwrap_or(0) };
            if self.is_in_service(first, date) {
                types.insert(row.carrier.likeness(), &row.carrier);
            }
        }
        types.into_values().cloned().collect()
    }

    /// A day without cars and timing, whose carriers are those that could leave now.
    pub fn day(&self, date: Date) -> Day {
        let Scenario { operations, classes, network, planner, policy, name, .. } = self.scenario;
        let carriers = self.rows.iter().map(|row| Carrier { count: self.free(row, date), ..row.carrier.clone() });
        let mix = if policy.mix == PolicyMix::Joint { Mix::Joint } else { Mix::Separate };
        Day {
            name: name.clone(),
            classes: classes.clone(),
            weights: planner.weights,
            rules: Rules {
                revisit: operations.revisit,
                max_stops: operations.max_stops,
                max_trip_km: operations.max_trip_km,
                max_trip_hours: operations.max_trip_hours,
                max_moves: operations.max_moves,
                mix,
            },
            network: network.clone(),
            timing: None,
            carriers: carriers.collect(),
            cars: Vec::new(),
        }
    }

    /// Sends off one of the carriers of [`Self::day`]. One of the same type that stays in service
    /// longer goes in its place, as it would if the two were listed in one entry.
    pub fn send(&mut self, carrier: usize, date: Date) -> Unit {
        let row = &self.rows[carrier];
        let Some(owned_type) = row.owned_type else {
            let hires = &mut self.hires[row.entry];
            hires.today += 1;
            hires.in_all += 1;
            return Unit { entry: row.entry, number: hires.in_all - 1 };
        };
        let is_free = |member: &&Member| member.serves == row.carrier.serves && self.is_at_home(member.unit, date);
        let mut free = self.roster[owned_type].iter().filter(is_free).peekable();
        let first = *free.peek().expect("a valid plan has a carrier for each trip");
        let mut equals = free.take_while(|member| member.calendar == first.calendar);
        let unit = equals.find(|member| member.unit.entry == row.entry).unwrap_or(first).unit;
        self.is_away[unit.entry][unit.number] = true;
        unit
    }

    pub fn receive(&mut self, unit: Unit) {
        if let Some(is_away) = self.is_away[unit.entry].get_mut(unit.number) {
            *is_away = false;
        }
    }

    pub fn end_day(&mut self) {
        self.hires.iter_mut().for_each(|hires| hires.today = 0);
    }
}

impl Row {
    fn new(scenario: &Scenario, entry: usize, serves: Option<Demand>, owned_type: Option<usize>) -> Self {
        let mut carrier = Carrier { serves, ..carrier_of(scenario, entry) };
        if let Some(only) = serves {
            carrier.id = format!("{} ({})", carrier.id, only.name());
        }
        Self { entry, carrier, numbers: Vec::new(), owned_type }
    }
}

/// A day without cars that has every type of carrier that is ever in service, and sites that are always open.
pub fn whole_fleet_day(scenario: &Scenario) -> Day {
    Day { timing: Roads::new(scenario).planners_timing(None), ..Fleet::new(scenario).day(scenario.start) }
}
