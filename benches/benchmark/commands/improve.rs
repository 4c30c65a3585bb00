//! Makes and improves `benches/best.csv`.

use std::path::PathBuf;

use crate::best::{self, BestValues};
use crate::days::file::DayFile;
use crate::outcome::Outcome;
use crate::selection::Selection;
use crate::solver::{Peer, Solver};

/// HiGHS proves nothing for larger days in a time that anyone would wait.
const MOST_SITES_FOR_A_PROOF: usize = 11;

/// Search for better values of the days that have no proven optimum, and keep them in benches/best.csv
#[derive(clap::Args)]
pub struct Improve {
    #[command(flatten)]
    selection: Selection,
    /// The length of each of the planner's runs
    #[arg(long, default_value_t = 2_000_000)]
    iterations: u64,
    /// One run for each of these. The tables use seed 1, so it is not among the defaults
    #[arg(long, value_name = "N,N", value_delimiter = ',', default_values_t = [101, 102])]
    seeds: Vec<u64>,
    /// First give HiGHS this long for a proof of each small day
    #[arg(long, value_name = "SECONDS")]
    exact: Option<f64>,
    /// Also run the peers, with this Python, on the days that they can model
    #[arg(long, value_name = "PROGRAM")]
    python: Option<PathBuf>,
    /// Each peer's time for a day
    #[arg(long, value_name = "SECONDS", default_value_t = 60.0, requires = "python")]
    peer_seconds: f64,
}

struct Attempt {
    /// For the file's column `solver`.
    description: String,
    solver: Solver,
}

impl Improve {
    pub fn run(&self) -> Outcome {
        let mut best_values = BestValues::read(best::FILE)?;
        for day in self.selection.groups()?.iter().flat_map(|group| &group.days) {
            for Attempt { description, solver } in self.attempts(day) {
                if best_values.of(day).is_ok_and(|best| best.proven) {
                    break;
                }
                let trial = solver.solve(day)?;
                // Without a proof, HiGHS has mostly handed back the planner's plan that it started from.
                let description = if trial.is_proven { "HiGHS" } else { &description };
                let verdict = if best_values.offer(day, &trial, description)? { "kept" } else { "no better" };
                println!("{}, {}: {:.1} by {description}, {verdict}", day.name, day.mix_name(), trial.objective);
            }
        }
        Ok(())
    }

    fn attempts(&self, day: &DayFile) -> Vec<Attempt> {
        let mut attempts = Vec::new();
        if let Some(seconds) = self.exact.filter(|_| day.sites.len() <= MOST_SITES_FOR_A_PROOF) {
            let description = format!("carhaul and then HiGHS for {seconds} s");
            attempts.push(Attempt { description, solver: Solver::exact(seconds) });
        }
        for &seed in &self.seeds {
            let description = format!("carhaul with seed {seed} for {} iterations", self.iterations);
            attempts.push(Attempt { description, solver: Solver::planner_by_iterations(self.iterations, seed) });
        }
        let suits_peers = day.rules.revisit && day.rules.mix == carhaul::Mix::Joint;
        if let Some(python) = self.python.as_ref().filter(|_| suits_peers) {
            for peer in Peer::ALL {
                let description = format!("{} for {} s", peer.name(), self.peer_seconds);
                attempts.push(Attempt { description, solver: Solver::peer(peer, python, self.peer_seconds, 1) });
            }
        }
        attempts
    }
}
