//! The table of general solvers on the operations days.

use std::path::PathBuf;

use crate::best::{self, BestValues};
use crate::days::suite;
use crate::outcome::Outcome;
use crate::seeds::Seeds;
use crate::solver::{Peer, Solver};
use crate::table::{grouped, percent, print_header, print_row};

const PLANNER_SECONDS: f64 = 0.1;

/// The gaps of the planner, PyVRP and OR-Tools on the operations days
#[derive(clap::Args)]
pub struct Peers {
    /// A Python that has the packages of benches/peers/requirements.txt
    #[arg(long, value_name = "PROGRAM")]
    python: PathBuf,
    /// Each peer's time for a day
    #[arg(long, default_value_t = 10.0)]
    seconds: f64,
    #[command(flatten)]
    seeds: Seeds,
}

impl Peers {
    pub fn run(&self) -> Outcome {
        let best_values = BestValues::read(best::FILE)?;
        let mut columns = vec!["operations day".into(), format!("carhaul, {PLANNER_SECONDS} s")];
        let mut solvers: Vec<Vec<Solver>> =
            vec![self.seeds.all().map(|seed| Solver::planner(PLANNER_SECONDS, seed)).collect()];
        for peer in Peer::ALL {
            columns.push(format!("{}, {} s", peer.name(), self.seconds));
            solvers.push(self.seeds.all().map(|seed| Solver::peer(peer, &self.python, self.seconds, seed)).collect());
        }
        print_header(&columns);
        for day in suite::operations_days()? {
            let best = best_values.of(&day)?;
            let plant = &day.sites[0].id;
            let mut row = vec![format!("{plant}, {} cars", grouped(day.cars.len() as u64))];
            for seeded in &solvers {
                row.push(percent(best.gap_of(Solver::mean_objective(seeded, &day)?)?));
            }
            print_row(&row);
        }
        Ok(())
    }
}
