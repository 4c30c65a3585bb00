//! What each lane's cars usually pay, if every trip's cost is shared out among its cars.
//!
//! A fare is kept as a multiple of a slot on a full and direct trip. It is below one where trips come home loaded,
//! and above where they make detours or leave half empty. A trip's cars pay in proportion to their usual fares, so a
//! lane that only ever rides on cheap trips comes to pay less and less of them.

use std::collections::HashMap;

use crate::model::SiteId;

/// A car's lane, and the pool of its sort.
pub type Way = ((SiteId, SiteId), usize);

#[derive(Clone, Debug, Default)]
pub struct UsualFares {
    lanes: HashMap<(SiteId, SiteId), Paid>,
    pools: HashMap<usize, Paid>,
    /// What all trips cost, and what their cars' slots would have on full and direct trips.
    cost: f64,
    cost_if_direct: f64,
}

#[derive(Clone, Copy, Debug, Default)]
struct Paid {
    slots: f64,
    cars: f64,
}

/// A car of a trip.
#[derive(Clone, Copy, Debug)]
pub struct Payer {
    pub way: Way,
    /// The cost of a slot on a full and direct trip, and its class's factor on that.
    pub slot: f64,
    pub class_factor: f64,
    /// What it was expected to pay.
    pub fare: f64,
}

impl UsualFares {
    /// In slots. With few cars to go by, a lane pays as its pool does, and a pool as all do.
    pub fn of(&self, (lane, pool): Way, guess_weight: f64) -> f64 {
        let towards = |guess: f64, paid: Option<&Paid>| {
            let Paid { slots, cars } = paid.copied().unwrap_or_default();
            (slots + guess_weight * guess) / (cars + guess_weight)
        };
        let of_all = if self.cost_if_direct > 0.0 { self.cost / self.cost_if_direct } else { 1.0 };
        towards(towards(of_all, self.pools.get(&pool)), self.lanes.get(&lane))
    }

    pub fn share_out(&mut self, cost: f64, payers: &[Payer]) {
        let fares: f64 = payers.iter().map(|payer| payer.fare).sum();
        // A trip that is free says nothing of the next one.
        for payer in payers.iter().filter(|_| cost > 0.0) {
            let paid = cost * payer.fare / fares;
            for sum in [self.lanes.entry(payer.way.0).or_default(), self.pools.entry(payer.way.1).or_default()] {
                sum.slots += paid / payer.slot;
                sum.cars += payer.class_factor;
            }
            self.cost += paid;
            self.cost_if_direct += payer.slot;
        }
    }

    /// Keeps this share of all that has been paid.
    pub fn fade(&mut self, kept: f64) {
        /// A lane with less of a car than this is forgotten, or lanes that come once would pile up.
        const TRACE: f64 = 0.01;
        for paid in self.lanes.values_mut().chain(self.pools.values_mut()) {
            *paid = Paid { slots: kept * paid.slots, cars: kept * paid.cars };
        }
        self.lanes.retain(|_, paid| paid.cars > TRACE);
        (self.cost, self.cost_if_direct) = (kept * self.cost, kept * self.cost_if_direct);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_trips_cost_is_shared_by_the_usual_fares_and_a_new_lane_pays_as_its_pool() {
        let way = |to: usize| ((SiteId::new(0), SiteId::new(to)), 0);
        let payer = |to: usize, fare: f64| Payer { way: way(to), slot: 100.0, class_factor: 1.0, fare };
        let mut fares = UsualFares::default();
        assert_eq!(fares.of(way(1), 1.0), 1.0);

        // They pay 2 slots and 1. Each lane's one car is weighed with one at the pool's 1.5.
        fares.share_out(300.0, &[payer(1, 100.0), payer(2, 50.0)]);
        assert_eq!([1, 2, 3].map(|to| fares.of(way(to), 1.0)), [1.75, 1.25, 1.5]);
        fares.fade(0.001);
        assert!(fares.lanes.is_empty());
    }
}
