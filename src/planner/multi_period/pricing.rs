//! Whether a tour keeps the rules, when it leaves, and what it costs.
//!
//! A tour leaves as soon as all its cars are ready and a carrier is free, as its cars' time can
//! only grow dearer.

use super::bookings::Bookings;
use super::horizon::{Horizon, Pool};
use super::rider::Rider;
use super::tour::{Price, Tour, TourCall};
use crate::planner::limits::{self, Clock, Room, Visit};

/// Keeps its memory from tour to tour.
#[derive(Default)]
pub struct Pricer {
    visits: Vec<Visit>,
}

impl Pricer {
    /// Brings a tour's legs and price up to date, and returns false if it breaks a rule.
    /// It must not be among the bookings.
    pub fn price(&mut self, tour: &mut Tour, horizon: &Horizon, bookings: &Bookings) -> bool {
        self.price_from(tour, 0, horizon, bookings)
    }

    /// The same for a tour that is not to leave before some dispatch.
    pub fn price_from(&mut self, tour: &mut Tour, earliest: usize, horizon: &Horizon, bookings: &Bookings) -> bool {
        if tour.is_empty() {
            tour.price = Price::default();
            return true;
        }
        let Some(loaded) = self.load(tour, horizon) else { return false };
        let price = (loaded.first.max(earliest)..=horizon.last())
            .find_map(|dispatch| self.leaving_at(tour, Price { dispatch, ..loaded }, horizon, bookings));
        let Some(price) = price else { return false };
        tour.price = price;
        true
    }

    /// The part of the price that does not depend on the dispatch.
    fn load(&mut self, tour: &mut Tour, horizon: &Horizon) -> Option<Price> {
        let (pool, mut price) = (&horizon.pools[tour.pool], Price::default());
        for at in 0..tour.calls.len() {
            let site = tour.calls[at].site;
            tour.calls[at].leg_km = tour.calls.get(at + 1).map_or(0.0, |next| horizon.km(site, next.site));
            price.km += tour.calls[at].leg_km;
        }
        if price.km > horizon.most_km() || tour.stops().len() > horizon.most_stops() {
            return None;
        }
        let move_cost = self.board(tour, pool, &horizon.riders, &mut price)?;
        price.haulage = pool.cost(price.km, tour.stops().len()) + move_cost;
        Some(price)
    }

    /// What gets on and off at each call. None if a carrier of the pool cannot hold the cars.
    pub fn visits(&mut self, tour: &mut Tour, pool: &Pool, riders: &[Rider]) -> Option<&[Visit]> {
        self.board(tour, pool, riders, &mut Price::default())?;
        Some(&self.visits)
    }

    /// Notes each leg's load, and returns the cost of the moves.
    #[inline]
    fn board(&mut self, tour: &mut Tour, pool: &Pool, riders: &[Rider], price: &mut Price) -> Option<f64> {
        price.mixing = pool.mixing;
        self.visits.clear();
        for call in &mut tour.calls {
            (call.load, call.kg) = (Room::default(), 0.0);
            self.visits.push(Visit::to(call.site));
        }
        for ride in &tour.rides {
            let rider = &riders[ride.rider as usize];
            if !price.mixing.admits(rider.demand) {
                return None;
            }
            price.mixing.board(rider.demand);
            price.first = price.first.max(rider.first);
            self.visits[usize::from(ride.on)].loaded += 1;
            self.visits[usize::from(ride.off)].unloaded += 1;
            for call in &mut tour.calls[ride.calls()] {
                call.load = call.load + rider.need;
                call.kg += rider.cargo.kg;
            }
        }
        let bears = |call: &TourCall| pool.payload.is_none_or(|payload| payload.bears(call.kg));
        if !tour.calls.iter().all(|call| pool.room.fits(call.load) && bears(call)) {
            return None;
        }
        let rides = tour.rides.iter().map(|ride| limits::Ride {
            on: usize::from(ride.on),
            off: usize::from(ride.off),
            cargo: &riders[ride.rider as usize].cargo,
        });
        pool.moves.map_or(Some(0.0), |moves| moves.count(&mut self.visits, rides))
    }

    /// Completes a price whose dispatch is set. None if the tour cannot leave then.
    fn leaving_at(&mut self, tour: &Tour, mut price: Price, horizon: &Horizon, bookings: &Bookings) -> Option<Price> {
        let (pool, number) = (&horizon.pools[tour.pool], price.dispatch);
        let (dispatch, last) = (&horizon.dispatches[number], horizon.last());
        if number < last && !(pool.in_service[number] && bookings.is_free(tour.pool, number..number + 1)) {
            return None;
        }
        if Clock::new(&dispatch.day).is_some_and(|clock| clock.walk(&mut self.visits).is_none()) {
            return None;
        }
        let free_again = horizon.timetable.walk(dispatch.at, &mut self.visits);
        price.back = match &pool.renewals {
            _ if number == last => last,
            Some(renewals) => renewals[number],
            None => (number + 1..last).find(|&later| horizon.dispatches[later].at >= free_again).unwrap_or(last),
        };
        if !bookings.is_free(tour.pool, number..price.back) {
            return None;
        }
        (price.cost, price.latest) = (price.haulage, f64::INFINITY);
        for ride in &tour.rides {
            let rider = &horizon.riders[ride.rider as usize];
            let unloaded_at = self.visits[usize::from(ride.off)].unloaded_at;
            price.cost += rider.time_costs.cost(unloaded_at, &horizon.risk);
            let latest = dispatch.at + rider.time_costs.due - unloaded_at;
            if unloaded_at > rider.time_costs.due {
                price.late_cars += 1;
            } else if latest < price.latest {
                (price.latest, price.next_late_cost) = (latest, rider.time_costs.late_cost);
            }
        }
        Some(price)
    }
}
