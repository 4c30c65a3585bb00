//! The order of the cars on a carrier, which is one row that is loaded and unloaded from the back.

use crate::model::{CarId, Day, Trip};

/// What happens to the row at one call.
pub struct Shuffle {
    /// The cars that come off to let others out, and go on again.
    pub moved: Vec<CarId>,
    /// From front to back, as the carrier leaves.
    pub row: Vec<CarId>,
}

impl Shuffle {
    /// What the cars weigh as the carrier leaves.
    pub fn kg(&self, day: &Day) -> f64 {
        self.row.iter().fold(0.0, |kg, &car| kg + day.car(car).kg)
    }
}

/// One for each call of a trip that unloads all that it loads.
///
/// Cars come off until all those for the stop are off. The ones that ride on then go on again
/// together with the new ones, the one with the last drop first.
pub fn shuffles(trip: &Trip) -> Vec<Shuffle> {
    let drop_of = |car: &CarId| trip.stops.iter().position(|stop| stop.unload.contains(car));
    let mut row: Vec<CarId> = Vec::new();
    let mut shuffles = Vec::new();
    for stop in &trip.stops {
        let deepest = row.iter().position(|car| stop.unload.contains(car)).unwrap_or(row.len());
        let mut moved = row.split_off(deepest);
        moved.retain(|car| !stop.unload.contains(car));
        let mut boarding = [&moved[..], &stop.load].concat();
        boarding.sort_by_cached_key(|car| std::cmp::Reverse(drop_of(car)));
        row.extend(boarding);
        shuffles.push(Shuffle { moved, row: row.clone() });
    }
    shuffles
}
