//! What a dispatch has decided for each car and truck.

use std::collections::HashSet;

use super::finding::{ChoicesCost, Risk, TomorrowFinding};
use crate::kpi::Work;
use crate::scenario::obstacles::{CarKind, Obstacles};
use crate::scenario::policy::Dispatching;
use crate::scenario::present::{Present, RealTruck, Wish};
use crate::scenario::roster::Unit;
use crate::scenario::{Scenario, Time};
use crate::sim::tomorrow::desk::Dispatched;
use crate::sim::{CarRecord, LotRecord, Records, TripRecord};

/// Why a car that is ready stays where it is.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Wait {
    CheaperLater,
    NoRoom,
    Held,
    CannotBeCarried,
    EarlierLeg,
    Booked,
}

impl Wait {
    pub const ALL: [Self; 6] =
        [Self::CheaperLater, Self::NoRoom, Self::Held, Self::CannotBeCarried, Self::EarlierLeg, Self::Booked];

    /// Its name in the tables, and its words.
    pub fn texts(self) -> [&'static str; 2] {
        match self {
            Self::CheaperLater => ["cheaper_later", "it should cost less later"],
            Self::NoRoom => ["no_room", "no free truck can take it"],
            Self::Held => ["held", "you have held it"],
            Self::CannotBeCarried => ["cannot_be_carried", "it fits no truck, or lies beyond their limits"],
            Self::EarlierLeg => ["earlier_leg", "another order must first bring it"],
            Self::Booked => ["booked", "a truck that is under way will fetch it"],
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Fate {
    /// By the trip's place among those of the dispatch.
    Loaded(usize),
    /// By the lot's.
    Given(usize),
    Waits(Wait),
}

pub struct Loads<'l> {
    pub scenario: &'l Scenario,
    pub present: &'l Present,
    pub dispatched: Dispatched<'l>,
    /// With the times that the trips have if nothing goes wrong.
    pub records: Records,
    /// Each car that is ready and has not left, by its place in the records.
    pub cars: Vec<(usize, Fate)>,
}

impl<'l> Loads<'l> {
    pub fn of(dispatched: Dispatched<'l>, scenario: &'l Scenario, present: &'l Present) -> Self {
        let (records, decided) = (dispatched.timetable(), &dispatched.decided);
        let waiting = || records.cars.iter().enumerate().filter(|(_, car)| present.waits(&car.order));
        let obstacles = Obstacles::among(waiting().map(|(_, car)| CarKind::of(&car.order, scenario)), scenario);
        let at_hand: HashSet<&str> = decided.day.cars.iter().map(|car| &*car.id).collect();
        let holds = present.choices.iter().filter(|choice| choice.wish == Wish::Hold);
        let held: HashSet<&str> = holds.flat_map(|choice| &choice.cars).map(|id| &**id).collect();
        let why = |CarRecord { order, rides }: &CarRecord| match () {
            () if !rides.is_empty() => Wait::Booked,
            () if !at_hand.contains(&*order.id) => Wait::EarlierLeg,
            () if held.contains(&*order.id) => Wait::Held,
            () if obstacles.blocks(CarKind::of(order, scenario)) => Wait::CannotBeCarried,
            () if decided.with_room.contains(&order.id) => Wait::CheaperLater,
            () => Wait::NoRoom,
        };
        let fate = |car: &CarRecord| {
            let means = car.rides.first().map(|ride| ride.by);
            let trip = means.and_then(|means| means.trip()?.checked_sub(dispatched.first_trip));
            let lot = means.and_then(|means| means.lot()?.checked_sub(dispatched.first_lot));
            trip.map(Fate::Loaded).or(lot.map(Fate::Given)).unwrap_or_else(|| Fate::Waits(why(car)))
        };
        let cars = waiting().map(|(place, car)| (place, fate(car))).collect();
        Self { scenario, present, dispatched, records, cars }
    }

    /// The loads, and then the drives home.
    pub fn trips(&self) -> &[TripRecord] {
        &self.records.trips[self.dispatched.first_trip..]
    }

    pub fn lots(&self) -> &[LotRecord] {
        &self.records.lots[self.dispatched.first_lot..]
    }

    pub fn name_of(&self, unit: Unit) -> String {
        self.present.truck(unit).map_or_else(|| unit.name(self.scenario), |truck| truck.name.clone())
    }

    pub fn trucks_in_service(&self) -> impl Iterator<Item = &RealTruck> {
        let date = self.scenario.date_of(self.present.dispatch);
        self.present
            .trucks
            .iter()
            .filter(move |truck| truck.unit.number < self.scenario.fleet[truck.unit.entry].0.count_on(date))
    }

    /// `without_choices` are the loads as the dispatcher would have them, if there are choices.
    pub fn finding(&self, without_choices: Option<&Self>, risk: Option<Risk>) -> TomorrowFinding {
        let (scenario, decided) = (self.scenario, &self.dispatched.decided);
        let stamp = |time: Time| scenario.start.at(time).format("%Y-%m-%dT%H:%M:%S").to_string();
        let count = |is_one: fn(Fate) -> bool| self.cars.iter().filter(|car| is_one(car.1)).count();
        let cost = cost_of(self.trips(), self.lots(), scenario);
        let in_all = decided.effects.iter().map(|effect| effect.full_cost).sum::<f64>();
        let choices = without_choices.map(|plain| ChoicesCost {
            count: decided.effects.len(),
            cost_today: cost - cost_of(plain.trips(), plain.lots(), scenario),
            cost_in_all: Some(in_all)
                .filter(|cost| cost.is_finite() && scenario.policy.dispatch == Dispatching::Promises),
            other_cars_changed: self.others_changed_from(plain),
        });
        let unlisted = self.trucks_in_service().filter(|truck| truck.next_free.is_none());
        TomorrowFinding {
            at: stamp(self.present.at),
            dispatch_at: stamp(self.present.dispatch),
            loads: decided.plan.trips.len(),
            drives_home: self.trips().len() - decided.plan.trips.len(),
            cars_loaded: count(|fate| matches!(fate, Fate::Loaded(_))),
            cars_given: count(|fate| matches!(fate, Fate::Given(_))),
            cars_waiting: count(|fate| matches!(fate, Fate::Waits(_))),
            cars_aboard: self.present.gone.values().filter(|gone| gone.delivered_at.is_none()).count(),
            trucks_free: decided.on_call.len(),
            unlisted_trucks: unlisted.map(|truck| truck.name.clone()).collect(),
            km: self.trips().iter().flat_map(|trip| &trip.legs).fold(0.0, |km, leg| km + leg.km),
            cost,
            subcontracted_cost: cost_of(&[], self.lots(), scenario),
            choices,
            risk,
        }
    }

    /// The truck's or the subcontractor's name. Empty for a car that waits.
    pub fn taker(&self, fate: Fate) -> String {
        match fate {
            Fate::Loaded(trip) => self.name_of(self.trips()[trip].unit),
            Fate::Given(lot) => self.scenario.subcontractors[self.lots()[lot].subcontractor].id.clone(),
            Fate::Waits(_) => String::new(),
        }
    }

    fn others_changed_from(&self, plain: &Self) -> usize {
        let named: HashSet<_> = self.present.choices.iter().flat_map(|choice| &choice.cars).collect();
        let others =
            self.cars.iter().zip(&plain.cars).filter(|(car, _)| !named.contains(&self.records.cars[car.0].order.id));
        others.filter(|(own, other)| self.taker(own.1) != plain.taker(other.1)).count()
    }
}

pub fn cost_of(trips: &[TripRecord], lots: &[LotRecord], scenario: &Scenario) -> f64 {
    let of_trips = trips.iter().map(|trip| Work::of(trip, scenario).cost());
    of_trips.chain(lots.iter().map(|lot| lot.price)).fold(0.0, |sum, cost| sum + cost)
}
