//! When a trip for one car alone would deliver it, for each dispatch that it could wait for.

use super::calendar::Calendar;
use super::sorts::round_trip_visits;
use crate::model::{Car, Carrier, Day, SiteId};
use crate::planner::{hours_until_unloaded, lone_trip};
use crate::scenario::{Roads, planners_clock};
use crate::sim::dispatch::outlook::Outlook;

/// The hours from a dispatch until the car is unloaded.
pub struct Direct {
    /// For each time of the calendar. Where no trip can be made, the car waits for the next that can.
    pub hours: Vec<f64>,
    pub least: f64,
    /// For this dispatch, by the planner's clock.
    pub planned: f64,
}

impl Direct {
    /// What breaks and bans add to the trip now, beyond the planner's clock.
    pub fn unseen_hours(&self) -> f64 {
        self.hours[0] - self.planned
    }
}

pub struct DirectTrips<'a> {
    calendar: &'a Calendar,
    roads: &'a Roads,
    /// For each later time of the calendar, its rules and one carrier of each type that is in service.
    later_days: Vec<Day>,
}

impl<'a> DirectTrips<'a> {
    /// `rules` is a day without cars.
    pub fn new(outlook: &'a Outlook, calendar: &'a Calendar, rules: &Day) -> Self {
        let (scenario, times) = (outlook.scenario, calendar.waiting_times());
        let later_days = times[1..].iter().map(|&time| Day {
            timing: planners_clock::timing(scenario, Some(time)),
            ..rules.with(outlook.types_in_service(time), Vec::new())
        });
        Self { calendar, roads: &outlook.fleet.roads, later_days: later_days.collect() }
    }

    pub fn of(&self, car: &Car, home: SiteId, today: &Day) -> Direct {
        let (mut visits, drop) = round_trip_visits(car, home);
        let dispatches = &self.calendar.hours[..=self.later_days.len()];
        let mut arrivals = Vec::new();
        for &dispatch in dispatches {
            self.roads.time_round_trip(dispatch, &mut visits);
            arrivals.push(visits[drop].unloaded_at);
        }
        for step in (1..arrivals.len() - 1).rev().filter(|&step| !can_leave(car, &self.later_days[step - 1])) {
            arrivals[step] = arrivals[step + 1];
        }
        let hours: Vec<f64> = arrivals.iter().zip(dispatches).map(|(arrival, dispatch)| arrival - dispatch).collect();
        Direct {
            least: hours.iter().copied().fold(f64::INFINITY, f64::min),
            planned: hours_until_unloaded(today, &mut visits, drop).unwrap_or(hours[0]),
            hours,
        }
    }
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
        DirectTrips::new(&outlook, &calendar, &today).of(&car, car.from, &today).hours[..4].to_vec()
    }

    #[test]
    fn a_direct_trip_waits_for_the_site_to_open_and_for_a_carrier_to_be_in_service() {
        assert_eq!(hours(&[]), [2.0; 4]);
        assert_eq!(hours(&["operations.dc_days=['mon','thu']"]), [2.0, 40.0, 16.0, 2.0]);
        let withdrawn = "fleet.west.changes=[{date=2027-03-02,add=-3},{date=2027-03-04,add=3}]";
        assert_eq!(hours(&[withdrawn]), [2.0, 50.0, 26.0, 2.0]);
    }
}
