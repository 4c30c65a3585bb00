//! The trip that serves one car and nothing else.

use smallvec::SmallVec;

use super::clock::Clock;
use super::ride::Visit;
use super::ride_limits::bears;
use super::{Extra, Mixing, Room, TripLimit, TripLimits, Used};
use crate::model::{Car, Carrier, Day, Reason, Usage};

/// The km and stops of a trip from the carrier's home for this car alone, or why there is no such trip.
pub fn lone_trip(day: &Day, carrier: &Carrier, car: &Car) -> Result<Usage, Reason> {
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
            _ => Ok(Usage::of_route(trip.km, trip.stops)),
        }
    }
}

/// What keeps a car off every carrier of the day, however many are free. None if nothing does.
/// Where carriers fail for different reasons, it is that of the one that comes closest.
pub fn obstacle(day: &Day, car: &Car) -> Option<Reason> {
    const CLOSEST_LAST: [Reason; 5] =
        [Reason::NoSlot, Reason::TooHeavy, Reason::NoRoom, Reason::OutOfRange, Reason::Closed];
    let mut closest = 0;
    for carrier in &day.carriers {
        let reason = match lone_trip(day, carrier, car) {
            Err(reason @ (Reason::NoSlot | Reason::TooHeavy)) => reason,
            _ if !Mixing::new(day, carrier).admits(day.demand(car)) => Reason::NoRoom,
            Err(reason) => reason,
            Ok(_) => return None,
        };
        closest = closest.max(CLOSEST_LAST.iter().position(|&known| known == reason).unwrap_or(0));
    }
    Some(CLOSEST_LAST[closest])
}

fn is_in_time(clock: Clock, carrier: &Carrier, car: &Car) -> bool {
    let mut visits: SmallVec<[Visit; 4]> = SmallVec::new();
    visits.extend((car.from != carrier.home).then(|| Visit::to(carrier.home)));
    visits.push(Visit { loaded: 1, ..Visit::to(car.from) });
    visits.push(Visit { unloaded: 1, ..Visit::to(car.to) });
    visits.extend((car.to != carrier.home).then(|| Visit::to(carrier.home)));
    clock.walk(&mut visits)
}

/// When the unloading at one of these visits ends, by the day's clock. None if a site is closed for good.
pub fn hours_until_unloaded(day: &Day, visits: &mut [Visit], at: usize) -> Option<f64> {
    Clock::new(day)?.unlimited().walk(visits).then(|| visits[at].unloaded_at)
}
