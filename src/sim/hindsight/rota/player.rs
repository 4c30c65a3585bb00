//! Sends the jobs of a rota as their times come.

use chrono::NaiveDateTime;

use super::super::lots::Handouts;
use super::super::player::stops;
use super::outings::Outings;
use super::plan::Booking;
use super::setting::Setting;
use crate::model::{CarrierId, Day, Plan, Trip};
use crate::scenario::driving::crew::Waiting;
use crate::scenario::driving::driver::Driver;
use crate::scenario::{DAY, Time};
use crate::sim::fleet::standing::Standing;
use crate::sim::{DispatchPolicy, Outlook};

/// A job that has waited so long for a carrier takes one that has other work too.
const OVERDUE: Time = DAY;

pub struct RotaPlayer<'s> {
    outings: Outings<'s>,
    /// Those not yet sent, in order of time.
    bookings: Vec<Booking>,
    handouts: Handouts,
}

/// A carrier that can be sent now.
struct Free {
    hand: usize,
    carrier: CarrierId,
    standing: Standing,
    driver: Driver,
}

impl<'s> RotaPlayer<'s> {
    pub(super) fn new(setting: &'s Setting<'s>, (bookings, handouts): (Vec<Booking>, Handouts)) -> Self {
        Self { outings: Outings::new(setting), bookings, handouts }
    }

    fn free_carriers(&self, day: &Day, outlook: &Outlook) -> Vec<Free> {
        let mut free = Vec::new();
        for (index, hand) in self.outings.setting.hands.iter().enumerate() {
            let (unit, home) = (hand.truck.unit, hand.truck.carrier.home);
            if hand.is_hired && unit.number < day.carriers[hand.row].count {
                let standing = Standing::at_home(hand.truck.roads, home);
                free.push(Free {
                    hand: index,
                    carrier: CarrierId::new(hand.row),
                    driver: standing.driver.clone(),
                    standing,
                });
            } else if let Some(ready) = outlook.on_call.ready.iter().find(|ready| ready.unit == unit) {
                let standing = outlook.fleet.standing(unit).expect("one on call is free").clone();
                free.push(Free {
                    hand: index,
                    carrier: CarrierId::new(ready.carrier),
                    driver: ready.driver.clone(),
                    standing,
                });
            }
        }
        free
    }

    /// Its place among the free ones. Another than the job's own must be done in time for its next.
    fn carrier_for(&mut self, booking: usize, free: &[Free], may_be_another: bool, now: Time) -> Option<usize> {
        let (Booking { job, hand: own, at }, hands) = (&self.bookings[booking], &self.outings.setting.hands);
        let mut prices = Vec::new();
        for (place, one) in free.iter().enumerate().filter(|(_, one)| may_be_another || one.hand == *own) {
            let hand = &hands[one.hand];
            let Some((outing, usage)) = self.outings.attempt(hand, job, &one.standing, &one.driver, now) else {
                continue;
            };
            let is_needed = || self.bookings.iter().any(|next| next.hand == one.hand && next.at < outing.ends);
            if one.hand == *own || now - at >= OVERDUE || !is_needed() {
                prices.push((hand.tariff.price(usage), place));
            }
        }
        prices.into_iter().min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, place)| place)
    }

    fn trip(&mut self, booking: &Booking, free: Free, outlook: &Outlook) -> Trip {
        let hand = &self.outings.setting.hands[free.hand];
        self.outings.attempt(hand, &booking.job, &free.standing, &free.driver, outlook.time);
        let sites = self.outings.errands.iter().map(|errand| errand.site);
        let trip = Trip::new(free.carrier, stops(sites, &self.outings.tour.rides, outlook.backlog));
        let waiting = Waiting { roads: outlook.fleet.roads.clone(), driver: free.driver, dispatch: outlook.time };
        let unit = (!hand.is_hired).then_some((hand.truck.unit.entry, hand.truck.unit.number));
        Trip { crew: Some(waiting.into_crew(0, unit)), ..trip }
    }
}

impl DispatchPolicy for RotaPlayer<'_> {
    /// A run always gives the outlook.
    fn dispatch(&mut self, _day: &Day, _now: NaiveDateTime) -> Plan {
        Plan::default()
    }

    /// Without disruptions, each job finds its own carrier.
    fn dispatch_with_outlook(&mut self, day: &Day, outlook: &Outlook) -> Plan {
        let (now, mut free, mut plan) = (outlook.time, self.free_carriers(day, outlook), Plan::default());
        for may_be_another in [false, true] {
            // A carrier that has not needed its time in hand goes on early.
            let early = if self.outings.setting.overrun > 0 && !may_be_another { DAY } else { 0 };
            let mut next = 0;
            while let Some(booking) = self.bookings.get(next).filter(|booking| booking.at <= now + early) {
                let are_ready = booking.job.rides.iter().all(|ride| (ride.rider as usize) < outlook.seen.len());
                match are_ready.then(|| self.carrier_for(next, &free, may_be_another, now)).flatten() {
                    Some(place) => {
                        let booking = self.bookings.remove(next);
                        plan.trips.push(self.trip(&booking, free.remove(place), outlook));
                    }
                    None => next += 1,
                }
            }
        }
        Plan { lots: Some(self.handouts.due(outlook)), ..plan }
    }
}
