//! Chooses among groups of operators, favouring those that have done well of late.

use crate::random::Random;

/// What became of an iteration's plan.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    Better,
    Equal,
    WorseAccepted,
    Rejected,
}

/// How the weights follow the scores.
#[derive(Clone, Copy, Debug)]
pub struct Learning {
    /// For a better plan, an equal one, and a worse one that is accepted.
    pub scores: [f64; 3],
    /// The part of a weight that each phase replaces. At 0 the weights never change.
    pub reaction: f64,
    pub phase_length: u64,
    /// The part of its first weight that a group never falls below.
    pub floor: f64,
}

pub struct Roulette {
    learning: Learning,
    first_weights: Vec<f64>,
    weights: Vec<f64>,
    /// Per group, its score and its uses in this phase.
    tallies: Vec<(f64, u32)>,
    spins: u64,
}

impl Roulette {
    pub fn new(shares: impl Iterator<Item = f64> + Clone, learning: Learning) -> Self {
        let total: f64 = shares.clone().sum();
        let weights: Vec<f64> = shares.map(|share| share / total).collect();
        Self { learning, first_weights: weights.clone(), tallies: vec![(0.0, 0); weights.len()], weights, spins: 0 }
    }

    pub fn spin(&self, random: &mut Random) -> usize {
        random.weighted(&self.weights)
    }

    pub fn record(&mut self, group: usize, verdict: Verdict) {
        self.tallies[group].0 += self.learning.scores.get(verdict as usize).unwrap_or(&0.0);
        self.tallies[group].1 += 1;
        self.spins += 1;
        if self.spins.is_multiple_of(self.learning.phase_length) {
            self.end_phase();
        }
    }

    /// The groups that were used share out their joint weight by mean score. The others keep theirs.
    fn end_phase(&mut self) {
        let Learning { reaction, floor, .. } = self.learning;
        let used = || (0..self.weights.len()).filter(|&group| self.tallies[group].1 > 0);
        let merit = |group: usize| self.first_weights[group] * self.tallies[group].0 / f64::from(self.tallies[group].1);
        let (at_stake, total): (f64, f64) = (used().map(|group| self.weights[group]).sum(), used().map(merit).sum());
        for group in (0..self.weights.len()).filter(|&group| total > 0.0 && self.tallies[group].1 > 0) {
            let weight = (1.0 - reaction) * self.weights[group] + reaction * at_stake * merit(group) / total;
            self.weights[group] = weight.max(floor * self.first_weights[group]);
        }
        self.tallies.fill((0.0, 0));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn weights_follow_mean_scores_and_an_unused_group_keeps_its_own() {
        let learning = Learning { scores: [0.7, 0.1, 0.2], reaction: 0.5, phase_length: 4, floor: 0.0 };
        let mut roulette = Roulette::new([1.0; 4].into_iter(), learning);
        roulette.record(0, Verdict::Better);
        roulette.record(0, Verdict::Rejected);
        roulette.record(1, Verdict::WorseAccepted);
        assert_eq!(roulette.weights, [0.25; 4]);
        roulette.record(2, Verdict::WorseAccepted);
        // Mean scores 0.35, 0.2 and 0.2 share the 0.75 that their groups held.
        for (weight, expected) in roulette.weights.iter().zip([0.3, 0.225, 0.225, 0.25]) {
            assert!((weight - expected).abs() < 1e-12, "{:?}", roulette.weights);
        }
    }
}
