//! A driver of a run, who knows the law and the hours so far, and so times a trip better than a day's timing can.

use std::fmt;
use std::panic::RefUnwindSafe;
use std::sync::Arc;

use super::errand::Errand;

/// What a trip takes of its carrier's time. Times are hours after the dispatch.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Spent {
    pub ends: f64,
    /// Its time less its daily and weekly rests.
    pub paid_hours: f64,
    pub nights: u32,
    /// The same if the carrier then drove home. Unless that was asked for, they are those of the trip.
    pub home_at: f64,
    pub nights_until_home: u32,
}

pub trait Timekeeper: Send + Sync + RefUnwindSafe {
    /// Notes when each errand's unloading ends.
    fn time(&self, errands: &[Errand], unloaded: &mut [f64], asks_for_home: bool) -> Spent;
}

#[derive(Clone)]
pub struct Crew {
    pub clock: Arc<dyn Timekeeper>,
    /// Crews of one day that agree in this time every trip alike.
    pub likeness: usize,
    /// The entry of the fleet and the number of the carrier, if it is one in particular.
    pub unit: Option<(usize, usize)>,
}

impl fmt::Debug for Crew {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.debug_struct("Crew").field("unit", &self.unit).finish_non_exhaustive()
    }
}

impl PartialEq for Crew {
    fn eq(&self, other: &Self) -> bool {
        (self.likeness, self.unit) == (other.likeness, other.unit)
    }
}

impl Eq for Crew {}
