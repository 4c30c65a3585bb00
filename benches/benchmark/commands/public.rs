//! The table of public instances.

use std::path::PathBuf;

use crate::days::public::{self, PublicDay};
use crate::gap::{gap, mean};
use crate::outcome::Outcome;
use crate::seeds::Seeds;
use crate::solver::{Peer, Solver};
use crate::table::{grouped, percent, print_header, print_row};

const USUAL_FILES: [&str; 16] = [
    "X-n157-k13.vrp",
    "X-n181-k23.vrp",
    "X-n317-k53.vrp",
    "X-n439-k37.vrp",
    "X-n856-k95.vrp",
    "SD2.txt",
    "SD6.txt",
    "SD10.txt",
    "SD13.txt",
    "SD17.txt",
    "X101-FSMFD.vrp",
    "X110-HD.vrp",
    "X115-HVRP.vrp",
    "X120-FSMF.vrp",
    "X148-HVRP.vrp",
    "RC2_10_1.vrp",
];

/// The planner's gaps to the published costs of public instances
#[derive(clap::Args)]
pub struct Public {
    /// The folder with the original files
    folder: PathBuf,
    /// The instances in that folder
    #[arg(default_values = USUAL_FILES)]
    files: Vec<PathBuf>,
    /// Add a column for PyVRP, run by this Python
    #[arg(long, value_name = "PROGRAM")]
    python: Option<PathBuf>,
    /// Each solver's time for an instance
    #[arg(long, default_value_t = 10.0)]
    seconds: f64,
    #[command(flatten)]
    seeds: Seeds,
}

struct Column {
    name: &'static str,
    /// One for each seed.
    solvers: Vec<Solver>,
    gaps: Vec<f64>,
}

impl Public {
    pub fn run(&self) -> Outcome {
        // All are read first, so that a bad file is reported before any time is spent.
        let converted = self.files.iter().map(|file| public::convert(&self.folder.join(file)));
        let instances: Vec<PublicDay> = converted.collect::<Result<_, _>>()?;
        let mut columns = self.columns();

        let mut header = vec!["instance".into(), "cars".into(), "published cost".into()];
        header.extend(columns.iter().map(|column| format!("{}, {} s", column.name, self.seconds)));
        print_header(&header);
        for PublicDay { day, published_length } in &instances {
            let mut row = vec![day.name.clone(), grouped(day.cars.len() as u64), grouped(*published_length as u64)];
            let all_values: f64 = day.cars.iter().map(|car| car.value).sum();
            for column in &mut columns {
                let gap = gap(-published_length, Solver::mean_objective(&column.solvers, day)? - all_values);
                column.gaps.push(gap);
                row.push(percent(gap));
            }
            print_row(&row);
        }
        let mut means = vec!["Mean".into(), String::new(), String::new()];
        means.extend(columns.iter().map(|column| percent(mean(&column.gaps))));
        print_row(&means);
        Ok(())
    }

    fn columns(&self) -> Vec<Column> {
        let planner = self.seeds.all().map(|seed| Solver::planner(self.seconds, seed)).collect();
        let mut columns = vec![Column { name: "carhaul", solvers: planner, gaps: Vec::new() }];
        if let Some(python) = &self.python {
            let solvers = self.seeds.all().map(|seed| Solver::peer(Peer::PyVrp, python, self.seconds, seed)).collect();
            columns.push(Column { name: Peer::PyVrp.name(), solvers, gaps: Vec::new() });
        }
        columns
    }
}
