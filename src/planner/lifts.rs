//! What one more car would have added to a trip that has left, by the rules that the search keeps.

use smallvec::SmallVec;

use super::limits::{Cargo, Ride, RideLimits, Room, Visit};
use super::problem::{Lane, Problem};
use super::solution::boarding::Detour;
use super::solution::opening::{Opening, Scan, Visitor};
use super::solution::route::Route;
use crate::model::{Car, CarId, Day, Demand, SiteId, Trip};

/// A ride on a trip that goes anyway.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Lift {
    /// The detour, the stops, any moves, and the toll of a car that must make room.
    pub cost: f64,
    /// From the dispatch until the car is unloaded.
    pub hours: f64,
}

impl Lift {
    pub const NONE: Self = Self { cost: f64::INFINITY, hours: 0.0 };
}

/// A trip that has left. It needs its day's cars no longer.
#[derive(Clone, Debug)]
pub struct SentTrip {
    route: Route,
    /// The lowest toll first.
    passengers: Vec<Passenger>,
    move_cost: f64,
    /// What it loses by leaving out stops that the real trip made.
    loss: f64,
}

#[derive(Clone, Debug)]
struct Passenger {
    on: usize,
    off: usize,
    need: Room,
    cargo: Cargo,
    demand: Demand,
    /// What it would have cost to leave it behind.
    toll: f64,
}

impl SentTrip {
    fn surplus(&self) -> f64 {
        self.passengers.iter().map(|passenger| passenger.toll).sum::<f64>() - self.route.cost - self.move_cost
    }
}

impl Passenger {
    fn ride(&self) -> Ride<'_> {
        Ride { on: self.on, off: self.off, cargo: &self.cargo }
    }
}

/// Prices lifts under one set of rules.
pub struct Lifts<'d> {
    problem: Problem<'d>,
    /// One for each carrier.
    limits: Vec<RideLimits<'d>>,
}

impl<'d> Lifts<'d> {
    /// `rules` is a day with timing and without cars, whose carriers drive loops.
    pub fn new(rules: &'d Day) -> Self {
        let limits = rules.carriers.iter().map(|carrier| RideLimits::for_any_car(rules, carrier)).collect();
        Self { problem: Problem::new(rules, 0), limits }
    }

    /// A valid trip of a day, as one of a `vehicle` of the rules, with a toll for each of its cars.
    ///
    /// A planner would give up a stop that earns little for one that earns more. So the trip is followed by what is
    /// left of it as it loses one stop after another, the poorest first.
    pub fn sent(&self, day: &Day, trip: &Trip, vehicle: usize, toll: impl Fn(CarId) -> f64) -> Vec<SentTrip> {
        let mut passengers = Vec::new();
        for (on, stop) in trip.stops.iter().enumerate() {
            for &id in &stop.load {
                let (car, off) = (day.car(id), trip.stops.iter().position(|later| later.unload.contains(&id)));
                let (need, off) = (Room::needed(car), off.expect("a valid trip unloads its cars"));
                let cargo = Cargo { kg: car.kg, ..Cargo::PLAIN };
                passengers.push(Passenger { on, off, need, cargo, demand: car.demand, toll: toll(id) });
            }
        }
        passengers.sort_by(|a, b| a.toll.total_cmp(&b.toll));
        let mut sites: Vec<SiteId> = trip.stops.iter().map(|stop| stop.site).collect();
        // A lift beyond an open trip's end pays for the way back there, as the next work may be near.
        sites.extend(sites.last().copied().filter(|_| trip.ends_with_a_stop(day)));
        let Some(whole) = self.serving(vehicle, &sites, passengers) else { return Vec::new() };
        let surplus = whole.surplus();
        let shorter = |trip: &SentTrip| {
            let stops = 1..trip.route.calls.len() - 1;
            let best =
                stops.filter_map(|stop| self.without(trip, stop)).max_by(|a, b| a.surplus().total_cmp(&b.surplus()))?;
            Some(SentTrip { loss: (surplus - best.surplus()).max(0.0), ..best })
        };
        std::iter::successors(Some(whole), shorter).collect()
    }

    fn without(&self, trip: &SentTrip, stop: usize) -> Option<SentTrip> {
        let sites: Vec<SiteId> = trip.route.calls.iter().map(|call| call.site).collect();
        let staying = trip.passengers.iter().filter(|passenger| passenger.on != stop && passenger.off != stop);
        self.serving(trip.route.vehicle, &sites, staying.cloned().collect())
    }

    /// The trip along those of the calls that its passengers need. None if it has none, or breaks a rule.
    fn serving(&self, vehicle: usize, calls: &[SiteId], mut passengers: Vec<Passenger>) -> Option<SentTrip> {
        passengers.first()?;
        let is_needed =
            |call: &usize| passengers.iter().any(|passenger| passenger.on == *call || passenger.off == *call);
        let kept: Vec<usize> = (1..calls.len() - 1).filter(is_needed).collect();
        let sites = [0].into_iter().chain(kept.iter().copied()).chain([calls.len() - 1]).map(|call| calls[call]);
        let mut route = Route::along(&self.problem, vehicle, sites);
        let place_of = |call: usize| usize::from(call > 0) + kept.partition_point(|&stop| stop < call);
        for passenger in &mut passengers {
            (passenger.on, passenger.off) = (place_of(passenger.on), place_of(passenger.off));
            route.mixing.board(passenger.demand);
            route.calls[passenger.on..passenger.off].iter_mut().for_each(|call| call.free = call.free - passenger.need);
        }
        let mut visits: Vec<Visit> = route.calls.iter().map(|call| Visit::to(call.site)).collect();
        let move_cost = self.limits[vehicle].assess(&mut visits, passengers.iter().map(Passenger::ride))?;
        Some(SentTrip { route, passengers, move_cost, loss: 0.0 })
    }

    /// The cheapest lift for a car on any of these trips, with their calls kept in order. It costs less than `most`.
    pub fn cheapest(&self, trips: &[SentTrip], car: &Car, most: f64) -> Lift {
        let lane = Lane { from: car.from, to: car.to, demand: car.demand, kinds: 0..0 };
        let (cargo, mut best) = (Cargo { kg: car.kg, ..Cargo::PLAIN }, Lift { cost: most, hours: 0.0 });
        for trip in trips.iter().filter(|trip| trip.route.mixing.admits(car.demand)) {
            if trip.loss >= best.cost {
                continue;
            }
            let limits = &self.limits[trip.route.vehicle];
            let mut offer =
                Offer { trip, limits, lane: &lane, need: Room::needed(car), cargo: &cargo, best: &mut best };
            // Full legs are scanned too, as a passenger may make room.
            Scan::new(&self.problem, &trip.route, &lane, Room::default(), false).anywhere(&mut offer);
        }
        if best.cost < most { best } else { Lift::NONE }
    }
}

/// Tries a car on the openings of one trip.
struct Offer<'o> {
    trip: &'o SentTrip,
    limits: &'o RideLimits<'o>,
    lane: &'o Lane,
    need: Room,
    cargo: &'o Cargo,
    best: &'o mut Lift,
}

impl Offer<'_> {
    /// Takes an opening if the rules allow it, perhaps without the passenger in one seat. Returns whether they do.
    fn try_taking(&mut self, opening: Opening, vacated: Option<usize>) -> bool {
        let SentTrip { route, passengers, move_cost, .. } = self.trip;
        let leaver = vacated.map(|seat| &passengers[seat]);
        let has_room = |leg: usize| {
            let freed = leaver.filter(|leaver| (leaver.on..leaver.off).contains(&leg));
            (route.calls[leg].free + freed.map_or(Room::default(), |leaver| leaver.need)).fits(self.need)
        };
        if !(opening.on.leg()..opening.off.legs_before()).all(has_room) {
            return false;
        }
        let mut visits = SmallVec::new();
        let detour = Detour::new(route, self.lane, opening, &mut visits);
        let staying = passengers.iter().enumerate().filter(|&(seat, _)| Some(seat) != vacated);
        let old = staying.map(|(_, passenger)| detour.renumbered(passenger.ride()));
        let new = Ride { on: detour.on, off: detour.off, cargo: self.cargo };
        let Some(moves) = self.limits.assess(&mut visits, old.chain([new])) else { return false };
        let cost = (opening.cost + (moves - move_cost).max(0.0) + leaver.map_or(0.0, |leaver| leaver.toll)).max(0.0);
        if cost < self.best.cost {
            *self.best = Lift { cost, hours: visits[detour.off].unloaded_at };
        }
        true
    }
}

impl Visitor for Offer<'_> {
    fn pursues(&mut self, _: Room, is_allowed: bool, cost: f64) -> bool {
        is_allowed && self.trip.loss + cost < self.best.cost
    }

    fn consider(&mut self, opening: Opening) {
        let opening = Opening { cost: self.trip.loss + opening.cost, ..opening };
        if opening.cost >= self.best.cost || self.try_taking(opening, None) {
            return;
        }
        for (seat, passenger) in self.trip.passengers.iter().enumerate() {
            if opening.cost + passenger.toll >= self.best.cost || self.try_taking(opening, Some(seat)) {
                return;
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::{CarrierId, Mix, Stop};

    /// W, A and B are the corners of a triangle of 120, 160 and 200 km. M is halfway from B back to W.
    const DAY: &str = r#"{
        "classes": ["small", "large"],
        "sites": [{"id": "W", "kind": "warehouse", "x": 0, "y": 0}, {"id": "A", "kind": "dc", "x": 120, "y": 0},
                  {"id": "B", "kind": "dc", "x": 120, "y": 160}, {"id": "M", "kind": "dc", "x": 60, "y": 80}],
        "distances": "euclidean",
        "timing": {"speed_kmh": 40},
        "carriers": [{"id": "three", "home": "W", "slots": [2, 1], "payload_kg": 5000,
                      "cost_per_km": 2, "cost_per_stop": 10, "cost_per_move": 7}],
        "cars": [{"id": "near", "from": "W", "to": "A", "class": "large", "kg": 1000, "value": 300},
                 {"id": "far", "from": "W", "to": "B", "class": "small", "kg": 2000, "value": 500}]
    }"#;

    /// On the trip W, A, B, W. Its cars' tolls are their values.
    fn lift(day: &Day, [from, to]: [usize; 2], class: u8, kg: f64) -> (f64, f64) {
        let ([w, a, b], [near, far]) = ([0, 1, 2].map(SiteId::new), [0, 1].map(CarId::new));
        let stops =
            [(w, vec![], vec![near, far]), (a, vec![near], vec![]), (b, vec![far], vec![]), (w, vec![], vec![])];
        let trip = Trip::new(CarrierId::new(0), stops.map(|(site, unload, load)| Stop::new(site, unload, load)).into());
        let rules = day.with(day.carriers.clone(), Vec::new());
        let lifts = Lifts::new(&rules);
        let sent = lifts.sent(day, &trip, 0, |car| day.car(car).value);
        let demand = Demand::starting_at(day.network.site(SiteId::new(from)).kind);
        let car = Car { kg, ..Car::new("new".into(), SiteId::new(from), SiteId::new(to), class, demand) };
        let lift = lifts.cheapest(&sent, &car, 1000.0);
        (lift.cost, lift.hours)
    }

    #[test]
    fn a_lift_costs_its_detour_its_stops_its_move_and_the_car_that_it_displaces() {
        let (day, [w, a, b, m]) = (crate::parse_day(DAY).unwrap(), [0, 1, 2, 3]);
        assert_eq!(lift(&day, [w, b], 0, 0.0), (0.0, 7.0));
        // Without the near car, the trip no longer calls at A.
        assert_eq!(lift(&day, [w, b], 1, 0.0), (300.0, 5.0));
        assert_eq!(lift(&day, [b, m], 1, 0.0), (10.0, 9.5));
        assert_eq!(lift(&day, [a, w], 0, 0.0), (7.0, 12.0));
        // W, M, A is 80 km longer than W, A.
        assert_eq!(lift(&day, [m, a], 0, 0.0), (170.0, 5.0));
        assert_eq!(lift(&day.with_mix(Mix::Separate), [b, m], 1, 0.0).0, f64::INFINITY);
    }

    #[test]
    fn a_car_that_has_a_slot_displaces_one_that_frees_enough_weight() {
        let (day, [w, b]) = (crate::parse_day(DAY).unwrap(), [0, 2]);
        let costs = [2000.0, 2500.0, 3500.0, 4500.0, 5500.0].map(|kg| lift(&day, [w, b], 0, kg).0);
        assert_eq!(costs, [0.0, 300.0, 500.0, 300.0 + 500.0, f64::INFINITY]);
    }
}
