//! Makes one job of one carrier, by the rules that a run keeps.

use super::setting::{Hand, Setting};
use crate::model::{Errand, KM_TOLERANCE, SiteId, Usage};
use crate::planner::multi_period::{Pricer, Tour};
use crate::scenario::driving::driver::Driver;
use crate::scenario::driving::roads::Outing;
use crate::scenario::{DAY, Time, hours};
use crate::sim::fleet::standing::{Occasion, Standing};
use crate::sim::records::CarRecord;

/// A job that breaks a limit at every dispatch for so long is given up.
const PATIENCE: Time = 8 * DAY;
/// A car that is given up costs so many typical trips.
const GIVEN_UP: f64 = 50.0;

/// How a job has gone.
#[derive(Clone)]
pub struct Outcome {
    /// None if it was given up.
    pub left_at: Option<Time>,
    pub start: SiteId,
    /// With its cars' time, and with a drive home before it.
    pub cost: f64,
    /// How much later it could leave without another car being late.
    pub slack: Time,
    pub after: Standing,
}

/// Keeps its memory from job to job.
pub struct Outings<'s> {
    pub setting: &'s Setting<'s>,
    pricer: Pricer,
    /// The job that was last tried, from its start to its end.
    pub tour: Tour,
    pub errands: Vec<Errand>,
    unloaded: Vec<Time>,
}

impl<'s> Outings<'s> {
    pub fn new(setting: &'s Setting<'s>) -> Self {
        Self { setting, pricer: Pricer::default(), tour: Tour::default(), errands: Vec::new(), unloaded: Vec::new() }
    }

    pub fn holds(&mut self, hand: &Hand, job: &mut Tour) -> bool {
        self.pricer.visits(job, &hand.hold, &self.setting.riders).is_some()
    }

    /// The trip, if it keeps every limit when it is sent now.
    pub fn attempt(
        &mut self,
        hand: &Hand,
        job: &Tour,
        standing: &Standing,
        driver: &Driver,
        now: Time,
    ) -> Option<(Outing, Usage)> {
        let (Hand { truck, .. }, operations) = (hand, &self.setting.scenario.operations);
        let (carrier, roads) = (truck.carrier, truck.roads);
        self.tour.copy_from(job);
        self.tour.place(standing.site, carrier.end());
        let (stops, limits) = (self.tour.stops().len(), carrier.limits);
        let km: f64 = self.tour.calls.windows(2).map(|leg| roads.network.km(leg[0].site, leg[1].site)).sum();
        let is_too_far = limits.max_trip_km.or(operations.max_trip_km).is_some_and(|most| km > most + KM_TOLERANCE);
        if is_too_far || limits.max_stops.or(operations.max_stops).is_some_and(|most| stops > most) {
            return None;
        }
        let sites = || self.tour.stops().iter().map(|call| call.site);
        let calls_twice = sites().enumerate().any(|(at, site)| sites().take(at).any(|earlier| earlier == site));
        if (calls_twice && !operations.revisit) || sites().any(|site| Some(site) == carrier.end()) {
            return None;
        }
        let visits = self.pricer.visits(&mut self.tour, &hand.hold, &self.setting.riders)?;
        let calls = visits.iter().enumerate().take(1 + stops + usize::from(carrier.end().is_some()));
        self.errands.clear();
        self.errands.extend(calls.map(|(at, visit)| visit.errand((1..=stops).contains(&at))));
        self.unloaded.resize(self.errands.len(), 0);
        let outing = roads.soonest_outing(driver, &self.errands, now, &mut self.unloaded);

        if limits.max_trip_hours.or(operations.max_trip_hours).is_some_and(|most| hours(outing.ends - now) > most) {
            return None;
        }
        let (end, due_home) = (self.end(), truck.due_home(standing, now));
        let is_bound = due_home.is_some() || limits.max_nights_out.is_some();
        let homeward = (is_bound && end != carrier.home).then(|| roads.homeward(&outing.driver, end, outing.ends));
        let moves = self.errands.iter().map(|errand| errand.moves).sum();
        let usage = Usage { km, stops, moves, ..spent(&outing, standing, hand) };
        truck.is_home_in_time(homeward.as_ref().unwrap_or(&outing), due_home).then_some((outing, usage))
    }

    fn end(&self) -> SiteId {
        self.errands[self.errands.len() - 1].site
    }

    /// Makes a job at the first dispatch at which its cars are ready, its carrier is on call and it keeps the limits.
    pub fn make(&mut self, hand: &Hand, job: &Tour, before: &Standing) -> Outcome {
        let Setting { scenario, cars, orders, typical_fare, .. } = self.setting;
        let ready = job.rides.iter().map(|ride| orders[ride.rider as usize].ready_at).max().unwrap_or(0);
        let (mut standing, mut cost, mut give_up_at) = (before.clone(), 0.0, scenario.measured().end);
        let mut now = if standing.since < 0 { scenario.dispatch_after(-1) } else { standing.since };
        while now < give_up_at {
            let occasion = Occasion::at(scenario, now);
            let is_dispatch = occasion.is_fixed || (!hand.is_hired && scenario.sends_again_until(now).is_some());
            if let Some(driver) =
                (is_dispatch && ready <= now).then(|| hand.truck.driver_on_call(&standing, occasion)).flatten()
            {
                if let Some((outing, usage)) = self.attempt(hand, job, &standing, &driver, now) {
                    return self.outcome(hand, &standing, now, outing, cost + hand.tariff.price(usage));
                }
                give_up_at = give_up_at.min(now + PATIENCE);
            }
            now = match drive_home(hand, &mut standing, occasion, cars) {
                Some(price) => {
                    cost += price;
                    standing.since
                }
                None if standing.is_home() && ready > occasion.next_fixed => scenario.dispatch_after(ready - 1),
                None => occasion.next_fixed,
            };
        }
        let cost = GIVEN_UP * typical_fare * job.rides.len() as f64;
        Outcome { left_at: None, start: before.site, cost, slack: 0, after: before.clone() }
    }

    fn outcome(&self, hand: &Hand, standing: &Standing, now: Time, mut outing: Outing, mut cost: f64) -> Outcome {
        let (Setting { orders, time_costs, risk, .. }, truck) = (self.setting, hand.truck);
        let mut slack = PATIENCE;
        for ride in &self.tour.rides {
            let (car, unloaded) = (ride.rider as usize, self.unloaded[usize::from(ride.off)]);
            cost += time_costs[car].cost(hours(unloaded), risk);
            slack = slack.min((orders[car].promised_at - unloaded).max(0));
        }
        outing.driver.end_trip(outing.ends, &truck.roads.law);
        let after = if hand.is_hired {
            Standing { since: now - now % DAY + DAY, ..Standing::at_home(truck.roads, truck.carrier.home) }
        } else {
            Standing::after_a_trip(
                self.end(),
                outing.driver,
                outing.ends + self.setting.overrun,
                truck.due_home(standing, now),
            )
        };
        Outcome { left_at: Some(now), start: standing.site, cost, slack, after }
    }
}

/// The cost from a carrier's last job until it is home.
pub fn homecoming(hand: &Hand, last: &Standing, cars: &[CarRecord]) -> f64 {
    let (mut standing, mut now) = (last.clone(), last.since);
    while !standing.is_home() {
        let occasion = Occasion::at(hand.truck.scenario, now);
        match drive_home(hand, &mut standing, occasion, cars) {
            Some(price) => return price,
            None => now = occasion.next_fixed,
        }
    }
    0.0
}

/// Its cost, if the carrier makes it at this time.
fn drive_home(hand: &Hand, standing: &mut Standing, occasion: Occasion, cars: &[CarRecord]) -> Option<f64> {
    let ([from, home], roads) =
        (hand.truck.drive_home(standing, occasion, cars)?.map(|errand| errand.site), hand.truck.roads);
    let driver = standing.driver.at_a_dispatch(occasion.now, occasion.is_fixed, &roads.law);
    let mut outing = roads.homeward(&driver, from, occasion.now);
    let usage = Usage { km: roads.network.km(from, home), ..spent(&outing, standing, hand) };
    outing.driver.end_trip(outing.ends, &roads.law);
    *standing = Standing::after_a_trip(home, outing.driver, outing.ends, None);
    Some(hand.tariff.for_the_drive_home().price(usage))
}

fn spent(outing: &Outing, before: &Standing, hand: &Hand) -> Usage {
    Usage {
        paid_hours: hours(outing.driver.paid_by(outing.ends, &hand.truck.roads.law)),
        nights: outing.driver.nights_out.saturating_sub(before.driver.nights_out),
        ..Usage::default()
    }
}
