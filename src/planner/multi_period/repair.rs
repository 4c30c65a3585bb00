//! Puts the loose cars back, lane by lane, and gives each changed tour its cheapest carrier.

use std::cmp::Reverse;

use super::boarding::board;
use super::openings::{Opening, Party};
use super::schedule::TourId;
use super::tour::Spot;
use super::work::{Lane, Work};

/// Now and then a changed tour is passed over, so that its cars do not always go back to it.
const SKIP_CHANCE: f64 = 0.03;

/// How one repair goes about it. Drawing this afresh each time gives variety.
#[derive(Clone, Copy)]
struct Manner {
    /// Whether a place is judged by its cost for each car that gets on, or for the first alone.
    spreads_cost: bool,
    /// Whether a tour waits for further cars of the lane, if none is late for it.
    waits: bool,
    /// On a place's cost, beside the outlet's. Below 1 it starts tours that only later cars make pay.
    bias: f64,
}

/// The cheapest place so far, which is built in [`Work::best`].
#[derive(Clone, Copy)]
struct Choice {
    cost: f64,
    /// None for a new tour.
    tour: Option<TourId>,
    cars: usize,
}

impl Work<'_> {
    /// Gives up, and returns false, once the changes are sure to add more than `allowed` to the cost.
    pub fn repair(&mut self, allowed: f64) -> bool {
        let (spreads_cost, waits) = (self.random.chance(0.9), self.random.chance(0.8));
        let is_hopeful = self.schedule.outlet.is_some() && allowed.is_finite() && self.random.chance(0.5);
        let manner = Manner { spreads_cost, waits, bias: if is_hopeful { self.random.unit() } else { 1.0 } };
        let mut loose = std::mem::take(&mut self.loose);
        self.sort_into_lanes(&mut loose);
        let is_done = (0..self.lanes.len()).all(|lane| {
            let mut riders = &mut loose[self.lanes[lane].riders.clone()];
            while !riders.is_empty() && self.schedule.rise() <= allowed {
                let placed = self.place(riders, manner);
                riders = &mut riders[placed..];
            }
            riders.is_empty()
        });
        loose.clear();
        self.loose = loose;
        for index in (0..self.schedule.changed.len()).filter(|_| is_done) {
            self.refit(self.schedule.changed[index]);
        }
        is_done
    }

    /// Within a lane the most urgent car comes first, or now and then the largest.
    fn sort_into_lanes(&mut self, loose: &mut [u32]) {
        let horizon = self.schedule.horizon;
        let rider = |id: &u32| &horizon.riders[*id as usize];
        let largest_first = self.random.chance(0.3);
        loose.sort_unstable_by_key(|id| {
            let car = rider(id);
            (car.from, car.to, Reverse(if largest_first { car.class } else { 0 }), car.time_costs.due as i64, *id)
        });
        let order = self.random.below(8);
        self.lanes.clear();
        let mut start = 0;
        for cars in loose.chunk_by(|a, b| (rider(a).from, rider(a).to) == (rider(b).from, rider(b).to)) {
            let (lead, lot) = (rider(&cars[0]), self.random.unit());
            let turn = match order {
                0..2 => -horizon.km(lead.from, lead.to) * (1.0 + 0.3 * lot),
                2..4 => lot - cars.len() as f64,
                4 => lead.latest_dispatch() + 24.0 * lot,
                _ => lot,
            };
            self.lanes.push(Lane { turn, riders: start..start + cars.len() });
            start += cars.len();
        }
        self.lanes.sort_unstable_by(|a, b| a.turn.total_cmp(&b.turn));
    }

    /// Places the first of a lane's riders with as many of the others as can join it.
    /// Moves those to the front, and returns their number.
    fn place(&mut self, riders: &mut [u32], manner: Manner) -> usize {
        let horizon = self.schedule.horizon;
        let lead = &horizon.riders[riders[0] as usize];
        let party = Party { lead, size: if manner.spreads_cost { riders.len() } else { 1 } };
        self.find_openings(&party);
        let mut choice = Choice { cost: f64::INFINITY, tour: None, cars: 0 };
        for index in 0..self.openings.kept.len() {
            let opening = self.openings.kept[index];
            if opening.estimate < choice.cost {
                self.try_opening(opening, riders, manner, &mut choice);
            }
        }
        self.try_new_tours(&party, riders, manner, &mut choice);
        if let Some(mut outlet) = self.schedule.outlet.map(|outlet| outlet.borrow_mut())
            && let Some(terms) = outlet.terms(riders)
            && (choice.cars == 0 || terms.cost < manner.bias * choice.cost)
        {
            outlet.take(riders, terms);
            return terms.cars;
        }
        assert!(choice.cars > 0, "some pool can carry each rider alone");

        let id = choice.tour.unwrap_or_else(|| self.schedule.new_tour());
        if choice.tour.is_none() && !self.focus.contains(&id) {
            self.focus.push(id);
        }
        let boarded = &self.best.rides[self.best.rides.len() - choice.cars..];
        for (place, ride) in boarded.iter().enumerate() {
            let found = riders[place..].iter().position(|&rider| rider == ride.rider).unwrap_or(0);
            riders[place..=place + found].rotate_right(1);
        }
        self.schedule.open(id);
        self.schedule.close_with(id, &mut self.best);
        choice.cars
    }

    fn find_openings(&mut self, party: &Party) {
        let (horizon, tours) = (self.schedule.horizon, &self.schedule.tours);
        self.openings.clear();
        // The changed tours have the most room, so they come first and set a high bar for the rest.
        for &id in self.schedule.changed.iter().filter(|&&id| !tours[id].is_empty()) {
            if self.random.chance(SKIP_CHANCE) {
                continue;
            }
            let own = &horizon.pools[tours[id].pool];
            self.openings.scan(horizon, id, &tours[id], tours[id].pool, party);
            if tours[id].calls.iter().all(|call| own.room.fits(call.load + party.lead.need)) {
                continue;
            }
            for pool in horizon.neighbours(tours[id].pool).filter(|&pool| !own.room.fits(horizon.pools[pool].room)) {
                self.openings.scan(horizon, id, &tours[id], pool, party);
            }
        }
        for &id in &self.focus {
            if !tours[id].is_empty() && !self.schedule.changed.contains(&id) {
                self.openings.scan(horizon, id, &tours[id], tours[id].pool, party);
            }
        }
    }

    fn try_opening(&mut self, opening: Opening, riders: &[u32], manner: Manner, choice: &mut Choice) {
        let id = opening.tour;
        self.schedule.bookings.release(&self.schedule.tours[id]);
        let fill = |work: &mut Self| {
            work.trial.copy_from(&work.schedule.tours[id]);
            work.trial.pool = opening.pool;
        };
        self.try_boarding(fill, Some(id), opening.spots, riders, manner, choice);
        self.schedule.bookings.claim(&self.schedule.tours[id]);
    }

    fn try_new_tours(&mut self, party: &Party, riders: &[u32], manner: Manner, choice: &mut Choice) {
        let (horizon, lead) = (self.schedule.horizon, party.lead);
        let leaves = horizon.dispatches[lead.first].at;
        let time_cost = lead.time_costs.cost(leaves + lead.least_hours, &horizon.risk);
        for (pool_id, pool) in horizon.pools.iter().enumerate() {
            let km = horizon.km(pool.home, lead.from) + horizon.km(lead.from, lead.to) + horizon.km(lead.to, pool.home);
            let estimate = time_cost + pool.cost(km, 1) / party.size.min(pool.room.most_cars()) as f64;
            let is_promising = estimate < choice.cost || choice.cars == 0;
            if is_promising && pool.room.fits(lead.need) && pool.mixing.admits(lead.demand) {
                let on = if lead.from == pool.home { Spot::At(0) } else { Spot::After(0) };
                let off = if lead.to == pool.home { Spot::At(1) } else { Spot::After(0) };
                let fill = |work: &mut Self| {
                    work.trial.start(pool_id, pool.home);
                    work.trial.price.latest = f64::INFINITY;
                };
                self.try_boarding(fill, None, [on, off], riders, manner, choice);
            }
        }
    }

    /// Prices a place in full. If the party makes the tour late or breaks a rule, the lead tries it alone.
    fn try_boarding(
        &mut self,
        fill: impl Fn(&mut Self),
        tour: Option<TourId>,
        spots: [Spot; 2],
        riders: &[u32],
        manner: Manner,
        choice: &mut Choice,
    ) {
        let horizon = self.schedule.horizon;
        for riders in [riders, &riders[..1]] {
            fill(self);
            let before = self.trial.price;
            let cars = board(&mut self.trial, spots, riders, manner.waits, horizon);
            let is_valid = self.schedule.pricer.price(&mut self.trial, horizon, &self.schedule.bookings);
            let after = self.trial.price;
            let added = after.cost - before.cost;
            let cost = if manner.spreads_cost { added / cars as f64 } else { added };
            if is_valid && (cost < choice.cost || choice.cars == 0) {
                *choice = Choice { cost, tour, cars };
                std::mem::swap(&mut self.trial, &mut self.best);
            }
            if cars == 1 || (is_valid && after.late_cars <= before.late_cars) {
                return;
            }
        }
    }

    /// Gives a tour to the cheapest pool of its home that can drive it.
    fn refit(&mut self, id: TourId) {
        let horizon = self.schedule.horizon;
        if self.schedule.tours[id].is_empty() {
            return;
        }
        for pool in horizon.neighbours(self.schedule.tours[id].pool) {
            let tour = &self.schedule.tours[id];
            let cost_on = |pool: usize| horizon.pools[pool].cost(tour.price.km, tour.stops().len());
            let is_held_up = tour.price.dispatch > tour.price.first.max(1);
            let may_gain = is_held_up || cost_on(pool) < cost_on(tour.pool);
            if pool == tour.pool || !may_gain || !tour.calls.iter().all(|call| horizon.pools[pool].room.fits(call.load))
            {
                continue;
            }
            self.trial.copy_from(tour);
            self.trial.pool = pool;
            self.schedule.open(id);
            let is_valid = self.schedule.pricer.price(&mut self.trial, horizon, &self.schedule.bookings);
            if is_valid && self.trial.price.cost < self.schedule.tours[id].price.cost {
                self.schedule.close_with(id, &mut self.trial);
            } else {
                self.schedule.bookings.claim(&self.schedule.tours[id]);
            }
        }
    }
}
