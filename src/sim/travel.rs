//! How long driving, resting, waiting and handling take.

use std::sync::Arc;

use rand_distr::{LogNormal, Poisson};

use super::opening::{admission, openings};
use super::{DAY, Order, Scenario, Time};
use crate::model::{HOURS_TOLERANCE, SiteId, SiteKind, SiteTiming, Timing, Window};
use crate::random::Random;

const HOUR: f64 = 3600.0;

/// The time at the wheel since the last rest. Each trip starts with a rested driver.
#[derive(Clone, Copy, Default)]
pub struct Driver {
    at_wheel: Time,
}

/// A trip's own random streams, so that breakdowns and noise change neither each other nor the cars.
pub struct Luck {
    noise: Random,
    breakdowns: Random,
}

impl Luck {
    pub fn of_trip(seed: u64, trip: usize) -> Self {
        let stream = |label| Random::stream(seed, label, trip as u64);
        Self { noise: stream("travel noise"), breakdowns: stream("breakdowns") }
    }
}

pub struct Roads<'s> {
    scenario: &'s Scenario,
    shift: Time,
}

impl<'s> Roads<'s> {
    pub fn new(scenario: &'s Scenario) -> Self {
        Self { scenario, shift: (scenario.operations.driving_hours_per_day * HOUR).round() as Time }
    }

    pub fn driving_hours(&self, from: SiteId, to: SiteId) -> f64 {
        let network = &self.scenario.network;
        let given = self.scenario.hours.as_ref().map(|hours| hours[from.index() * network.sites.len() + to.index()]);
        given
            .filter(|hours| !hours.is_nan())
            .unwrap_or_else(|| network.km(from, to) / self.scenario.operations.speed_kmh)
    }

    /// The time that some hours of driving take. A rest is taken only if more driving follows.
    fn with_rests(&self, driver: &mut Driver, hours: f64) -> Time {
        let driving = (hours * HOUR).round() as Time;
        let rests = (driver.at_wheel + driving - 1).max(0) / self.shift;
        driver.at_wheel += driving - rests * self.shift;
        driving + rests * (DAY - self.shift)
    }

    /// How long a leg really takes, and how many breakdowns it has.
    pub fn drive(&self, driver: &mut Driver, luck: &mut Luck, from: SiteId, to: SiteId) -> (Time, u32) {
        let disruptions = self.scenario.disruptions;
        let mut hours = self.driving_hours(from, to);
        if disruptions.travel_time_noise > 0.0 {
            hours *= LogNormal::from_mean_cv(1.0, disruptions.travel_time_noise)
                .map_or(1.0, |noise| luck.noise.sample(noise));
        }
        let expected = disruptions.breakdowns_per_1000_km * self.scenario.network.km(from, to) / 1000.0;
        let breakdowns = Poisson::new(expected).map_or(0.0, |poisson| luck.breakdowns.sample(poisson));
        let repairs = (breakdowns * disruptions.repair_hours * HOUR).round() as Time;
        (self.with_rests(driver, hours) + repairs, breakdowns as u32)
    }

    /// When a carrier that arrives now is let in. A wait as long as a rest counts as one.
    pub fn admission(&self, driver: &mut Driver, site: SiteId, arrival: Time) -> Time {
        let admitted = admission(self.scenario, site, arrival);
        if admitted > arrival && admitted - arrival >= DAY - self.shift {
            *driver = Driver::default();
        }
        admitted
    }

    /// When a carrier can start on this many cars at its own home. It comes and goes there at any hour,
    /// but a DC hands cars over only while it is open, to its own carriers as to any other.
    pub fn admission_at_home(&self, home: SiteId, cars: usize, now: Time) -> Time {
        let must_be_open = cars > 0 && self.scenario.network.site(home).kind == SiteKind::Dc;
        if must_be_open { self.admission(&mut Driver::default(), home, now) } else { now }
    }

    /// The time to put on or take off this many cars, with the fixed time of a stop if it is one.
    pub fn handling(&self, cars: usize, is_stop: bool) -> Time {
        let operations = &self.scenario.operations;
        let minutes =
            operations.minutes_per_car * cars as f64 + if is_stop { operations.minutes_per_stop } else { 0.0 };
        (minutes * 60.0).round() as Time
    }

    pub fn moving(&self, moves: usize) -> Time {
        (self.scenario.operations.minutes_per_move * moves as f64 * 60.0).round() as Time
    }

    /// What the planner must know of time at a dispatch, or at none in particular. None if no limit depends on time.
    pub fn planners_timing(&self, dispatch: Option<Time>) -> Option<Arc<Timing>> {
        let Scenario { operations, network, hours, .. } = self.scenario;
        let most_hours = operations.max_trip_hours?;
        let windows = |site: SiteId| {
            let now = dispatch?;
            let hours_until = |time: Time| (time - now) as f64 / HOUR;
            let spans = openings(self.scenario, site, now)?.take_while(|span| hours_until(span.start) <= most_hours);
            let windows = spans.map(|span| Window { opens: hours_until(span.start), closes: hours_until(span.end) });
            // A day's window lets a carrier in a little after it closes, and a site here does not.
            let exact =
                |window: Window| Window { closes: (window.closes - 2.0 * HOURS_TOLERANCE).max(window.opens), ..window };
            Some(Window::joined(windows.collect()).into_iter().map(exact).collect())
        };
        let site = |site: SiteId| SiteTiming { minutes_per_stop: operations.minutes_per_stop, open: windows(site) };
        Some(Arc::new(Timing {
            speed_kmh: operations.speed_kmh,
            hours: hours.clone(),
            minutes_per_car: operations.minutes_per_car,
            minutes_per_move: operations.minutes_per_move,
            driving_hours_per_day: operations.driving_hours_per_day,
            sites: network.site_ids().map(site).collect(),
        }))
    }

    /// How long a direct trip with this many cars takes, if it never waits.
    pub fn round_trip(&self, home: SiteId, from: SiteId, to: SiteId, cars: usize) -> Time {
        let legs = [(home, from), (from, to), (to, home)].into_iter().filter(|leg| leg.0 != leg.1);
        let driving =
            self.with_rests(&mut Driver::default(), legs.map(|(from, to)| self.driving_hours(from, to)).sum());
        driving + self.handling(cars, from != home) + self.handling(cars, to != home)
    }

    /// Whether a car would be late even on a direct trip that leaves any of these homes at this time.
    pub fn is_late(&self, order: &Order, dispatch: Time, mut homes: impl Iterator<Item = SiteId>) -> bool {
        homes.all(|home| self.direct_delivery(home, order.from, order.to, dispatch) > order.promised_at)
    }

    /// When one car would be delivered by an undisturbed trip that carries nothing else.
    fn direct_delivery(&self, home: SiteId, from: SiteId, to: SiteId, dispatch: Time) -> Time {
        let (mut driver, mut now, mut here) = (Driver::default(), dispatch, home);
        for site in [from, to] {
            if site != here {
                now += self.with_rests(&mut driver, self.driving_hours(here, site));
            }
            now = if site == home {
                self.admission_at_home(home, 1, now)
            } else {
                self.admission(&mut driver, site, now)
            };
            now += self.handling(1, site != home);
            here = site;
        }
        now
    }
}
