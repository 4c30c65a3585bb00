//! A trip's times: driving, rests, opening windows and `max_trip_hours`.

use super::ride::Visit;
use crate::model::{Carrier, Day, HOURS_TOLERANCE, Network, SiteId, Timing, Window};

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
        })
    }

    /// The same clock for a trip that begins when this carrier is free.
    pub fn for_carrier(self, carrier: &Carrier) -> Self {
        Self { begins: carrier.availability.free_from, ..self }
    }

    /// The same clock with no limit on a trip's hours.
    pub fn unlimited(self) -> Self {
        Self { most_hours: f64::INFINITY, ..self }
    }

    /// The same clock for a trip that the checker has passed, which may be a hair later than the planner's own.
    pub fn tolerant(self) -> Self {
        Self { grace: HOURS_TOLERANCE, ..self.unlimited() }
    }

    pub fn has_limits(&self) -> bool {
        self.most_hours.is_finite() || self.timing.has_windows()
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
        self.timing.driving_hours_per_day == 24.0 && self.per_car == 0.0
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

    /// Notes when each unloading ends, and returns whether the trip keeps its windows and its hours.
    /// A stop at which no car is handled is passed over, as it will be dropped.
    #[inline]
    pub fn walk(&self, visits: &mut [Visit]) -> bool {
        let (shift, rest) = (self.timing.driving_hours_per_day, 24.0 - self.timing.driving_hours_per_day);
        let (mut here, last) = (visits[0].site, visits.len() - 1);
        let (mut now, mut at_wheel) = (self.begins + self.per_car * f64::from(visits[0].loaded), 0.0);
        for (at, visit) in visits.iter_mut().enumerate().skip(1) {
            if at < last && visit.loaded + visit.unloaded == 0 {
                visit.unloaded_at = now;
                continue;
            }
            let driving = if here == visit.site { 0.0 } else { self.driving(here, visit.site) };
            let rests = if rest > 0.0 { rests_within(at_wheel + driving, shift) } else { 0.0 };
            at_wheel += driving - rests * shift;
            now += driving + rests * rest;
            if at < last {
                let Some(begins) = self.admission(visit.site, now) else { return false };
                if begins - now >= rest {
                    at_wheel = 0.0;
                }
                now = begins + self.stop_time(visit.site);
            }
            now += self.per_car * f64::from(visit.unloaded) + self.per_move * f64::from(visit.moves);
            visit.unloaded_at = now;
            now += self.per_car * f64::from(visit.loaded);
            here = visit.site;
        }
        now <= self.most_hours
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
