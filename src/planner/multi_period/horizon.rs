//! The problem of several dispatches. Times are hours from any start that the caller chooses.

use super::rider::Rider;
use crate::model::{Carrier, Day, KM_TOLERANCE, SiteId, Tariff, Usage};
use crate::planner::Risk;
use crate::planner::limits::{Mixing, Moves, Payload, Room, Visit};

/// How long trips take.
pub trait Timetable {
    /// Notes when each unloading ends on a trip that is dispatched at this time, and returns the
    /// time from which its carrier can be dispatched again.
    fn walk(&self, dispatched_at: f64, visits: &mut [Visit]) -> f64;
}

pub struct Dispatch {
    pub at: f64,
    /// Its rules and timing. It has no cars or carriers.
    pub day: Day,
}

/// Carriers that are alike, and in service on the same days.
pub struct Pool {
    pub home: SiteId,
    /// For each dispatch, how many would be free if no further trip were sent.
    pub supply: Vec<u32>,
    /// For each dispatch, whether they may leave. One that is withdrawn may still end its trip.
    pub in_service: Vec<bool>,
    /// Only for hired carriers: for each dispatch, the first one of a later day.
    pub renewals: Option<Vec<usize>>,
    pub(super) room: Room,
    pub(super) mixing: Mixing,
    pub(super) payload: Option<Payload>,
    pub(super) moves: Option<Moves>,
    /// Weighted.
    pub(super) tariff: Tariff,
}

impl Pool {
    /// One that has no carrier yet.
    pub fn new(day: &Day, carrier: &Carrier, moves_take_time: bool) -> Self {
        Self {
            home: carrier.home,
            supply: Vec::new(),
            in_service: Vec::new(),
            renewals: None,
            room: Room::offered(carrier),
            mixing: Mixing::new(day, carrier),
            payload: Payload::new(carrier),
            moves: Moves::new(day, carrier, moves_take_time),
            tariff: day.tariff(carrier),
        }
    }

    #[inline]
    pub(super) fn cost(&self, km: f64, stops: usize) -> f64 {
        self.tariff.price(Usage::of_route(km, stops))
    }
}

pub struct Horizon<'h> {
    /// In order. The last stands for all that come later: it has carriers without limit and sites
    /// that never close, so that each car can be planned, however small the fleet is.
    pub dispatches: Vec<Dispatch>,
    pub pools: Vec<Pool>,
    /// Some pool must be able to carry each of them alone.
    pub riders: Vec<Rider>,
    pub risk: Risk,
    pub timetable: &'h dyn Timetable,
}

impl Horizon<'_> {
    /// The network and the rules that hold for all dispatches.
    #[inline]
    pub(super) fn day(&self) -> &Day {
        &self.dispatches[0].day
    }

    #[inline]
    pub(super) fn km(&self, from: SiteId, to: SiteId) -> f64 {
        self.day().network.km(from, to)
    }

    #[inline]
    pub(super) fn most_km(&self) -> f64 {
        self.day().rules.max_trip_km.map_or(f64::INFINITY, |km| km + KM_TOLERANCE / 2.0)
    }

    #[inline]
    pub(super) fn most_stops(&self) -> usize {
        self.day().rules.max_stops.unwrap_or(usize::MAX)
    }

    #[inline]
    pub(super) fn last(&self) -> usize {
        self.dispatches.len() - 1
    }

    /// The first dispatch at or after a time, or else the last.
    pub fn dispatch_from(&self, time: f64) -> usize {
        self.dispatches.partition_point(|dispatch| dispatch.at < time).min(self.last())
    }

    /// The pools that share a home with this one, itself included.
    pub(super) fn neighbours(&self, pool: usize) -> impl Iterator<Item = usize> {
        (0..self.pools.len()).filter(move |&other| self.pools[other].home == self.pools[pool].home)
    }
}
