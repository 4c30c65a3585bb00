//! An owned carrier between two trips: whether it can be sent, on which terms, and when it drives home empty.

use crate::model::{Carrier, Errand, Network, SiteId, Usage};
use crate::scenario::driving::driver::Driver;
use crate::scenario::driving::roads::Outing;
use crate::scenario::roster::Unit;
use crate::scenario::{Roads, Scenario, Time, hours};
use crate::sim::records::CarRecord;

/// Sums of money that differ by less are the same.
const ROUNDING: f64 = 1e-6;

#[derive(Clone)]
pub struct Standing {
    pub site: SiteId,
    pub driver: Driver,
    /// When its last trip ended.
    pub since: Time,
    /// While it is away, when it must be back.
    pub due_home: Option<Time>,
}

/// What never changes about one carrier.
#[derive(Clone, Copy)]
pub struct Truck<'t> {
    pub scenario: &'t Scenario,
    pub roads: &'t Roads,
    pub unit: Unit,
    /// As it stands at home.
    pub carrier: &'t Carrier,
}

/// A time at which carriers are sent.
#[derive(Clone, Copy)]
pub struct Occasion {
    pub now: Time,
    pub is_fixed: bool,
    pub next_fixed: Time,
}

impl Occasion {
    pub fn at(scenario: &Scenario, now: Time) -> Self {
        Self { now, is_fixed: scenario.dispatch_so_far(now) == Some(now), next_fixed: scenario.dispatch_after(now) }
    }

    /// A carrier that has got no trip as it came free waits for the next fixed dispatch.
    pub fn concerns(self, standing: &Standing) -> bool {
        self.is_fixed || standing.since == self.now
    }
}

impl Standing {
    pub fn at_home(roads: &Roads, home: SiteId) -> Self {
        Self { site: home, driver: Driver::rested(&roads.law, home), since: -1, due_home: None }
    }

    /// When a trip has ended. `due_home` is that of the trip.
    pub fn after_a_trip(site: SiteId, driver: Driver, now: Time, due_home: Option<Time>) -> Self {
        Self { site, due_home: due_home.filter(|_| site != driver.home), driver, since: now }
    }

    pub fn is_home(&self) -> bool {
        self.site == self.driver.home
    }
}

impl Truck<'_> {
    /// The highest numbers are the first to be withdrawn and the last to be added.
    pub fn is_in_service(self, time: Time) -> bool {
        self.unit.number < self.scenario.fleet[self.unit.entry].0.count_on(self.scenario.date_of(time))
    }

    /// The driver, if the carrier can be sent. One who must rest until the next fixed dispatch is left for that, so that
    /// the cars can go with another.
    pub fn driver_on_call(self, standing: &Standing, occasion: Occasion) -> Option<Driver> {
        let Occasion { now, next_fixed, .. } = occasion;
        if !occasion.concerns(standing) || !self.is_in_service(now) || self.scenario.stays_at_home(self.carrier, now) {
            return None;
        }
        let driver = standing.driver.at_a_dispatch(now, occasion.is_fixed, &self.roads.law);
        (driver.fit_to_drive(now, &self.roads.law) < next_fixed).then_some(driver)
    }

    /// For a trip that leaves now.
    pub fn due_home(self, standing: &Standing, now: Time) -> Option<Time> {
        standing.due_home.or_else(|| self.scenario.due_home(self.carrier, now))
    }

    /// The carrier as a day has it, with this driver on call.
    pub fn offer(self, standing: &Standing, driver: &Driver, now: Time) -> Carrier {
        let mut carrier = Carrier { count: 1, ..self.carrier.clone() };
        carrier.availability.start = standing.site;
        carrier.availability.home_by = self.due_home(standing, now).map(|due| hours(due - now));
        let nights_so_far = driver.nights_out_by(now, &self.roads.law);
        carrier.limits.max_nights_out = carrier.limits.max_nights_out.map(|most| most.saturating_sub(nights_so_far));
        carrier
    }

    /// Whether a drive that ends at home does so in time, and after few enough nights.
    pub fn is_home_in_time(self, homeward: &Outing, due_home: Option<Time>) -> bool {
        let has_nights = self.carrier.limits.max_nights_out.is_none_or(|most| homeward.driver.nights_out <= most);
        has_nights && due_home.is_none_or(|due| homeward.ends <= due)
    }

    /// The errands of the drive home, if a carrier that has got no trip should make it now. It waits for the next fixed
    /// dispatch unless it could not get home in time from there, or its nights out would cost as much as the detour by
    /// way of home. `cars` are the run's, of which it sees those that have become ready.
    pub fn drive_home(self, standing: &Standing, occasion: Occasion, cars: &[CarRecord]) -> Option<[Errand; 2]> {
        let (Occasion { now, next_fixed, .. }, law) = (occasion, &self.roads.law);
        let errands = (!standing.is_home()).then(|| [standing.site, self.carrier.home].map(Errand::passing))?;
        let driver_then = standing.driver.at_a_dispatch(next_fixed, true, law);
        let later = self.roads.homeward(&driver_then, standing.site, next_fixed);
        let can_wait = next_fixed < self.scenario.measured().end
            && self.is_in_service(next_fixed)
            && self.is_home_in_time(&later, standing.due_home);
        if !can_wait {
            return Some(errands);
        }
        let at_once =
            self.roads.homeward(&standing.driver.at_a_dispatch(now, occasion.is_fixed, law), standing.site, now);
        // On its way it would miss the dispatch, and so could load at home later than if it waited for that.
        if at_once.ends > next_fixed && self.scenario.first_chance(at_once.ends) > later.ends {
            return None;
        }
        let (network, seen) = (&self.roads.network, &cars[..cars.partition_point(|car| car.order.ready_at <= now)]);
        let km_home = network.km(standing.site, self.carrier.home);
        let [from_home, from_here] = [self.carrier.home, standing.site].map(|site| km_to_work(site, seen, network));
        let detour = (km_home + from_home - from_here).max(0.0);
        let (wasted, tariff) = ((detour / km_home.max(1.0)).min(1.0), self.carrier.tariff().for_the_drive_home());
        let paid_hours = wasted * hours(at_once.driver.paid_by(at_once.ends, law));
        let going =
            tariff.price(Usage { km: detour, paid_hours, nights: at_once.driver.nights_out, ..Usage::default() });
        // The part of the drive that is on the way to work would only be put off, with its nights.
        let nights_here = f64::from(driver_then.nights_out_by(next_fixed, law));
        let staying = tariff.per_night * (wasted * nights_here + (1.0 - wasted) * f64::from(later.driver.nights_out));
        (going <= staying + ROUNDING).then_some(errands)
    }
}

/// The mean km to the nearest fifth of the latest cars, which stands for the drive to the next job.
fn km_to_work(site: SiteId, seen: &[CarRecord], network: &Network) -> f64 {
    const LATEST: usize = 100;
    let mut km: Vec<f64> = seen.iter().rev().take(LATEST).map(|car| network.km(site, car.order.from)).collect();
    km.sort_unstable_by(f64::total_cmp);
    km.truncate(km.len().div_ceil(5));
    km.iter().sum::<f64>() / km.len().max(1) as f64
}
