//! What a subcontractor asks for a car, and for several that go together.

use std::collections::HashMap;
use std::sync::Arc;

use crate::model::{KM_PER_MILE, SiteId};

#[derive(Clone, Debug)]
pub struct Subcontractor {
    pub id: String,
    pub card: Arc<RateCard>,
    /// On all the prices of its card.
    pub price_factor: f64,
    pub cars_per_load: Option<usize>,
    pub cars_per_day: Option<usize>,
    pub promised_cars_per_week: f64,
    pub shortfall_price: f64,
    pub co2_kg_per_tonne_km: Option<f64>,
    pub co2_upstream_kg_per_tonne_km: Option<f64>,
    /// Its names in the orders' history.
    pub trucks: Vec<String>,
}

/// Where a rate's cars start or end.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Area {
    Site(SiteId),
    Region(Arc<str>),
    Anywhere,
}

/// One row of a rate card, but for its two ends.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Rate {
    pub class: Option<u8>,
    /// The band of direct distances for which it holds.
    pub least_km: f64,
    pub most_km: f64,
    /// Without either of these two, it takes whole loads only.
    pub per_car: Option<f64>,
    pub per_car_km: Option<f64>,
    pub per_load: Option<f64>,
    pub least_charge: f64,
    pub days: f64,
}

#[derive(Clone, Debug, Default)]
pub struct RateCard(HashMap<[Area; 2], Vec<Rate>>);

/// The order in which rates win, as places in a site, its region and anywhere.
const NEAREST_FIRST: [[usize; 2]; 9] = [[0, 0], [0, 1], [1, 0], [1, 1], [0, 2], [2, 0], [1, 2], [2, 1], [2, 2]];

impl RateCard {
    /// Returns the rate that it has for the same cars already, if that differs.
    pub fn add(&mut self, ends: [Area; 2], rate: Rate) -> Option<Rate> {
        let rates = self.0.entry(ends).or_default();
        let rival = rates.iter().find(|other| (other.class, other.most_km) == (rate.class, rate.most_km)).copied();
        rates.extend(rival.is_none().then_some(rate));
        rival.filter(|rival| *rival != rate)
    }

    pub fn rates(&self) -> impl Iterator<Item = &Rate> {
        self.0.values().flatten()
    }

    /// `ends` are each a site and its region. Among the rates of one pair of areas, that of the car's class wins, and
    /// then the lowest band.
    pub fn find(&self, ends: [(SiteId, Option<&Arc<str>>); 2], class: u8, km: f64) -> Option<&Rate> {
        let [from, to] = ends
            .map(|(site, region)| [Some(Area::Site(site)), region.cloned().map(Area::Region), Some(Area::Anywhere)]);
        // Bands are often written as 0 to 50 and 51 to 100, which must leave no gap.
        let fits = |rate: &&Rate| {
            rate.class.is_none_or(|own| own == class) && (rate.least_km - KM_PER_MILE..=rate.most_km).contains(&km)
        };
        NEAREST_FIRST.iter().find_map(|&[start, end]| {
            let rates = self.0.get(&[from[start].clone()?, to[end].clone()?])?.iter().filter(fits);
            rates.min_by(|a, b| a.class.is_none().cmp(&b.class.is_none()).then(a.most_km.total_cmp(&b.most_km)))
        })
    }
}

/// A subcontractor's terms for one car. A price that it does not offer is infinite.
#[derive(Clone, Copy, Debug)]
pub struct Offer {
    /// Its place in the scenario.
    pub subcontractor: usize,
    pub per_car: f64,
    pub per_load: f64,
    pub cars_per_load: usize,
    pub least_charge: f64,
    pub days: f64,
}

impl Offer {
    /// For each of so many cars like this one, if they go together.
    pub fn each_of(self, cars: usize) -> f64 {
        let load = |cars: usize| if cars == 0 { 0.0 } else { self.per_load.min(cars as f64 * self.per_car) };
        let full_loads = cars / self.cars_per_load;
        let of_full_loads = if full_loads > 0 { full_loads as f64 * load(self.cars_per_load) } else { 0.0 };
        (of_full_loads + load(cars % self.cars_per_load)).max(self.least_charge) / cars as f64
    }

    /// The lowest that a car comes to, in the best of company.
    pub fn at_best(self) -> f64 {
        self.per_car.min(self.per_load / self.cars_per_load as f64)
    }
}

/// The price of a *lot*: the cars of one lane that one subcontractor gets at one dispatch. They fill loads in the order
/// in which they are added, and each load costs its cars' prices or that of a load, whichever is less.
#[derive(Clone, Copy, Debug, Default)]
pub struct Bill {
    of_full_loads: f64,
    /// Of the load that is being filled.
    cars: usize,
    by_the_car: f64,
    by_the_load: f64,
    least_charge: f64,
}

impl Bill {
    /// The dearest cars come first, so that they are the ones to share the price of a load.
    pub fn of(offers: impl Iterator<Item = Offer>) -> f64 {
        let (mut offers, mut bill) = (Vec::from_iter(offers), Self::default());
        offers.sort_by(|a, b| b.per_car.total_cmp(&a.per_car));
        offers.into_iter().for_each(|offer| bill.add(offer));
        bill.total()
    }

    pub fn add(&mut self, offer: Offer) {
        if self.cars == offer.cars_per_load {
            *self = Self { of_full_loads: self.of_loads(), least_charge: self.least_charge, ..Self::default() };
        }
        self.cars += 1;
        self.by_the_car += offer.per_car;
        self.by_the_load = self.by_the_load.max(offer.per_load);
        self.least_charge = self.least_charge.max(offer.least_charge);
    }

    fn of_loads(&self) -> f64 {
        self.of_full_loads + self.by_the_car.min(self.by_the_load)
    }

    pub fn total(&self) -> f64 {
        self.of_loads().max(self.least_charge)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_load_costs_the_lesser_of_its_two_prices_and_a_lot_no_less_than_the_least_charge() {
        let offer = Offer {
            subcontractor: 0,
            per_car: 100.0,
            per_load: 350.0,
            cars_per_load: 6,
            least_charge: 150.0,
            days: 1.0,
        };
        for (cars, price) in [(1, 150.0), (3, 300.0), (4, 350.0), (7, 450.0), (12, 700.0)] {
            assert_eq!(Bill::of(std::iter::repeat_n(offer, cars)), price);
            assert!((offer.each_of(cars) * cars as f64 - price).abs() < 1e-9);
        }
        let whole_loads = Offer { per_car: f64::INFINITY, ..offer };
        assert_eq!([Bill::of([whole_loads; 7].into_iter()), whole_loads.each_of(7)], [700.0, 100.0]);
    }
}
