//! Where cars can go that ride on none of the search's tours.

use crate::model::SiteId;
use crate::random::Random;

/// Takes cars at a price. Its changes are on trial until they are kept or undone, as those of the tours are.
pub trait Outlet {
    /// For the first of a lane's riders, with as many of those after it as make each cheapest.
    fn terms(&self, riders: &[u32]) -> Option<Terms>;
    fn take(&mut self, riders: &[u32], terms: Terms);
    /// Hands back some riders that start or end near one of these sites, at about this hour.
    fn release_near(&mut self, sites: [SiteId; 2], hour: f64, random: &mut Random, loose: &mut Vec<u32>);
    fn has(&self, rider: u32) -> bool;
    fn cost(&self) -> f64;
    /// What the changes add to the cost.
    fn rise(&self) -> f64;
    fn keep(&mut self);
    fn undo(&mut self);
}

#[derive(Clone, Copy)]
pub struct Terms {
    /// For each car, with that of its time.
    pub cost: f64,
    pub cars: usize,
    /// Who takes them and at which dispatch, in the outlet's own numbers.
    pub taker: usize,
    pub dispatch: usize,
}
