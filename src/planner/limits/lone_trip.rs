//! The trip that serves one car and nothing else.

use super::{Extra, Room, TripLimit, TripLimits, Used};
use crate::model::{Car, Carrier, Day};

/// The km and stops of a trip from the carrier's home for this car alone. None if the car does
/// not fit or the trip breaks a limit.
pub fn lone_trip(day: &Day, carrier: &Carrier, car: &Car) -> Option<Extra> {
    let (home, network) = (carrier.home, &day.network);
    let trip = Extra {
        km: network.km(home, car.from) + network.km(car.from, car.to) + network.km(car.to, home),
        stops: usize::from(car.from != home) + usize::from(car.to != home),
    };
    let has_room = Room::offered(carrier).fits(Room::needed(car));
    (has_room && TripLimits::new(day, carrier).allows(Used::default(), trip)).then_some(trip)
}
