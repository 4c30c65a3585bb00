//! When a trip for one car alone would deliver it, for each dispatch that it could wait for.

use std::cell::RefCell;
use std::collections::HashMap;

use super::calendar::Calendar;
use super::sorts::round_trip_visits;
use crate::model::{Car, Carrier, Day, SiteId};
use crate::planner::{hours_until_unloaded, lone_trip};
use crate::scenario::planners_clock::rules_at;
use crate::scenario::{Roads, Time};
use crate::sim::dispatch::outlook::Outlook;

/// The hours from a dispatch until the car is unloaded.
#[derive(Clone, Debug)]
pub struct Direct {
    /// For each time of the calendar. Where no trip can be made, the car waits for the next that can.
    pub hours: Vec<f64>,
    pub least: f64,
    /// For this dispatch, by the day's timing.
    pub planned: f64,
}

impl Direct {
    /// What breaks and bans add to the trip now, beyond the planner's clock.
    pub fn unseen_hours(&self) -> f64 {
        self.hours[0] - self.planned
    }
}

/// For each later time of the calendar, its rules and one carrier of each type that is in service.
pub fn later_days(Outlook { scenario, fleet, .. }: &Outlook, calendar: &Calendar) -> Vec<Day> {
    let day = |&time: &Time| rules_at(scenario, &fleet.roads, fleet.types_in_service(scenario.date_of(time)), time);
    calendar.waiting_times()[1..].iter().map(day).collect()
}

pub struct DirectTrips<'a> {
    pub calendar: &'a Calendar,
    pub roads: &'a Roads,
    pub later_days: &'a [Day],
    pub arrivals: RefCell<&'a mut Arrivals>,
}

/// When a car is unloaded, for some dispatches. Cars of all classes share those of a lane and a home, and one calendar
/// shares most of its times with the one before.
#[derive(Clone, Debug, Default)]
pub struct Arrivals(HashMap<[SiteId; 3], Vec<(f64, f64)>>);

impl Arrivals {
    fn of(&mut self, sites: [SiteId; 3], dispatches: &[f64], mut work_out: impl FnMut(f64) -> f64) -> Vec<f64> {
        let known = self.0.entry(sites).or_default();
        let mut arrival = |dispatch: f64| match known.binary_search_by(|(time, _)| time.total_cmp(&dispatch)) {
            Ok(place) => known[place].1,
            Err(_) => work_out(dispatch),
        };
        *known = dispatches.iter().map(|&dispatch| (dispatch, arrival(dispatch))).collect();
        known.iter().map(|&(_, arrival)| arrival).collect()
    }

    /// Forgets the lanes that no car has asked for in a while.
    pub fn forget_before(&mut self, now: f64) {
        self.0.retain(|_, known| known.last().is_some_and(|&(dispatch, _)| dispatch >= now));
    }
}

impl DirectTrips<'_> {
    pub fn of(&self, car: &Car, home: SiteId, today: &Day) -> Direct {
        let dispatches = &self.calendar.hours[..=self.later_days.len()];
        let (mut visits, drop) = round_trip_visits(car, home);
        let mut arrivals = self.arrivals.borrow_mut().of([car.from, car.to, home], dispatches, |dispatch| {
            self.roads.time_calls(dispatch, &mut visits[..=drop], car.to != home);
            visits[drop].unloaded_at
        });
        for step in (1..arrivals.len() - 1).rev().filter(|&step| !can_leave(car, &self.later_days[step - 1])) {
            arrivals[step] = arrivals[step + 1];
        }
        let hours: Vec<f64> = arrivals.iter().zip(dispatches).map(|(arrival, dispatch)| arrival - dispatch).collect();
        let mut direct = Direct { least: hours.iter().copied().fold(f64::INFINITY, f64::min), planned: 0.0, hours };
        if nearest_start(car, home, today) == home {
            direct.planned = hours_until_unloaded(today, &mut visits, drop).unwrap_or(direct.hours[0]);
        } else {
            self.bring_up_to_date(&mut direct, car, home, today);
        }
        direct
    }

    /// Times the trip that would leave now.
    pub fn bring_up_to_date(&self, direct: &mut Direct, car: &Car, home: SiteId, today: &Day) {
        let start = nearest_start(car, home, today);
        let ((mut visits, drop), now) = (round_trip_visits(car, start), self.calendar.hours[0]);
        self.roads.time_calls(now, &mut visits[..=drop], car.to != start);
        direct.hours[0] = visits[drop].unloaded_at - now;
        direct.planned = hours_until_unloaded(today, &mut visits, drop).unwrap_or(direct.hours[0]);
    }
}

/// A carrier that stands away from home may be nearer than those at this home.
fn nearest_start(car: &Car, home: SiteId, today: &Day) -> SiteId {
    let away = today.carriers.iter().filter(|carrier| carrier.start() != carrier.home && carrier.takes(car.demand));
    let km = |site: &SiteId| today.network.km(*site, car.from);
    std::iter::once(home).chain(away.map(Carrier::start)).min_by(|a, b| km(a).total_cmp(&km(b))).unwrap_or(home)
}

/// It cannot if its carriers are out of service, or if a site's hours would make the trip too long.
fn can_leave(car: &Car, day: &Day) -> bool {
    let is_able = |carrier: &Carrier| carrier.takes(car.demand) && lone_trip(day, carrier, car).is_ok();
    day.carriers.iter().any(is_able)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::scenario::HOUR;
    use crate::sim::dispatch::promises::example::{A, W, order, scenario};
    use crate::sim::fleet::carriers::Fleet;

    /// From W to A, for the dispatches from Monday to Thursday.
    fn hours(settings: &[&str]) -> Vec<f64> {
        let scenario = scenario(settings);
        let (fleet, calendar) = (Fleet::new(&scenario), Calendar::new(&scenario, 8 * HOUR));
        let outlook = Outlook::new(&scenario, 8 * HOUR, &fleet, &[], &[]);
        let (today, car) = (outlook.empty_day(), scenario.car_of(&order([W, A], 2, 99)));
        let later_days = &later_days(&outlook, &calendar);
        DirectTrips {
            calendar: &calendar,
            roads: &fleet.roads,
            later_days,
            arrivals: RefCell::new(&mut Arrivals::default()),
        }
        .of(&car, car.from, &today)
        .hours[..4]
            .to_vec()
    }

    #[test]
    fn a_direct_trip_waits_for_the_site_to_open_and_for_a_carrier_to_be_in_service() {
        assert_eq!(hours(&[]), [2.0; 4]);
        assert_eq!(hours(&["operations.dc_days=['mon','thu']"]), [2.0, 40.0, 16.0, 2.0]);
        let withdrawn = "fleet.west.changes=[{date=2027-03-02,add=-3},{date=2027-03-04,add=3}]";
        assert_eq!(hours(&[withdrawn]), [2.0, 50.0, 26.0, 2.0]);
    }
}
