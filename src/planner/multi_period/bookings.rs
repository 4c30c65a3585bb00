//! How many carriers of each pool the tours hold at each dispatch.

use std::ops::Range;

use super::horizon::Horizon;
use super::tour::Tour;

pub struct Bookings {
    /// By pool and then dispatch.
    free: Vec<Vec<i64>>,
}

impl Bookings {
    pub fn new(horizon: &Horizon) -> Self {
        let free = horizon.pools.iter().map(|pool| pool.supply.iter().copied().map(i64::from).collect());
        Self { free: free.collect() }
    }

    #[inline]
    pub fn is_free(&self, pool: usize, dispatches: Range<usize>) -> bool {
        self.free[pool][dispatches].iter().all(|&free| free > 0)
    }

    #[inline]
    pub fn claim(&mut self, tour: &Tour) {
        self.held_by(tour).iter_mut().for_each(|free| *free -= 1);
    }

    #[inline]
    pub fn release(&mut self, tour: &Tour) {
        self.held_by(tour).iter_mut().for_each(|free| *free += 1);
    }

    #[inline]
    fn held_by(&mut self, tour: &Tour) -> &mut [i64] {
        &mut self.free[tour.pool][tour.price.dispatch..tour.price.back]
    }
}
