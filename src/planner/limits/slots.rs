//! Free slots of all classes in one word.

use std::ops::{Add, Sub};

/// Byte `t` counts the slots that can take a car of class `t`. A car uses one from each byte up
/// to its own class. Counts stay below 128, so each byte's top bit can catch a borrow.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Slots(u64);

const TOP_BITS: u64 = 0x8080_8080_8080_8080;

impl Slots {
    /// A carrier's slots, given per class.
    pub fn offered(per_class: &[u32]) -> Self {
        // A slot offers just what a car of its class needs.
        Self(per_class.iter().zip(0..).map(|(&slots, class)| u64::from(slots) * Self::needed(class).0).sum())
    }

    /// What one car takes.
    pub fn needed(class: u8) -> Self {
        Self(0x0101_0101_0101_0101 >> (8 * (7 - class)))
    }

    #[inline]
    pub fn fits(self, need: Self) -> bool {
        ((self.0 | TOP_BITS) - need.0) & TOP_BITS == TOP_BITS
    }

    /// What is free on both of two legs.
    #[inline]
    pub fn min(self, other: Self) -> Self {
        let not_less = ((self.0 | TOP_BITS) - other.0) & TOP_BITS;
        let take_other = not_less - (not_less >> 7);
        Self((other.0 & take_other) | (self.0 & !take_other))
    }

    /// What is taken on either of two legs.
    #[inline]
    pub fn max(self, other: Self) -> Self {
        Self(self.0 ^ other.0 ^ self.min(other).0)
    }

    /// For each class, how many such cars would fit.
    pub fn by_class(self) -> [u8; 8] {
        self.0.to_le_bytes()
    }

    /// How many cars of the smallest class would fit.
    #[inline]
    pub fn total(self) -> usize {
        (self.0 & 0xff) as usize
    }
}

impl Add for Slots {
    type Output = Self;
    #[inline]
    fn add(self, other: Self) -> Self {
        Self(self.0 + other.0)
    }
}

impl Sub for Slots {
    type Output = Self;
    #[inline]
    fn sub(self, other: Self) -> Self {
        debug_assert!(self.fits(other));
        Self(self.0 - other.0)
    }
}
