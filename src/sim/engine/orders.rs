//! Gives the free carriers their orders: the trips of a dispatch, and the drives home.

use chrono::NaiveDateTime;

use super::error::SimulationError;
use super::state::{Event, PlannedCall, State, TripUnderWay};
use crate::model::{CarId, Day, Errand, Plan, Trip, check};
use crate::planner::Itinerary;
use crate::scenario::hours;
use crate::scenario::roster::Unit;
use crate::sim::dispatch::giving::Giving;
use crate::sim::dispatch::outlook::Outlook;
use crate::sim::dispatch::policy::DispatchPolicy;
use crate::sim::dispatch::urgency::valued_day;
use crate::sim::fleet::carriers::Departure;
use crate::sim::fleet::luck::Luck;
use crate::sim::fleet::on_call::OnCall;
use crate::sim::fleet::standing::Occasion;
use crate::sim::records::{CarRecord, DispatchRecord, Means, Ride, Spare, TripRecord};

impl State<'_> {
    pub(super) fn give_orders(&mut self, policy: &mut dyn DispatchPolicy) -> Result<(), SimulationError> {
        let (scenario, now) = (self.scenario, self.agenda.now());
        let occasion = Occasion::at(scenario, now);
        let sends_again = scenario.sends_again_until(now).is_some() && !self.yards.backlog().is_empty();
        // One instant has one dispatch, or a trip that takes no time would be followed by another without end.
        let is_new = std::mem::replace(&mut self.last_orders_at, now) < now;
        if is_new && now < scenario.measured().end && (occasion.is_fixed || sends_again) {
            self.dispatch(policy, occasion)?;
        }
        self.send_home(occasion);
        Ok(())
    }

    pub(super) fn dispatch(
        &mut self,
        policy: &mut dyn DispatchPolicy,
        occasion: Occasion,
    ) -> Result<(), SimulationError> {
        let outlook = Outlook::new(self.scenario, occasion.now, &self.fleet, &self.records.cars, self.yards.backlog());
        if !occasion.is_fixed && outlook.on_call.ready.is_empty() {
            return Ok(());
        }
        let day = valued_day(&outlook);
        let plan = policy.dispatch_with_outlook(&day, &outlook);
        vet(&day, &plan, outlook.now())?;
        let lots = plan.lots.clone().unwrap_or_else(|| Giving::by_urgency(&day, &outlook).lots(&day, &plan));
        let mut on_call = outlook.on_call;
        if occasion.is_fixed {
            self.records.dispatches.push(DispatchRecord { at: occasion.now, spare: spare_carriers(&day, &plan) });
        }
        for trip in &plan.trips {
            self.start(trip, &day, &mut on_call);
        }
        self.give_away(&lots);
        self.yards.strike_booked(&self.records.cars);
        Ok(())
    }

    pub(super) fn send_home(&mut self, occasion: Occasion) {
        let drive_home = |unit: Unit| {
            let standing = self.fleet.standing(unit).filter(|standing| occasion.concerns(standing))?;
            Some((unit, self.fleet.truck(unit).drive_home(standing, occasion, &self.records.cars)?))
        };
        let drives: Vec<(Unit, [Errand; 2])> =
            self.fleet.members().filter_map(|member| drive_home(member.unit)).collect();
        for (unit, errands) in drives {
            let calls = errands.map(|errand| PlannedCall { errand, unload: Vec::new(), load: Vec::new(), kg: 0.0 });
            let departure = self.fleet.send(unit, &errands, occasion);
            self.set_off(departure, calls.into(), None);
        }
    }

    /// Sends a carrier to be loaded.
    fn start(&mut self, trip: &Trip, day: &Day, on_call: &mut OnCall) {
        let (itinerary, occasion) = (Itinerary::of(day, trip), on_call.occasion);
        let errands = itinerary.errands(day, trip);
        let records_of = |cars: &[CarId]| cars.iter().map(|car| self.yards.backlog()[car.index()]).collect();
        let calls = trip.stops.iter().zip(&itinerary.visits).zip(&errands).map(|((stop, visit), &errand)| {
            PlannedCall { errand, unload: records_of(&stop.unload), load: records_of(&stop.load), kg: visit.kg }
        });
        let calls: Vec<PlannedCall> = calls.collect();
        let departure = match on_call.take_for(trip, &errands, &self.fleet) {
            Some(ready) => self.fleet.send(ready.unit, &errands, occasion),
            None => self.fleet.hire(trip.carrier.index(), &errands, occasion.now),
        };
        let by_its_driver = (trip.crew.is_some() && day.timing.is_some()).then(|| hours(departure.ends - occasion.now));
        self.set_off(departure, calls, by_its_driver.or(itinerary.hours()));
    }

    fn set_off(&mut self, departure: Departure, calls: Vec<PlannedCall>, planned_hours: Option<f64>) {
        let id = self.book(&departure, &calls, planned_hours);
        let (mut driver, luck) = (departure.driver, Luck::of_trip(self.scenario, id));
        let nights_before = driver.nights_out;
        driver.set_off(self.agenda.now());
        if self.scenario.keeps_duties {
            driver.keep_duties();
        }
        let loaded = self.fleet.roads.call(&mut driver, calls[0].errand, departure.begins).loaded;
        self.agenda.schedule(loaded, Event::HandlingDone(id));
        self.trips_under_way.insert(id, TripUnderWay { calls, at: 0, aboard: 0, driver, nights_before, luck });
    }

    /// Opens a trip's record and gives its cars their ride. The times are filled in as they come.
    fn book(&mut self, departure: &Departure, calls: &[PlannedCall], planned_hours: Option<f64>) -> usize {
        let (id, now) = (self.records.trips.len(), self.agenda.now());
        let (mut cars, mut direct_km) = ([0; 2], 0.0);
        for &car in calls.iter().flat_map(|call| &call.load) {
            let CarRecord { order, rides } = &mut self.records.cars[car];
            let (from, to) = (order.from, order.to);
            rides.push(Ride { by: Means::Trip(id), from, to, loaded_at: now, unloaded_at: now, has_ended: false });
            cars[order.demand as usize] += 1;
            direct_km += self.scenario.network.km(from, to);
        }
        self.records.trips.push(TripRecord {
            unit: departure.unit,
            dispatched_at: now,
            returned_at: now,
            due_home: departure.due_home,
            follows: departure.last_trip.filter(|_| cars == [0; 2]),
            stops: calls.iter().filter(|call| call.errand.is_stop).count(),
            paid: 0,
            nights_out: 0,
            legs: Vec::with_capacity(calls.len() - 1),
            cars,
            direct_km,
            breakdowns: 0,
            moves: calls.iter().map(|call| call.errand.moves).sum(),
            planned_hours,
        });
        id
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
