//! What a trip pays for its carrier's time, and for where it leaves it.

use super::clock::Clock;
use super::ride::Visit;
use crate::model::{Carrier, Day, EndPrices, Network, Spent, Tariff};

/// For a carrier that has `cost_per_hour`, `cost_per_night_out` or prices for its end.
#[derive(Clone, Copy)]
pub struct TimePrice<'d> {
    /// Weighted.
    tariff: Tariff,
    network: &'d Network,
    end_prices: Option<&'d EndPrices>,
    home_by: f64,
    /// The price of staying where it is, which a trip saves.
    pub credit: f64,
}

impl<'d> TimePrice<'d> {
    pub fn new(day: &'d Day, carrier: &'d Carrier) -> Option<Self> {
        let (tariff, end_prices) = (day.tariff(carrier), carrier.end_prices.as_deref());
        let home_by = carrier.availability.home_by.unwrap_or(f64::INFINITY);
        let mut price = Self { tariff, network: &day.network, end_prices, home_by, credit: 0.0 };
        if end_prices.is_some() {
            let mut staying = [Visit::to(carrier.start()); 2];
            let spent = Clock::new(day)?.for_carrier(carrier).unlimited().walk(&mut staying)?;
            price.credit = price.of_end(&staying, spent);
        }
        (tariff.prices_time() || end_prices.is_some()).then_some(price)
    }

    #[inline]
    pub fn of_time(&self, spent: Spent) -> f64 {
        self.tariff.per_hour * spent.paid_hours + self.tariff.per_night * f64::from(spent.nights)
    }

    /// Without the credit.
    #[inline]
    pub fn of_end(&self, visits: &[Visit], spent: Spent) -> f64 {
        let Some(prices) = self.end_prices else { return 0.0 };
        let last_stop = visits.iter().rfind(|visit| visit.unloaded > 0).unwrap_or(&visits[0]);
        self.network.in_the_whole(last_stop.site).map_or(0.0, |site| prices.at(site, self.home_by - spent.home_at))
    }
}
