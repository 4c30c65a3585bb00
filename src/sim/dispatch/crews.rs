//! Plans a dispatch so that each trip holds as its own driver will drive it.
//!
//! A day's timing is several times quicker than a driver's clock, and keeps carriers that are alike one type. So unless
//! a limit or a price of the scenario [needs the drivers](needs_drivers), it makes a draft, and only the trips that do
//! not hold are planned again.

use super::outlook::Outlook;
use crate::model::{Car, CarId, Carrier, CarrierId, Crew, Day, Errand, HOURS_TOLERANCE, Plan, Promise, Trip};
use crate::planner::Itinerary;
use crate::scenario::driving::crew::Waiting;
use crate::scenario::driving::driver::Driver;
use crate::scenario::planners_clock::needs_drivers;
use crate::sim::fleet::on_call::{OnCall, Ready};

/// The draft has searched among the same cars, and only a trip or two are missing.
const MENDING_EFFORT: f64 = 0.1;

/// Plans a day with a share of the usual effort.
pub type Planning<'p> = &'p dyn Fn(&Day, f64) -> Plan;
/// A carrier with its driver, and its place in the task's day.
pub type Offered = (usize, Carrier);

/// A day of the outlook's carriers.
pub struct Task<'t> {
    pub day: &'t Day,
    pub outlook: &'t Outlook<'t>,
    /// For each car, as they stand on a driver's clock. It is empty if the cars have none.
    pub promises: &'t [TruePromise],
}

/// The day's own promises keep time in hand for what its timing leaves out.
#[derive(Clone, Copy)]
pub struct TruePromise {
    pub to_plan_by: Option<Promise>,
    /// In hours after the dispatch.
    pub promised: f64,
}

impl Task<'_> {
    pub fn plan(&self, plan: Planning) -> Plan {
        if self.day.timing.is_none() {
            return plan(self.day, 1.0);
        }
        let mut on_call = self.outlook.on_call.clone();
        if needs_drivers(self.outlook.scenario) {
            return self.with_drivers(Vec::new(), &on_call.ready, &|day| plan(day, 1.0));
        }
        let (draft, mut kept, mut released) = (plan(self.day, 1.0), Vec::new(), Vec::new());
        let drafted = draft.trips.len();
        for trip in draft.trips {
            match self.manned(trip, &mut on_call) {
                Ok(trip) => kept.push(trip),
                Err(ready) => released.extend(ready.map(|ready| *ready)),
            }
        }
        if kept.len() == drafted {
            return Plan::new(kept);
        }
        released.append(&mut on_call.ready);
        self.with_drivers(kept, &released, &|day| plan(day, MENDING_EFFORT))
    }

    fn crew(&self, driver: Driver, likeness: usize, ready: Option<&Ready>) -> Crew {
        let waiting = Waiting { roads: self.outlook.fleet.roads.clone(), driver, dispatch: self.outlook.time };
        waiting.into_crew(likeness, ready.map(|ready| (ready.unit.entry, ready.unit.number)))
    }

    fn hired_driver(&self, carrier: &Carrier) -> Driver {
        Driver::rested(&self.outlook.fleet.roads.law, carrier.home)
    }

    fn take_crew(&self, trip: &Trip, errands: &[Errand], on_call: &mut OnCall) -> (Option<Ready>, Crew) {
        let ready = on_call.take_for(trip, errands, self.outlook.fleet);
        let hired = || self.hired_driver(self.day.carrier(trip.carrier));
        let crew = self.crew(ready.as_ref().map_or_else(hired, |ready| ready.driver.clone()), 0, ready.as_ref());
        (ready, crew)
    }

    /// A plan's trips, each with the crew that the engine would give it.
    pub(super) fn with_crews(&self, plan: &Plan) -> Vec<Trip> {
        let mut on_call = self.outlook.on_call.clone();
        let manned = |trip: &Trip| {
            let (ready, crew) =
                self.take_crew(trip, &Itinerary::of(self.day, trip).errands(self.day, trip), &mut on_call);
            let carrier = ready.map_or(trip.carrier, |ready| CarrierId::new(ready.carrier));
            Trip { carrier, crew: Some(crew), ..trip.clone() }
        };
        plan.trips.iter().map(manned).collect()
    }

    /// Of a trip that has its crew.
    pub(super) fn carrier_of(&self, trip: &Trip) -> Offered {
        (trip.carrier.index(), Carrier { count: 1, crew: trip.crew.clone(), ..self.day.carrier(trip.carrier).clone() })
    }

    /// The trip with its driver. If it would then pass a limit or break a promise that the draft keeps, the error has
    /// its carrier, unless that was to be hired.
    fn manned(&self, trip: Trip, on_call: &mut OnCall) -> Result<Trip, Option<Box<Ready>>> {
        let (day, itinerary) = (self.day, Itinerary::of(self.day, &trip));
        let errands = itinerary.errands(day, &trip);
        let (ready, crew) = self.take_crew(&trip, &errands, on_call);
        let mut unloaded = vec![0.0; errands.len()];
        let ends = crew.clock.time(&errands, &mut unloaded, false).ends;

        let is_let_down = |car: CarId, call: usize| {
            let looks_kept =
                day.car(car).promise.is_some_and(|promise| itinerary.visits[call].unloaded_at <= promise.due);
            let is_broken = |promise: &TruePromise| promise.promised >= 0.0 && unloaded[call] > promise.promised;
            looks_kept && self.promises.get(car.index()).is_some_and(is_broken)
        };
        let lets_a_car_down =
            trip.stops.iter().enumerate().any(|(call, stop)| stop.unload.iter().any(|&car| is_let_down(car, call)));
        if lets_a_car_down || day.rules.max_trip_hours.is_some_and(|most| ends > most + HOURS_TOLERANCE) {
            return Err(ready.map(Box::new));
        }
        let carrier = ready.map_or(trip.carrier, |ready| CarrierId::new(ready.carrier));
        Ok(Trip { carrier, crew: Some(crew), ..trip })
    }

    /// Adds trips for the cars that the `kept` ones leave, on these carriers and on those that can still be hired.
    fn with_drivers(&self, kept: Vec<Trip>, ready: &[Ready], plan: &dyn Fn(&Day) -> Plan) -> Plan {
        let mut whole = Plan::new(kept);
        let (carriers, is_carried) = (self.one_by_one(ready, &whole), whole.carried(self.day));
        let left: Vec<CarId> = self.day.cars().map(|(id, _)| id).filter(|id| !is_carried[id.index()]).collect();
        whole.trips.extend(self.trips_for(&left, &[], &carriers, plan));
        whole
    }

    /// A day of just these cars, of which some `must` ride, and of carriers that have their drivers.
    pub(super) fn day_of(&self, cars: &[CarId], must: &[CarId], carriers: &[Offered]) -> Day {
        let car = |id: &CarId| Car {
            promise: self.promises.get(id.index()).and_then(|one| one.to_plan_by),
            required: self.day.car(*id).required || must.contains(id),
            ..self.day.car(*id).clone()
        };
        self.day.with(carriers.iter().map(|carrier| carrier.1.clone()).collect(), cars.iter().map(car).collect())
    }

    /// The plan of such a day, as trips of the task's own.
    pub(super) fn trips_for(
        &self,
        cars: &[CarId],
        must: &[CarId],
        carriers: &[Offered],
        plan: &dyn Fn(&Day) -> Plan,
    ) -> Vec<Trip> {
        let own = |mut trip: Trip| {
            trip.renumber(|car| cars[car.index()]);
            let (place, carrier) = &carriers[trip.carrier.index()];
            Trip { carrier: CarrierId::new(*place), crew: carrier.crew.clone(), ..trip }
        };
        plan(&self.day_of(cars, must, carriers)).trips.into_iter().map(own).collect()
    }

    /// These carriers, and then those that can be hired beside the `kept` trips.
    pub(super) fn one_by_one(&self, ready: &[Ready], kept: &Plan) -> Vec<Offered> {
        let mut distinct: Vec<Driver> = Vec::new();
        let mut crew_of = |driver: Driver, ready: Option<&Ready>| {
            let likeness = distinct.iter().position(|other| other.is_like(&driver)).unwrap_or_else(|| {
                distinct.push(driver.clone());
                distinct.len() - 1
            });
            Some(self.crew(driver, likeness, ready))
        };
        let mut carriers = Vec::new();
        for one in ready {
            // Without ids, those of a type are sent in this order.
            let (crew, carrier) = (crew_of(one.driver.clone(), Some(one)), self.day.carriers[one.carrier].clone());
            carriers.push((one.carrier, Carrier { id: String::new(), count: 1, crew, ..carrier }));
        }
        for (place, _) in self.outlook.fleet.rows.iter().enumerate().filter(|(_, row)| row.owned_type.is_none()) {
            let (carrier, sent) =
                (&self.day.carriers[place], kept.trips.iter().filter(|trip| trip.carrier.index() == place));
            let crew = crew_of(self.hired_driver(carrier), None);
            carriers.push((place, Carrier { count: carrier.count - sent.count(), crew, ..carrier.clone() }));
        }
        carriers
    }
}
