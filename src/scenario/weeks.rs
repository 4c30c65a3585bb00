//! A history cut into whole weeks, from which a run draws its cars.
//!
//! A week keeps its shiploads, its lanes and its classes together, which no fitted stream does.

use std::sync::Arc;

use super::calendar::WEEK;
use super::order::Order;
use super::{DAY, Date, Time};
use crate::random::Random;

#[derive(Debug)]
pub struct Weeks {
    /// The day on which the first begins.
    pub first_day: Date,
    /// Each week's cars, with their times from its beginning.
    weeks: Vec<Vec<Order>>,
}

impl Weeks {
    /// The orders' times count from `first_day`, and lie within `count` weeks of it.
    pub fn new(first_day: Date, count: usize, orders: Vec<Order>) -> Self {
        let mut weeks = vec![Vec::new(); count];
        for order in orders {
            let week = order.ready_at / WEEK;
            weeks[week as usize].push(order.moved(-week * WEEK));
        }
        Self { first_day, weeks }
    }

    pub fn count(&self) -> usize {
        self.weeks.len()
    }

    pub fn orders(&self) -> impl Iterator<Item = &Order> {
        self.weeks.iter().flatten()
    }

    /// The most cars that a run of this many days can draw.
    pub fn most_cars(&self, days: usize) -> usize {
        (days.div_ceil(7) + 1) * self.weeks.iter().map(Vec::len).max().unwrap_or(0)
    }

    /// Each week of the run is any of the history's, with Mondays on Mondays.
    pub fn draw(&self, seed: u64, start: Date, days: usize) -> Vec<Order> {
        let days_before_start = (start.0 - self.first_day.0).num_days().rem_euclid(7);
        let within = 0..days as Time * DAY;
        let mut orders = Vec::new();
        for (number, begins) in (1..).zip((-days_before_start * DAY..within.end).step_by(WEEK as usize)) {
            let drawn = &self.weeks[Random::stream(seed, "week", number).below(self.weeks.len())];
            let kept = drawn.iter().filter(|order| within.contains(&(begins + order.ready_at)));
            let numbered = |id: &Arc<str>| Arc::from(format!("{id}@{number}"));
            orders.extend(kept.map(|order| Order {
                id: numbered(&order.id),
                after: order.after.as_ref().map(numbered),
                ..order.moved(begins)
            }));
        }
        orders
    }
}
