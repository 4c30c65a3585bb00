//! Changes a plan to keep a dispatcher's choices, one after another, and leaves as much of it as it can.
//!
//! Each step has the planner plan a small day of one carrier, or of the idle ones. So no rule is known here.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::sync::Arc;

use super::crews::{Offered, Planning, Task};
use crate::model::{CarId, CarrierId, Plan, Reason, Trip, check};
use crate::planner::{explain, obstacle};
use crate::scenario::present::{Choice, Wish};
use crate::scenario::roster::Unit;

/// Why a choice cannot be kept.
pub enum Refusal {
    /// The car is not among those of this dispatch.
    NotAtHand(Arc<str>),
    Away,
    NotOnCall,
    NoLoad,
    /// No truck that may take them can, or not the one that is named.
    CannotCarry(Option<Reason>),
    /// It goes against an earlier choice about this car.
    AgainstCar(Arc<str>),
    AgainstTruck(Unit),
}

/// What one choice has done to the plan.
#[derive(Clone, Copy)]
pub struct Effect {
    /// To the cost of the trips.
    pub trip_cost: f64,
    /// To that, with what the waiting cars and the carriers' time are expected to cost.
    pub full_cost: f64,
    /// The cars that it does not name, and that now have another truck or none.
    pub other_cars: usize,
}

#[derive(Clone)]
pub struct Draft<'d> {
    task: &'d Task<'d>,
    plan: Planning<'d>,
    /// Each with its crew.
    trips: Vec<Trip>,
    held: BTreeSet<CarId>,
    /// Those that must leave, with their truck if that is chosen too.
    promised: BTreeMap<CarId, Option<Unit>>,
    /// The trucks whose load, or lack of one, is not to change.
    closed: Vec<Unit>,
}

/// None for a hired one.
fn truck_of(trip: &Trip) -> Option<Unit> {
    trip.crew.as_ref()?.unit.map(|(entry, number)| Unit { entry, number })
}

impl<'d> Draft<'d> {
    pub fn of(first: &Plan, task: &'d Task<'d>, plan: Planning<'d>) -> Self {
        let trips = task.with_crews(first);
        Self { task, plan, trips, held: BTreeSet::new(), promised: BTreeMap::new(), closed: Vec::new() }
    }

    pub fn as_plan(&self) -> Plan {
        Plan::new(self.trips.clone())
    }

    pub fn keep(&mut self, choice: &Choice) -> Result<Effect, Refusal> {
        let (before, cars) = (self.clone(), self.cars_of(choice)?);
        match choice.wish {
            Wish::Hold => self.hold(&cars)?,
            Wish::Insist => cars.iter().try_for_each(|&car| self.insist(car))?,
            Wish::Put(truck) => self.put(&cars, truck, false)?,
            Wish::Fix(truck) if cars.is_empty() => self.fix(truck)?,
            Wish::Fix(truck) => self.put(&cars, truck, true)?,
            Wish::Out(truck) => self.take_out(truck)?,
        }
        let (old, new) = (before.trucks_by_car(), self.trucks_by_car());
        let is_let_down =
            |car: &CarId, truck: Option<Unit>| new.get(car).is_none_or(|on| truck.is_some() && *on != truck);
        if let Some((&car, _)) = self.promised.iter().find(|(car, truck)| is_let_down(car, **truck)) {
            return Err(self.against(car));
        }
        let others = self.task.day.cars().filter(|(car, _)| !cars.contains(car) && old.get(car) != new.get(car));
        let ([old_cost, old_worth], [cost, worth]) = (before.cost_and_worth(), self.cost_and_worth());
        Ok(Effect { trip_cost: cost - old_cost, full_cost: old_worth - worth, other_cars: others.count() })
    }

    /// The ids of the cars that wait although a trip or an idle carrier could take them.
    pub fn cars_with_room(&self) -> Vec<Arc<str>> {
        let open: Vec<&Trip> = self.trips.iter().filter(|trip| self.is_open(trip)).collect();
        let carriers: Vec<Offered> = open.iter().map(|trip| self.task.carrier_of(trip)).chain(self.idle()).collect();
        if carriers.iter().all(|carrier| carrier.1.count == 0) {
            return Vec::new();
        }
        let day = self.task.day_of(&Vec::from_iter(self.task.day.cars().map(|car| car.0)), &[], &carriers);
        let trips =
            open.iter().enumerate().map(|(place, &trip)| Trip { carrier: CarrierId::new(place), ..trip.clone() });
        let left = explain(&day, &Plan::new(trips.collect())).into_iter();
        let with_room = left.filter(|(_, reason)| matches!(reason, Reason::NotWorthIt | Reason::Overlooked));
        with_room.map(|(car, _)| day.car(car).id.clone()).collect()
    }

    /// To hold a car that this dispatch does not look at asks nothing of it.
    fn cars_of(&self, choice: &Choice) -> Result<Vec<CarId>, Refusal> {
        let mut cars = Vec::new();
        for id in &choice.cars {
            match self.task.day.cars().find(|(_, car)| car.id == *id) {
                Some((car, _)) if !cars.contains(&car) => cars.push(car),
                None if choice.wish != Wish::Hold => return Err(Refusal::NotAtHand(id.clone())),
                _ => {}
            }
        }
        Ok(cars)
    }

    fn hold(&mut self, cars: &[CarId]) -> Result<(), Refusal> {
        self.held.extend(cars);
        let loose = self.take_off(cars, None)?;
        self.find_places(loose);
        Ok(())
    }

    /// On an idle carrier or a trip with room, whichever loses least. Only if there is neither does another car make way.
    fn insist(&mut self, car: CarId) -> Result<(), Refusal> {
        if self.held.contains(&car) {
            return Err(self.against(car));
        }
        self.promised.entry(car).or_default();
        if self.trucks_by_car().contains_key(&car) {
            return Ok(());
        }
        let open = || self.trips.iter().filter(|trip| self.is_open(trip));
        let own_trip = self.planned(&[car], &self.waiting(), &self.idle()).map(|trip| self.with(None, trip));
        let with_room = open().filter_map(|trip| self.adding(&[car], trip, false)).chain(own_trip);
        let best = |drafts: Vec<Self>| {
            drafts.into_iter().max_by(|a, b| a.cost_and_worth()[1].total_cmp(&b.cost_and_worth()[1]))
        };
        let found = best(with_room.collect())
            .or_else(|| best(open().filter_map(|trip| self.adding(&[car], trip, true)).collect()));
        let carriers: Vec<Offered> = open().map(|trip| self.task.carrier_of(trip)).chain(self.idle()).collect();
        *self = found.ok_or_else(|| self.cannot_carry(&[car], &carriers))?;
        Ok(())
    }

    fn put(&mut self, cars: &[CarId], truck: Unit, are_all: bool) -> Result<(), Refusal> {
        let carrier = [self.offered(truck)?];
        let is_elsewhere = |car: &CarId| self.promised.get(car).is_some_and(|on| on.is_some_and(|on| on != truck));
        if let Some(&car) = cars.iter().find(|car| self.held.contains(car) || is_elsewhere(car)) {
            return Err(self.against(car));
        }
        let mut loose = self.take_off(cars, Some(truck))?;
        self.promised.extend(cars.iter().map(|&car| (car, Some(truck))));
        let trip = self.trip_of(truck).cloned();
        let own: Vec<CarId> = trip.iter().flat_map(Trip::cars).collect();
        let is_done = cars.iter().all(|car| own.contains(car)) && !(are_all && own.len() > cars.len());
        if !is_done {
            if self.closed.contains(&truck) {
                return Err(Refusal::AgainstTruck(truck));
            }
            let found = match &trip {
                _ if are_all => self.planned(cars, &[], &carrier).map(|new| self.with(trip.as_ref(), new)),
                Some(trip) => self.adding(cars, trip, false).or_else(|| self.adding(cars, trip, true)),
                None => self.planned(cars, &self.waiting(), &carrier).map(|new| self.with(None, new)),
            };
            *self = found.ok_or_else(|| self.cannot_carry(cars, &carrier))?;
            loose.extend(own);
        }
        self.closed.extend(are_all.then_some(truck));
        self.find_places(loose);
        Ok(())
    }

    fn fix(&mut self, truck: Unit) -> Result<(), Refusal> {
        self.offered(truck)?;
        let cars: Vec<CarId> = self.trip_of(truck).ok_or(Refusal::NoLoad)?.cars().collect();
        self.put(&cars, truck, true)
    }

    fn take_out(&mut self, truck: Unit) -> Result<(), Refusal> {
        let loose = self
            .trips
            .extract_if(.., |trip| truck_of(trip) == Some(truck))
            .flat_map(|trip| Vec::from_iter(trip.cars()));
        let loose = loose.collect();
        self.closed.push(truck);
        self.find_places(loose);
        Ok(())
    }

    /// Takes cars off all trips but that of the truck that is `spared`. Returns any others that have lost their place.
    fn take_off(&mut self, cars: &[CarId], spared: Option<Unit>) -> Result<Vec<CarId>, Refusal> {
        let mut loose = Vec::new();
        for trip in std::mem::take(&mut self.trips) {
            let rest: Vec<CarId> = trip.cars().filter(|car| !cars.contains(car)).collect();
            if rest.len() == trip.cars().count() || (spared.is_some() && truck_of(&trip) == spared) {
                self.trips.push(trip);
            } else if let Some(truck) = truck_of(&trip).filter(|_| !self.is_open(&trip)) {
                return Err(Refusal::AgainstTruck(truck));
            } else if let Some(shorter) = self.planned(&rest, &[], &[self.task.carrier_of(&trip)]) {
                self.trips.push(shorter);
            } else {
                loose.extend(rest);
            }
        }
        Ok(loose)
    }

    /// Gives cars that have lost their trip to idle carriers, and then to trips with room, as far as that pays.
    fn find_places(&mut self, mut loose: Vec<CarId>) {
        let still_loose = |draft: &Self, loose: &mut Vec<CarId>| {
            let carried = draft.trucks_by_car();
            loose.retain(|car| !carried.contains_key(car));
            Vec::from_iter(loose.iter().copied().filter(|car| draft.promised.contains_key(car)))
        };
        let must = still_loose(self, &mut loose);
        if !loose.is_empty() {
            self.trips.extend(self.task.trips_for(&loose, &must, &self.idle(), &|day| (self.plan)(day, 1.0)));
        }
        for trip in self.trips.clone() {
            let must = still_loose(self, &mut loose);
            if loose.is_empty() || !self.is_open(&trip) {
                continue;
            }
            let (own, carrier) = (Vec::from_iter(trip.cars()), [self.task.carrier_of(&trip)]);
            let fuller = self.planned(&[&own[..], &must].concat(), &loose, &carrier);
            let fuller = fuller.or_else(|| self.planned(&own, &loose, &carrier));
            if let Some(fuller) = fuller.filter(|fuller| fuller.cars().count() > own.len()) {
                *self = self.with(Some(&trip), fuller);
            }
        }
    }

    /// With some more cars on a trip. If its own `may_yield`, those that do find other places.
    fn adding(&self, cars: &[CarId], trip: &Trip, may_yield: bool) -> Option<Self> {
        let own: Vec<CarId> = trip.cars().filter(|car| !cars.contains(car)).collect();
        let staying = own.iter().filter(|car| !may_yield || self.promised.contains_key(car));
        let must: Vec<CarId> = cars.iter().chain(staying).copied().collect();
        let mut draft = self.with(Some(trip), self.planned(&must, &own, &[self.task.carrier_of(trip)])?);
        draft.find_places(own);
        Some(draft)
    }

    /// A trip of one of these carriers that has all the cars that `must` ride, and those that `may` and are worth it.
    fn planned(&self, must: &[CarId], may: &[CarId], carriers: &[Offered]) -> Option<Trip> {
        must.first()?;
        let cars: BTreeSet<CarId> = must.iter().chain(may).copied().collect();
        let trips = self.task.trips_for(&Vec::from_iter(cars), must, carriers, &|day| (self.plan)(day, 1.0));
        trips.into_iter().find(|trip| must.iter().all(|car| trip.cars().any(|own| own == *car)))
    }

    /// With a trip in the place of an `old` one, or on top.
    fn with(&self, old: Option<&Trip>, new: Trip) -> Self {
        let mut draft = self.clone();
        match draft.trips.iter_mut().find(|trip| old.is_some_and(|old| old.stops == trip.stops)) {
            Some(trip) => *trip = new,
            None => draft.trips.push(new),
        }
        draft
    }

    fn is_open(&self, trip: &Trip) -> bool {
        truck_of(trip).is_none_or(|truck| !self.closed.contains(&truck))
    }

    fn trip_of(&self, truck: Unit) -> Option<&Trip> {
        self.trips.iter().find(|trip| truck_of(trip) == Some(truck))
    }

    fn trucks_by_car(&self) -> HashMap<CarId, Option<Unit>> {
        self.trips.iter().flat_map(|trip| trip.cars().map(|car| (car, truck_of(trip)))).collect()
    }

    fn waiting(&self) -> Vec<CarId> {
        let carried = self.trucks_by_car();
        self.task
            .day
            .cars()
            .map(|car| car.0)
            .filter(|car| !carried.contains_key(car) && !self.held.contains(car))
            .collect()
    }

    /// With those that can still be hired.
    fn idle(&self) -> Vec<Offered> {
        let is_idle = |unit: Unit| self.trip_of(unit).is_none() && !self.closed.contains(&unit);
        let ready: Vec<_> =
            self.task.outlook.on_call.ready.iter().filter(|ready| is_idle(ready.unit)).cloned().collect();
        self.task.one_by_one(&ready, &self.as_plan())
    }

    fn offered(&self, truck: Unit) -> Result<Offered, Refusal> {
        let outlook = self.task.outlook;
        let Some(ready) = outlook.on_call.ready.iter().find(|ready| ready.unit == truck) else {
            return Err(if outlook.fleet.standing(truck).is_none() { Refusal::Away } else { Refusal::NotOnCall });
        };
        Ok(self.task.one_by_one(std::slice::from_ref(ready), &Plan::default()).swap_remove(0))
    }

    /// What the trips cost, and the planner's objective. Both are NaN for trips that hold only by their drivers' clocks.
    fn cost_and_worth(&self) -> [f64; 2] {
        check(self.task.day, &self.as_plan()).map_or([f64::NAN; 2], |figures| [figures.cost, figures.objective])
    }

    fn against(&self, car: CarId) -> Refusal {
        Refusal::AgainstCar(self.task.day.car(car).id.clone())
    }

    fn cannot_carry(&self, cars: &[CarId], carriers: &[Offered]) -> Refusal {
        let day = self.task.day_of(cars, cars, carriers);
        let has_carriers = day.carriers.iter().any(|carrier| carrier.count > 0);
        Refusal::CannotCarry(day.cars.iter().find_map(|car| obstacle(&day, car)).filter(|_| has_carriers))
    }
}
