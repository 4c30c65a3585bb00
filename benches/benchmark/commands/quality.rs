//! The table of plan quality.

use crate::best::{self, BestValues};
use crate::days::suite::Group;
use crate::gap::{beats, mean};
use crate::outcome::Outcome;
use crate::seeds::Seeds;
use crate::selection::Selection;
use crate::solver::Solver;
use crate::table::{percent, print_header, print_row};

/// The planner's gaps to the best values of the generated days
#[derive(clap::Args)]
pub struct Quality {
    #[command(flatten)]
    selection: Selection,
    #[command(flatten)]
    seeds: Seeds,
}

impl Quality {
    pub fn run(&self) -> Outcome {
        let best_values = BestValues::read(best::FILE)?;
        let groups = self.selection.groups()?;
        print_header(&["days", "mix", "seconds", "best proven", "best reached", "mean gap", "worst gap", "MB"]);
        for group in &groups {
            self.measure(group, &best_values)?;
        }
        Ok(())
    }

    fn measure(&self, group: &Group, best_values: &BestValues) -> Outcome {
        let mut gaps = Vec::new();
        let (mut proven, mut reached) = (0, 0);
        let mut megabytes: f64 = 0.0;
        for day in &group.days {
            let best = best_values.of(day)?;
            proven += usize::from(best.proven);
            for seed in self.seeds.all() {
                let trial = Solver::planner(group.seconds, seed).solve(day)?;
                gaps.push(best.gap_of(trial.objective)?);
                reached += usize::from(!beats(best.objective, trial.objective));
                megabytes = megabytes.max(trial.megabytes);
            }
        }
        print_row(&[
            group.title.into(),
            group.days[0].mix_name().into(),
            group.seconds.to_string(),
            format!("{proven} of {}", group.days.len()),
            format!("{reached} of {}", gaps.len()),
            percent(mean(&gaps)),
            percent(gaps.iter().copied().fold(f64::NEG_INFINITY, f64::max)),
            format!("{megabytes:.0}"),
        ]);
        Ok(())
    }
}
