//! What the limits on rides see of a route: which car rides from which call to which.

use crate::model::{Errand, SiteId};

/// What a car brings to these limits. Its late costs include the day's weight.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Cargo {
    pub kg: f64,
    pub due: f64,
    pub late_cost: f64,
    pub late_cost_per_hour: f64,
}

impl Cargo {
    /// Of no weight, and never late.
    pub const PLAIN: Self = Self { kg: 0.0, due: f64::INFINITY, late_cost: 0.0, late_cost_per_hour: 0.0 };

    /// What it loses if its unloading ends at this time.
    #[inline]
    pub fn lateness(&self, unloaded_at: f64) -> f64 {
        if unloaded_at > self.due { self.late_cost + self.late_cost_per_hour * (unloaded_at - self.due) } else { 0.0 }
    }

    /// Equal for cars that these limits cannot tell apart.
    pub fn key(&self) -> [u64; 4] {
        [self.kg, self.due, self.late_cost, self.late_cost_per_hour].map(f64::to_bits)
    }
}

#[derive(Clone, Copy)]
pub struct Ride<'c> {
    pub on: usize,
    pub off: usize,
    pub cargo: &'c Cargo,
}

/// What the rides make of one call.
#[derive(Clone, Copy, Debug)]
pub struct Visit {
    pub site: SiteId,
    pub loaded: u32,
    pub unloaded: u32,
    pub moves: u32,
    /// On board as the carrier leaves, if it has a payload.
    pub kg: f64,
    pub unloaded_at: f64,
}

impl Visit {
    #[inline]
    pub fn to(site: SiteId) -> Self {
        Self { site, loaded: 0, unloaded: 0, moves: 0, kg: 0.0, unloaded_at: 0.0 }
    }

    #[inline]
    pub fn errand(&self, is_stop: bool) -> Errand {
        let [unload, moves, load] = [self.unloaded, self.moves, self.loaded].map(|cars| cars as usize);
        Errand { site: self.site, is_stop, unload, moves, load }
    }
}
