//! A car with its times.

use std::sync::Arc;

use super::Time;
use crate::model::{Demand, SiteId};

/// A car that must be moved.
#[derive(Clone, Debug)]
pub struct Order {
    pub id: Arc<str>,
    pub from: SiteId,
    pub to: SiteId,
    pub class: u8,
    pub demand: Demand,
    /// Negative for opening stock.
    pub ready_at: Time,
    pub promised_at: Time,
    /// Replaces the base of its urgency.
    pub value: Option<f64>,
    /// Its own weight or its model's, in place of that of its class.
    pub kg: Option<f64>,
    /// The id of the order that brings the same car to this one's origin.
    pub after: Option<Arc<str>>,
    pub customer: Option<Arc<str>>,
    /// What the customer pays for it.
    pub price: Option<f64>,
    /// Whether it comes from the section `[quote]`.
    pub is_new_work: bool,
}

impl Order {
    /// The same car, ready and promised this much later.
    pub fn moved(&self, by: Time) -> Self {
        Self { ready_at: self.ready_at + by, promised_at: self.promised_at + by, ..self.clone() }
    }
}

/// Orders that are known before they are ready.
#[derive(Clone, Debug)]
pub struct Announced {
    /// No earlier dispatch knew them.
    pub since: Time,
    /// In the order in which they become ready.
    pub orders: Arc<Vec<Order>>,
}
