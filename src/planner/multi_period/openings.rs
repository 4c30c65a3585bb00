//! Finds the few most promising places for a lane's cars, by estimates that are cheap to make.

use smallvec::SmallVec;

use super::horizon::{Horizon, Pool};
use super::rider::Rider;
use super::schedule::TourId;
use super::tour::{Spot, Tour};
use crate::model::SiteId;
use crate::planner::limits::Room;

/// How many places are kept, to be priced in full.
const KEPT: usize = 4;
/// They are estimated at no more than the best, this share of that, and this share of a trip's cost.
const SPREAD: f64 = 0.3;
const SLACK: f64 = 0.03;

#[derive(Clone, Copy)]
pub struct Opening {
    /// Of what it adds to the cost for each car that rides.
    pub estimate: f64,
    pub tour: TourId,
    /// The tour's own, or a larger one.
    pub pool: usize,
    pub spots: [Spot; 2],
}

/// The best first.
#[derive(Default)]
pub struct Openings {
    pub kept: SmallVec<[Opening; KEPT + 1]>,
    /// What an estimate must be below to be kept.
    bar: f64,
}

/// Cars of one lane that look for a place.
pub struct Party<'r> {
    /// It is sure to ride.
    pub lead: &'r Rider,
    /// Over how many cars at most a cost is spread.
    pub size: usize,
}

/// One tour on one pool, while its places are looked at.
struct Scan<'s> {
    horizon: &'s Horizon<'s>,
    id: TourId,
    tour: &'s Tour,
    pool_id: usize,
    pool: &'s Pool,
    party: &'s Party<'s>,
    /// For each car, wherever it rides.
    time_cost: f64,
}

/// What a ride adds to a tour.
#[derive(Clone, Copy)]
struct Extra {
    cost: f64,
    km: f64,
    stops: usize,
}

impl Openings {
    pub fn clear(&mut self) {
        self.kept.clear();
        self.bar = f64::INFINITY;
    }

    /// Looks at the places on a tour, if it were driven by this pool.
    #[inline]
    pub fn scan(&mut self, horizon: &Horizon, id: TourId, tour: &Tour, pool_id: usize, party: &Party) {
        let (pool, lead, price) = (&horizon.pools[pool_id], party.lead, &tour.price);
        let is_full_at_home = lead.from == pool.home && !pool.room.fits(tour.calls[0].load + lead.need);
        if is_full_at_home || !price.mixing.admits(lead.demand) {
            return;
        }
        let dispatch = price.first.max(lead.first);
        let leaves = horizon.dispatches[dispatch].at;
        let mut cost = if leaves > price.latest { price.next_late_cost } else { 0.0 };
        if pool_id != tour.pool {
            let stops = tour.stops().len();
            cost += pool.cost(price.km, stops) - horizon.pools[tour.pool].cost(price.km, stops);
        }
        let time_cost = lead.time_costs.cost(leaves + lead.least_hours, &horizon.risk);
        let scan = Scan { horizon, id, tour, pool_id, pool, party, time_cost };
        if scan.estimate(cost, party.size) < self.bar {
            scan.pick_ups(Extra { cost, km: 0.0, stops: 0 }, self);
        }
    }

    /// `slack` keeps the bar above a best estimate of nothing.
    fn offer(&mut self, opening: Opening, slack: f64) {
        let place = self.kept.partition_point(|kept| kept.estimate <= opening.estimate);
        self.kept.insert(place, opening);
        self.kept.truncate(KEPT);
        let last = self.kept.get(KEPT - 1).map_or(f64::INFINITY, |last| last.estimate);
        self.bar = last.min(self.kept[0].estimate + SPREAD * self.kept[0].estimate.abs() + slack);
    }
}

impl Scan<'_> {
    #[inline]
    fn estimate(&self, cost: f64, cars: usize) -> f64 {
        self.time_cost + cost / cars as f64
    }

    /// Whether a new stop may be made at a site.
    #[inline]
    fn may_add_stop(&self, site: SiteId) -> bool {
        site != self.pool.home
            && self.tour.stops().len() < self.horizon.most_stops()
            && (self.horizon.day().rules.revisit || self.tour.stops().iter().all(|call| call.site != site))
    }

    #[inline]
    fn with_stop(&self, extra: Extra, km: f64) -> Extra {
        Extra {
            cost: extra.cost + self.pool.tariff.per_km * km + self.pool.tariff.per_stop,
            km: extra.km + km,
            stops: extra.stops + 1,
        }
    }

    fn pick_ups(&self, base: Extra, openings: &mut Openings) {
        let (calls, lead) = (&self.tour.calls, self.party.lead);
        let may_add_drop = self.may_add_stop(lead.to);
        if lead.from == self.pool.home {
            return self.drops(Spot::At(0), base, may_add_drop, openings);
        }
        let may_add_pick_up = self.may_add_stop(lead.from);
        for (at, pair) in calls.windows(2).enumerate() {
            if !self.pool.room.fits(pair[0].load + lead.need) {
                continue;
            }
            if pair[0].site == lead.from {
                self.drops(Spot::At(at), base, may_add_drop, openings);
            } else if may_add_pick_up && pair[1].site != lead.from {
                let km = self.horizon.km(pair[0].site, lead.from) + self.horizon.km(lead.from, pair[1].site);
                let extra = self.with_stop(base, km - pair[0].leg_km);
                if self.estimate(extra.cost, self.party.size) < openings.bar {
                    self.drops(Spot::After(at), extra, may_add_drop, openings);
                }
            }
        }
    }

    /// Follows the tour from a pick-up for as long as it has a slot.
    fn drops(&self, on: Spot, extra: Extra, may_add_drop: bool, openings: &mut Openings) {
        let (calls, lead) = (&self.tour.calls, self.party.lead);
        let (Spot::At(first) | Spot::After(first)) = on;
        let mut free = self.pool.room;
        for (at, pair) in calls.windows(2).enumerate().skip(first) {
            if !self.pool.room.fits(pair[0].load + lead.need) {
                return;
            }
            free = free.min(self.pool.room - pair[0].load);
            if pair[1].site == lead.to {
                return self.consider([on, Spot::At(at + 1)], extra, free, openings);
            }
            let (here, next) = (if at == first { lead.from } else { pair[0].site }, pair[1].site);
            if may_add_drop && here != lead.to {
                let km = self.horizon.km(here, lead.to) + self.horizon.km(lead.to, next) - self.horizon.km(here, next);
                self.consider([on, Spot::After(at)], self.with_stop(extra, km), free, openings);
            }
        }
    }

    #[inline]
    fn consider(&self, spots: [Spot; 2], extra: Extra, free: Room, openings: &mut Openings) {
        let cars = self.party.size.min(free.most_cars());
        let mut estimate = self.estimate(extra.cost, cars);
        if estimate >= openings.bar
            || self.tour.price.km + extra.km > self.horizon.most_km()
            || self.tour.stops().len() + extra.stops > self.horizon.most_stops()
        {
            return;
        }
        if self.pool.moves.is_some() && self.is_in_the_way(spots) {
            if self.horizon.day().rules.max_moves == Some(0) {
                return;
            }
            estimate += self.pool.tariff.per_move;
        }
        if estimate < openings.bar {
            openings
                .offer(Opening { estimate, tour: self.id, pool: self.pool_id, spots }, SLACK * self.tour.price.haulage);
        }
    }

    /// Whether the new ride would cross another, so that one of the two cars has to be moved.
    fn is_in_the_way(&self, spots: [Spot; 2]) -> bool {
        // Calls are counted double, so that a new one falls between two.
        let [on, off] = spots.map(|spot| match spot {
            Spot::At(call) => 2 * call,
            Spot::After(call) => 2 * call + 1,
        });
        self.tour.rides.iter().any(|ride| {
            let (other_on, other_off) = (2 * usize::from(ride.on), 2 * usize::from(ride.off));
            (other_on < on && on < other_off && other_off < off) || (on < other_on && other_on < off && off < other_off)
        })
    }
}
