//! The cars that a dispatch looks at, so that its time follows what can leave and not the backlog.

use std::collections::HashMap;

use crate::model::SiteId;
use crate::scenario::Time;

/// A pool offers the cars that would fill the whole fleet so many times.
const FLEETFULS: usize = 12;

/// A waiting car.
#[derive(Clone, Copy)]
pub struct Candidate {
    /// Among all that wait.
    pub place: usize,
    pub pool: usize,
    pub lane: (SiteId, SiteId),
    pub promised_at: Time,
}

/// Their places, in order. The fleet has so many `slots`, and its largest carrier takes a `load`.
pub fn shortlist(cars: impl Iterator<Item = Candidate>, slots: usize, load: usize) -> Vec<usize> {
    let mut pools: Vec<Vec<Candidate>> = Vec::new();
    for car in cars {
        pools.resize(pools.len().max(car.pool + 1), Vec::new());
        pools[car.pool].push(car);
    }
    let mut places: Vec<usize> = pools.into_iter().flat_map(|pool| of_pool(pool, FLEETFULS * slots, load)).collect();
    places.sort_unstable();
    places
}

/// Half are those that are due first. The others fill loads on the lanes of those, in the same order.
fn of_pool(mut cars: Vec<Candidate>, most: usize, load: usize) -> Vec<usize> {
    if cars.len() > most {
        cars.sort_by_key(|car| car.promised_at);
        let mut lanes: HashMap<(SiteId, SiteId), Lane> = HashMap::new();
        for (rank, car) in cars[..most / 2].iter().enumerate() {
            lanes.entry(car.lane).or_insert(Lane { rank, cars: 0 }).cars += 1;
        }
        let (mut fillers, mut others) = (Vec::new(), Vec::new());
        for car in cars.split_off(most / 2) {
            match lanes.get_mut(&car.lane).filter(|lane| lane.cars < load) {
                Some(lane) => {
                    lane.cars += 1;
                    fillers.push((lane.rank, car));
                }
                None => others.push(car),
            }
        }
        fillers.sort_by_key(|&(rank, _)| rank);
        cars.extend(fillers.into_iter().map(|(_, car)| car).chain(others).take(most - most / 2));
    }
    cars.into_iter().map(|car| car.place).collect()
}

struct Lane {
    /// Of its first car.
    rank: usize,
    /// Those that are on the list.
    cars: usize,
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The cars take so many lanes in turn, and are due in their order.
    fn cars(places: std::ops::Range<usize>, pool: usize, lanes: usize) -> impl Iterator<Item = Candidate> {
        let lane = move |place: usize| (SiteId::new(0), SiteId::new(1 + place % lanes));
        places.map(move |place| Candidate { place, pool, lane: lane(place), promised_at: place as Time })
    }

    #[test]
    fn a_long_queue_offers_its_first_cars_and_those_that_fill_their_loads() {
        assert_eq!(shortlist(cars(0..900, 0, 10), 1, 2), [0, 1, 2, 3, 4, 5, 10, 11, 12, 13, 14, 15]);
        assert_eq!(shortlist(cars(0..900, 0, 1), 1, 2), Vec::from_iter(0..12));
    }

    #[test]
    fn a_long_queue_does_not_hide_the_cars_of_another_pool() {
        let listed = shortlist(cars(0..900, 0, 1).chain(cars(900..903, 1, 1)), 1, 2);
        assert_eq!(listed[12..], [900, 901, 902]);
    }
}
