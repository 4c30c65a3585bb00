//! The customers of generated cars. The comments on the fields become the JSON Schema's descriptions.

use std::collections::BTreeMap;
use std::sync::Arc;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::Order;
use crate::model::Network;
use crate::random::Random;

/// One who pays for some of the generated cars.
#[derive(Clone, Debug, Default, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub struct Customer {
    /// Its relative share of the cars. It is 1 if left out, or 0 beside `origins`.
    pub share: Option<f64>,
    /// Its relative shares of the cars that start at these sites, in place of `share`.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub origins: BTreeMap<String, f64>,
    /// What it pays for each car.
    pub price_per_car: Option<f64>,
    /// And for each km of a car's direct distance.
    pub price_per_car_km: Option<f64>,
}

impl Customer {
    fn share_at(&self, origin: &str) -> f64 {
        let elsewhere = self.share.unwrap_or(f64::from(self.origins.is_empty()));
        self.origins.get(origin).copied().unwrap_or(elsewhere)
    }

    fn price(&self, km: f64) -> Option<f64> {
        self.price_per_car.or(self.price_per_car_km)?;
        Some(self.price_per_car.unwrap_or(0.0) + self.price_per_car_km.unwrap_or(0.0) * km)
    }
}

/// Those of one kind of demand, with names that their cars can share.
pub struct Customers<'c>(Vec<(Arc<str>, &'c Customer)>);

impl<'c> Customers<'c> {
    pub fn new(customers: &'c BTreeMap<String, Customer>) -> Self {
        Self(customers.iter().map(|(name, customer)| (name.as_str().into(), customer)).collect())
    }

    /// A car from a site at which none has a share stays without one.
    pub fn draw_for(&self, order: &mut Order, network: &Network, random: &mut Random) {
        let shares: Vec<f64> = self.0.iter().map(|(_, customer)| customer.share_at(network.name(order.from))).collect();
        if shares.iter().any(|&share| share > 0.0) {
            let (name, customer) = &self.0[random.weighted(&shares)];
            (order.customer, order.price) = (Some(name.clone()), customer.price(network.km(order.from, order.to)));
        }
    }
}
