//! A type of carrier as the search sees it.

use crate::model::{Carrier, Day, SiteId};
use crate::planner::limits::{Mixing, Room, TripLimit, TripLimits};

pub struct Vehicle {
    pub start: SiteId,
    pub end: SiteId,
    pub count: usize,
    pub room: Room,
    pub mixing: Mixing,
    pub limits: TripLimits,
    /// See [`TripLimit::loosened`].
    pub loose_limits: TripLimits,
    /// The weighted cost of making a trip at all.
    pub per_trip: f64,
}

impl Vehicle {
    pub fn new(day: &Day, carrier: &Carrier) -> Self {
        let limits = TripLimits::new(day, carrier);
        Self {
            start: carrier.availability.start,
            end: carrier.end().expect("an excerpt gives each carrier an end"),
            // More carriers than cars can never be used.
            count: carrier.count.min(day.cars.len()),
            room: Room::offered(carrier),
            mixing: Mixing::new(day, carrier),
            loose_limits: limits.loosened(),
            limits,
            per_trip: day.tariff(carrier).per_trip,
        }
    }
}
