//! The ways to take cars off the tours of a focus. Each is given a seed, which is a tour with cars.

use super::schedule::TourId;
use super::tour::Ride;
use super::work::{Ranked, Work};
use crate::random::Random;

/// That most ruins take cars from.
const MOST_TOURS: usize = 4;

/// Takes runs of stops from the tours near a ride.
pub fn remove_strings(work: &mut Work, seed: TourId) {
    let count = work.random.between(2, MOST_TOURS);
    for index in 0..work.rank_near(seed, count) {
        work.remove_string(work.ranked[index]);
    }
}

/// Takes the cars of one stop from each of many tours, so that they can be dealt out anew by their dates.
pub fn remove_stops(work: &mut Work, seed: TourId) {
    let count = work.random.between(2, MOST_TOURS + 2);
    for index in 0..work.rank_near(seed, count) {
        let Ranked { tour, stop, .. } = work.ranked[index];
        work.remove_rides(tour, |ride, _| ride.ends_at(stop));
    }
}

/// Empties a tour, and opens up its neighbours.
pub fn remove_tour(work: &mut Work, seed: TourId) {
    work.open_up_neighbours(seed);
    work.remove_rides(seed, |_, _| true);
}

/// Takes the cars that make neighbouring tours wait, or those that make them hurry.
pub fn remove_by_date(work: &mut Work, seed: TourId) {
    let count = work.random.between(2, MOST_TOURS);
    let horizon = work.schedule.horizon;
    for index in 0..work.rank_near(seed, count) {
        let tour = work.ranked[index].tour;
        let price = work.schedule.tours[tour].price;
        let next = horizon.dispatches[(price.dispatch + work.random.between(1, 2)).min(horizon.last())].at;
        let takes_the_last = price.first > 0 && work.random.chance(0.5);
        work.remove_rides(tour, |ride, _| {
            let rider = &horizon.riders[ride.rider as usize];
            if takes_the_last { rider.first == price.first } else { rider.latest_dispatch() < next + 12.0 }
        });
    }
}

/// Takes a few cars at random from neighbouring tours.
pub fn remove_scattered(work: &mut Work, seed: TourId) {
    let count = work.random.between(2, MOST_TOURS + 1);
    for index in 0..work.rank_near(seed, count) {
        let Ranked { tour, stop, .. } = work.ranked[index];
        let is_seed = tour == seed;
        work.remove_rides(tour, |ride, random| (is_seed && ride.ends_at(stop)) || random.chance(0.25));
    }
}

/// Drives a tour the other way round, without the cars that would then get off before they get on.
pub fn reverse_tour(work: &mut Work, seed: TourId) {
    work.open_up_neighbours(seed);
    let tour = work.schedule.open(seed);
    let last = tour.calls.len() as u16 - 1;
    tour.calls.reverse();
    let turned = |call: u16| if call == 0 || call == last { call } else { last - call };
    tour.rides.iter_mut().for_each(|ride| (ride.on, ride.off) = (turned(ride.on), turned(ride.off)));
    work.loose.extend(tour.rides.extract_if(.., |ride| ride.on > ride.off).map(|ride| ride.rider));
    work.schedule.close(seed, &mut work.loose);
}

/// Lets a tour have the carrier of another from its home, which must then find one anew.
pub fn take_carrier(work: &mut Work, seed: TourId) {
    let (horizon, tours) = (work.schedule.horizon, &work.schedule.tours);
    let home = |id: TourId| horizon.pools[tours[id].pool].home;
    let is_rival = |&id: &TourId| {
        let is_in_the_way =
            tours[id].price.dispatch <= tours[seed].price.dispatch && tours[id].price.back > tours[seed].price.first;
        id != seed && !tours[id].is_empty() && home(id) == home(seed) && is_in_the_way
    };
    let start = work.random.below(work.focus.len());
    let Some(rival) = work.focus[start..].iter().chain(&work.focus[..start]).copied().find(is_rival) else { return };
    let pools = [tours[seed].pool, tours[rival].pool];
    for (id, pool) in [(seed, pools[1]), (rival, pools[0])] {
        work.schedule.open(id).pool = pool;
        work.shed_overload(id);
    }
    work.schedule.close(seed, &mut work.loose);
    work.schedule.close(rival, &mut work.loose);
    // A larger carrier needs cars to fill it.
    if pools[0] != pools[1] && !work.schedule.tours[seed].is_empty() {
        work.open_up_neighbours(seed);
    }
}

/// Now and then, loosens some cars of the outlet too.
pub fn take_back(work: &mut Work, seed: TourId) {
    if let Some(outlet) = work.schedule.outlet.filter(|_| work.random.chance(0.5)) {
        let centre = work.centre_of(seed);
        outlet.borrow_mut().release_near(centre.sites, centre.at, &mut work.random, &mut work.loose);
    }
}

impl Work<'_> {
    /// Ranks the tours around a ride of the seed, and returns how many there are.
    fn rank_near(&mut self, seed: TourId, count: usize) -> usize {
        let centre = self.centre_of(seed);
        self.rank(centre, count);
        self.ranked.len()
    }

    fn open_up_neighbours(&mut self, seed: TourId) {
        let count = self.random.between(1, MOST_TOURS);
        for index in 0..self.rank_near(seed, count) {
            if self.ranked[index].tour != seed {
                self.remove_string(self.ranked[index]);
            }
        }
    }

    fn remove_string(&mut self, Ranked { tour, stop, .. }: Ranked) {
        let stops = self.schedule.tours[tour].stops().len();
        let length = self.random.between(1, stops.min(4));
        let first = self.random.between((stop + 1).saturating_sub(length).max(1), stop.min(stops + 1 - length));
        let string = first..first + length;
        self.remove_rides(tour, |ride, _| string.contains(&ride.on.into()) || string.contains(&ride.off.into()));
    }

    fn remove_rides(&mut self, id: TourId, mut goes: impl FnMut(Ride, &mut Random) -> bool) {
        let tour = self.schedule.open(id);
        self.loose.extend(tour.rides.extract_if(.., |ride| goes(*ride, &mut self.random)).map(|ride| ride.rider));
        self.schedule.close(id, &mut self.loose);
    }

    /// Takes off an open tour the cars for which its pool has no slot.
    fn shed_overload(&mut self, id: TourId) {
        let (horizon, tour) = (self.schedule.horizon, &mut self.schedule.tours[id]);
        let room = horizon.pools[tour.pool].room;
        tour.calls.iter_mut().for_each(|call| call.load = Default::default());
        self.random.shuffle(&mut tour.rides);
        let has_no_slot = |ride: &mut Ride| {
            let (need, legs) = (horizon.riders[ride.rider as usize].need, &mut tour.calls[ride.calls()]);
            let fits = legs.iter().all(|call| room.fits(call.load + need));
            legs.iter_mut().filter(|_| fits).for_each(|call| call.load = call.load + need);
            !fits
        };
        self.loose.extend(tour.rides.extract_if(.., has_no_slot).map(|ride| ride.rider));
    }
}
