//! What happens at each event.

use chrono::NaiveDateTime;

use super::error::SimulationError;
use super::state::{Event, PlannedCall, State, TripUnderWay};
use crate::model::{CarId, Day, Errand, Plan, Trip, check};
use crate::planner::Itinerary;
use crate::scenario::DAY;
use crate::scenario::roster::Unit;
use crate::sim::dispatch::outlook::Outlook;
use crate::sim::dispatch::policy::DispatchPolicy;
use crate::sim::dispatch::urgency::valued_day;
use crate::sim::fleet::luck::Luck;
use crate::sim::records::{CarRecord, DayRecord, DispatchRecord, DutyRecord, LegRecord, Ride, Spare, TripRecord};

impl State<'_> {
    pub fn handle(&mut self, event: Event, policy: &mut dyn DispatchPolicy) -> Result<(), SimulationError> {
        match event {
            Event::CarReady(car) => self.car_ready(car),
            Event::HandedOver(car) => self.receive(car),
            Event::Dispatch => self.dispatch(policy)?,
            Event::Arrival(trip) => self.arrive(trip),
            Event::HandlingDone(trip) => self.depart(trip),
            Event::CarrierHome(trip) => self.come_home(trip),
            Event::DayEnds => self.end_day(),
        }
        Ok(())
    }

    fn car_ready(&mut self, car: usize) {
        if self.yards.handovers.before(car).is_none() {
            self.receive(car);
        }
        self.expect_car(car + 1);
    }

    fn receive(&mut self, car: usize) {
        self.yards.receive(car, self.records.cars[car].order.from);
    }

    fn dispatch(&mut self, policy: &mut dyn DispatchPolicy) -> Result<(), SimulationError> {
        let now = self.agenda.now();
        self.expect_dispatch(now);
        let outlook = Outlook::new(self.scenario, now, &self.fleet, &self.records.cars, self.yards.backlog());
        let day = valued_day(&outlook);
        let plan = policy.dispatch_with_outlook(&day, &outlook);
        vet(&day, &plan, outlook.now())?;
        self.records.dispatches.push(DispatchRecord { at: now, spare: spare_carriers(&day, &plan) });
        for trip in &plan.trips {
            self.start(trip, &day);
        }
        self.yards.strike_booked(&self.records.cars);
        Ok(())
    }

    /// Sends a carrier to be loaded.
    fn start(&mut self, trip: &Trip, day: &Day) {
        let (itinerary, now) = (Itinerary::of(day, trip), self.agenda.now());
        let records_of = |cars: &[CarId]| cars.iter().map(|car| self.yards.backlog()[car.index()]).collect();
        let calls = trip.stops.iter().zip(&itinerary.visits).map(|(stop, visit)| PlannedCall {
            errand: Errand {
                site: stop.site,
                is_stop: stop.site != trip.stops[0].site,
                unload: stop.unload.len(),
                moves: visit.moves as usize,
                load: stop.load.len(),
            },
            unload: records_of(&stop.unload),
            load: records_of(&stop.load),
            kg: visit.kg,
        });
        let calls: Vec<PlannedCall> = calls.collect();
        let errands: Vec<Errand> = calls.iter().map(|call| call.errand).collect();
        let (unit, mut driver, begins) = self.fleet.send(trip.carrier.index(), &errands, now);
        let id = self.book(unit, &calls, itinerary.hours());
        driver.set_off(now);
        if self.scenario.keeps_duties {
            driver.keep_duties();
        }
        self.agenda.schedule(self.fleet.roads.call(&mut driver, errands[0], begins).loaded, Event::HandlingDone(id));
        let luck = Luck::of_trip(self.scenario, id);
        self.trips_under_way.insert(id, TripUnderWay { calls, at: 0, aboard: 0, driver, luck });
    }

    /// Opens a trip's record and gives its cars their ride. The times are filled in as they come.
    fn book(&mut self, unit: Unit, calls: &[PlannedCall], planned_hours: Option<f64>) -> usize {
        let (id, now) = (self.records.trips.len(), self.agenda.now());
        let (mut cars, mut direct_km) = ([0; 2], 0.0);
        for &car in calls.iter().flat_map(|call| &call.load) {
            let CarRecord { order, rides } = &mut self.records.cars[car];
            let (from, to) = (order.from, order.to);
            rides.push(Ride { trip: id, from, to, loaded_at: now, unloaded_at: now, has_ended: false });
            cars[order.demand as usize] += 1;
            direct_km += self.scenario.network.km(from, to);
        }
        let legs = Vec::with_capacity(calls.len() - 1);
        let record = TripRecord {
            unit,
            dispatched_at: now,
            returned_at: now,
            legs,
            cars,
            direct_km,
            breakdowns: 0,
            moves: calls.iter().map(|call| call.errand.moves).sum(),
            planned_hours,
        };
        self.records.trips.push(record);
        id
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
            for &next in self.yards.handovers.after(car) {
                self.agenda
                    .schedule(done.unloaded.max(self.records.cars[next].order.ready_at), Event::HandedOver(next));
            }
        }
        let next = if !call.errand.is_stop { Event::CarrierHome(trip) } else { Event::HandlingDone(trip) };
        self.agenda.schedule(done.loaded, next);
    }

    fn come_home(&mut self, trip: usize) {
        let Some(TripUnderWay { mut driver, .. }) = self.trips_under_way.remove(&trip) else { return };
        let (now, record) = (self.agenda.now(), &mut self.records.trips[trip]);
        record.returned_at = now;
        let duties = driver.come_home(now, &self.fleet.roads.law);
        if let Some(kept) = &mut self.records.duties {
            kept.extend(duties.into_iter().map(|duty| DutyRecord { trip, duty }));
        }
        self.fleet.receive(record.unit, driver);
    }

    fn end_day(&mut self) {
        let scenario = self.scenario;
        let mut waiting = [0; 2];
        self.yards.backlog().iter().for_each(|&car| waiting[self.records.cars[car].order.demand as usize] += 1);
        let carriers_free = self.fleet.owned_at_home(scenario.start.plus(self.records.days.len()));
        self.records.days.push(DayRecord { waiting, carriers_free, overfull_yards: self.yards.overfull(scenario) });
        self.fleet.end_day();
        if self.records.days.len() < scenario.total_days() {
            self.agenda.schedule(self.agenda.now() + DAY, Event::DayEnds);
        }
    }
}

/// No policy is trusted to keep the rules.
fn vet(day: &Day, plan: &Plan, at: NaiveDateTime) -> Result<(), SimulationError> {
    let figures = check(day, plan).map_err(|rule| SimulationError::InvalidPlan { at, rule })?;
    tracing::debug!("{at}: trips: {}, cars taken: {}, cars left: {}", figures.trips, figures.carried, figures.left);
    Ok(())
}

fn spare_carriers(day: &Day, plan: &Plan) -> Vec<Spare> {
    let mut sent = vec![0; day.carriers.len()];
    plan.trips.iter().for_each(|trip| sent[trip.carrier.index()] += 1);
    let mut kinds = Vec::new();
    for (carrier, _) in day.carriers.iter().zip(sent).filter(|(carrier, sent)| carrier.count > *sent) {
        let class = carrier.slots.iter().rposition(|&slots| slots > 0).unwrap_or(0);
        let spare = Spare { home: carrier.home, class, serves: carrier.serves };
        if !kinds.contains(&spare) {
            kinds.push(spare);
        }
    }
    kinds
}
