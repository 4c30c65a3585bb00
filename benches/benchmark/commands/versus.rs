//! Two builds of the planner side by side.

use std::path::PathBuf;

use crate::best::{self, BestValues};
use crate::days::suite::Group;
use crate::gap::{beats, mean};
use crate::outcome::Outcome;
use crate::selection::Selection;
use crate::solver::Solver;
use crate::table::{percent, print_header, print_row};

/// This build's planner against another's, on the generated days
#[derive(clap::Args)]
pub struct Versus {
    /// The other carhaul program
    other: PathBuf,
    #[command(flatten)]
    selection: Selection,
    /// Each day is planned with the seeds from 1 to this
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = clap::value_parser!(u64).range(1..))]
    seeds: u64,
}

impl Versus {
    pub fn run(&self) -> Outcome {
        let best_values = BestValues::read(best::FILE)?;
        let groups = self.selection.groups()?;
        print_header(&["days", "mix", "runs", "this is better", "this is worse", "mean gap", "the other's mean gap"]);
        for group in &groups {
            self.compare(group, &best_values)?;
        }
        Ok(())
    }

    fn compare(&self, group: &Group, best_values: &BestValues) -> Outcome {
        let (mut own_gaps, mut other_gaps) = (Vec::new(), Vec::new());
        let (mut better, mut worse) = (0, 0);
        for day in &group.days {
            let best = best_values.of(day)?;
            // They take turns, so that a slow spell of the machine falls on both alike.
            for seed in 1..=self.seeds {
                let own = Solver::planner(group.seconds, seed).solve(day)?.objective;
                let other = Solver::planner(group.seconds, seed).run_by(&self.other).solve(day)?.objective;
                own_gaps.push(best.gap_of(own)?);
                other_gaps.push(best.gap_of(other)?);
                better += usize::from(beats(own, other));
                worse += usize::from(beats(other, own));
            }
        }
        print_row(&[
            group.title.into(),
            group.days[0].mix_name().into(),
            own_gaps.len().to_string(),
            better.to_string(),
            worse.to_string(),
            percent(mean(&own_gaps)),
            percent(mean(&other_gaps)),
        ]);
        Ok(())
    }
}
