//! A trip that has left, and what one more car would have added to its cost.

use crate::model::{Car, CarId, Carrier, Day, Demand, Mix, SiteId, Tariff, Trip};
use crate::planner::{Itinerary, Room};

/// A ride on a trip that goes anyway.
#[derive(Clone, Copy, Debug)]
pub struct Lift {
    /// The detour, the stops, any move, and the value of a car that must make room.
    pub cost: f64,
    /// From the dispatch until the car is unloaded.
    pub hours: f64,
}

impl Lift {
    pub const NONE: Self = Self { cost: f64::INFINITY, hours: 0.0 };
}

#[derive(Clone, Debug)]
pub struct PastTrip {
    calls: Vec<PastCall>,
    km: f64,
    hours_per_km: f64,
    /// Weighted. A move that is not allowed has no finite price.
    tariff: Tariff,
    /// For each kind of demand.
    takes: [bool; 2],
}

/// A call, and the leg that leaves it.
#[derive(Clone, Debug)]
struct PastCall {
    site: SiteId,
    unloaded_at: f64,
    leg_km: f64,
    /// For each class, the least value that would have had to stay behind to free a slot.
    tolls: Vec<f64>,
    /// The first call at which a car that is on board gets off.
    next_drop: usize,
}

/// A new car that has got on somewhere.
#[derive(Clone, Copy)]
struct PickUp {
    /// The call that it gets on at or after.
    call: usize,
    detour_km: f64,
    /// For all the new stops that it needs.
    stop_cost: f64,
}

impl PastTrip {
    pub fn new(day: &Day, trip: &Trip) -> Self {
        let (carrier, stops) = (day.carrier(trip.carrier), &trip.stops);
        let Itinerary { visits, aboard, .. } = Itinerary::of(day, trip);
        let drops_from = |at: usize, later: usize| stops[later].unload.iter().any(|car| aboard[at].contains(car));
        let call = |at: usize| PastCall {
            site: stops[at].site,
            unloaded_at: visits[at].unloaded_at,
            leg_km: stops.get(at + 1).map_or(0.0, |next| day.network.km(stops[at].site, next.site)),
            tolls: tolls(day, carrier, &aboard[at]),
            next_drop: (at + 1..stops.len()).find(|&later| drops_from(at, later)).unwrap_or(usize::MAX),
        };
        let calls: Vec<PastCall> = (0..stops.len()).map(call).collect();
        let km: f64 = calls.iter().map(|call| call.leg_km).sum();
        let has_only = |demand: Demand| trip.cars().all(|car| day.car(car).demand == demand);
        let (tariff, may_move) = (day.tariff(carrier), day.rules.max_moves != Some(0));
        Self {
            km,
            hours_per_km: visits[visits.len() - 1].unloaded_at / km.max(1.0),
            tariff: if may_move { tariff } else { Tariff { per_move: f64::INFINITY, ..tariff } },
            takes: Demand::BOTH.map(|demand| carrier.takes(demand) && (day.mix() == Mix::Joint || has_only(demand))),
            calls,
        }
    }

    /// The cheaper of `best` and the lifts that this trip could have given, with its calls kept in their order.
    pub fn undercut(&self, mut best: Lift, day: &Day, car: &Car) -> Lift {
        let new_stops = usize::from(!self.calls_at(car.from)) + usize::from(!self.calls_at(car.to));
        // One stop too many can mostly be traded with another trip, at some cost.
        let excess = (self.calls.len() - 2 + new_stops).saturating_sub(day.rules.max_stops.unwrap_or(usize::MAX));
        let stop_cost = self.tariff.per_stop * (new_stops + 2 * excess) as f64;
        if excess > 1 || stop_cost >= best.cost || !self.takes[car.demand as usize] {
            return best;
        }
        let is_on_the_way = self.calls_at(car.from);
        for (call, leg) in self.calls.windows(2).enumerate() {
            let detour_km = match is_on_the_way {
                true if leg[0].site == car.from => 0.0,
                true => continue,
                false => day.network.km(leg[0].site, car.from) + day.network.km(car.from, leg[1].site) - leg[0].leg_km,
            };
            if stop_cost + self.tariff.per_km * detour_km < best.cost {
                best = self.cheapest_drop(best, PickUp { call, detour_km, stop_cost }, day, car);
            }
        }
        best
    }

    fn calls_at(&self, site: SiteId) -> bool {
        self.calls.iter().any(|call| call.site == site)
    }

    fn cheapest_drop(&self, mut best: Lift, pick_up: PickUp, day: &Day, car: &Car) -> Lift {
        let km = |from: SiteId, to: SiteId| day.network.km(from, to);
        let spare_km = day.rules.max_trip_km.map_or(f64::INFINITY, |most| most - self.km);
        let (is_on_the_way, boards_at_home) = (self.calls_at(car.to), car.from == self.calls[0].site);
        let mut toll: f64 = 0.0;
        for (call, leg) in self.calls.windows(2).enumerate().skip(pick_up.call) {
            toll = toll.max(leg[0].tolls[usize::from(car.class)]);
            let is_in_the_way = !boards_at_home && self.calls[pick_up.call].next_drop <= call;
            let fixed = pick_up.stop_cost + toll + if is_in_the_way { self.tariff.per_move } else { 0.0 };
            if fixed + self.tariff.per_km * pick_up.detour_km >= best.cost {
                break;
            }
            let (here, next) = (if call == pick_up.call { car.from } else { leg[0].site }, leg[1].site);
            let (detour_km, onward_km) = match is_on_the_way {
                true if next == car.to => (0.0, 0.0),
                true => continue,
                false => (km(here, car.to) + km(car.to, next) - km(here, next), km(car.to, next)),
            };
            let extra_km = pick_up.detour_km + detour_km;
            let cost = (fixed + self.tariff.per_km * extra_km).max(0.0);
            if cost < best.cost && extra_km <= spare_km {
                best = Lift { cost, hours: leg[1].unloaded_at + self.hours_per_km * (extra_km - onward_km) };
            }
        }
        best
    }
}

fn tolls(day: &Day, carrier: &Carrier, aboard: &[CarId]) -> Vec<f64> {
    let cars = || aboard.iter().map(|&id| day.car(id));
    let free = cars().fold(Room::offered(carrier), |free, car| free - Room::needed(car));
    let toll = |class: usize| {
        let need = Room::of_class(class as u8);
        if free.fits(need) {
            return 0.0;
        }
        let making_room = cars().filter(|car| (free + Room::needed(car)).fits(need));
        making_room.map(|car| day.weights.value * car.value).fold(f64::INFINITY, f64::min)
    };
    (0..day.classes.len()).map(toll).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::{CarrierId, Stop};

    /// W, A and B are the corners of a triangle of 120, 160 and 200 km. M is halfway from B back to W.
    const DAY: &str = r#"{
        "classes": ["small", "large"],
        "sites": [{"id": "W", "kind": "warehouse", "x": 0, "y": 0}, {"id": "A", "kind": "dc", "x": 120, "y": 0},
                  {"id": "B", "kind": "dc", "x": 120, "y": 160}, {"id": "M", "kind": "dc", "x": 60, "y": 80}],
        "distances": "euclidean",
        "timing": {"speed_kmh": 40},
        "carriers": [{"id": "three", "home": "W", "slots": [2, 1], "cost_per_km": 2, "cost_per_stop": 10, "cost_per_move": 7}],
        "cars": [{"id": "near", "from": "W", "to": "A", "class": "large", "value": 300},
                 {"id": "far", "from": "W", "to": "B", "class": "small", "value": 500}]
    }"#;

    #[test]
    fn a_lift_costs_its_detour_its_stops_its_move_and_the_car_that_it_displaces() {
        let day = crate::parse_day(DAY).unwrap();
        let ([w, a, b, m], [near, far]) = ([0, 1, 2, 3].map(SiteId::new), [0, 1].map(CarId::new));
        let stops =
            [(w, vec![], vec![near, far]), (a, vec![near], vec![]), (b, vec![far], vec![]), (w, vec![], vec![])];
        let trip = Trip::new(CarrierId::new(0), stops.map(|(site, unload, load)| Stop::new(site, unload, load)).into());
        let lift = |day: &Day, from, to, class| {
            let car = Car::new("new".into(), from, to, class, Demand::starting_at(day.network.site(from).kind));
            let lift = PastTrip::new(day, &trip).undercut(Lift::NONE, day, &car);
            (lift.cost, lift.hours)
        };
        assert_eq!(lift(&day, w, b, 0), (0.0, 7.0));
        assert_eq!(lift(&day, w, b, 1), (300.0, 7.0));
        assert_eq!(lift(&day, b, m, 1), (10.0, 9.5));
        assert_eq!(lift(&day, a, w, 0), (7.0, 12.0));
        // W, M, A is 80 km longer than W, A.
        assert_eq!(lift(&day, m, a, 0), (170.0, 5.0));
        assert_eq!(lift(&day.clone().with_mix(Mix::Separate), b, m, 1).0, f64::INFINITY);
    }
}
