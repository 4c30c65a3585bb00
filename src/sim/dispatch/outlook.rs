//! What may be known at a dispatch, beyond its day.

use chrono::NaiveDateTime;

use crate::model::{Car, CarId, Carrier, CarrierId, Day};
use crate::scenario::{DAY, Order, Scenario, Time, planners_clock};
use crate::sim::CarRecord;
use crate::sim::demand::forecast::likely_orders;
use crate::sim::fleet::carriers::Fleet;
use crate::sim::fleet::on_call::OnCall;
use crate::sim::fleet::standing::Occasion;

/// How things stand at a dispatch: the promises, the calendar, the carriers that are away, and
/// the cars that are likely to come. It holds nothing of the cars that really will.
pub struct Outlook<'s> {
    pub(in crate::sim) scenario: &'s Scenario,
    pub(in crate::sim) time: Time,
    pub(in crate::sim) fleet: &'s Fleet<'s>,
    pub(in crate::sim) on_call: OnCall,
    /// The cars that have become ready so far.
    pub(in crate::sim) seen: &'s [CarRecord],
    /// The places in `seen` of those that wait. They are the day's cars, in its order.
    pub(in crate::sim) backlog: &'s [usize],
}

/// A car that may appear, in one imagined future.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct LikelyCar {
    /// Its lane, class and weight. It has no value.
    pub car: Car,
    /// When it appears.
    pub ready_at: NaiveDateTime,
    /// When it should be delivered.
    pub promised_at: NaiveDateTime,
}

impl<'s> Outlook<'s> {
    pub(in crate::sim) fn new(
        scenario: &'s Scenario,
        time: Time,
        fleet: &'s Fleet,
        cars: &'s [CarRecord],
        backlog: &'s [usize],
    ) -> Self {
        let seen = &cars[..cars.partition_point(|car| car.order.ready_at <= time)];
        Self { scenario, time, fleet, on_call: OnCall::at(fleet, Occasion::at(scenario, time)), seen, backlog }
    }

    /// The time of this dispatch.
    pub fn now(&self) -> NaiveDateTime {
        self.scenario.start.at(self.time)
    }

    /// When a car of the day became ready.
    pub fn ready_at(&self, car: CarId) -> NaiveDateTime {
        self.scenario.start.at(self.order(self.backlog[car.index()]).ready_at)
    }

    /// When a car of the day should be delivered.
    pub fn promised_at(&self, car: CarId) -> NaiveDateTime {
        self.scenario.start.at(self.order(self.backlog[car.index()]).promised_at)
    }

    /// The fixed dispatches after this one, without end: the last days are to be planned as if the work went on.
    pub fn later_dispatches(&self) -> impl Iterator<Item = NaiveDateTime> {
        self.dispatch_times().skip(1).map(|time| self.scenario.start.at(time))
    }

    /// When the carriers of this type that are on a trip will end it if nothing goes wrong, the soonest first.
    /// For one that is overdue, that time has passed. Hired carriers do not come back, and one that stands away from home
    /// is a type of its own.
    pub fn returns(&self, carrier: CarrierId) -> Vec<NaiveDateTime> {
        let returns = self.fleet.rows.get(carrier.index()).map(|row| self.fleet.returns(row));
        returns.into_iter().flatten().map(|time| self.scenario.start.at(time)).collect()
    }

    /// Cars that might appear from now until the end of so many more days, in order. Each `sample` is another future.
    ///
    /// They follow the scenario's volumes and calendar, and the listed orders that have been seen.
    pub fn likely_cars(&self, days: usize, sample: u64) -> Vec<LikelyCar> {
        let (today, at) = ((self.time / DAY) as usize, |time: Time| self.scenario.start.at(time));
        let orders = (today..=today + days).flat_map(|day| likely_orders(self.scenario, self.time, day, sample));
        let likely = |order: Order| LikelyCar {
            car: self.scenario.car_of(&order),
            ready_at: at(order.ready_at),
            promised_at: at(order.promised_at),
        };
        orders.map(likely).collect()
    }

    pub(in crate::sim) fn is_first(&self) -> bool {
        self.time == self.scenario.dispatch_after(-1)
    }

    /// Whether a day has the cars that wait and the fleet's carriers, each in its place.
    pub(in crate::sim) fn belongs_to(&self, day: &Day) -> bool {
        let waiting = self.backlog.iter().map(|&record| &self.order(record).id);
        day.cars.iter().map(|car| &car.id).eq(waiting) && day.carriers.len() == self.on_call.carriers.len()
    }

    /// This dispatch and all that follow.
    pub(in crate::sim) fn dispatch_times(&self) -> impl Iterator<Item = Time> {
        self.scenario.dispatches_from(self.time)
    }

    pub(in crate::sim) fn order(&self, record: usize) -> &'s Order {
        &self.seen[record].order
    }

    /// When a car was delivered, if that is past.
    pub(in crate::sim) fn delivery(&self, record: usize) -> Option<Time> {
        let journey = self.seen[record].journey()?;
        (journey.is_delivered && journey.delivered_at <= self.time).then_some(journey.delivered_at)
    }

    /// One carrier of each type that is in service at a time, at home or not.
    pub(in crate::sim) fn types_in_service(&self, time: Time) -> Vec<Carrier> {
        self.fleet.types_in_service(self.scenario.date_of(time))
    }

    /// The free carriers and the rules, with no cars yet.
    pub(in crate::sim) fn empty_day(&self) -> Day {
        Day {
            timing: planners_clock::timing(self.scenario, Some(self.time)),
            ..self.scenario.day_with(self.on_call.carriers.clone())
        }
    }
}
