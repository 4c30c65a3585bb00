//! What a valid trip does at each of its calls, by the planner's own rules for moves and times.

use super::limits::{Cargo, Clock, Moves, Ride, TimePrice, Visit};
use crate::model::{CarId, Day, Errand, Spent, Trip};

pub struct Itinerary {
    /// One for each call. On a day without timing, their times are all 0.
    pub visits: Vec<Visit>,
    /// For each call, the cars on board as the carrier leaves.
    pub aboard: Vec<Vec<CarId>>,
    /// None on a day without timing.
    spent: Option<Spent>,
    /// What the objective takes off for it, apart from its moves, its late cars and its time away.
    pub price: f64,
}

impl Itinerary {
    pub fn of(day: &Day, trip: &Trip) -> Self {
        let (mut visits, mut aboard, mut rides) = (Vec::new(), Vec::new(), Vec::new());
        let mut cars: Vec<CarId> = Vec::new();
        for (on, stop) in trip.stops.iter().enumerate() {
            cars.retain(|car| !stop.unload.contains(car));
            cars.extend(&stop.load);
            let drop_of = |car: &CarId| trip.stops.iter().position(|later| later.unload.contains(car));
            rides.extend(stop.load.iter().filter_map(drop_of).map(|off| Ride { on, off, cargo: &Cargo::PLAIN }));
            let kg = cars.iter().fold(0.0, |kg, &car| kg + day.car(car).kg);
            let (loaded, unloaded) = (stop.load.len() as u32, stop.unload.len() as u32);
            visits.push(Visit { loaded, unloaded, kg, ..Visit::to(stop.site) });
            aboard.push(cars.clone());
        }
        if trip.ends_with_a_stop(day) {
            visits.push(Visit::to(trip.stops[trip.stops.len() - 1].site));
        }
        Moves::FREE.count(&mut visits, rides.into_iter());
        let carrier = day.carrier(trip.carrier);
        let spent = Clock::new(day).and_then(|clock| clock.for_carrier(carrier).tolerant().walk(&mut visits));
        let of_time = TimePrice::new(day, carrier)
            .zip(spent)
            .map_or(0.0, |(price, spent)| price.of_time(spent) + price.of_end(&visits, spent) - price.credit);
        visits.truncate(trip.stops.len());
        Self { visits, aboard, spent, price: day.tariff(carrier).price(trip.route(day)) + of_time }
    }

    /// From the dispatch until the last unloading ends. None on a day without timing.
    pub fn hours(&self) -> Option<f64> {
        self.spent.map(|spent| spent.ends)
    }

    /// What is to be done at each call of the trip that it was made of.
    pub fn errands(&self, day: &Day, trip: &Trip) -> Vec<Errand> {
        let stops = 1..=trip.route(day).stops;
        self.visits.iter().enumerate().map(|(at, visit)| visit.errand(stops.contains(&at))).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::{CarrierId, SiteId, Stop};

    /// W to A is 120 km, A to B 160 and B to W 200. B closes 18 seconds before the carrier comes, which the checker allows.
    const DAY: &str = r#"{
        "classes": ["car"],
        "sites": [{"id": "W", "kind": "warehouse", "x": 0, "y": 0}, {"id": "A", "kind": "dc", "x": 120, "y": 0},
                  {"id": "B", "kind": "dc", "x": 120, "y": 160, "open": [[0, 6.995]]}],
        "distances": "euclidean",
        "timing": {"speed_kmh": 40, "minutes_per_move": 30},
        "carriers": [{"id": "truck", "home": "W", "slots": [2]}],
        "cars": [{"id": "out", "from": "W", "to": "B", "class": "car", "value": 1, "kg": 1000},
                 {"id": "back", "from": "A", "to": "W", "class": "car", "value": 1, "kg": 1500}]
    }"#;

    #[test]
    fn a_car_that_blocks_another_is_moved_and_that_takes_time() {
        let day = crate::parse_day(DAY).unwrap();
        let ([w, a, b], [out, back]) = ([0, 1, 2].map(SiteId::new), [0, 1].map(CarId::new));
        let stops = [(w, vec![], vec![out]), (a, vec![], vec![back]), (b, vec![out], vec![]), (w, vec![back], vec![])];
        let trip = Trip::new(CarrierId::new(0), stops.map(|(site, unload, load)| Stop::new(site, unload, load)).into());
        let itinerary = Itinerary::of(&day, &trip);
        let calls: Vec<_> = itinerary.visits.iter().map(|visit| (visit.kg, visit.moves, visit.unloaded_at)).collect();
        assert_eq!(calls, [(1000.0, 0, 0.0), (2500.0, 0, 3.0), (1500.0, 1, 7.5), (0.0, 0, 12.5)]);
        assert_eq!(itinerary.hours(), Some(12.5));
    }
}
