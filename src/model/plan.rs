//! The planner's answer: trips, and why the other cars wait.

use serde::Serialize;

use super::crew::Crew;
use super::tariff::Usage;
use super::{CarId, CarrierId, Day, SiteId};

/// A call at a site. Unloading comes before loading.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Stop {
    /// Where.
    pub site: SiteId,
    /// The cars taken off.
    pub unload: Vec<CarId>,
    /// The cars put on.
    pub load: Vec<CarId>,
}

impl Stop {
    /// A call that unloads and then loads these cars.
    pub fn new(site: SiteId, unload: Vec<CarId>, load: Vec<CarId>) -> Self {
        Self { site, unload, load }
    }
}

/// One carrier's trip.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Trip {
    /// The type of carrier that drives it.
    pub carrier: CarrierId,
    /// Its calls. The first is at the carrier's start and the last at its end, which are both its home unless it roams.
    pub stops: Vec<Stop>,
    /// The driver whom a run's own dispatcher has planned it for.
    pub(crate) crew: Option<Crew>,
}

impl Trip {
    /// Its km and stops.
    pub(crate) fn route(&self, day: &Day) -> Usage {
        let km = self.stops.windows(2).map(|leg| day.network.km(leg[0].site, leg[1].site)).sum();
        Usage::of_route(km, self.stops.len() - 2 + usize::from(self.ends_with_a_stop(day)))
    }

    /// The end of a loop is no stop, and nor is one at which nothing is unloaded.
    pub(crate) fn ends_with_a_stop(&self, day: &Day) -> bool {
        !day.carrier(self.carrier).availability.is_loop()
            && self.stops.last().is_some_and(|last| !last.unload.is_empty())
    }

    /// A trip by one carrier of this type.
    pub fn new(carrier: CarrierId, stops: Vec<Stop>) -> Self {
        Self { carrier, stops, crew: None }
    }

    /// The cars that ride it.
    pub fn cars(&self) -> impl Iterator<Item = CarId> {
        self.stops.iter().flat_map(|stop| stop.load.iter().copied())
    }

    /// Gives its cars the ids that they have in another day.
    pub(crate) fn renumber(&mut self, new_id: impl Fn(CarId) -> CarId) {
        let cars = self.stops.iter_mut().flat_map(|stop| stop.load.iter_mut().chain(&mut stop.unload));
        cars.for_each(|car| *car = new_id(*car));
    }
}

/// The trips of one dispatch. A car on none of them waits.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Plan {
    /// The trips, at most one per carrier.
    pub trips: Vec<Trip>,
    /// What a run's own dispatcher gives to subcontractors. None if the policy has not decided that.
    pub(crate) lots: Option<Vec<Lot>>,
}

/// Cars of one lane for one subcontractor, who is named by its place in the scenario.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Lot {
    pub subcontractor: usize,
    pub cars: Vec<CarId>,
}

impl Plan {
    /// A plan of these trips. [`check`](crate::check) tells whether it keeps the rules.
    pub fn new(trips: Vec<Trip>) -> Self {
        Self { trips, lots: None }
    }

    /// For each car of the day, whether it rides.
    pub(crate) fn carried(&self, day: &Day) -> Vec<bool> {
        let mut carried = vec![false; day.cars.len()];
        for car in self.trips.iter().flat_map(Trip::cars) {
            carried[car.index()] = true;
        }
        carried
    }
}

/// Why a plan leaves a car behind.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Reason {
    /// No type of carrier has a slot of its class or above.
    NoSlot,
    /// For every carrier with such a slot, fetching and delivering it breaks a trip limit.
    OutOfRange,
    /// No idle carrier can take it, and no trip can add it within the rules.
    NoRoom,
    /// It could ride, but each way of adding it costs at least its weighted value.
    NotWorthIt,
    /// Adding it would improve the plan, but the algorithm stopped first.
    Overlooked,
    /// It weighs more than the payload of every carrier that has a slot for it.
    TooHeavy,
    /// Even a trip for it alone would reach one of its two sites when that opens no more.
    Closed,
}

impl Reason {
    /// The reason in plain words.
    pub fn describe(self) -> &'static str {
        match self {
            Self::NoSlot => "no carrier has a slot of its class",
            Self::OutOfRange => "out of range of the trip limits",
            Self::NoRoom => "no carrier or room left",
            Self::NotWorthIt => "not worth its cost yet",
            Self::Overlooked => "the search stopped before placing it",
            Self::TooHeavy => "heavier than any carrier's payload",
            Self::Closed => "its site closes before a carrier can get there",
        }
    }
}
