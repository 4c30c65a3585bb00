//! Which carriers are in service, what each may take, and which are at home.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::sync::Arc;

use crate::model::{Carrier, Day, Errand, SiteId, TypeKey};
use crate::scenario::driving::driver::Driver;
use crate::scenario::driving::roads::Roads;
use crate::scenario::roster::{Member, Row, Unit, roster};
use crate::scenario::settings::FleetEntry;
use crate::scenario::{DAY, Date, Scenario, Time};

#[derive(Clone)]
pub struct Fleet<'s> {
    scenario: &'s Scenario,
    /// In the order of the fleet's entries.
    rows: Vec<Row>,
    roster: Vec<Vec<Member>>,
    pub roads: Arc<Roads>,
    /// Per entry and number, where each owned carrier is.
    whereabouts: Vec<Vec<Whereabouts>>,
    /// Per entry.
    hires: Vec<Hires>,
}

#[derive(Clone)]
enum Whereabouts {
    AtHome(Box<Driver>),
    /// If nothing goes wrong, when its trip ends, and when its driver could then drive again.
    Away {
        ends: Time,
        fit_again: Time,
    },
}

/// Carriers that are alike and in service on the same days, over some dispatches.
pub struct Cohort {
    pub carrier: Carrier,
    pub is_hired: bool,
    /// For each dispatch, how many would be free if no further trip were sent, in service or not.
    pub supply: Vec<u32>,
    pub in_service: Vec<bool>,
    /// Hired carriers have no lasting numbers, so the first of an entry stands for all.
    units: Vec<Unit>,
}

impl Cohort {
    /// Its carrier, with the most that are ever free as the count.
    pub fn counted(&self) -> Carrier {
        Carrier { count: self.supply.iter().copied().max().unwrap_or(0) as usize, ..self.carrier.clone() }
    }

    pub fn has(&self, unit: Unit) -> bool {
        self.units.contains(&if self.is_hired { Unit { number: 0, ..unit } } else { unit })
    }
}

#[derive(Clone, Copy, Default)]
struct Hires {
    today: usize,
    in_all: usize,
}

impl<'s> Fleet<'s> {
    pub fn new(scenario: &'s Scenario) -> Self {
        let roster = roster(scenario);
        let roads = Arc::new(Roads::new(scenario));
        let all_at_home = |(entry, home): &(FleetEntry, SiteId)| {
            vec![
                Whereabouts::AtHome(Driver::rested(&roads.law, *home).into());
                if entry.hired { 0 } else { entry.peak_count() }
            ]
        };
        Self {
            scenario,
            rows: Row::all(scenario, &roster),
            roster,
            whereabouts: scenario.fleet.iter().map(all_at_home).collect(),
            roads,
            hires: vec![Hires::default(); scenario.fleet.len()],
        }
    }

    /// The highest numbers are the first to be withdrawn and the last to be added.
    fn is_in_service(&self, unit: Unit, date: Date) -> bool {
        unit.number < self.scenario.fleet[unit.entry].0.count_on(date)
    }

    fn driver_at_home(&self, unit: Unit) -> Option<&Driver> {
        match &self.whereabouts[unit.entry][unit.number] {
            Whereabouts::AtHome(driver) => Some(driver),
            Whereabouts::Away { .. } => None,
        }
    }

    fn is_at_home(&self, unit: Unit, date: Date) -> bool {
        self.driver_at_home(unit).is_some() && self.is_in_service(unit, date)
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
        let driver = self.driver_at_home(unit).filter(|_| self.is_in_service(unit, self.date_of(now)))?;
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
                types.insert(row.carrier.type_key(), &row.carrier);
            }
        }
        types.into_values().cloned().collect()
    }

    /// A day without cars and timing, whose carriers are those that could leave now.
    pub fn day(&self, now: Time) -> Day {
        let next_dispatch = self.scenario.dispatch_after(now);
        let carriers =
            self.rows.iter().map(|row| Carrier { count: self.free(row, now, next_dispatch), ..row.carrier.clone() });
        self.scenario.day_with(carriers.collect())
    }

    /// The carriers of [`Self::day`], each with the most that are ever in service and with whether they are hired.
    pub fn at_its_largest(&self) -> impl Iterator<Item = (Carrier, bool)> {
        self.rows.iter().map(|row| {
            let is_hired = row.owned_type.is_none();
            let count = if is_hired { self.scenario.fleet[row.entry].0.peak_count() } else { row.numbers.len() };
            (Carrier { count, ..row.carrier.clone() }, is_hired)
        })
    }

    /// How many [`Self::day`] has.
    pub fn rows(&self) -> usize {
        self.rows.len()
    }

    /// When the carriers of a row of [`Self::day`] that are away should be home, the soonest first.
    pub fn returns(&self, carrier: usize) -> Vec<Time> {
        let row = &self.rows[carrier];
        let away = row.numbers.iter().filter_map(|&number| match self.whereabouts[row.entry][number] {
            Whereabouts::Away { ends, .. } => Some(ends),
            Whereabouts::AtHome(_) => None,
        });
        let mut times: Vec<Time> = away.collect();
        times.sort_unstable();
        times
    }

    /// The whole fleet over these dispatches, of which the first is now. The cohorts are the same at
    /// every dispatch, and in an order that owes nothing to how the fleet was listed.
    pub fn cohorts(&self, dispatches: &[Time]) -> Vec<Cohort> {
        let dates: Vec<Date> = dispatches.iter().map(|&time| self.date_of(time)).collect();
        let mut cohorts: BTreeMap<(bool, TypeKey, Reverse<&[bool]>), Cohort> = BTreeMap::new();
        let empty = |row: &Row| Cohort {
            carrier: row.carrier.clone(),
            is_hired: row.owned_type.is_none(),
            supply: vec![0; dates.len()],
            in_service: vec![false; dates.len()],
            units: Vec::new(),
        };
        for row in &self.rows {
            let Some(owned_type) = row.owned_type else {
                let cohort = cohorts.entry((true, row.carrier.type_key(), Reverse(&[]))).or_insert_with(|| empty(row));
                cohort.units.push(Unit { entry: row.entry, number: 0 });
                for (number, &date) in dates.iter().enumerate() {
                    let count = self.scenario.fleet[row.entry].0.count_on(date);
                    let hired = if date == dates[0] { self.hires[row.entry].today } else { 0 };
                    cohort.supply[number] += (count - hired) as u32;
                    cohort.in_service[number] |= count > 0;
                }
                continue;
            };
            let is_of_row = |member: &&Member| member.unit.entry == row.entry && member.serves == row.carrier.serves;
            for member in self.roster[owned_type].iter().filter(is_of_row) {
                let key = (false, row.carrier.type_key(), Reverse(&member.calendar[..]));
                let cohort = cohorts.entry(key).or_insert_with(|| empty(row));
                cohort.supply[self.first_on_call(member.unit, dispatches)..].iter_mut().for_each(|free| *free += 1);
                cohort.units.push(member.unit);
                cohort.in_service = dates.iter().map(|&date| self.is_in_service(member.unit, date)).collect();
            }
        }
        cohorts.into_values().collect()
    }

    /// At which of these dispatches a carrier should be on call again. One that is overdue is expected at the next.
    fn first_on_call(&self, unit: Unit, dispatches: &[Time]) -> usize {
        let now = dispatches[0];
        let (home, fit) = match &self.whereabouts[unit.entry][unit.number] {
            Whereabouts::AtHome(driver) => (now, driver.fit_to_drive(now, &self.roads.law)),
            &Whereabouts::Away { ends, fit_again } => (ends.max(now + 1), fit_again),
        };
        dispatches.windows(2).position(|pair| home <= pair[0] && fit < pair[1]).unwrap_or(dispatches.len() - 1)
    }

    /// Sends off one of the carriers of [`Self::day`] on these errands. Returns it with its driver,
    /// and the time at which its loading is to begin.
    pub fn send(&mut self, carrier: usize, errands: &[Errand], now: Time) -> (Unit, Driver, Time) {
        let row = &self.rows[carrier];
        let Some(owned_type) = row.owned_type else {
            let hires = &mut self.hires[row.entry];
            hires.today += 1;
            hires.in_all += 1;
            return (
                Unit { entry: row.entry, number: hires.in_all - 1 },
                Driver::rested(&self.roads.law, row.carrier.home),
                now,
            );
        };
        let unit = self.choose(row, owned_type, errands, now);
        let driver = self.driver_at_home(unit).expect("it is at home").clone();
        let outing = self.roads.soonest_outing(&driver, errands, now, &mut []);
        let (ends, law) = (outing.ends, &self.roads.law);
        let fit_again = if law.limits.carries_over() { outing.driver.fit_to_drive(ends, law) } else { ends };
        self.whereabouts[unit.entry][unit.number] = Whereabouts::Away { ends, fit_again };
        (unit, driver, outing.begins)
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
            free.min_by_key(|(_, driver)| self.roads.soonest_outing(driver, errands, now, &mut []).ends)
        } else {
            free.take_while(|(member, _)| member.calendar == first.calendar)
                .find(|(member, _)| member.unit.entry == row.entry)
        };
        chosen.map_or(first, |(member, _)| member).unit
    }

    /// A hired carrier does not come back to the fleet.
    pub fn receive(&mut self, unit: Unit, driver: Driver) {
        if let Some(place) = self.whereabouts[unit.entry].get_mut(unit.number) {
            let law = &self.roads.law;
            *place = Whereabouts::AtHome(
                if law.limits.carries_over() { driver } else { Driver::rested(law, driver.home) }.into(),
            );
        }
    }

    pub fn end_day(&mut self) {
        self.hires.iter_mut().for_each(|hires| hires.today = 0);
    }
}
