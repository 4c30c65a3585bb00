//! More or fewer of some listed cars.

use std::collections::HashSet;
use std::sync::Arc;

use super::order::Order;

/// At even steps through each lane's and class's days, so that the mix stays and chance has no part.
pub fn copied_or_dropped(mut orders: Vec<Order>, factor_of: impl Fn(&Order) -> f64) -> Vec<Order> {
    orders.sort_by(|a, b| (a.from, a.to, a.class, a.ready_at, &a.id).cmp(&(b.from, b.to, b.class, b.ready_at, &b.id)));
    orders.sort_by(|a, b| factor_of(a).total_cmp(&factor_of(b)));
    let mut ids: HashSet<Arc<str>> = orders.iter().map(|order| order.id.clone()).collect();
    let mut scaled = Vec::new();
    for alike in orders.chunk_by(|a, b| factor_of(a) == factor_of(b)) {
        let before = scaled.len();
        for (index, order) in alike.iter().enumerate() {
            let wanted_so_far = before + ((index + 1) as f64 * factor_of(order)).round() as usize;
            let copies =
                (1..).map(|copy| Arc::from(format!("{}+{copy}", order.id))).filter(|id| ids.insert(Arc::clone(id)));
            let ids = std::iter::once(order.id.clone()).chain(copies).take(wanted_so_far - scaled.len());
            scaled.extend(ids.map(|id| Order { id, ..order.clone() }));
        }
    }
    scaled
}
