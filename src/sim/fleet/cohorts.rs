//! The fleet over the coming dispatches.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use super::carriers::{Fleet, Whereabouts};
use crate::model::{Carrier, TypeKey};
use crate::scenario::roster::{Member, Row, Unit};
use crate::scenario::{Date, Time};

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

impl Fleet<'_> {
    /// The whole fleet over these dispatches, of which the first is now. The cohorts are the same at
    /// every dispatch, and in an order that owes nothing to how the fleet was listed.
    pub fn cohorts(&self, dispatches: &[Time]) -> Vec<Cohort> {
        let dates: Vec<Date> = dispatches.iter().map(|&time| self.scenario.date_of(time)).collect();
        let mut cohorts: BTreeMap<(bool, TypeKey, Reverse<&[bool]>), Cohort> = BTreeMap::new();
        let empty = |row: &Row| Cohort {
            carrier: row.carrier.clone(),
            is_hired: row.owned_type.is_none(),
            supply: vec![0; dates.len()],
            in_service: vec![false; dates.len()],
            units: Vec::new(),
        };
        for row in &self.rows {
            let entry = &self.scenario.fleet[row.entry].0;
            let Some(owned_type) = row.owned_type else {
                let cohort = cohorts.entry((true, row.carrier.type_key(), Reverse(&[]))).or_insert_with(|| empty(row));
                cohort.units.push(Unit { entry: row.entry, number: 0 });
                for (number, &date) in dates.iter().enumerate() {
                    let count = entry.count_on(date);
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
                cohort.in_service = dates.iter().map(|&date| member.unit.number < entry.count_on(date)).collect();
            }
        }
        cohorts.into_values().collect()
    }

    /// At which of these dispatches a carrier should be on call again. One that is overdue is expected at the next.
    fn first_on_call(&self, unit: Unit, dispatches: &[Time]) -> usize {
        let (now, law) = (dispatches[0], &self.roads.law);
        let (free, fit) = match &self.whereabouts[unit.entry][unit.number] {
            Whereabouts::Free { standing, .. } => {
                (now, standing.driver.at_a_dispatch(now, true, law).fit_to_drive(now, law))
            }
            &Whereabouts::Away { ends, fit_again } => (ends.max(now + 1), fit_again),
        };
        dispatches.windows(2).position(|pair| free <= pair[0] && fit < pair[1]).unwrap_or(dispatches.len() - 1)
    }
}
