//! How placements are judged and ranked.

use std::cmp::Ordering;

use super::opening::Spot;
use super::route::RouteId;
use super::score::Score;
use crate::amount::Amount;
use crate::planner::problem::KindId;

/// What makes one placement better than another.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ranking {
    Surplus,
    SurplusPerCar,
    /// As if only one of the cars were placed, which splits lanes over routes most readily.
    SurplusOfOne,
}

/// How placements are judged.
#[derive(Clone, Copy, Debug)]
pub struct Terms {
    pub ranking: Ranking,
    /// What a slot is expected to earn otherwise. Cars worth no more than this stay.
    pub slot_price: f64,
    /// The share of its cost that a batch must cover. Below 1 it counts on others joining it.
    pub cover: f64,
    /// Whether the first batch on an idle carrier pays only for the slots that it fills.
    pub shares_trip: bool,
    /// Whether a trip may pass its limits for now. One that still does at the end is refused.
    pub is_loose: bool,
    /// The most cars to place at once.
    pub max_cars: usize,
    /// Whether to try drop-offs after a pick-up that is too long or dear already. They can only
    /// help where distances break the triangle inequality.
    pub exhaustive: bool,
    /// Random bits that choose some kinds of car to skip, or 0 to skip none. Where cars differ in weight or in their
    /// promise, the most valuable ones may not make the best load.
    pub blinks: u64,
}

impl Terms {
    /// A batch rides if it pays for itself.
    pub const PLAIN: Self = Self {
        ranking: Ranking::Surplus,
        slot_price: 0.0,
        cover: 1.0,
        shares_trip: false,
        is_loose: false,
        max_cars: usize::MAX,
        exhaustive: false,
        blinks: 0,
    };

    /// Whether this kind is skipped. Each has two of the bits, and so a chance of one in four.
    #[inline]
    pub fn blinks_at(&self, kind: KindId) -> bool {
        self.blinks.rotate_right(2 * kind as u32) & 3 == 3
    }

    /// Of some cars that gain this much above the slot price. `score` tells whether rounding matters.
    #[inline]
    pub fn rank(&self, cars: usize, gain: f64, cost: f64, score: Score) -> Rank {
        let cars = cars as f64;
        let (gain, cost, surplus) = match self.ranking {
            Ranking::Surplus => (gain, cost, gain - cost),
            Ranking::SurplusPerCar => (gain / cars, cost / cars, (gain - cost) / cars),
            Ranking::SurplusOfOne => (gain / cars, cost, gain / cars - cost),
        };
        if !score.is_swayed_by((gain - surplus) - cost) {
            return Rank(surplus, 0.0);
        }
        let surplus = Amount::of(gain) - Amount::of(cost);
        Rank(surplus.rounded, surplus.remainder)
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Placement {
    pub route: RouteId,
    pub on: Spot,
    pub off: Spot,
    pub rank: Rank,
    /// Whether it takes all the cars that fit its slots and weight. If not, they must be chosen by trial again.
    pub is_whole: bool,
}

/// A surplus, and then what rounding took from it, so that costs still rank placements of huge worth.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub struct Rank(f64, f64);

impl Rank {
    pub fn total_cmp(&self, other: &Self) -> Ordering {
        self.0.total_cmp(&other.0).then(self.1.total_cmp(&other.1))
    }
}

impl PartialEq<f64> for Rank {
    fn eq(&self, surplus: &f64) -> bool {
        *self == Self(*surplus, 0.0)
    }
}

impl PartialOrd<f64> for Rank {
    fn partial_cmp(&self, surplus: &f64) -> Option<Ordering> {
        self.partial_cmp(&Self(*surplus, 0.0))
    }
}
