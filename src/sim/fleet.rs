//! Which carriers are in service, what each may take, and which are at home.

use std::collections::BTreeMap;

use super::drivers::driver::Driver;
use super::roster::{Member, Unit, carrier_of, roster};
use super::settings::{FleetEntry, PolicyMix};
use super::travel::{Errand, Roads};
use super::{DAY, Date, Scenario, Time, planners_clock};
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
    roads: Roads<'s>,
    /// Per entry and number, each owned carrier's driver. None while it is away.
    drivers: Vec<Vec<Option<Driver>>>,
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
        let roads = Roads::new(scenario);
        let drivers_of = |entry: &FleetEntry| {
            vec![Some(Driver::rested(&roads.law)); if entry.hired { 0 } else { entry.peak_count() }]
        };
        Self {
            scenario,
            rows: rows.into_values().collect(),
            roster,
            drivers: scenario.fleet.iter().map(|(entry, _)| drivers_of(entry)).collect(),
            roads,
            hires: vec![Hires::default(); scenario.fleet.len()],
        }
    }

    /// The highest numbers are the first to be withdrawn and the last to be added.
    fn is_in_service(&self, unit: Unit, date: Date) -> bool {
        unit.number < self.scenario.fleet[unit.entry].0.count_on(date)
    }

    fn is_at_home(&self, unit: Unit, date: Date) -> bool {
        self.drivers[unit.entry][unit.number].is_some() && self.is_in_service(unit, date)
    }

    pub fn owned_at_home(&self, date: Date) -> usize {
        self.roster.iter().flatten().filter(|member| self.is_at_home(member.unit, date)).count()
    }

    fn date_of(&self, time: Time) -> Date {
        self.scenario.start.plus((time / DAY) as usize)
    }

    /// The driver of a carrier that can be sent at a dispatch. One who must rest until the next
    /// dispatch is left for that, so that the cars can go with another.
    fn driver_on_call(&self, unit: Unit, now: Time, next_dispatch: Time) -> Option<&Driver> {
        let driver =
            self.drivers[unit.entry][unit.number].as_ref().filter(|_| self.is_in_service(unit, self.date_of(now)))?;
        (driver.fit_to_drive(now, &self.roads.law) < next_dispatch).then_some(driver)
    }

    fn free(&self, row: &Row, now: Time, next_dispatch: Time) -> usize {
        let (entry, date) = (row.entry, self.date_of(now));
        let is_on_call = |&&number: &&usize| self.driver_on_call(Unit { entry, number }, now, next_dispatch).is_some();
        match row.owned_type {
            Some(_) => row.numbers.iter().filter(is_on_call).count(),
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
    pub fn day(&self, now: Time) -> Day {
        let next_dispatch = self.scenario.dispatch_after(now);
        let Scenario { operations, classes, network, planner, policy, name, .. } = self.scenario;
        let carriers =
            self.rows.iter().map(|row| Carrier { count: self.free(row, now, next_dispatch), ..row.carrier.clone() });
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

    /// Sends off one of the carriers of [`Self::day`] on these errands, and hands its driver over.
    pub fn send(&mut self, carrier: usize, errands: &[Errand], now: Time) -> (Unit, Driver) {
        let row = &self.rows[carrier];
        let Some(owned_type) = row.owned_type else {
            let hires = &mut self.hires[row.entry];
            hires.today += 1;
            hires.in_all += 1;
            return (Unit { entry: row.entry, number: hires.in_all - 1 }, Driver::rested(&self.roads.law));
        };
        let unit = self.choose(row, owned_type, errands, now);
        (unit, self.drivers[unit.entry][unit.number].take().expect("it is at home"))
    }

    /// Any carrier of the row's type may go, as it could if they were all listed in one entry.
    fn choose(&self, row: &Row, owned_type: usize, errands: &[Errand], now: Time) -> Unit {
        let next_dispatch = self.scenario.dispatch_after(now);
        let on_the_side = self.roster[owned_type].iter().filter(|member| member.serves == row.carrier.serves);
        let mut free = on_the_side
            .filter_map(|member| Some((member, self.driver_on_call(member.unit, now, next_dispatch)?)))
            .peekable();
        let first = free.peek().expect("a valid plan has a carrier for each trip").0;
        let chosen = if self.roads.law.limits.carries_over() {
            // The one that would be home soonest, or the first of several.
            free.min_by_key(|(_, driver)| self.roads.soonest_outing(driver, errands, now).ends)
        } else {
            free.take_while(|(member, _)| member.calendar == first.calendar)
                .find(|(member, _)| member.unit.entry == row.entry)
        };
        chosen.map_or(first, |(member, _)| member).unit
    }

    /// A hired carrier does not come back to the fleet.
    pub fn receive(&mut self, unit: Unit, driver: Driver) {
        if let Some(place) = self.drivers[unit.entry].get_mut(unit.number) {
            *place = Some(if self.roads.law.limits.carries_over() { driver } else { Driver::rested(&self.roads.law) });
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
    Day { timing: planners_clock::timing(scenario, None), ..Fleet::new(scenario).day(0) }
}
