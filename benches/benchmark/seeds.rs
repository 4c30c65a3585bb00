//! The options that choose the solvers' seeds.

use std::ops::Range;

#[derive(clap::Args)]
pub struct Seeds {
    /// The first seed
    #[arg(long, default_value_t = 1)]
    seed: u64,
    /// How many seeds each solver gets on each day
    #[arg(long, default_value_t = 3, value_parser = clap::value_parser!(u64).range(1..))]
    seeds: u64,
}

impl Seeds {
    pub fn all(&self) -> Range<u64> {
        self.seed..self.seed + self.seeds
    }
}
