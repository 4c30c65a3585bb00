//! A trip's length: `max_trip_km` and the cost per km.

use super::call::RouteCall;
use super::trip_limit::{Extra, TripLimit};
use crate::model::{Carrier, Day, KM_TOLERANCE};

#[derive(PartialEq)]
pub struct Km {
    most: f64,
    price: f64,
}

impl TripLimit for Km {
    type Used = f64;

    fn new(day: &Day, carrier: &Carrier) -> Self {
        // Half of the checker's tolerance, which leaves it room to sum in another order.
        let most = day.limits(carrier).max_trip_km.map_or(f64::INFINITY, |km| km + KM_TOLERANCE / 2.0);
        Self { most, price: day.tariff(carrier).per_km }
    }

    /// Where distances break the triangle inequality, a further stop can bring a trip back within range.
    fn loosened(&self) -> Self {
        Self { most: f64::INFINITY, ..*self }
    }

    #[inline]
    fn measure(&self, calls: &[RouteCall]) -> f64 {
        calls[..calls.len() - 1].iter().fold(0.0, |km, call| km + call.leg_km)
    }

    #[inline]
    fn is_kept(&self, km: f64) -> bool {
        km <= self.most
    }

    #[inline]
    fn cost(&self, km: f64) -> f64 {
        self.price * km
    }

    #[inline]
    fn allows(&self, km: f64, extra: Extra) -> bool {
        extra.km <= self.most - km
    }

    #[inline]
    fn add_cost(&self, cost: f64, extra: Extra) -> f64 {
        cost + self.cost(extra.km)
    }
}
