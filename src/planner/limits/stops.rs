//! A trip's calls away from home: `max_stops`, `revisit` and the cost per stop.

use super::call::RouteCall;
use super::trip_limit::{Extra, TripLimit};
use crate::model::{Carrier, Day};

#[derive(Clone, Copy, PartialEq)]
pub struct Stops {
    most: usize,
    may_revisit: bool,
    price: f64,
}

impl TripLimit for Stops {
    type Used = usize;

    fn new(day: &Day, carrier: &Carrier) -> Self {
        Self {
            most: day.limits(carrier).max_stops.unwrap_or(usize::MAX),
            may_revisit: day.rules.revisit,
            price: day.tariff(carrier).per_stop,
        }
    }

    /// No further stop mends a trip that has too many.
    fn loosened(&self) -> Self {
        *self
    }

    #[inline]
    fn measure(&self, calls: &[RouteCall]) -> usize {
        calls.len() - 2
    }

    #[inline]
    fn is_kept(&self, stops: usize) -> bool {
        stops <= self.most
    }

    #[inline]
    fn cost(&self, stops: usize) -> f64 {
        self.price * stops as f64
    }

    #[inline]
    fn allows(&self, stops: usize, extra: Extra) -> bool {
        extra.stops <= self.most.saturating_sub(stops)
    }

    #[inline]
    fn add_cost(&self, cost: f64, extra: Extra) -> f64 {
        if extra.stops == 0 { cost } else { cost + self.cost(extra.stops) }
    }

    #[inline]
    fn allows_repeat(&self) -> bool {
        self.may_revisit
    }
}
