//! What the operators work on.

use super::openings::Openings;
use super::schedule::{Schedule, TourId};
use super::tour::Tour;
use crate::random::Random;

pub struct Work<'h> {
    pub schedule: Schedule<'h>,
    pub random: Random,
    /// The tours that an iteration may change. Some may be empty.
    pub focus: Vec<TourId>,
    /// The length of a typical leg among them.
    pub leg_km: f64,
    /// The riders that are on no tour.
    pub loose: Vec<u32>,
    // The rest is memory that is kept from one iteration to the next.
    pub openings: Openings,
    pub trial: Tour,
    pub best: Tour,
    pub ranked: Vec<Ranked>,
    pub lanes: Vec<Lane>,
}

/// A tour by how closely it is related to something, and its stop that is closest.
#[derive(Clone, Copy)]
pub struct Ranked {
    pub distance: f64,
    pub tour: TourId,
    pub stop: usize,
}

/// Loose riders that share both ends, with their turn in a repair.
pub struct Lane {
    pub turn: f64,
    pub riders: std::ops::Range<usize>,
}

impl<'h> Work<'h> {
    pub fn new(schedule: Schedule<'h>, random: Random) -> Self {
        Self {
            schedule,
            random,
            focus: Vec::new(),
            leg_km: 0.0,
            loose: Vec::new(),
            openings: Openings::default(),
            trial: Tour::default(),
            best: Tour::default(),
            ranked: Vec::new(),
            lanes: Vec::new(),
        }
    }
}
