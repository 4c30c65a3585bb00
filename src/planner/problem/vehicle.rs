//! A type of carrier as the search sees it.

use super::Demands;
use crate::model::{Carrier, Day, SiteId};
use crate::planner::limits::{Slots, TripLimit, TripLimits};

pub struct Vehicle {
    pub home: SiteId,
    pub count: usize,
    pub slots: Slots,
    pub serves: Demands,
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
            home: carrier.home,
            // More carriers than cars can never be used.
            count: carrier.count.min(day.cars.len()),
            slots: Slots::offered(&carrier.slots),
            serves: carrier.serves.map_or(Demands::BOTH, Demands::only),
            loose_limits: limits.loosened(),
            limits,
            per_trip: day.weights.carrier * carrier.cost_per_trip,
        }
    }
}
