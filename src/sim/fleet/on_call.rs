//! The carriers that can be sent at one dispatch, and which of them makes a trip.

use super::carriers::Fleet;
use super::standing::Occasion;
use crate::model::{Carrier, Errand, Trip};
use crate::scenario::driving::driver::Driver;
use crate::scenario::hours;
use crate::scenario::roster::Unit;

/// An owned carrier that can be sent.
#[derive(Clone)]
pub struct Ready {
    pub unit: Unit,
    pub driver: Driver,
    /// Its place among the day's carriers.
    pub carrier: usize,
    /// The same for those that are in service on the same days.
    calendar: usize,
}

#[derive(Clone)]
pub struct OnCall {
    pub occasion: Occasion,
    /// The day's: one for each row of the fleet, with those that are free at home, and then one for each that is free
    /// elsewhere.
    pub carriers: Vec<Carrier>,
    /// For each of those.
    pub rows: Vec<usize>,
    /// In the roster's order.
    pub ready: Vec<Ready>,
}

impl OnCall {
    pub fn at(fleet: &Fleet, occasion: Occasion) -> Self {
        let (scenario, now) = (fleet.scenario, occasion.now);
        let mut on_call =
            Self { occasion, carriers: Vec::new(), rows: (0..fleet.rows.len()).collect(), ready: Vec::new() };
        for row in &fleet.rows {
            let mut carrier = Carrier { count: fleet.hires_left(row, occasion), ..row.carrier.clone() };
            carrier.availability.home_by = scenario.due_home(&carrier, now).map(|due| hours(due - now));
            on_call.carriers.push(carrier);
        }
        let calendars =
            fleet.roster.iter().flat_map(|members| members.chunk_by(|one, next| one.calendar == next.calendar));
        for (calendar, unit) in
            calendars.enumerate().flat_map(|(at, members)| members.iter().map(move |one| (at, one.unit)))
        {
            let (truck, Some(standing)) = (fleet.truck(unit), fleet.standing(unit)) else { continue };
            let Some(driver) = truck.driver_on_call(standing, occasion) else { continue };
            let mut carrier = fleet.row_of(unit);
            if standing.is_home() {
                on_call.carriers[carrier].count += 1;
            } else {
                on_call.rows.push(carrier);
                carrier = on_call.carriers.len();
                let id = format!("{} at {}", unit.name(scenario), scenario.network.name(standing.site));
                on_call.carriers.push(Carrier { id, ..truck.offer(standing, &driver, now) });
            }
            on_call.ready.push(Ready { unit, driver, carrier, calendar });
        }
        on_call
    }

    /// Takes the carrier for a trip of a valid plan off the list. None if it is to be hired.
    pub fn take_for(&mut self, trip: &Trip, errands: &[Errand], fleet: &Fleet) -> Option<Ready> {
        let carrier = trip.carrier.index();
        fleet.rows[self.rows[carrier]].owned_type?;
        let meant = trip.crew.as_ref().and_then(|crew| crew.unit).map(|(entry, number)| Unit { entry, number });
        let is_meant =
            |ready: &Ready| ready.carrier == carrier && (meant == Some(ready.unit) || carrier >= fleet.rows.len());
        let place =
            self.ready.iter().position(is_meant).unwrap_or_else(|| self.choose_at_home(carrier, errands, fleet));
        Some(self.ready.remove(place))
    }

    /// Any carrier of the row's type may go, as it could if they were all listed in one entry.
    fn choose_at_home(&self, row: usize, errands: &[Errand], fleet: &Fleet) -> usize {
        let side_of = |row: usize| fleet.rows.get(row).map(|row| (row.owned_type, row.carrier.serves));
        let mut alike =
            self.ready.iter().enumerate().filter(|(_, ready)| side_of(ready.carrier) == side_of(row)).peekable();
        let first = *alike.peek().expect("a valid plan has a carrier for each trip");
        let chosen = if fleet.roads.law.limits.carries_over() || !self.occasion.is_fixed {
            // The one that would be done soonest, or the first of several.
            alike.min_by_key(|(_, ready)| {
                fleet.roads.soonest_outing(&ready.driver, errands, self.occasion.now, &mut []).ends
            })
        } else {
            alike.take_while(|(_, ready)| ready.calendar == first.1.calendar).find(|(_, ready)| ready.carrier == row)
        };
        chosen.unwrap_or(first).0
    }
}
