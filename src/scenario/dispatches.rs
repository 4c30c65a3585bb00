//! When carriers are sent, and when they must be home.
//!
//! The *fixed* dispatches are those of `dispatch_at`. Under `dispatch_until`, a small one follows whenever a carrier comes
//! free between them.

use super::calendar::WEEK;
use super::{DAY, Date, Scenario, Time};
use crate::model::Carrier;

impl Scenario {
    pub(crate) fn date_of(&self, time: Time) -> Date {
        self.start.plus((time.max(0) / DAY) as usize)
    }

    /// The time of the first fixed dispatch after this one, even beyond the horizon.
    pub(crate) fn dispatch_after(&self, after: Time) -> Time {
        let days = (after.max(0) / DAY..).filter(|&day| self.operations.dispatches_on(self.start.plus(day as usize)));
        let mut times = days.flat_map(|day| self.operations.dispatch_at.iter().map(move |clock| day * DAY + clock.0));
        times.find(|&time| time > after).expect("there are working days, and holidays end")
    }

    /// A time and the fixed dispatches that follow it, without end.
    pub(crate) fn dispatches_from(&self, first: Time) -> impl Iterator<Item = Time> {
        std::iter::successors(Some(first), |&time| Some(self.dispatch_after(time)))
    }

    /// The latest fixed dispatch of this time's day that is not after it.
    pub(crate) fn dispatch_so_far(&self, time: Time) -> Option<Time> {
        let clock = self.operations.dispatch_at.iter().rfind(|clock| clock.0 <= time % DAY)?;
        self.operations.dispatches_on(self.date_of(time)).then_some(time - time % DAY + clock.0)
    }

    /// The last moment of this time's day at which a carrier is sent again, if it has not passed.
    pub(crate) fn sends_again_until(&self, time: Time) -> Option<Time> {
        let until = time - time % DAY + self.operations.dispatch_until?.0;
        (time <= until && self.dispatch_so_far(time).is_some()).then_some(until)
    }

    /// The soonest that a carrier which is free, or a car which is ready, at this time could leave.
    pub(crate) fn first_chance(&self, time: Time) -> Time {
        if time >= 0 && self.sends_again_until(time).is_some() { time } else { self.dispatch_after(time - 1) }
    }

    /// The first time after this one at which a carrier must be home.
    pub(crate) fn due_home(&self, carrier: &Carrier, after: Time) -> Option<Time> {
        let in_the_first_week = carrier.weekly_return? - self.start.weekday() as Time * DAY;
        Some(after + 1 + (in_the_first_week - after - 1).rem_euclid(WEEK))
    }

    /// Whether a carrier's week has ended on this time's day.
    pub(crate) fn stays_at_home(&self, carrier: &Carrier, time: Time) -> bool {
        self.due_home(carrier, time).is_some_and(|next| (next - WEEK - 1).div_euclid(DAY) == time / DAY)
    }
}
