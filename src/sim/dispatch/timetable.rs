//! Times a trip fast enough for a search. It follows the drivers' daily limits, breaks and bans
//! and the sites' hours, for a driver who sets off rested. What that leaves out is learnt as delays.

use std::ops::Range;

use crate::model::{SiteId, SiteKind};
use crate::planner::Visit;
use crate::scenario::Roads;
use crate::scenario::bans::next_ban;
use crate::scenario::driver_rules::Limits;
use crate::scenario::opening::{admission, is_always_open};
use crate::scenario::{DAY, HOUR, Scenario, Time};

/// A longer drive is not followed stint by stint, and bans are not listed further beyond the last dispatch.
const LONG: Time = 60 * DAY;

pub fn hours(time: Time) -> f64 {
    time as f64 / HOUR as f64
}

pub struct QuickTimetable<'s> {
    scenario: &'s Scenario,
    roads: Roads<'s>,
    /// In order.
    bans: Vec<Range<Time>>,
    is_always_open: Vec<bool>,
    /// Added to the time at which a carrier is home.
    overrun: Time,
}

/// A driver on the way.
struct Shift<'t> {
    limits: &'t Limits,
    /// Those that have not ended yet.
    bans: &'t [Range<Time>],
    now: Time,
    began: Time,
    idle_since: Time,
    last_drove: Time,
    driven_since_break: Time,
    driven_since_rest: Time,
}

impl<'s> QuickTimetable<'s> {
    /// For trips that are dispatched within these times.
    pub fn new(scenario: &'s Scenario, dispatches: Range<Time>, overrun: Time) -> Self {
        let ban_after = |time: Time| next_ban(&scenario.operations.driving_bans, scenario.start, time);
        let bans = std::iter::successors(ban_after(dispatches.start), |ban| ban_after(ban.end));
        Self {
            scenario,
            roads: Roads::new(scenario),
            bans: bans.take_while(|ban| ban.start < dispatches.end + LONG).collect(),
            is_always_open: scenario.network.site_ids().map(|site| is_always_open(scenario, site)).collect(),
            overrun,
        }
    }

    #[inline]
    fn admission(&self, visit: &Visit, is_home: bool, arrival: Time) -> Time {
        if self.is_always_open[visit.site.index()] {
            return arrival;
        }
        let is_dc = self.scenario.network.site(visit.site).kind == SiteKind::Dc;
        let must_be_open = !is_home || (is_dc && visit.loaded + visit.unloaded > 0);
        if must_be_open { admission(self.scenario, visit.site, arrival) } else { arrival }
    }

    /// Notes when each unloading ends, and returns when the carrier should be home. Times are in hours.
    pub fn walk(&self, dispatched_at: f64, visits: &mut [Visit]) -> f64 {
        let now = (dispatched_at * HOUR as f64 + 0.5) as Time;
        let bans = &self.bans[self.bans.partition_point(|ban| ban.end <= now)..];
        let mut shift = Shift::rested(&self.roads.law.limits, bans, now);
        let (mut here, last) = (visits[0].site, visits.len() - 1);
        for (at, visit) in visits.iter_mut().enumerate() {
            let is_home = at == 0 || at == last;
            if at > 0 {
                shift.drive(self.roads.driving(here, visit.site));
            }
            let unloading =
                self.roads.handling(visit.unloaded as usize, !is_home) + self.roads.moving(visit.moves as usize);
            let loading = self.roads.handling(visit.loaded as usize, false);
            let begins = shift.work(unloading + loading, |time| self.admission(visit, is_home, time));
            (here, visit.unloaded_at) = (visit.site, hours(begins + unloading));
        }
        hours(shift.now + self.overrun)
    }

    /// The hours of the drive between two sites, which no trip can beat.
    pub fn least_hours(&self, from: SiteId, to: SiteId) -> f64 {
        let mut shift = Shift::rested(&self.roads.law.limits, &[], 0);
        shift.drive(self.roads.driving(from, to));
        hours(shift.now + self.roads.handling(1, false) * 2)
    }
}

impl<'t> Shift<'t> {
    fn rested(limits: &'t Limits, bans: &'t [Range<Time>], now: Time) -> Self {
        let long_ago = now - LONG;
        let (idle_since, last_drove) = (long_ago, long_ago);
        Self { limits, bans, now, began: now, idle_since, last_drove, driven_since_break: 0, driven_since_rest: 0 }
    }

    fn break_began(&self) -> Time {
        if self.limits.bind_driving_only() { self.last_drove } else { self.idle_since }
    }

    /// Counts the pause that ends now as a break or a rest, if it is long enough.
    #[inline]
    fn end_pause(&mut self) {
        if self.limits.breaks.is_some_and(|breaks| self.now - self.break_began() >= breaks.takes) {
            self.driven_since_break = 0;
        }
        if self.now - self.idle_since >= self.limits.daily.takes {
            (self.driven_since_rest, self.began) = (0, self.now);
        }
    }

    fn left_of_shift(&self) -> Time {
        self.limits.shift.map_or(Time::MAX, |shift| self.began + shift - self.now)
    }

    #[inline]
    fn drive(&mut self, mut duration: Time) {
        let Limits { daily, breaks, .. } = *self.limits;
        if duration > LONG {
            self.now += duration + duration / daily.after * daily.takes;
            return;
        }
        while duration > 0 {
            let mut until_ban = Time::MAX;
            if let Some((ban, later)) = self.bans.split_first() {
                if ban.start <= self.now {
                    (self.now, self.bans) = (self.now.max(ban.end), later);
                    continue;
                }
                until_ban = ban.start - self.now;
            }
            self.end_pause();
            let until_rest = (daily.after - self.driven_since_rest).min(self.left_of_shift());
            let until_break = breaks.map_or(Time::MAX, |breaks| breaks.after - self.driven_since_break);
            if until_rest <= 0 {
                self.now = self.idle_since + daily.takes;
            } else if let Some(breaks) = breaks.filter(|_| until_break <= 0) {
                self.now = self.break_began() + breaks.takes;
            } else {
                let stint = duration.min(until_rest).min(until_break).min(until_ban);
                (self.now, duration) = (self.now + stint, duration - stint);
                (self.idle_since, self.last_drove) = (self.now, self.now);
                self.driven_since_break += stint;
                self.driven_since_rest += stint;
            }
        }
    }

    /// Returns when the work begins. A rest that would interrupt it is taken before.
    #[inline]
    fn work(&mut self, duration: Time, admission: impl Fn(Time) -> Time) -> Time {
        self.now = admission(self.now);
        self.end_pause();
        if duration > 0 && duration > self.left_of_shift() && !self.limits.bind_driving_only() {
            self.now = admission(self.now.max(self.idle_since + self.limits.daily.takes));
            self.end_pause();
        }
        let begins = self.now;
        self.now += duration;
        if duration > 0 || !self.limits.carries_over() {
            self.idle_since = self.now;
        }
        begins
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random::Random;
    use crate::scenario::driving::driver::Driver;
    use crate::scenario::driving::roads::Errand;

    /// The trips are too short for a weekly limit to bind.
    #[test]
    fn a_rested_driver_is_home_when_the_simulation_has_it() {
        let mut random = Random::new(1);
        for rules in ["simple", "china", "eu", "us"] {
            let settings = [&format!("operations.driver_rules={rules}"), "operations.dc_hours=['07:00','19:00']"];
            let scenario =
                crate::read_scenario(concat!(env!("CARGO_MANIFEST_DIR"), "/scenarios/germany"), &settings).unwrap();
            let (roads, timetable) = (Roads::new(&scenario), QuickTimetable::new(&scenario, 0..14 * DAY, 0));
            for _ in 0..200 {
                let sites = [0, random.between(1, 15), random.between(16, 30), 0].map(SiteId::new);
                let mut visit = |site| Visit {
                    loaded: random.below(5) as u32,
                    unloaded: 1 + random.below(4) as u32,
                    ..Visit::to(site)
                };
                let mut visits = sites.map(&mut visit);
                let errands = visits.map(|visit| Errand {
                    site: visit.site,
                    is_home: visit.site == sites[0],
                    unload: visit.unloaded as usize,
                    moves: 0,
                    load: visit.loaded as usize,
                });
                let dispatch = random.below(14 * 24) as Time * HOUR;
                let home = roads.soonest_outing(&Driver::rested(&roads.law), &errands, dispatch).ends;
                assert_eq!(timetable.walk(hours(dispatch), &mut visits), hours(home), "{rules} {dispatch} {visits:?}");
            }
        }
    }
}
