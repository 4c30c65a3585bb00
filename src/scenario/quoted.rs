//! The work that a quote is about.

use std::sync::Arc;

use super::Order;

/// New cars, or those of one customer.
#[derive(Clone, Debug, Default)]
pub struct Quoted {
    /// Those that are in the run. They are the same for every seed.
    pub orders: Arc<Vec<Order>>,
    pub customer: Option<Arc<str>>,
    pub is_left_out: bool,
}

impl Quoted {
    pub fn has(&self, order: &Order) -> bool {
        order.is_new_work || (self.customer.is_some() && order.customer == self.customer)
    }

    pub fn leaves_out(&self, order: &Order) -> bool {
        self.is_left_out && self.has(order)
    }

    /// The listed or drawn orders with the new work, or without that customer.
    pub fn applied_to(&self, mut orders: Vec<Order>) -> Vec<Order> {
        orders.extend_from_slice(&self.orders);
        orders.retain(|order| !self.leaves_out(order));
        orders
    }
}
