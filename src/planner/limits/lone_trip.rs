//! The trip that serves one car and nothing else.

use smallvec::SmallVec;

use super::clock::Clock;
use super::ride::Visit;
use super::ride_limits::bears;
use super::{Extra, Mixing, Room, TripLimit, TripLimits, Used};
use crate::model::{Availability, Car, Carrier, Day, Reason, Spent, Usage};

/// What a trip of the carrier for this car alone uses, or why there is no such trip.
pub fn lone_trip(day: &Day, carrier: &Carrier, car: &Car) -> Result<Usage, Reason> {
    let (mut visits, _) = lone_visits(car, carrier.availability, 1);
    let km = visits.windows(2).map(|leg| day.network.km(leg[0].site, leg[1].site)).sum();
    let trip = Extra { km, stops: visits.len() - 2 };
    if !Room::offered(carrier).fits(Room::needed(car)) {
        Err(Reason::NoSlot)
    } else if !bears(carrier, car) {
        Err(Reason::TooHeavy)
    } else if !TripLimits::new(day, carrier).allows(Used::default(), trip) {
        Err(Reason::OutOfRange)
    } else {
        let route = Usage::of_route(trip.km, trip.stops);
        let Some(clock) = Clock::new(day).map(|clock| clock.for_carrier(carrier)) else { return Ok(route) };
        match clock.walk(&mut visits) {
            Some(Spent { paid_hours, nights, .. }) => Ok(Usage { paid_hours, nights, ..route }),
            None if clock.unlimited().walk(&mut visits).is_none() => Err(Reason::Closed),
            None => Err(Reason::OutOfRange),
        }
    }
}

/// The calls of a trip for so many cars like this one, and the place of the one at which they are unloaded.
pub fn lone_visits(car: &Car, availability: Availability, cars: u32) -> (SmallVec<[Visit; 4]>, usize) {
    let mut visits = SmallVec::from_iter((car.from != availability.start).then(|| Visit::to(availability.start)));
    visits.push(Visit { loaded: cars, ..Visit::to(car.from) });
    visits.push(Visit { unloaded: cars, ..Visit::to(car.to) });
    let (drop, ends_a_loop) = (visits.len() - 1, availability.is_loop() && car.to == availability.start);
    visits.extend((!ends_a_loop).then(|| Visit::to(availability.end.unwrap_or(car.to))));
    (visits, drop)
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
            _ if !Mixing::new(day, carrier).admits(car.demand) => Reason::NoRoom,
            Err(reason) => reason,
            Ok(_) => return None,
        };
        closest = closest.max(CLOSEST_LAST.iter().position(|&known| known == reason).unwrap_or(0));
    }
    Some(CLOSEST_LAST[closest])
}

/// How long the carrier's trip for this car alone takes. None on a day without timing, or if it cannot be in time.
pub fn lone_trip_hours(day: &Day, carrier: &Carrier, car: &Car) -> Option<f64> {
    let spent = Clock::new(day)?.for_carrier(carrier).walk(&mut lone_visits(car, carrier.availability, 1).0)?;
    Some(spent.ends)
}

/// When the unloading at one of these visits ends, by the day's clock. None if a site is closed for good.
pub fn hours_until_unloaded(day: &Day, visits: &mut [Visit], at: usize) -> Option<f64> {
    Clock::new(day)?.unlimited().walk(visits).map(|_| visits[at].unloaded_at)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::{CarId, CarrierId, Plan, SiteId, Stop, Trip, check};

    /// W to A is 120 km, A to B 160 and B to W 200, all at 40 km/h.
    const DAY: &str = r#"{
        "classes": ["car"],
        "sites": [{"id": "W", "kind": "warehouse", "x": 0, "y": 0}, {"id": "A", "kind": "dc", "x": 120, "y": 0},
                  {"id": "B", "kind": "dc", "x": 120, "y": 160}],
        "distances": "euclidean",
        "timing": {"speed_kmh": 40},
        "rules": {"max_trip_hours": 9},
        "carriers": [{"id": "truck", "home": "W", "slots": [1]}],
        "cars": [{"id": "car", "from": "W", "to": "A", "class": "car", "value": 900}]
    }"#;

    #[test]
    fn a_trip_runs_from_its_carriers_start_to_its_end_once_that_is_free() {
        let mut day = crate::parse_day(DAY).unwrap();
        let ([w, a, b], car) = ([0, 1, 2].map(SiteId::new), vec![CarId::new(0)]);
        let stops = vec![Stop::new(w, vec![], car.clone()), Stop::new(a, car, vec![]), Stop::new(b, vec![], vec![])];
        let plan = Plan::new(vec![Trip::new(CarrierId::new(0), stops)]);
        assert!(check(&day, &plan).is_err());
        // The 280 km take seven of the nine hours.
        for (free_from, km) in [(2.0, Some(280.0)), (2.5, None)] {
            day.carriers[0].availability = Availability { start: w, end: Some(b), free_from, home_by: None };
            assert_eq!(lone_trip(&day, &day.carriers[0], &day.cars[0]).ok().map(|trip| trip.km), km);
            assert_eq!(check(&day, &plan).ok().map(|figures| figures.km), km);
        }
    }
}
