//! What a run leaves behind. Everything that is reported follows from these.

use smallvec::SmallVec;

use crate::model::{Demand, SiteId};
use crate::scenario::driving::driver::Duty;
use crate::scenario::roster::Unit;
use crate::scenario::{Order, Time};

#[derive(Clone, Debug)]
pub struct CarRecord {
    pub order: Order,
    /// In order, each from where the one before ends. The engine gives a car one at most.
    pub rides: SmallVec<[Ride; 1]>,
}

/// What a car rides on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Means {
    /// The index in [`Records::trips`].
    Trip(usize),
    /// The index in [`Records::lots`].
    Lot(usize),
    /// It really left, before the run took over.
    History,
}

impl Means {
    pub fn trip(self) -> Option<usize> {
        if let Self::Trip(trip) = self { Some(trip) } else { None }
    }

    pub fn lot(self) -> Option<usize> {
        if let Self::Lot(lot) = self { Some(lot) } else { None }
    }
}

/// A car's stretch on one trip, or with one subcontractor.
#[derive(Clone, Copy, Debug)]
pub struct Ride {
    pub by: Means,
    pub from: SiteId,
    pub to: SiteId,
    pub loaded_at: Time,
    pub unloaded_at: Time,
    /// False until the carrier has come to `to`.
    pub has_ended: bool,
}

/// A car's rides as a whole, from its origin to its destination.
#[derive(Clone, Copy, Debug)]
pub struct Journey {
    /// That on which it leaves its origin.
    pub leaves_by: Means,
    pub loaded_at: Time,
    pub delivered_at: Time,
    /// False until a carrier has brought it to its destination.
    pub is_delivered: bool,
}

impl CarRecord {
    pub fn is_on_time(&self) -> bool {
        self.journey().is_some_and(|journey| journey.delivered_at <= self.order.promised_at)
    }

    pub fn waiting(order: Order) -> Self {
        Self { order, rides: SmallVec::new() }
    }

    /// None while it lacks a ride to its destination.
    pub fn journey(&self) -> Option<Journey> {
        let (first, last) = (self.rides.first()?, self.rides.last().filter(|ride| ride.to == self.order.to)?);
        Some(Journey {
            leaves_by: first.by,
            loaded_at: first.loaded_at,
            delivered_at: last.unloaded_at,
            is_delivered: last.has_ended,
        })
    }

    pub fn ride_on(&mut self, trip: usize) -> &mut Ride {
        self.rides.iter_mut().rfind(|ride| ride.by == Means::Trip(trip)).expect("a trip's cars have a ride on it")
    }
}

#[derive(Clone, Debug)]
pub struct TripRecord {
    pub unit: Unit,
    pub dispatched_at: Time,
    /// When it ended, at home or not.
    pub returned_at: Time,
    /// When its carrier had to be home.
    pub due_home: Option<Time>,
    /// For an empty drive home, the index of the trip that left its carrier away. It counts as a part of that.
    pub follows: Option<usize>,
    pub stops: usize,
    /// Its time less its rests.
    pub paid: Time,
    /// With those that its carrier spent waiting for it.
    pub nights_out: u32,
    pub legs: Vec<LegRecord>,
    /// Outbound, then transfer.
    pub cars: [usize; 2],
    /// The sum over its cars of the distance from origin to destination.
    pub direct_km: f64,
    pub breakdowns: u32,
    pub moves: usize,
    /// How long the planner expected it to take, if it had a clock.
    pub planned_hours: Option<f64>,
}

/// The cars of one lane that one subcontractor has got at one dispatch.
#[derive(Clone, Debug)]
pub struct LotRecord {
    /// Its place in the scenario.
    pub subcontractor: usize,
    pub given_at: Time,
    pub price: f64,
    /// Their indices in [`Records::cars`].
    pub cars: Vec<usize>,
}

#[derive(Clone, Copy, Debug)]
pub struct LegRecord {
    pub from: SiteId,
    pub to: SiteId,
    pub departed_at: Time,
    pub arrived_at: Time,
    pub km: f64,
    pub cars: usize,
    /// Of the cars that have a weight.
    pub kg: f64,
}

#[derive(Clone, Debug)]
pub struct DutyRecord {
    /// The index in [`Records::trips`].
    pub trip: usize,
    pub duty: Duty,
}

#[derive(Clone, Debug)]
pub struct DispatchRecord {
    pub at: Time,
    /// The kinds of carrier that could have left, and stayed.
    pub spare: Vec<Spare>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Spare {
    pub home: SiteId,
    /// The largest class that it has a slot for.
    pub class: usize,
    pub serves: Option<Demand>,
}

/// How things stand at a day's end.
#[derive(Clone, Debug, Default)]
pub struct DayRecord {
    /// Outbound, then transfer.
    pub waiting: [usize; 2],
    pub carriers_free: usize,
    /// The sites with more cars than their yards hold, and by how many. A car stands there until it leaves.
    pub overfull_yards: Vec<(SiteId, usize)>,
}

impl DayRecord {
    pub fn cars_over_yards(&self) -> usize {
        self.overfull_yards.iter().map(|yard| yard.1).sum()
    }
}

#[derive(Clone, Debug, Default)]
pub struct Records {
    /// In the order in which they became ready.
    pub cars: Vec<CarRecord>,
    /// In the order of dispatch.
    pub trips: Vec<TripRecord>,
    pub lots: Vec<LotRecord>,
    pub days: Vec<DayRecord>,
    /// The fixed ones.
    pub dispatches: Vec<DispatchRecord>,
    /// Trip by trip as they come home. None unless the scenario keeps them.
    pub duties: Option<Vec<DutyRecord>>,
}

impl Records {
    /// The dispatch on whose day a trip counts.
    pub fn counted_at(&self, trip: &TripRecord) -> Time {
        trip.follows.map_or(trip, |earlier| &self.trips[earlier]).dispatched_at
    }

    /// When a car's first trip was dispatched, or when it was given away. None while it waits.
    pub fn dispatch_of(&self, car: &CarRecord) -> Option<Time> {
        car.journey().map(|journey| match journey.leaves_by {
            Means::Trip(trip) => self.trips[trip].dispatched_at,
            Means::Lot(lot) => self.lots[lot].given_at,
            Means::History => journey.loaded_at,
        })
    }

    /// None while it waits, and if it was given away.
    pub fn first_trip_of(&self, car: &CarRecord) -> Option<&TripRecord> {
        Some(&self.trips[car.journey()?.leaves_by.trip()?])
    }

    pub fn lot_of(&self, car: &CarRecord) -> Option<&LotRecord> {
        Some(&self.lots[car.journey()?.leaves_by.lot()?])
    }
}
