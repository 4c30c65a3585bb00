//! Does each task as early as the rules let it, and notes how the time was spent.

use std::ops::Range;

use super::logbook::{Leave, Logbook, Task};
use crate::scenario::bans::{Ban, next_ban};
use crate::scenario::calendar::{DAY, Date, LATEST, Time};
use crate::scenario::driver_rules::Limits;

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
#[derive(Clone, Copy)]
pub struct Law<'s> {
    pub limits: Limits,
    pub bans: &'s [Ban],
    /// The day at whose start the time is 0.
    pub start: Date,
}

#[derive(Clone)]
pub struct Driver {
    logbook: Logbook,
    /// How far the present trip is accounted for.
    noted_until: Time,
    /// Of the present trip, without a gap.
    pub duties: Vec<Duty>,
}

impl Driver {
    pub fn rested(law: &Law) -> Self {
        let monday = -(law.start.weekday() as Time) * DAY;
        Self { logbook: Logbook::rested(monday), noted_until: 0, duties: Vec::new() }
    }

    pub fn setting_off(mut self, now: Time) -> Self {
        self.noted_until = now;
        self
    }

    /// When driving could begin, bans apart, if nothing else were done before.
    pub fn fit_to_drive(&self, now: Time, law: &Law) -> Time {
        let mut time = now;
        while let Leave::NotBefore(later) = self.logbook.leave(Task::Driving, time, 0..0, &law.limits) {
            time = later;
        }
        time
    }

    /// When the pause that is under way would make a daily rest and a weekly one, if it has not yet.
    pub fn ends_of_rests(&self, now: Time, law: &Law) -> impl Iterator<Item = Time> {
        let rests = [Some(law.limits.daily.takes), law.limits.weekly_rest].into_iter().flatten();
        rests.map(|rest| self.logbook.idle_since + rest).filter(move |&end| end > now)
    }

    /// Drives for this long from now on, with the pauses that are due, and returns the time of arrival.
    /// A pause is taken only if more driving follows.
    pub fn drive(&mut self, mut now: Time, mut duration: Time, law: &Law) -> Time {
        while duration > 0 && now <= LATEST {
            let ban = next_ban(law.bans, law.start, now).unwrap_or(Time::MAX..Time::MAX);
            match self.leave(Task::Driving, now, law) {
                _ if ban.start <= now => now = ban.end,
                Leave::NotBefore(later) => now = later,
                Leave::For(most) => {
                    let stint = duration.min(most).min(ban.start - now).min(LATEST);
                    self.perform(Task::Driving, now..now + stint, law);
                    (now, duration) = (now + stint, duration - stint);
                }
            }
        }
        now
    }

    /// When a stop's work can begin. `admission` gives the time at which a site lets in a carrier that is ready.
    /// A rest that would interrupt the work is taken before it, unless it would do so anyway.
    pub fn begin_work(&self, now: Time, duration: Time, admission: impl Fn(Time) -> Time, law: &Law) -> Time {
        let rests = [0, law.limits.daily.takes, law.limits.weekly_rest.unwrap_or(0)];
        let beginnings = rests.map(|rest| admission(now.max(self.logbook.idle_since + rest)));
        let allows = |time: Time, least: Time| matches!(self.leave(Task::Handling, time, law), Leave::For(most) if most >= least);
        let is_fit = |least: Time| beginnings.into_iter().find(|&time| duration == 0 || allows(time, least));
        is_fit(duration).or_else(|| is_fit(1)).unwrap_or(beginnings[2])
    }

    /// Works for this long from now on, and returns the time at which that is done.
    pub fn work(&mut self, mut now: Time, mut duration: Time, law: &Law) -> Time {
        // Under the simple rules a stop ends any pause, even if it takes no time.
        if duration == 0 && !law.limits.carries_over() {
            self.perform(Task::Handling, now..now, law);
        }
        while duration > 0 {
            match self.leave(Task::Handling, now, law) {
                Leave::NotBefore(later) => now = later,
                Leave::For(most) => {
                    let stint = duration.min(most);
                    self.perform(Task::Handling, now..now + stint, law);
                    (now, duration) = (now + stint, duration - stint);
                }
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
    pub fn come_home(&mut self, now: Time, law: &Law) -> Vec<Duty> {
        self.note_pause(now, law);
        std::mem::take(&mut self.duties)
    }

    fn leave(&self, task: Task, now: Time, law: &Law) -> Leave {
        self.logbook.leave(task, now, self.waiting_until(now, law), &law.limits)
    }

    fn perform(&mut self, task: Task, span: Range<Time>, law: &Law) {
        let waiting = self.waiting_until(span.start, law);
        self.note_pause(span.start, law);
        self.note(if task == Task::Driving { Activity::Drive } else { Activity::Work }, span.end);
        self.logbook.enter(task, span, waiting, &law.limits);
    }

    fn is_resting_until(&self, time: Time, law: &Law) -> bool {
        time - self.logbook.idle_since >= law.limits.daily.takes && law.limits.daily.takes > 0
    }

    /// Of a pause that ends at this time, the part that is neither a rest nor a break.
    fn waiting_until(&self, time: Time, law: &Law) -> Range<Time> {
        if self.is_resting_until(time, law) {
            return time..time;
        }
        let break_ends = law
            .limits
            .breaks
            .filter(|_| self.logbook.owes_break())
            .map(|breaks| self.logbook.break_began(&law.limits) + breaks.takes);
        break_ends.filter(|&end| end <= time).map_or(self.noted_until, |end| end.max(self.noted_until))..time
    }

    fn note_pause(&mut self, until: Time, law: &Law) {
        let waiting = self.waiting_until(until, law);
        let pause = if self.is_resting_until(until, law) { Activity::Rest } else { Activity::Break };
        self.note(pause, waiting.start);
        self.note(Activity::Wait, until);
    }

    fn note(&mut self, activity: Activity, until: Time) {
        match self.duties.last_mut() {
            _ if until <= self.noted_until => return,
            Some(last) if last.activity == activity => last.span.end = until,
            _ => self.duties.push(Duty { activity, span: self.noted_until..until }),
        }
        self.noted_until = until;
    }
}
