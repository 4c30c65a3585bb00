//! How long the legs and the calls of a trip take.

use rand_distr::{LogNormal, Poisson};

use super::driver::{Driver, Law};
use crate::model::{SiteId, SiteKind};
use crate::random::Random;
use crate::scenario::calendar::LATEST;
use crate::scenario::driver_rules::Limits;
use crate::scenario::opening::admission;
use crate::scenario::{HOUR, Order, Scenario, Time};

/// A trip's own random streams, so that breakdowns and noise change neither each other nor the cars.
#[derive(Clone)]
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

/// What is to be done at one call of a trip.
#[derive(Clone, Copy)]
pub struct Errand {
    pub site: SiteId,
    pub is_home: bool,
    pub unload: usize,
    pub moves: usize,
    pub load: usize,
}

/// When a call's unloading ends, and when its loading does.
pub struct Done {
    pub unloaded: Time,
    pub loaded: Time,
}

/// When a trip's loading begins, and when it would be home if nothing went wrong.
#[derive(Clone, Copy)]
pub struct Outing {
    pub begins: Time,
    pub ends: Time,
    /// When its driver could then drive again.
    pub fit_again: Time,
}

/// The time at the wheel and at the stops, without any pause.
#[derive(Clone, Copy)]
pub struct DirectTrip {
    pub driving: Time,
    pub handling: Time,
}

#[derive(Clone)]
pub struct Roads<'s> {
    scenario: &'s Scenario,
    pub law: Law<'s>,
}

/// Anything longer ends the run anyway, and so no sum of these overflows.
fn seconds(hours: f64) -> Time {
    ((hours * HOUR as f64 + 0.5) as Time).min(2 * LATEST)
}

impl<'s> Roads<'s> {
    pub fn new(scenario: &'s Scenario) -> Self {
        let operations = &scenario.operations;
        let limits = Limits::new(operations.driver_rules, operations.drivers_figures(), operations.driver_allowances);
        Self { scenario, law: Law { limits, bans: &operations.driving_bans, start: scenario.start } }
    }

    fn driving_hours(&self, from: SiteId, to: SiteId) -> f64 {
        let network = &self.scenario.network;
        let given = self.scenario.hours.as_ref().map(|hours| hours[from.index() * network.sites.len() + to.index()]);
        given
            .filter(|hours| !hours.is_nan())
            .unwrap_or_else(|| network.km(from, to) / self.scenario.operations.speed_kmh)
    }

    /// The time at the wheel, if nothing goes wrong.
    #[inline]
    pub fn driving(&self, from: SiteId, to: SiteId) -> Time {
        seconds(self.driving_hours(from, to))
    }

    /// When a leg really ends, and how many breakdowns it has. They are all repaired halfway.
    pub fn drive(&self, driver: &mut Driver, luck: &mut Luck, [from, to]: [SiteId; 2], now: Time) -> (Time, u32) {
        let disruptions = self.scenario.disruptions;
        let mut hours = self.driving_hours(from, to);
        if disruptions.travel_time_noise > 0.0 {
            hours *= LogNormal::from_mean_cv(1.0, disruptions.travel_time_noise)
                .map_or(1.0, |noise| luck.noise.sample(noise));
        }
        let expected = disruptions.breakdowns_per_1000_km * self.scenario.network.km(from, to) / 1000.0;
        let breakdowns = Poisson::new(expected).map_or(0.0, |poisson| luck.breakdowns.sample(poisson));
        let (driving, repairs) = (seconds(hours), seconds(breakdowns * disruptions.repair_hours));
        let halfway = driver.drive(now, driving / 2, &self.law);
        let repaired = if repairs > 0 { driver.await_repair(halfway, repairs, &self.law) } else { halfway };
        (driver.drive(repaired, driving - driving / 2, &self.law), breakdowns as u32)
    }

    /// Waits for the site to open, spends the stop time, unloads, and loads.
    pub fn call(&self, driver: &mut Driver, errand: Errand, arrival: Time) -> Done {
        // A carrier comes and goes at its own home at any hour. But a DC hands cars over only while
        // it is open, to its own carriers as to any other.
        let is_dc = self.scenario.network.site(errand.site).kind == SiteKind::Dc;
        let must_be_open = !errand.is_home || (is_dc && errand.unload + errand.load > 0);
        let admitted = |time: Time| if must_be_open { admission(self.scenario, errand.site, time) } else { time };
        let unloading = self.handling(errand.unload, !errand.is_home) + self.moving(errand.moves);
        let loading = self.handling(errand.load, false);
        let begins = driver.begin_work(arrival, unloading + loading, admitted, &self.law);
        let unloaded = driver.work(begins, unloading, &self.law);
        Done { unloaded, loaded: driver.work(unloaded, loading, &self.law) }
    }

    /// The time to put on or take off this many cars, with the fixed time of a stop if it is one.
    pub fn handling(&self, cars: usize, is_stop: bool) -> Time {
        let operations = &self.scenario.operations;
        let minutes =
            operations.minutes_per_car * cars as f64 + if is_stop { operations.minutes_per_stop } else { 0.0 };
        (minutes * 60.0 + 0.5) as Time
    }

    pub fn moving(&self, moves: usize) -> Time {
        (self.scenario.operations.minutes_per_move * moves as f64 * 60.0 + 0.5) as Time
    }

    /// Any work would undo a rest that has begun at home. So a driver first finishes it, if that brings the trip home sooner.
    pub fn soonest_outing(&self, driver: &Driver, errands: &[Errand], dispatch: Time) -> Outing {
        let beginning_at = |begins: Time| {
            let (driver, ends) = self.undisturbed(driver.clone(), errands, begins);
            let fit_again = if self.law.limits.carries_over() { driver.fit_to_drive(ends, &self.law) } else { ends };
            Outing { begins, ends, fit_again }
        };
        let rested = driver.ends_of_rests(dispatch, &self.law).map(beginning_at);
        rested.fold(beginning_at(dispatch), |best, other| if other.ends < best.ends { other } else { best })
    }

    /// The driver after the last of these calls, and when that would be done, if nothing went wrong.
    fn undisturbed(&self, driver: Driver, errands: &[Errand], dispatch: Time) -> (Driver, Time) {
        let (mut driver, mut now) = (driver.setting_off(dispatch), dispatch);
        for (at, &errand) in errands.iter().enumerate() {
            if at > 0 {
                now = driver.drive(now, self.driving(errands[at - 1].site, errand.site), &self.law);
            }
            now = self.call(&mut driver, errand, now).loaded;
        }
        (driver, now)
    }

    /// A trip that takes this many cars straight from one site to another, and never waits for a site to open.
    pub fn direct_trip(&self, home: SiteId, from: SiteId, to: SiteId, cars: usize) -> DirectTrip {
        let legs = [(home, from), (from, to), (to, home)].into_iter().filter(|leg| leg.0 != leg.1);
        DirectTrip {
            driving: seconds(legs.map(|(from, to)| self.driving_hours(from, to)).sum()),
            handling: self.handling(cars, from != home) + self.handling(cars, to != home),
        }
    }

    /// Whether a car would be late even on a direct trip that a rested driver starts from any of these homes at this time.
    pub fn is_late(&self, order: &Order, dispatch: Time, mut homes: impl Iterator<Item = SiteId>) -> bool {
        homes.all(|home| self.direct_errands(order, dispatch, home, false) > order.promised_at)
    }

    /// When the carrier of such a trip is home again.
    pub fn direct_trip_ends(&self, order: &Order, dispatch: Time, home: SiteId) -> Time {
        self.direct_errands(order, dispatch, home, order.to != home)
    }

    /// When a rested driver has delivered a car, and perhaps driven home.
    fn direct_errands(&self, order: &Order, dispatch: Time, home: SiteId, drives_home: bool) -> Time {
        let passing = |site: SiteId| Errand { site, is_home: site == home, unload: 0, moves: 0, load: 0 };
        let (pick_up, drop) = (Errand { load: 1, ..passing(order.from) }, Errand { unload: 1, ..passing(order.to) });
        let errands = [passing(home), pick_up, drop, passing(home)];
        let errands = &errands[usize::from(order.from == home)..errands.len() - usize::from(!drives_home)];
        self.undisturbed(Driver::rested(&self.law), errands, dispatch).1
    }
}
