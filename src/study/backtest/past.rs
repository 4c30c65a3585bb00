//! A history on the simulation's clock.

use std::sync::Arc;

use crate::input::scenario::History;
use crate::input::table::Moment;
use crate::scenario::{DAY, Order, Scenario, Time, demand};

pub struct PastCar {
    pub order: Order,
    /// Its place among a replay's cars.
    pub place: usize,
    pub delivered_at: Option<Time>,
    pub loaded_at: Option<Time>,
    pub carrier: Option<Arc<str>>,
    pub trip: Option<Arc<str>>,
    pub cost: Option<f64>,
}

impl PastCar {
    /// Among times of day, a midnight is a date whose time was left out.
    pub fn has_time(&self) -> bool {
        self.delivered_at.is_none_or(|time| time % DAY != 0)
    }
}

pub struct Past {
    pub cars: Vec<PastCar>,
    /// Those that had left before the replay starts, which therefore cannot match them.
    pub gone_before: Vec<PastCar>,
    /// Whether the deliveries have times of day, and not only dates.
    pub has_times: bool,
    /// The same for the loadings.
    pub has_loading_times: bool,
    /// Whether any delivered car has a cost.
    pub has_costs: bool,
    /// The end of the last day with orders.
    pub ends_at: Time,
}

impl Past {
    /// The cars of a replay that are ready within its first `days`.
    pub fn new(history: &History, replay: &Scenario, days: usize) -> Self {
        let (ends_at, time) = (days as Time * DAY, |moment: Moment| replay.start.seconds_until(moment.at));
        let orders = demand::orders(replay).into_iter().enumerate().filter(|(_, order)| order.ready_at < ends_at);
        let cars = orders.filter_map(|(place, order)| {
            let actual = history.cars.get(&order.id)?.clone();
            Some(PastCar {
                order,
                place,
                delivered_at: actual.delivered.map(time),
                loaded_at: actual.loaded.map(time),
                carrier: actual.carrier,
                trip: actual.trip,
                cost: actual.cost,
            })
        });
        let has_left = |car: &PastCar| car.loaded_at.or(car.delivered_at).is_some_and(|time| time < 0);
        let (gone_before, cars): (Vec<PastCar>, Vec<PastCar>) = cars.partition(has_left);
        let has_times = are_timed(cars.iter().filter_map(|car| car.delivered_at));
        let has_loading_times = are_timed(cars.iter().filter_map(|car| car.loaded_at));
        let has_costs = cars.iter().any(|car| car.delivered_at.is_some() && car.cost.is_some());
        Self { cars, gone_before, has_times, has_loading_times, has_costs, ends_at }
    }

    pub fn delivered(&self) -> impl Iterator<Item = &PastCar> {
        self.cars.iter().filter(|car| car.delivered_at.is_some())
    }

    /// A time as exactly as the history gives this car's delivery.
    pub fn coarsened(&self, car: &PastCar, time: Time) -> Time {
        if self.has_times && car.has_time() { time } else { time.div_euclid(DAY) * DAY }
    }

    /// Whether history shows if the car was on time: it has arrived, or its promise has passed.
    pub fn is_judged(&self, car: &PastCar) -> bool {
        car.delivered_at.is_some() || car.order.promised_at < self.ends_at
    }
}

/// Some systems stamp each date with one and the same time of day.
fn are_timed(times: impl Iterator<Item = Time>) -> bool {
    const TOO_MANY_TO_COINCIDE: usize = 20;
    let clocks: Vec<Time> = times.map(|time| time.rem_euclid(DAY)).collect();
    let is_stamped = clocks.len() >= TOO_MANY_TO_COINCIDE && clocks.iter().all(|&clock| clock == clocks[0]);
    !is_stamped && 2 * clocks.iter().filter(|&&clock| clock != 0).count() > clocks.len()
}
