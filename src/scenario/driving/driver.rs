//! Does each task as early as the rules let it, and notes how the time was spent.

use std::ops::Range;

use super::leave::Leave;
use super::logbook::{Hours, Logbook, Task};
use super::used::HoursUsed;
use crate::model::SiteId;
use crate::scenario::bans::Bans;
use crate::scenario::calendar::{DAY, HOUR, LATEST, Time};
use crate::scenario::driver_rules::Limits;

/// Under the simple rules, a driver who has stood so long away from home is rested for the next fixed dispatch.
const SHORTEST_NIGHT: Time = 9 * HOUR;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Activity {
    Drive,
    /// Loading, unloading, and the fixed time of a stop.
    Work,
    Wait,
    Break,
    Rest,
}

impl Activity {
    pub fn name(self) -> &'static str {
        match self {
            Self::Drive => "drive",
            Self::Work => "work",
            Self::Wait => "wait",
            Self::Break => "break",
            Self::Rest => "rest",
        }
    }
}

#[derive(Clone, Debug)]
pub struct Duty {
    pub activity: Activity,
    pub span: Range<Time>,
}

/// All that a driver must keep to.
#[derive(Clone)]
pub struct Law {
    pub limits: Limits,
    pub bans: Bans,
    /// The start of the Monday of the run's first week.
    pub monday: Time,
}

#[derive(Clone)]
pub struct Driver {
    pub home: SiteId,
    is_home: bool,
    logbook: Logbook,
    /// Since a trip last ended at home, without any of the present pause.
    pub nights_out: u32,
    /// When the present trip began, moved on by each of its rests.
    paid_since: Time,
    /// How far the present trip is accounted for.
    noted_until: Time,
    /// Of the present trip, without a gap. None if they are not kept.
    duties: Option<Vec<Duty>>,
}

impl Driver {
    pub fn rested(law: &Law, home: SiteId) -> Self {
        let logbook = Logbook::rested(law.monday);
        Self { home, is_home: true, logbook, nights_out: 0, paid_since: 0, noted_until: 0, duties: None }
    }

    /// One whose work ends at a time and a site, with these hours behind it.
    pub fn having_worked(law: &Law, [home, site]: [SiteId; 2], until: Time, used: HoursUsed) -> Self {
        let logbook = Logbook::having_worked(law.monday, until, used, &law.limits);
        Self { is_home: site == home, logbook, ..Self::rested(law, home) }
    }

    /// As a dispatch finds the driver. The simple rules carry hours over to a later trip of the day, and away from home
    /// through a night that is too short.
    pub fn at_a_dispatch(&self, now: Time, is_fixed: bool, law: &Law) -> Self {
        let (mut driver, idle, limits) = (self.clone(), now - self.logbook.idle_since, &law.limits);
        let is_granted_a_rest = !limits.carries_over() && is_fixed && (self.is_home || idle >= SHORTEST_NIGHT);
        if is_granted_a_rest {
            driver.logbook.idle_since = self.logbook.idle_since.min(now - limits.daily.takes);
        }
        // Drivers whose past no longer matters are all alike, which keeps their carriers one type.
        let has_no_past = now - driver.logbook.idle_since >= limits.weekly_rest.unwrap_or(limits.daily.takes);
        if has_no_past && self.is_home && limits.weekly_driving.is_none() {
            Self::rested(law, self.home)
        } else {
            driver
        }
    }

    /// Whether every trip would take the two the same time.
    pub fn is_like(&self, other: &Self) -> bool {
        self.logbook == other.logbook && self.is_home == other.is_home
    }

    pub fn arrive_at(&mut self, site: SiteId) {
        self.is_home = site == self.home;
    }

    /// With those of the present pause, if it lasts until this time.
    #[inline]
    pub fn nights_out_by(&self, time: Time, law: &Law) -> u32 {
        let beyond_a_rest = time - self.logbook.idle_since - self.logbook.daily_rest(&law.limits);
        if self.is_home || beyond_a_rest < 0 {
            return self.nights_out;
        }
        self.nights_out + u32::from(law.limits.daily.takes > 0) + (beyond_a_rest / DAY) as u32
    }

    /// The present trip's time so far, less its rests.
    pub fn paid_by(&self, time: Time, law: &Law) -> Time {
        (if self.is_resting_until(time, law) { self.noted_until } else { time }) - self.paid_since
    }

    /// Until the present trip ends.
    pub fn keep_duties(&mut self) {
        self.duties = Some(Vec::new());
    }

    pub fn set_off(&mut self, now: Time) {
        (self.noted_until, self.paid_since) = (now, now);
    }

    /// When driving could begin, bans apart, if nothing else were done before.
    pub fn fit_to_drive(&self, mut time: Time, law: &Law) -> Time {
        loop {
            let hours = self.logbook.hours_at(time, &law.limits);
            match self.logbook.leave(Task::Driving, hours.as_ref(), time, 1, 0..0, &law.limits) {
                leave if leave.is_given() => return time,
                leave => time = leave.not_before,
            }
        }
    }

    /// When the pause that is under way would make a daily rest and a weekly one, if it has not yet.
    pub fn ends_of_rests(&self, now: Time, law: &Law) -> impl Iterator<Item = Time> {
        let rests = [Some(self.logbook.daily_rest(&law.limits)), self.logbook.weekly_rest(&law.limits)];
        rests.into_iter().flatten().map(|rest| self.logbook.idle_since + rest).filter(move |&end| end > now)
    }

    /// Drives for this long from now on, with the pauses that are due, and returns the time of arrival.
    /// A pause is taken only if more driving follows.
    pub fn drive(&mut self, mut now: Time, mut duration: Time, law: &Law) -> Time {
        while duration > 0 && now <= LATEST {
            let ban = law.bans.next(now);
            if ban.start <= now {
                now = ban.end;
                continue;
            }
            let hours = self.logbook.hours_at(now, &law.limits);
            let leave = self.leave(Task::Driving, hours.as_ref(), now, 1, law);
            if leave.is_given() {
                let stint = duration.min(leave.most).min(ban.start - now).min(LATEST);
                self.perform(Task::Driving, hours.as_ref(), now..now + stint, law);
                self.is_home = false;
                (now, duration) = (now + stint, duration - stint);
            } else {
                now = leave.not_before;
            }
        }
        now
    }

    /// When a stop's work can begin. `admission` gives the time at which a site lets in a carrier that is ready.
    /// A pause that would interrupt the work is taken before it, unless one would do so anyway.
    pub fn begin_work(&self, now: Time, duration: Time, admission: impl Fn(Time) -> Time, law: &Law) -> Time {
        let least = if duration <= law.limits.longest_work() { duration } else { 1 };
        let mut time = admission(now);
        while duration > 0 && time <= LATEST {
            match self.leave(Task::Handling, self.logbook.hours_at(time, &law.limits).as_ref(), time, least, law) {
                leave if leave.is_given() => break,
                leave => time = admission(leave.not_before),
            }
        }
        time
    }

    /// Works for this long from now on, and returns the time at which that is done.
    pub fn work(&mut self, mut now: Time, mut duration: Time, law: &Law) -> Time {
        // Under the simple rules a stop ends any pause, even if it takes no time.
        if duration == 0 && !law.limits.carries_over() {
            self.perform(Task::Handling, self.logbook.hours_at(now, &law.limits).as_ref(), now..now, law);
        }
        while duration > 0 {
            let hours = self.logbook.hours_at(now, &law.limits);
            let leave = self.leave(Task::Handling, hours.as_ref(), now, 1, law);
            if leave.is_given() {
                let stint = duration.min(leave.most);
                self.perform(Task::Handling, hours.as_ref(), now..now + stint, law);
                (now, duration) = (now + stint, duration - stint);
            } else {
                now = leave.not_before;
            }
        }
        now
    }

    /// Stands still for a repair. That is a pause like any other, but under the simple rules it only adds time.
    pub fn await_repair(&mut self, now: Time, duration: Time, law: &Law) -> Time {
        if !law.limits.carries_over() {
            self.note(Activity::Wait, now + duration);
            self.logbook.idle_since = self.logbook.idle_since.max(now) + duration;
        }
        now + duration
    }

    /// Accounts for the trip up to its end, and hands its duties over.
    pub fn end_trip(&mut self, now: Time, law: &Law) -> Vec<Duty> {
        self.note_pause(now, law);
        if self.is_home {
            self.nights_out = 0;
        }
        self.duties.take().unwrap_or_default()
    }

    #[inline]
    fn leave(&self, task: Task, hours: Option<&Hours>, now: Time, least: Time, law: &Law) -> Leave {
        self.logbook.leave(task, hours, now, least, self.waiting_on_duty(now, law), &law.limits)
    }

    #[inline]
    fn perform(&mut self, task: Task, hours: Option<&Hours>, span: Range<Time>, law: &Law) {
        let waiting = self.waiting_on_duty(span.start, law);
        self.nights_out = self.nights_out_by(span.start, law);
        self.note_pause(span.start, law);
        self.note(if task == Task::Driving { Activity::Drive } else { Activity::Work }, span.end);
        self.logbook.enter(task, hours, span, waiting, &law.limits);
    }

    fn is_resting_until(&self, time: Time, law: &Law) -> bool {
        time - self.logbook.idle_since >= self.logbook.daily_rest(&law.limits) && law.limits.daily.takes > 0
    }

    /// Only a cycle counts it.
    #[inline]
    fn waiting_on_duty(&self, time: Time, law: &Law) -> Range<Time> {
        if law.limits.cycle.is_some() { self.waiting_until(time, law) } else { time..time }
    }

    /// Of a pause that ends at this time, the part that is neither a rest nor a break.
    fn waiting_until(&self, time: Time, law: &Law) -> Range<Time> {
        if self.is_resting_until(time, law) {
            return time..time;
        }
        let break_ends =
            self.logbook.break_owed(&law.limits).map(|length| self.logbook.break_began(&law.limits) + length);
        break_ends.filter(|&end| end <= time).map_or(self.noted_until, |end| end.max(self.noted_until))..time
    }

    #[inline]
    fn note_pause(&mut self, until: Time, law: &Law) {
        if self.is_resting_until(until, law) {
            self.paid_since += (until - self.noted_until).max(0);
        }
        if self.duties.is_some() {
            let waiting = self.waiting_until(until, law);
            let pause = if self.is_resting_until(until, law) { Activity::Rest } else { Activity::Break };
            self.note(pause, waiting.start);
            self.note(Activity::Wait, until);
        }
    }

    #[inline]
    fn note(&mut self, activity: Activity, until: Time) {
        if let Some(duties) = self.duties.as_mut().filter(|_| until > self.noted_until) {
            match duties.last_mut() {
                Some(last) if last.activity == activity => last.span.end = until,
                _ => duties.push(Duty { activity, span: self.noted_until..until }),
            }
        }
        self.noted_until = self.noted_until.max(until);
    }
}
