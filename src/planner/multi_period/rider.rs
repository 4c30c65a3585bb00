//! A car as the search sees it.

use crate::model::{Car, Demand, SiteId};
use crate::planner::TimeCosts;
use crate::planner::limits::{Cargo, Room};

#[derive(Clone)]
pub struct Rider {
    pub(super) from: SiteId,
    pub(super) to: SiteId,
    pub(super) class: u8,
    pub(super) demand: Demand,
    pub(super) need: Room,
    pub(super) cargo: Cargo,
    /// The first dispatch that it is ready for.
    pub(super) first: usize,
    /// No trip gets it there sooner after its dispatch.
    pub(super) least_hours: f64,
    pub(super) time_costs: TimeCosts,
}

impl Rider {
    pub fn new(car: &Car, demand: Demand, first: usize, time_costs: TimeCosts, least_hours: f64) -> Self {
        Self {
            from: car.from,
            to: car.to,
            class: car.class,
            demand,
            need: Room::needed(car),
            cargo: Cargo { kg: car.kg, ..Cargo::PLAIN },
            first,
            least_hours,
            time_costs,
        }
    }

    pub fn time_costs(&self) -> TimeCosts {
        self.time_costs
    }

    /// No trip that is dispatched later can be in time.
    #[inline]
    pub(super) fn latest_dispatch(&self) -> f64 {
        self.time_costs.due - self.least_hours
    }
}
