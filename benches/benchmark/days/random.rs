//! Seeded draws. They use whole numbers only, so they are the same on every platform.

use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

pub struct Random(Xoshiro256PlusPlus);

impl Random {
    pub fn new(seed: u64) -> Self {
        Self(Xoshiro256PlusPlus::seed_from_u64(seed))
    }

    /// Both ends can be drawn.
    pub fn between(&mut self, low: usize, high: usize) -> usize {
        low + self.below((high - low + 1) as u64) as usize
    }

    /// An index drawn in proportion to the weights, of which one at least must be positive.
    pub fn weighted(&mut self, weights: &[u64]) -> usize {
        let mut rest = self.below(weights.iter().sum());
        let mut index = 0;
        while rest >= weights[index] {
            rest -= weights[index];
            index += 1;
        }
        index
    }

    /// The bounds are so far below 2^64 that the remainder has no bias worth the name.
    fn below(&mut self, bound: u64) -> u64 {
        self.0.next_u64() % bound
    }
}
