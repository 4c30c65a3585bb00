//! Which carriers are in service, and where each one is.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::standing::{Occasion, Standing, Truck};
use crate::model::{Carrier, Errand, SiteId};
use crate::scenario::driving::driver::Driver;
use crate::scenario::roster::{Member, Row, Unit, roster};
use crate::scenario::settings::FleetEntry;
use crate::scenario::{Date, Roads, Scenario, Time, Weekday};

#[derive(Clone)]
pub struct Fleet<'s> {
    pub scenario: &'s Scenario,
    /// In the order of the fleet's entries.
    pub rows: Vec<Row>,
    pub(super) roster: Vec<Vec<Member>>,
    pub roads: Arc<Roads>,
    /// Per entry and number, where each owned carrier is.
    pub(super) whereabouts: Vec<Vec<Whereabouts>>,
    /// Per entry and number, each owned carrier's row.
    row_of: Vec<Vec<usize>>,
    /// Per entry.
    pub(super) hires: Vec<Hires>,
    /// Per subcontractor.
    pub given: Vec<Given>,
}

/// The cars that a subcontractor has got.
#[derive(Clone, Copy, Default)]
pub struct Given {
    pub today: usize,
    pub this_week: usize,
}

impl Given {
    pub fn add(&mut self, cars: usize) {
        (self.today, self.this_week) = (self.today + cars, self.this_week + cars);
    }
}

#[derive(Clone)]
pub(super) enum Whereabouts {
    /// With the place of its last trip in the records.
    Free { standing: Box<Standing>, last_trip: Option<usize> },
    /// If nothing goes wrong, when its trip ends, and when its driver could then drive again.
    Away { ends: Time, fit_again: Time },
}

#[derive(Clone, Copy, Default)]
pub(super) struct Hires {
    pub today: usize,
    in_all: usize,
}

/// A carrier that has been sent.
pub struct Departure {
    pub unit: Unit,
    pub driver: Driver,
    /// When its loading is to begin, and when the trip ends if nothing goes wrong.
    pub begins: Time,
    pub ends: Time,
    pub due_home: Option<Time>,
    pub last_trip: Option<usize>,
}

impl<'s> Fleet<'s> {
    pub fn new(scenario: &'s Scenario) -> Self {
        let (roster, roads) = (roster(scenario), Arc::new(Roads::new(scenario)));
        let all_at_home = |(entry, home): &(FleetEntry, SiteId)| {
            let free = Whereabouts::Free { standing: Standing::at_home(&roads, *home).into(), last_trip: None };
            vec![free; if entry.hired { 0 } else { entry.peak_count() }]
        };
        let whereabouts: Vec<Vec<Whereabouts>> = scenario.fleet.iter().map(all_at_home).collect();
        let rows = Row::all(scenario, &roster);
        let mut row_of: Vec<Vec<usize>> = whereabouts.iter().map(|entry| vec![0; entry.len()]).collect();
        for (index, row) in rows.iter().enumerate() {
            row.numbers.iter().for_each(|&number| row_of[row.entry][number] = index);
        }
        let (hires, given) =
            (vec![Hires::default(); scenario.fleet.len()], vec![Given::default(); scenario.subcontractors.len()]);
        Self { scenario, rows, roster, whereabouts, row_of, roads, hires, given }
    }

    /// The owned carriers, in an order that owes nothing to how the fleet was listed.
    pub fn members(&self) -> impl Iterator<Item = &Member> {
        self.roster.iter().flatten()
    }

    /// Of an owned carrier.
    pub fn row_of(&self, unit: Unit) -> usize {
        self.row_of[unit.entry][unit.number]
    }

    /// An owned one.
    pub fn truck(&self, unit: Unit) -> Truck<'_> {
        Truck { scenario: self.scenario, roads: &self.roads, unit, carrier: &self.rows[self.row_of(unit)].carrier }
    }

    /// None while it is on a trip, and for a hired one.
    pub fn standing(&self, unit: Unit) -> Option<&Standing> {
        match self.whereabouts[unit.entry].get(unit.number)? {
            Whereabouts::Free { standing, .. } => Some(standing),
            Whereabouts::Away { .. } => None,
        }
    }

    /// At the last instant of a day.
    pub fn owned_at_home(&self, time: Time) -> usize {
        let is_at_home =
            |unit: Unit| self.standing(unit).is_some_and(Standing::is_home) && self.truck(unit).is_in_service(time);
        self.members().filter(|member| is_at_home(member.unit)).count()
    }

    /// How many more can be hired now. None are at a small dispatch.
    pub fn hires_left(&self, row: &Row, occasion: Occasion) -> usize {
        let (entry, now) = (&self.scenario.fleet[row.entry].0, occasion.now);
        let can_be_hired = entry.hired && occasion.is_fixed && !self.scenario.stays_at_home(&row.carrier, now);
        if can_be_hired { entry.count_on(self.scenario.date_of(now)) - self.hires[row.entry].today } else { 0 }
    }

    /// One carrier of each type that is in service on a date, at home or not, in the types' own order.
    pub fn types_in_service(&self, date: Date) -> Vec<Carrier> {
        let mut types = BTreeMap::new();
        for row in &self.rows {
            if row.numbers.first().copied().unwrap_or(0) < self.scenario.fleet[row.entry].0.count_on(date) {
                types.insert(row.carrier.type_key(), &row.carrier);
            }
        }
        types.into_values().cloned().collect()
    }

    /// Each row's carrier with the most that are ever in service, and with whether they are hired.
    pub fn at_its_largest(&self) -> impl Iterator<Item = (Carrier, bool)> {
        self.rows.iter().map(|row| {
            let is_hired = row.owned_type.is_none();
            let count = if is_hired { self.scenario.fleet[row.entry].0.peak_count() } else { row.numbers.len() };
            (Carrier { count, ..row.carrier.clone() }, is_hired)
        })
    }

    /// When the trips of a row's carriers should end, the soonest first.
    pub fn returns(&self, row: &Row) -> Vec<Time> {
        let away = row.numbers.iter().filter_map(|&number| match self.whereabouts[row.entry][number] {
            Whereabouts::Away { ends, .. } => Some(ends),
            Whereabouts::Free { .. } => None,
        });
        let mut times: Vec<Time> = away.collect();
        times.sort_unstable();
        times
    }

    /// Sends a carrier of a row that is hired.
    pub fn hire(&mut self, row: usize, errands: &[Errand], now: Time) -> Departure {
        let Row { entry, ref carrier, .. } = self.rows[row];
        let hires = &mut self.hires[entry];
        (hires.today, hires.in_all) = (hires.today + 1, hires.in_all + 1);
        let (unit, driver) = (Unit { entry, number: hires.in_all - 1 }, Driver::rested(&self.roads.law, carrier.home));
        let ends = self.roads.outing(driver.clone(), errands, now, &mut []).ends;
        Departure { unit, driver, begins: now, ends, due_home: self.scenario.due_home(carrier, now), last_trip: None }
    }

    /// Sends an owned carrier that is free.
    pub fn send(&mut self, unit: Unit, errands: &[Errand], occasion: Occasion) -> Departure {
        let (now, law) = (occasion.now, &self.roads.law);
        let Whereabouts::Free { standing, last_trip } = &self.whereabouts[unit.entry][unit.number] else {
            unreachable!("a valid plan has a carrier for each trip")
        };
        let (due_home, last_trip) = (self.truck(unit).due_home(standing, now), *last_trip);
        let driver = standing.driver.at_a_dispatch(now, occasion.is_fixed, law);
        let outing = self.roads.soonest_outing(&driver, errands, now, &mut []);
        let (begins, ends) = (outing.begins, outing.ends);
        self.expect(unit, ends, &outing.driver);
        Departure { unit, driver, begins, ends, due_home, last_trip }
    }

    /// An owned carrier is away until a time, and then has this driver.
    pub fn expect(&mut self, unit: Unit, ends: Time, driver: &Driver) {
        let law = &self.roads.law;
        let fit_again = if law.limits.carries_over() { driver.fit_to_drive(ends, law) } else { ends };
        self.whereabouts[unit.entry][unit.number] = Whereabouts::Away { ends, fit_again };
    }

    /// The same under a scenario with the same entries. The carriers that it has on top are at home.
    pub fn within(self, scenario: &'s Scenario) -> Self {
        let counts = |scenario: &'s Scenario| scenario.fleet.iter().map(|(entry, _)| entry.count);
        if counts(scenario).eq(counts(self.scenario)) {
            return Self { scenario, ..self };
        }
        let mut fleet = Self { hires: self.hires, given: self.given, ..Self::new(scenario) };
        for (new, old) in fleet.whereabouts.iter_mut().zip(self.whereabouts) {
            new.splice(..old.len(), old);
        }
        fleet
    }

    /// A hired carrier does not come back to the fleet.
    pub fn receive(&mut self, unit: Unit, standing: Standing, last_trip: Option<usize>) {
        if let Some(place) = self.whereabouts[unit.entry].get_mut(unit.number) {
            *place = Whereabouts::Free { standing: standing.into(), last_trip };
        }
    }

    pub fn end_day(&mut self, midnight: Time) {
        self.hires.iter_mut().for_each(|hires| hires.today = 0);
        let is_monday = self.scenario.date_of(midnight).weekday() == Weekday::ALL[0];
        for given in &mut self.given {
            *given = Given { today: 0, this_week: if is_monday { 0 } else { given.this_week } };
        }
    }
}
