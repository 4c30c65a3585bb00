//! How long the legs and the calls of a trip take. Runs, dispatchers and hindsight all go by this one clock.

use std::sync::Arc;

use super::driver::{Driver, Law};
use crate::model::{Errand, Network, SiteId, SiteKind};
use crate::planner::Visit;
use crate::scenario::bans::Bans;
use crate::scenario::driver_rules::Limits;
use crate::scenario::opening::Gate;
use crate::scenario::{DAY, Order, Scenario, Time, hours, seconds};

/// When a call's unloading ends, and when its loading does.
pub struct Done {
    pub unloaded: Time,
    pub loaded: Time,
}

/// A trip as it goes if nothing goes wrong.
#[derive(Clone)]
pub struct Outing {
    /// When its loading begins.
    pub begins: Time,
    pub ends: Time,
    /// As it ends.
    pub driver: Driver,
}

/// The time at the wheel and at the stops, without any pause.
#[derive(Clone, Copy)]
pub struct DirectTrip {
    pub driving: Time,
    pub handling: Time,
}

#[derive(Clone)]
pub struct Roads {
    pub network: Arc<Network>,
    pub law: Law,
    /// In the layout of the distances, NaN where the speed decides.
    hours: Option<Arc<Vec<f64>>>,
    speed_kmh: f64,
    minutes_per_stop: f64,
    minutes_per_car: f64,
    minutes_per_move: f64,
    /// For each site.
    gates: Vec<Option<Gate>>,
}

impl Roads {
    pub fn new(scenario: &Scenario) -> Self {
        let Scenario { operations, network, start, .. } = scenario;
        let law = Law {
            limits: Limits::new(operations.driver_rules, operations.drivers_figures(), operations.driver_allowances),
            bans: Bans::new(&operations.driving_bans, *start),
            monday: -(start.weekday() as Time) * DAY,
        };
        Self {
            network: network.clone(),
            law,
            hours: scenario.hours.clone(),
            speed_kmh: operations.speed_kmh,
            minutes_per_stop: operations.minutes_per_stop,
            minutes_per_car: operations.minutes_per_car,
            minutes_per_move: operations.minutes_per_move,
            gates: network.site_ids().map(|site| Gate::of(scenario, site)).collect(),
        }
    }

    /// The same without bans, and with sites that never close.
    pub fn always_open(mut self) -> Self {
        self.gates.fill(None);
        self.law.bans = Bans::default();
        self
    }

    #[inline]
    pub fn driving_hours(&self, from: SiteId, to: SiteId) -> f64 {
        let given = self.hours.as_ref().map(|hours| hours[from.index() * self.network.sites.len() + to.index()]);
        given.filter(|hours| !hours.is_nan()).unwrap_or_else(|| self.network.km(from, to) / self.speed_kmh)
    }

    /// The time at the wheel, if nothing goes wrong.
    #[inline]
    pub fn driving(&self, from: SiteId, to: SiteId) -> Time {
        if from == to { 0 } else { seconds(self.driving_hours(from, to)) }
    }

    /// Waits for the site to open, spends the stop time, unloads, and loads.
    pub fn call(&self, driver: &mut Driver, errand: Errand, arrival: Time) -> Done {
        // A carrier comes and goes at its own home at any hour. But a DC hands cars over only while
        // it is open, to its own carriers as to any other.
        let is_exempt = || driver.home == errand.site && self.network.site(errand.site).kind != SiteKind::Dc;
        let gate = self.gates[errand.site.index()].filter(|_| errand.unload + errand.load > 0 && !is_exempt());
        let admitted = |time: Time| gate.map_or(time, |gate| gate.admission(time));
        let moving = (self.minutes_per_move * errand.moves as f64 * 60.0 + 0.5) as Time;
        let (unloading, loading) =
            (self.handling(errand.unload, errand.is_stop) + moving, self.handling(errand.load, false));
        driver.arrive_at(errand.site);
        let begins = driver.begin_work(arrival, unloading + loading, admitted, &self.law);
        let unloaded = driver.work(begins, unloading, &self.law);
        Done { unloaded, loaded: driver.work(unloaded, loading, &self.law) }
    }

    /// The time to put on or take off this many cars, with the fixed time of a stop if it is one.
    #[inline]
    pub fn handling(&self, cars: usize, is_stop: bool) -> Time {
        let minutes = self.minutes_per_car * cars as f64 + if is_stop { self.minutes_per_stop } else { 0.0 };
        (minutes * 60.0 + 0.5) as Time
    }

    /// Makes these calls from a time on, and notes when each unloading ends, as far as there is room.
    pub fn outing(&self, mut driver: Driver, errands: &[Errand], begins: Time, unloaded: &mut [Time]) -> Outing {
        let (mut here, mut now) = (errands[0].site, begins);
        driver.set_off(begins);
        for (at, &errand) in errands.iter().enumerate() {
            now = driver.drive(now, self.driving(here, errand.site), &self.law);
            let done = self.call(&mut driver, errand, now);
            unloaded.get_mut(at).into_iter().for_each(|time| *time = done.unloaded);
            (here, now) = (errand.site, done.loaded);
        }
        Outing { begins, ends: now, driver }
    }

    /// Any work would undo a rest that has begun. So a driver first finishes it, if the trip then ends sooner.
    pub fn soonest_outing(&self, driver: &Driver, errands: &[Errand], dispatch: Time, unloaded: &mut [Time]) -> Outing {
        let mut best = self.outing(driver.clone(), errands, dispatch, unloaded);
        for begins in driver.ends_of_rests(dispatch, &self.law) {
            if begins < best.ends && self.outing(driver.clone(), errands, begins, &mut []).ends < best.ends {
                best = self.outing(driver.clone(), errands, begins, unloaded);
            }
        }
        best
    }

    /// The empty drive home from where a trip has ended.
    pub fn homeward(&self, driver: &Driver, from: SiteId, dispatch: Time) -> Outing {
        self.soonest_outing(driver, &[from, driver.home].map(Errand::passing), dispatch, &mut [])
    }

    /// Times the calls of a rested driver who starts at home, in hours. Returns when the last is done.
    pub fn time_calls(&self, dispatched_at: f64, visits: &mut [Visit], ends_with_a_stop: bool) -> f64 {
        let (mut here, mut now, last) = (visits[0].site, seconds(dispatched_at), visits.len() - 1);
        let mut driver = Driver::rested(&self.law, here);
        driver.set_off(now);
        for (at, visit) in visits.iter_mut().enumerate() {
            now = driver.drive(now, self.driving(here, visit.site), &self.law);
            let done = self.call(&mut driver, visit.errand(at > 0 && (at < last || ends_with_a_stop)), now);
            (here, now, visit.unloaded_at) = (visit.site, done.loaded, hours(done.unloaded));
        }
        hours(now)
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
        let calling = |site: SiteId| Errand { is_stop: site != home, ..Errand::passing(site) };
        let (pick_up, drop) = (Errand { load: 1, ..calling(order.from) }, Errand { unload: 1, ..calling(order.to) });
        let errands = [calling(home), pick_up, drop, calling(home)];
        let errands = &errands[usize::from(order.from == home)..errands.len() - usize::from(!drives_home)];
        self.outing(Driver::rested(&self.law, home), errands, dispatch, &mut []).ends
    }
}
