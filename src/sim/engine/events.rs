//! What happens at each event, apart from the giving of orders.

use super::error::SimulationError;
use super::state::{Event, State, TripUnderWay};
use crate::scenario::DAY;
use crate::scenario::roster::Unit;
use crate::sim::dispatch::policy::DispatchPolicy;
use crate::sim::fleet::standing::Standing;
use crate::sim::records::{DayRecord, DutyRecord, LegRecord};

impl State<'_> {
    pub fn handle(&mut self, event: Event, policy: &mut dyn DispatchPolicy) -> Result<(), SimulationError> {
        match event {
            Event::Dispatch => {
                self.expect_dispatch(self.agenda.now());
                self.give_orders(policy)?;
            }
            Event::CarriersFree => self.give_orders(policy)?,
            _ => self.follow(event),
        }
        Ok(())
    }

    /// Passes over the events at which orders would be given.
    pub(super) fn follow(&mut self, event: Event) {
        match event {
            Event::CarReady(car) => self.car_ready(car),
            Event::HandedOver(car) => self.receive(car),
            Event::Dispatch | Event::CarriersFree => {}
            Event::Arrival(trip) => self.arrive(trip),
            Event::HandlingDone(trip) => self.depart(trip),
            Event::TripEnds(trip) => self.end_trip(trip),
            Event::ComesFree(place) => {
                let (unit, standing) = self.expected[place].clone();
                self.come_free(unit, standing, None);
            }
            Event::DayEnds => self.end_day(),
        }
    }

    fn car_ready(&mut self, car: usize) {
        if self.yards.handovers.before(car).is_none() {
            self.receive(car);
        }
        self.expect_car(car + 1);
    }

    /// Unless it is known to have left.
    pub(super) fn receive(&mut self, car: usize) {
        if self.records.cars[car].rides.is_empty() {
            self.yards.receive(car, self.records.cars[car].order.from);
        }
    }

    fn depart(&mut self, trip: usize) {
        let Some(under_way) = self.trips_under_way.get_mut(&trip) else { return };
        let (now, call) = (self.agenda.now(), &under_way.calls[under_way.at]);
        for &car in &call.load {
            self.records.cars[car].ride_on(trip).loaded_at = now;
        }
        self.yards.release(call.load.len(), call.errand.site);
        under_way.aboard = under_way.aboard + call.load.len() - call.unload.len();
        let (from, to) = (call.errand.site, under_way.calls[under_way.at + 1].errand.site);
        let (arrived_at, breakdowns) = under_way.luck.drive(&self.fleet.roads, &mut under_way.driver, [from, to], now);
        let (record, km) = (&mut self.records.trips[trip], self.scenario.network.km(from, to));
        record.breakdowns += breakdowns;
        record.legs.push(LegRecord { from, to, departed_at: now, arrived_at, km, cars: under_way.aboard, kg: call.kg });
        self.agenda.schedule(arrived_at, Event::Arrival(trip));
    }

    fn arrive(&mut self, trip: usize) {
        let Some(under_way) = self.trips_under_way.get_mut(&trip) else { return };
        under_way.at += 1;
        let call = &under_way.calls[under_way.at];
        let done = self.fleet.roads.call(&mut under_way.driver, call.errand, self.agenda.now());
        for &car in &call.unload {
            let ride = self.records.cars[car].ride_on(trip);
            (ride.unloaded_at, ride.has_ended) = (done.unloaded, true);
        }
        let unloaded = call.unload.clone();
        let next =
            if under_way.at + 1 == under_way.calls.len() { Event::TripEnds(trip) } else { Event::HandlingDone(trip) };
        self.agenda.schedule(done.loaded, next);
        unloaded.into_iter().for_each(|car| self.expect_handovers(car, done.unloaded));
    }

    fn end_trip(&mut self, trip: usize) {
        let Some(TripUnderWay { mut driver, nights_before, calls, .. }) = self.trips_under_way.remove(&trip) else {
            return;
        };
        let (now, record, law) = (self.agenda.now(), &mut self.records.trips[trip], &self.fleet.roads.law);
        (record.returned_at, record.paid, record.nights_out) =
            (now, driver.paid_by(now, law), driver.nights_out - nights_before);
        let duties = driver.end_trip(now, law);
        if let Some(kept) = &mut self.records.duties {
            kept.extend(duties.into_iter().map(|duty| DutyRecord { trip, duty }));
        }
        let standing = Standing::after_a_trip(calls[calls.len() - 1].errand.site, driver, now, record.due_home);
        self.come_free(self.records.trips[trip].unit, standing, Some(trip));
    }

    fn come_free(&mut self, unit: Unit, standing: Standing, last_trip: Option<usize>) {
        let now = self.agenda.now();
        if !standing.is_home() || self.scenario.sends_again_until(now).is_some() {
            self.agenda.schedule(now, Event::CarriersFree);
        }
        self.fleet.receive(unit, standing, last_trip);
    }

    fn end_day(&mut self) {
        let scenario = self.scenario;
        let mut waiting = [0; 2];
        self.yards.backlog().iter().for_each(|&car| waiting[self.records.cars[car].order.demand as usize] += 1);
        let carriers_free = self.fleet.owned_at_home(self.agenda.now() - 1);
        self.records.days.push(DayRecord { waiting, carriers_free, overfull_yards: self.yards.overfull(scenario) });
        self.fleet.end_day(self.agenda.now());
        if self.records.days.len() < scenario.total_days() {
            self.agenda.schedule(self.agenda.now() + DAY, Event::DayEnds);
        }
    }
}
