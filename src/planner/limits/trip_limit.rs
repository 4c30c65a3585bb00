//! What every limit on a whole trip answers, and how two of them make one.

use super::call::RouteCall;
use crate::model::{Carrier, Day};

/// What a change would add to a route.
#[derive(Clone, Copy, Debug)]
pub struct Extra {
    pub km: f64,
    pub stops: usize,
}

impl Extra {
    pub const NOTHING: Self = Self { km: 0.0, stops: 0 };

    /// A new stop that makes the route this much longer.
    #[inline]
    pub fn stop(km: f64) -> Self {
        Self { km, stops: 1 }
    }

    #[inline]
    pub fn and(self, more: Self) -> Self {
        Self { km: self.km + more.km, stops: self.stops + more.stops }
    }
}

/// One kind of limit with its price, as it holds for one type of carrier. Prices include the day's weights.
pub trait TripLimit: PartialEq {
    /// The state that a route keeps for this limit.
    type Used: Copy + Default + std::fmt::Debug;

    fn new(day: &Day, carrier: &Carrier) -> Self;

    /// The limit for a repair that builds trips which are valid only once they are complete.
    fn loosened(&self) -> Self;

    fn measure(&self, calls: &[RouteCall]) -> Self::Used;

    fn is_kept(&self, used: Self::Used) -> bool;

    fn cost(&self, used: Self::Used) -> f64;

    /// Whether a route can take a change. The search asks this millions of times a second.
    fn allows(&self, used: Self::Used, extra: Extra) -> bool;

    /// `cost` and the price of a change.
    fn add_cost(&self, cost: f64, extra: Extra) -> f64;

    /// Whether a route may call at a site where it calls already.
    fn allows_repeat(&self) -> bool {
        true
    }
}

/// Two limits as one. Either may be another pair.
#[derive(PartialEq)]
pub struct Both<A, B>(A, B);

impl<A: TripLimit, B: TripLimit> TripLimit for Both<A, B> {
    type Used = (A::Used, B::Used);

    fn new(day: &Day, carrier: &Carrier) -> Self {
        Self(A::new(day, carrier), B::new(day, carrier))
    }

    fn loosened(&self) -> Self {
        Self(self.0.loosened(), self.1.loosened())
    }

    #[inline]
    fn measure(&self, calls: &[RouteCall]) -> Self::Used {
        (self.0.measure(calls), self.1.measure(calls))
    }

    #[inline]
    fn is_kept(&self, used: Self::Used) -> bool {
        self.0.is_kept(used.0) && self.1.is_kept(used.1)
    }

    #[inline]
    fn cost(&self, used: Self::Used) -> f64 {
        self.0.cost(used.0) + self.1.cost(used.1)
    }

    #[inline]
    fn allows(&self, used: Self::Used, extra: Extra) -> bool {
        self.0.allows(used.0, extra) && self.1.allows(used.1, extra)
    }

    #[inline]
    fn add_cost(&self, cost: f64, extra: Extra) -> f64 {
        self.1.add_cost(self.0.add_cost(cost, extra), extra)
    }

    #[inline]
    fn allows_repeat(&self) -> bool {
        self.0.allows_repeat() && self.1.allows_repeat()
    }
}
