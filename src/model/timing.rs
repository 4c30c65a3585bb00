//! What a day says of time. Times are hours after the dispatch.

use std::sync::Arc;

use super::network::{Network, SiteId};

/// A stop or a trip may pass its time by this much, as other tools count whole seconds.
pub const HOURS_TOLERANCE: f64 = 0.01;

#[derive(Clone, Debug)]
pub struct Timing {
    pub speed_kmh: f64,
    /// Driving hours in the layout of the distances. Where there is none, or NaN, the speed decides.
    pub hours: Option<Arc<Vec<f64>>>,
    pub minutes_per_car: f64,
    pub minutes_per_move: f64,
    /// After this long at the wheel, a rest fills up 24 hours.
    pub driving_hours_per_day: f64,
    /// For each site of the network.
    pub sites: Vec<SiteTiming>,
}

#[derive(Clone, Debug)]
pub struct SiteTiming {
    pub minutes_per_stop: f64,
    /// When a stop may begin, in order and without overlap. None if it always may.
    pub open: Option<Vec<Window>>,
}

#[derive(Clone, Copy, Debug)]
pub struct Window {
    pub opens: f64,
    pub closes: f64,
}

impl Timing {
    #[inline]
    pub fn driving_hours(&self, network: &Network, from: SiteId, to: SiteId) -> f64 {
        match self.hours.as_ref().map(|hours| hours[from.index() * network.sites.len() + to.index()]) {
            Some(given) if !given.is_nan() => given,
            _ => network.km(from, to) / self.speed_kmh,
        }
    }

    pub fn has_windows(&self) -> bool {
        self.sites.iter().any(|site| site.open.is_some())
    }
}

impl Window {
    /// Puts windows in order, and joins those that touch.
    pub fn joined(mut windows: Vec<Self>) -> Vec<Self> {
        windows.sort_by(|a, b| a.opens.total_cmp(&b.opens));
        let mut joined: Vec<Self> = Vec::new();
        for window in windows {
            match joined.last_mut() {
                Some(last) if window.opens <= last.closes => last.closes = last.closes.max(window.closes),
                _ => joined.push(window),
            }
        }
        joined
    }
}

/// What a trip pays if it is not over some hours after the dispatch, as its carrier then misses other work.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct AwayCost {
    pub after: f64,
    pub cost: f64,
}

/// When a car must be unloaded, and what it loses of its value if that ends later.
#[derive(Clone, Copy, Debug)]
pub struct Promise {
    pub due: f64,
    pub late_cost: f64,
    /// On top of `late_cost`, pro rata.
    pub late_cost_per_day: f64,
}

impl Promise {
    pub fn is_priced(&self) -> bool {
        self.late_cost > 0.0 || self.late_cost_per_day > 0.0
    }
}
