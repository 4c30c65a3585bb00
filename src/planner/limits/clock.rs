//! A trip's times: driving, rests, opening windows, `max_trip_hours`, `home_by` and `max_nights_out`.
//!
//! A route's last call is never a stop. Where a trip ends with one, a call that handles nothing follows it.

use smallvec::SmallVec;

use super::ride::Visit;
use crate::model::{Carrier, Crew, Day, Errand, HOURS_TOLERANCE, Network, SiteId, Spent, Timing, Window};

/// The planner allows itself rounding only, and not the tolerance with which plans are checked.
const ROUNDING: f64 = 1e-9;

#[derive(Clone, Copy)]
pub struct Clock<'d> {
    timing: &'d Timing,
    network: &'d Network,
    per_car: f64,
    per_move: f64,
    most_hours: f64,
    /// When the loading at the start can begin.
    begins: f64,
    /// By how much a stop may miss its site's last window.
    grace: f64,
    /// None for a loop from home that has no limit on its return, as most trips are.
    traveller: Option<Traveller<'d>>,
}

#[derive(Clone, Copy)]
struct Traveller<'d> {
    home: SiteId,
    home_by: f64,
    most_nights: u32,
    must_get_home: bool,
    crew: Option<&'d Crew>,
}

/// A driver under the day's timing.
#[derive(Clone, Copy, Default)]
struct Wheel {
    driven: f64,
    /// Those on the road, and the hours and the nights of those at closed gates.
    rests: f64,
    waited: f64,
    nights_waited: f64,
}

/// Bounds on the times of one call, which leave rests and moves out. With them, a new stop is
/// tested without a walk along the rest of the route.
#[derive(Clone, Copy, Debug, Default)]
pub struct Leeway {
    /// The carrier cannot leave sooner.
    pub earliest_departure: f64,
    /// If it comes later, this call or one after it is too late.
    pub latest_arrival: f64,
    /// From the beginning of the stop to its end.
    pub stay: f64,
}

impl<'d> Clock<'d> {
    pub fn new(day: &'d Day) -> Option<Self> {
        let timing = day.timing.as_deref()?;
        Some(Self {
            timing,
            network: &day.network,
            per_car: timing.minutes_per_car / 60.0,
            per_move: timing.minutes_per_move / 60.0,
            most_hours: day.rules.max_trip_hours.map_or(f64::INFINITY, |hours| hours + ROUNDING),
            begins: 0.0,
            grace: ROUNDING,
            traveller: None,
        })
    }

    /// The same clock for a trip of this carrier.
    pub fn for_carrier(self, carrier: &'d Carrier) -> Self {
        let (availability, limits) = (carrier.availability, carrier.limits);
        let home_by = availability.home_by.map_or(f64::INFINITY, |hours| hours + ROUNDING);
        let traveller = Traveller {
            home: carrier.home,
            home_by,
            most_nights: limits.max_nights_out.unwrap_or(u32::MAX),
            must_get_home: carrier.must_get_home(),
            crew: carrier.crew.as_ref(),
        };
        let is_usual = availability.is_loop() && availability.start == carrier.home;
        Self {
            begins: availability.free_from,
            most_hours: limits.max_trip_hours.map_or(self.most_hours, |hours| hours + ROUNDING).min(home_by),
            traveller: (!is_usual || traveller.must_get_home || traveller.crew.is_some()).then_some(traveller),
            ..self
        }
    }

    /// The same clock with no limit on a trip's hours and nights.
    pub fn unlimited(self) -> Self {
        let free = |traveller| Traveller { home_by: f64::INFINITY, most_nights: u32::MAX, ..traveller };
        Self { most_hours: f64::INFINITY, traveller: self.traveller.map(free), ..self }
    }

    /// The same clock for a trip that the checker has passed, which may be a hair later than the planner's own.
    pub fn tolerant(self) -> Self {
        Self { grace: HOURS_TOLERANCE, ..self.unlimited() }
    }

    pub fn has_limits(&self) -> bool {
        self.most_hours.is_finite() || self.timing.has_windows() || self.traveller.is_some_and(|one| one.must_get_home)
    }

    /// Whether a [`Leeway`] would rule out enough stops to be worth its upkeep. It does not where
    /// sites open again day after day, and a trip may take as long as it likes.
    pub fn has_deadlines(&self) -> bool {
        const WEEK: f64 = 168.0;
        let closes_soon =
            |windows: &Vec<Window>| windows.len() == 1 || windows.last().is_none_or(|last| last.closes < WEEK);
        self.most_hours.is_finite() || self.timing.sites.iter().filter_map(|site| site.open.as_ref()).any(closes_soon)
    }

    pub fn counts_moves(&self) -> bool {
        self.per_move > 0.0
    }

    /// Whether the [`Leeway`] leaves nothing out, but for any moves.
    pub fn is_leeway_exact(&self) -> bool {
        self.timing.driving_hours_per_day == 24.0 && self.per_car == 0.0 && self.traveller.is_none()
    }

    #[inline]
    pub fn driving(&self, from: SiteId, to: SiteId) -> f64 {
        self.timing.driving_hours(self.network, from, to)
    }

    /// The same for one who knows the distance.
    #[inline]
    pub fn driving_over(&self, from: SiteId, to: SiteId, km: f64) -> f64 {
        if self.timing.hours.is_some() { self.driving(from, to) } else { km / self.timing.speed_kmh }
    }

    /// The time of a stop before any car is handled.
    #[inline]
    pub fn stop_time(&self, site: SiteId) -> f64 {
        self.timing.sites[site.index()].minutes_per_stop / 60.0
    }

    /// When a stop can begin. None if the site opens no more.
    #[inline]
    pub fn admission(&self, site: SiteId, arrival: f64) -> Option<f64> {
        let Some(windows) = &self.timing.sites[site.index()].open else { return Some(arrival) };
        let (last, earlier) = windows.split_last()?;
        // The checker lets a carrier in that is a hair late, so the planner must not have it wait.
        let next = match earlier.iter().find(|window| arrival <= window.closes + HOURS_TOLERANCE) {
            None if arrival > last.closes + self.grace => return None,
            next => next.unwrap_or(last),
        };
        Some(if arrival > next.opens { arrival } else { next.opens })
    }

    /// The latest arrival from which a stop begins by a deadline.
    fn latest_arrival(&self, site: SiteId, deadline: f64) -> f64 {
        let Some(windows) = &self.timing.sites[site.index()].open else { return deadline };
        let Some(place) = windows.iter().rposition(|window| window.opens <= deadline) else { return f64::NEG_INFINITY };
        let (Window { closes, .. }, is_last) = (windows[place], place + 1 == windows.len());
        deadline.min(closes + if is_last { ROUNDING } else { HOURS_TOLERANCE })
    }

    /// Notes when each unloading ends. None if the trip misses a window or passes a limit.
    /// A stop at which no car is handled is passed over, as it will be dropped.
    #[inline]
    pub fn walk(&self, visits: &mut [Visit]) -> Option<Spent> {
        match &self.traveller {
            None => self
                .by_the_timing(visits, self.begins, Wheel::default(), None)
                .map(|(ends, wheel, _)| self.spent(ends, wheel)),
            Some(traveller) => self.travel(visits, traveller),
        }
        .filter(|spent| spent.ends <= self.most_hours)
    }

    #[inline(never)]
    fn travel(&self, visits: &mut [Visit], traveller: &Traveller) -> Option<Spent> {
        let spent = match traveller.crew {
            Some(crew) => self.by_the_driver(visits, crew, traveller.must_get_home),
            None => {
                let (start, mut wheel, mut begins) = (visits[0], Wheel::default(), self.begins);
                if start.site != traveller.home && start.loaded > 0 {
                    begins = self.wait(&mut wheel, start.site, begins, None)?;
                }
                let (ends, mut wheel, end) = self.by_the_timing(visits, begins, wheel, Some(traveller.home))?;
                let trip = self.spent(ends, wheel);
                let home_at = ends + self.drive(&mut wheel, end, traveller.home);
                Spent { home_at, nights_until_home: self.spent(home_at, wheel).nights, ..trip }
            }
        };
        (spent.home_at <= traveller.home_by && spent.nights_until_home <= traveller.most_nights).then_some(spent)
    }

    fn by_the_driver(&self, visits: &mut [Visit], crew: &Crew, asks_for_home: bool) -> Spent {
        let (mut errands, mut calls) = (SmallVec::<[Errand; 12]>::new(), SmallVec::<[usize; 12]>::new());
        let last = visits.len() - 1;
        for (at, visit) in visits.iter().enumerate() {
            let (is_stop, Some(site)) = (at > 0 && at < last, self.network.in_the_whole(visit.site)) else { continue };
            if !is_stop || visit.loaded + visit.unloaded > 0 {
                errands.push(Errand { site, ..visit.errand(is_stop) });
                calls.push(at);
            }
        }
        let mut unloaded = SmallVec::<[f64; 12]>::from_elem(0.0, errands.len());
        let spent = crew.clock.time(&errands, &mut unloaded, asks_for_home);
        for (&call, time) in calls.iter().zip(unloaded) {
            visits[call..].iter_mut().for_each(|visit| visit.unloaded_at = time);
        }
        spent
    }

    /// Returns when the trip ends, with its driver and where it is then. Inlined, a loop from home sheds half of it.
    #[inline(always)]
    fn by_the_timing(
        &self,
        visits: &mut [Visit],
        begins: f64,
        mut wheel: Wheel,
        home: Option<SiteId>,
    ) -> Option<(f64, Wheel, SiteId)> {
        let (mut here, last) = (visits[0].site, visits.len() - 1);
        let mut now = begins + self.per_car * f64::from(visits[0].loaded);
        for (at, visit) in visits.iter_mut().enumerate().skip(1) {
            let is_anywhere = || home.is_some() && self.network.in_the_whole(visit.site).is_none();
            if visit.loaded + visit.unloaded == 0 && (at < last || is_anywhere()) {
                visit.unloaded_at = now;
                continue;
            }
            now += self.drive(&mut wheel, here, visit.site);
            if at < last {
                now = self.wait(&mut wheel, visit.site, now, home)? + self.stop_time(visit.site);
            }
            now += self.per_car * f64::from(visit.unloaded) + self.per_move * f64::from(visit.moves);
            visit.unloaded_at = now;
            now += self.per_car * f64::from(visit.loaded);
            here = visit.site;
        }
        Some((now, wheel, here))
    }

    #[inline]
    fn rest(&self) -> f64 {
        24.0 - self.timing.driving_hours_per_day
    }

    /// Returns how long it takes.
    #[inline]
    fn drive(&self, wheel: &mut Wheel, from: SiteId, to: SiteId) -> f64 {
        let (shift, driving) =
            (self.timing.driving_hours_per_day, if from == to { 0.0 } else { self.driving(from, to) });
        let rests = if self.rest() > 0.0 { rests_within(wheel.driven + driving, shift) } else { 0.0 };
        wheel.driven += driving - rests * shift;
        wheel.rests += rests;
        driving + rests * self.rest()
    }

    /// Returns when the site lets the carrier in.
    #[inline]
    fn wait(&self, wheel: &mut Wheel, site: SiteId, arrival: f64, home: Option<SiteId>) -> Option<f64> {
        let begins = self.admission(site, arrival)?;
        if begins - arrival >= self.rest() && self.rest() > 0.0 {
            wheel.driven = 0.0;
            wheel.waited += begins - arrival;
            if home != Some(site) {
                wheel.nights_waited += f64::from(1 + ((begins - arrival - self.rest()) / 24.0).min(1e9) as u32);
            }
        }
        Some(begins)
    }

    #[inline]
    fn spent(&self, ends: f64, wheel: Wheel) -> Spent {
        let nights = (wheel.rests + wheel.nights_waited) as u32;
        let paid_hours = ends - self.begins - wheel.rests * self.rest() - wheel.waited;
        Spent { ends, paid_hours, nights, home_at: ends, nights_until_home: nights }
    }

    pub fn note_leeways(&self, visits: &[Visit], leeways: &mut Vec<Leeway>) {
        let last = visits.len() - 1;
        let leg = |at: usize| if last == 1 { 0.0 } else { self.driving(visits[at].site, visits[at + 1].site) };
        leeways.clear();
        let mut arrival = self.begins;
        for (at, visit) in visits.iter().enumerate() {
            let (mut begins, mut stay) = (arrival, self.per_car * f64::from(visit.loaded + visit.unloaded));
            if at > 0 && at < last {
                begins = self.admission(visit.site, arrival).unwrap_or(f64::INFINITY);
                stay += self.stop_time(visit.site);
            }
            leeways.push(Leeway { earliest_departure: begins + stay, latest_arrival: 0.0, stay });
            arrival = if at < last { begins + stay + leg(at) } else { arrival };
        }
        leeways[last].latest_arrival = self.most_hours - leeways[last].stay;
        for at in (1..last).rev() {
            let deadline = leeways[at + 1].latest_arrival - leg(at) - leeways[at].stay;
            leeways[at].latest_arrival = self.latest_arrival(visits[at].site, deadline);
        }
    }
}

/// The daily rests that so many hours of driving need. None follows the last shift.
#[inline]
fn rests_within(hours: f64, shift: f64) -> f64 {
    // Nearly every leg is this short, and two comparisons are much quicker than a division and its rounding.
    if hours <= 3.0 * shift {
        let outlasts = |shifts: f64| u8::from(hours > (shifts + ROUNDING) * shift);
        return f64::from(outlasts(1.0) + outlasts(2.0));
    }
    (hours / shift - ROUNDING).ceil() - 1.0
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_rest_follows_each_full_shift_but_the_last() {
        let hours = [0.0, 9.0, 9.0 + 1e-12, 9.01, 18.0, 18.01, 27.0, 27.01, 36.0, 90.5];
        assert_eq!(hours.map(|hours| super::rests_within(hours, 9.0)), [0, 0, 0, 1, 1, 2, 2, 3, 3, 10].map(f64::from));
    }
}
