//! The trip that serves one car and nothing else.

use smallvec::SmallVec;

use super::clock::Clock;
use super::ride::Visit;
use super::ride_limits::bears;
use super::{Extra, Room, TripLimit, TripLimits, Used};
use crate::model::{Car, Carrier, Day, Reason};

/// The km and stops of a trip from the carrier's home for this car alone, or why there is no such trip.
pub fn lone_trip(day: &Day, carrier: &Carrier, car: &Car) -> Result<Extra, Reason> {
    let (home, network) = (carrier.home, &day.network);
    let trip = Extra {
        km: network.km(home, car.from) + network.km(car.from, car.to) + network.km(car.to, home),
        stops: usize::from(car.from != home) + usize::from(car.to != home),
    };
    if !Room::offered(carrier).fits(Room::needed(car)) {
        Err(Reason::NoSlot)
    } else if !bears(carrier, car) {
        Err(Reason::TooHeavy)
    } else if !TripLimits::new(day, carrier).allows(Used::default(), trip) {
        Err(Reason::OutOfRange)
    } else {
        match Clock::new(day) {
            Some(clock) if !is_in_time(clock.unlimited(), carrier, car) => Err(Reason::Closed),
            Some(clock) if !is_in_time(clock, carrier, car) => Err(Reason::OutOfRange),
            _ => Ok(trip),
        }
    }
}

fn is_in_time(clock: Clock, carrier: &Carrier, car: &Car) -> bool {
    let mut visits: SmallVec<[Visit; 4]> = SmallVec::new();
    visits.extend((car.from != carrier.home).then(|| Visit::to(carrier.home)));
    visits.push(Visit { loaded: 1, ..Visit::to(car.from) });
    visits.push(Visit { unloaded: 1, ..Visit::to(car.to) });
    visits.extend((car.to != carrier.home).then(|| Visit::to(carrier.home)));
    clock.walk(&mut visits)
}
