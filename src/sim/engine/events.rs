//! What happens at each event.

use std::collections::HashMap;
use std::ops::ControlFlow;

use chrono::NaiveDateTime;

use super::kernel::Agenda;
use crate::model::{BrokenRule, CarId, Day, Plan, Trip, check};
use crate::planner::Itinerary;
use crate::scenario::calendar::LATEST;
use crate::scenario::roster::Unit;
use crate::scenario::{DAY, Date, Scenario, Time, demand};
use crate::sim::DispatchPolicy;
use crate::sim::demand::handovers::Handovers;
use crate::sim::dispatch::outlook::Outlook;
use crate::sim::dispatch::urgency::valued_day;
use crate::sim::fleet::carriers::Fleet;
use crate::sim::fleet::driver::Driver;
use crate::sim::fleet::travel::{Errand, Luck, Roads};
use crate::sim::records::{
    CarRecord, DayRecord, DispatchRecord, DutyRecord, LegRecord, Records, Ride, Spare, TripRecord,
};

/// Why a run did not reach its end.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum SimulationError {
    /// The dispatch policy returned a plan that breaks a rule.
    #[error("the plan for the dispatch of {at} is invalid: {rule}")]
    #[non_exhaustive]
    InvalidPlan {
        /// The time of the dispatch.
        at: NaiveDateTime,
        /// What is wrong with the plan.
        rule: BrokenRule,
    },
    /// A trip takes centuries.
    #[error("a trip would not end within a thousand years; check the distances, the speed and the disruptions")]
    EndlessTrip,
    /// The user asked to stop.
    #[error("interrupted")]
    Interrupted,
}

/// Events of one instant happen in this order. Midnight belongs to the day that it starts.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Event {
    DayEnds,
    CarReady(usize),
    HandedOver(usize),
    Arrival(usize),
    HandlingDone(usize),
    CarrierHome(usize),
    Dispatch,
}

/// A call of a trip under way, with its cars as indices into the records.
struct PlannedCall {
    errand: Errand,
    unload: Vec<usize>,
    load: Vec<usize>,
    /// On board as the carrier leaves.
    kg: f64,
}

struct TripUnderWay {
    calls: Vec<PlannedCall>,
    /// The call that the carrier is at, or has last left.
    at: usize,
    aboard: usize,
    driver: Driver,
    luck: Luck,
}

struct Engine<'s> {
    scenario: &'s Scenario,
    agenda: Agenda<Event>,
    roads: Roads<'s>,
    fleet: Fleet<'s>,
    /// The cars that are ready and on no trip.
    backlog: Vec<usize>,
    handovers: Handovers,
    trips_under_way: HashMap<usize, TripUnderWay>,
    records: Records,
}

/// Runs a scenario. `after_day` hears how many days are done, and may stop the run.
pub fn run(
    scenario: &Scenario,
    policy: &mut dyn DispatchPolicy,
    after_day: &mut dyn FnMut(usize) -> ControlFlow<()>,
) -> Result<Records, SimulationError> {
    let mut engine = Engine::new(scenario);
    while let Some(event) = engine.agenda.advance() {
        match event {
            _ if engine.agenda.now() > LATEST => return Err(SimulationError::EndlessTrip),
            Event::CarReady(car) => engine.car_ready(car),
            Event::HandedOver(car) => engine.hand_over(car),
            Event::Dispatch => engine.dispatch(policy)?,
            Event::Arrival(trip) => engine.arrive(trip),
            Event::HandlingDone(trip) => engine.depart(trip),
            Event::CarrierHome(trip) => engine.come_home(trip),
            Event::DayEnds => {
                engine.end_day();
                if after_day(engine.records.days.len()).is_break() {
                    return Err(SimulationError::Interrupted);
                }
            }
        }
    }
    Ok(engine.records)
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

impl<'s> Engine<'s> {
    fn new(scenario: &'s Scenario) -> Self {
        let cars: Vec<_> = demand::orders(scenario).into_iter().map(CarRecord::waiting).collect();
        let mut engine = Self {
            scenario,
            agenda: Agenda::new(),
            roads: Roads::new(scenario),
            fleet: Fleet::new(scenario),
            backlog: Vec::new(),
            handovers: Handovers::among(&cars),
            trips_under_way: HashMap::new(),
            records: Records { cars, duties: scenario.keeps_duties.then(Vec::new), ..Records::default() },
        };
        engine.expect_car(0);
        engine.expect_dispatch(-1);
        engine.agenda.schedule(DAY, Event::DayEnds);
        engine
    }

    fn today(&self) -> Date {
        self.scenario.start.plus(self.records.days.len())
    }

    fn expect_car(&mut self, car: usize) {
        if let Some(record) = self.records.cars.get(car) {
            self.agenda.schedule(record.order.ready_at, Event::CarReady(car));
        }
    }

    fn car_ready(&mut self, car: usize) {
        if self.handovers.before(car).is_none() {
            self.backlog.push(car);
        }
        self.expect_car(car + 1);
    }

    /// A car that another order has brought to its origin joins the backlog, which stays in order.
    fn hand_over(&mut self, car: usize) {
        self.backlog.insert(self.backlog.partition_point(|&other| other < car), car);
    }

    /// Schedules the first dispatch after a time, if the horizon has one.
    fn expect_dispatch(&mut self, after: Time) {
        let next = self.scenario.dispatch_after(after);
        if next < self.scenario.measured().end {
            self.agenda.schedule(next, Event::Dispatch);
        }
    }

    fn dispatch(&mut self, policy: &mut dyn DispatchPolicy) -> Result<(), SimulationError> {
        let now = self.agenda.now();
        self.expect_dispatch(now);
        let outlook = Outlook::new(self.scenario, now, &self.fleet, &self.records.cars, &self.backlog);
        let day = valued_day(&outlook);
        let plan = policy.dispatch_with_outlook(&day, &outlook);
        vet(&day, &plan, outlook.now())?;
        self.records.dispatches.push(DispatchRecord { at: now, spare: spare_carriers(&day, &plan) });
        for trip in &plan.trips {
            self.start(trip, &day);
        }
        self.backlog.retain(|&car| self.records.cars[car].rides.is_empty());
        Ok(())
    }

    /// Sends a carrier to be loaded.
    fn start(&mut self, trip: &Trip, day: &Day) {
        let (itinerary, now) = (Itinerary::of(day, trip), self.agenda.now());
        let records_of = |cars: &[CarId]| cars.iter().map(|car| self.backlog[car.index()]).collect();
        let calls = trip.stops.iter().zip(&itinerary.visits).map(|(stop, visit)| PlannedCall {
            errand: Errand {
                site: stop.site,
                is_home: stop.site == trip.stops[0].site,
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
        let (unit, driver, begins) = self.fleet.send(trip.carrier.index(), &errands, now);
        let id = self.book(unit, &calls, itinerary.hours());
        let mut driver = driver.setting_off(now);
        self.agenda.schedule(self.roads.call(&mut driver, errands[0], begins).loaded, Event::HandlingDone(id));
        let luck = Luck::of_trip(self.scenario.seed, id);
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
        under_way.aboard = under_way.aboard + call.load.len() - call.unload.len();
        let (from, to) = (call.errand.site, under_way.calls[under_way.at + 1].errand.site);
        let (arrived_at, breakdowns) = self.roads.drive(&mut under_way.driver, &mut under_way.luck, [from, to], now);
        let (record, km) = (&mut self.records.trips[trip], self.scenario.network.km(from, to));
        record.breakdowns += breakdowns;
        record.legs.push(LegRecord { from, to, departed_at: now, arrived_at, km, cars: under_way.aboard, kg: call.kg });
        self.agenda.schedule(arrived_at, Event::Arrival(trip));
    }

    fn arrive(&mut self, trip: usize) {
        let Some(under_way) = self.trips_under_way.get_mut(&trip) else { return };
        under_way.at += 1;
        let call = &under_way.calls[under_way.at];
        let done = self.roads.call(&mut under_way.driver, call.errand, self.agenda.now());
        for &car in &call.unload {
            let ride = self.records.cars[car].ride_on(trip);
            (ride.unloaded_at, ride.has_ended) = (done.unloaded, true);
            for &next in self.handovers.after(car) {
                self.agenda
                    .schedule(done.unloaded.max(self.records.cars[next].order.ready_at), Event::HandedOver(next));
            }
        }
        let next = if call.errand.is_home { Event::CarrierHome(trip) } else { Event::HandlingDone(trip) };
        self.agenda.schedule(done.loaded, next);
    }

    fn come_home(&mut self, trip: usize) {
        let Some(TripUnderWay { mut driver, .. }) = self.trips_under_way.remove(&trip) else { return };
        let (now, record) = (self.agenda.now(), &mut self.records.trips[trip]);
        record.returned_at = now;
        let duties = driver.come_home(now, &self.roads.law);
        if let Some(kept) = &mut self.records.duties {
            kept.extend(duties.into_iter().map(|duty| DutyRecord { trip, duty }));
        }
        self.fleet.receive(record.unit, driver);
    }

    /// The cars that have a trip, but whose carrier has not left with them. Each call that it has left began a leg.
    fn yet_to_be_fetched(&self) -> impl Iterator<Item = &usize> {
        let calls_ahead = self
            .trips_under_way
            .iter()
            .flat_map(|(&trip, under_way)| &under_way.calls[self.records.trips[trip].legs.len()..]);
        calls_ahead.flat_map(|call| &call.load)
    }

    fn end_day(&mut self) {
        let scenario = self.scenario;
        let origin = |&car: &usize| self.records.cars[car].order.from;
        let mut day = DayRecord { carriers_free: self.fleet.owned_at_home(self.today()), ..DayRecord::default() };
        self.backlog.iter().for_each(|car| day.waiting[self.records.cars[*car].order.demand as usize] += 1);
        let mut in_yard = vec![0; scenario.site_facts.len()];
        self.backlog.iter().chain(self.yet_to_be_fetched()).for_each(|car| in_yard[origin(car).index()] += 1);
        for (site, cars) in scenario.network.site_ids().zip(in_yard) {
            let capacity = scenario.site_facts[site.index()].yard_capacity.filter(|&capacity| cars > capacity);
            day.overfull_yards.extend(capacity.map(|capacity| (site, cars - capacity)));
        }
        self.records.days.push(day);
        self.fleet.end_day();
        if self.records.days.len() < scenario.total_days() {
            self.agenda.schedule(self.agenda.now() + DAY, Event::DayEnds);
        }
    }
}
