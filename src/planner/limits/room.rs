//! The limits on what is on board, which hold leg by leg.

use std::ops::{Add, Sub};

use super::slots::Slots;
use crate::model::{Car, Carrier, MAX_CLASSES};

/// What is free on a leg, or what a car takes of that.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Room {
    slots: Slots,
}

impl Room {
    /// An empty carrier's.
    pub fn offered(carrier: &Carrier) -> Self {
        Self::of_slots(&carrier.slots)
    }

    pub(super) fn of_slots(per_class: &[u32]) -> Self {
        Self { slots: Slots::offered(per_class) }
    }

    pub(super) fn slots_by_class(self) -> [u8; MAX_CLASSES] {
        self.slots.by_class()
    }

    /// What one car takes.
    pub fn needed(car: &Car) -> Self {
        Self::of_class(car.class)
    }

    pub fn of_class(class: u8) -> Self {
        Self { slots: Slots::needed(class) }
    }

    #[inline]
    pub fn fits(self, need: Self) -> bool {
        self.slots.fits(need.slots)
    }

    /// What is free on both of two legs.
    #[inline]
    pub fn min(self, other: Self) -> Self {
        Self { slots: self.slots.min(other.slots) }
    }

    /// What is taken on either of two legs.
    #[inline]
    pub fn max(self, other: Self) -> Self {
        Self { slots: self.slots.max(other.slots) }
    }

    /// How many of the smallest cars would fit.
    #[inline]
    pub fn most_cars(self) -> usize {
        self.slots.total()
    }
}

impl Add for Room {
    type Output = Self;
    #[inline]
    fn add(self, other: Self) -> Self {
        Self { slots: self.slots + other.slots }
    }
}

impl Sub for Room {
    type Output = Self;
    #[inline]
    fn sub(self, other: Self) -> Self {
        Self { slots: self.slots - other.slots }
    }
}
