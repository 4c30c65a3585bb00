//! Seeded random numbers that are the same on every platform.

use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

/// Mixes a seed and a label into another seed, so that each use of randomness has its own stream.
pub fn derive(seed: u64, label: &str, number: u64) -> u64 {
    // The finaliser of SplitMix64: each input bit flips about half of the output bits.
    let scramble = |word: u64| {
        let word = word.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let word = (word ^ (word >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let word = (word ^ (word >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        word ^ (word >> 31)
    };
    let labelled =
        label.bytes().fold(scramble(seed), |hash, byte| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3));
    scramble(scramble(labelled) ^ number)
}

#[derive(Clone)]
pub struct Random(Xoshiro256PlusPlus);

impl Random {
    pub fn new(seed: u64) -> Self {
        Self(Xoshiro256PlusPlus::seed_from_u64(seed))
    }

    pub fn stream(seed: u64, label: &str, number: u64) -> Self {
        Self::new(derive(seed, label, number))
    }

    /// Uniform in `0..bound`, or 0 if the bound is 0.
    #[inline]
    pub fn below(&mut self, bound: usize) -> usize {
        ((u128::from(self.0.next_u64()) * bound as u128) >> 64) as usize
    }

    /// Uniform in `low..=high`.
    #[inline]
    pub fn between(&mut self, low: usize, high: usize) -> usize {
        low + self.below(high - low + 1)
    }

    /// Uniform in `[0, 1)`.
    #[inline]
    pub fn unit(&mut self) -> f64 {
        (self.0.next_u64() >> 11) as f64 / (1u64 << 53) as f64
    }

    #[inline]
    pub fn bits(&mut self) -> u64 {
        self.0.next_u64()
    }

    #[inline]
    pub fn chance(&mut self, probability: f64) -> bool {
        self.unit() < probability
    }

    #[inline]
    pub fn pick<T: Copy>(&mut self, items: &[T]) -> Option<T> {
        items.get(self.below(items.len())).copied()
    }

    /// An index drawn in proportion to the weights, of which one at least must be positive.
    pub fn weighted(&mut self, weights: &[f64]) -> usize {
        index_at(self.unit(), weights)
    }

    pub fn shuffle<T>(&mut self, items: &mut [T]) {
        for last in (1..items.len()).rev() {
            items.swap(last, self.below(last + 1));
        }
    }

    pub fn sample(&mut self, distribution: impl rand_distr::Distribution<f64>) -> f64 {
        distribution.sample(&mut self.0)
    }
}

/// The index on which a draw from 0 to 1 falls, each taking room by its weight.
pub fn index_at(draw: f64, weights: &[f64]) -> usize {
    let mut rest = draw * weights.iter().sum::<f64>();
    let drawn = weights.iter().position(|weight| {
        rest -= weight;
        rest < 0.0
    });
    drawn.or_else(|| weights.iter().rposition(|&weight| weight > 0.0)).unwrap_or(0)
}
