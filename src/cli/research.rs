//! `carhaul generate`, `export-model` and `reproduce`.

use std::path::PathBuf;
use std::time::Duration;

use clap::Args;

use super::console::Console;
use super::plan::{read_day_with_mix, seconds, spare_input};
use crate::api::Error;
use crate::exact::{self, Format, Highs};
use crate::experiments::{self, Counts, Design, Size};
use crate::input::{InputError, day_to_json, keyword, limits};
use crate::model::Mix;
use crate::report::write_table;
use crate::storage::{Folder, write_sparing};

/// Write a random day of one of the paper's sizes
#[derive(Args)]
#[command(after_help = "Example:\n  carhaul generate --size large --seed 3 --carriers 6 --out day.json")]
pub struct Generate {
    /// small, medium or large
    #[arg(long, default_value = "small", value_parser = keyword::<Size>)]
    size: Size,
    /// Decides the day
    #[arg(long, value_name = "N", default_value_t = 1)]
    seed: u64,
    /// Distribution centres [default: 10, 20 or 30]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..=1000))]
    dcs: Option<u32>,
    /// Outbound cars [default: 20, 40 or 60]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(..=500_000))]
    outbound: Option<u32>,
    /// Transfer cars [default: 5, 10 or 15]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(..=500_000))]
    transfers: Option<u32>,
    /// Carriers [default: 3, 6 or 10]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(..=limits::CARRIER_TYPES as i64))]
    carriers: Option<u32>,
    /// Write the day here [default: print it]
    #[arg(long, value_name = "DAY.json")]
    out: Option<PathBuf>,
}

impl Generate {
    pub fn execute(self, console: &Console) -> Result<(), Error> {
        let (usual, or) =
            (self.size.counts(), |count: Option<u32>, usual: usize| count.map_or(usual, |count| count as usize));
        let counts = Counts {
            dcs: or(self.dcs, usual.dcs),
            outbound: or(self.outbound, usual.outbound),
            transfers: or(self.transfers, usual.transfers),
            carriers: or(self.carriers, usual.carriers),
        };
        if counts.dcs < 2 && counts.transfers > 0 {
            return Err(InputError::new("--dcs", "a transfer needs two DCs; raise this, or add --transfers 0").into());
        }
        let text = day_to_json(&experiments::generate(self.size, counts, self.seed));
        match &self.out {
            Some(out) => Ok(write_sparing(out, &text, "\"Generated, ").map(|notices| console.warnings(&notices))?),
            None => console.raw(&text),
        }
    }
}

/// Write a day's integer program for CPLEX, Gurobi, HiGHS, CBC or GLPK
#[derive(Args)]
#[command(after_help = "Example:\n  carhaul export-model day.json --out day.lp && cbc day.lp solve")]
pub struct ExportModel {
    /// A day file (JSON) without revisits
    day: PathBuf,
    /// The file to write; its ending, .lp or .mps, chooses the format
    #[arg(long, value_name = "FILE")]
    out: PathBuf,
    /// joint or separate [default: the day's own, or joint]
    #[arg(long)]
    mix: Option<Mix>,
}

impl ExportModel {
    pub fn execute(self, console: &Console) -> Result<(), Error> {
        spare_input(&self.day, Some(&self.out))?;
        let format =
            Format::of(&self.out).ok_or_else(|| InputError::new(self.out.display(), "end the name in .lp or .mps"))?;
        let model = exact::export(&read_day_with_mix(&self.day, self.mix)?, format)
            .map_err(|error| InputError::new(self.day.display(), error))?;
        console.warnings(&write_sparing(&self.out, &model.text, "written by carhaul")?);
        console.line(&format!("The model is in {}. {}", self.out.display(), model.direction))
    }
}

/// Repeat the experiments of the paper's Tables 3, 4 and 5 and its Figure 4. Needs HiGHS
#[derive(Args)]
#[command(after_help = "Examples:\n  carhaul reproduce --quick\n  carhaul reproduce --time-limit 1800")]
pub struct Reproduce {
    /// Two days of each size in place of ten, and 2 seconds for the solver
    #[arg(long)]
    quick: bool,
    /// The solver's time for each day [default: 20; the paper gave CPLEX 1800]
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    time_limit: Option<Duration>,
    /// The folder for the results
    #[arg(long, value_name = "DIR", default_value = "output/paper")]
    out: PathBuf,
}

impl Reproduce {
    pub fn execute(self, console: &Console) -> Result<(), Error> {
        let (instances, reweighted, seconds) = if self.quick { (2, 1, 2) } else { (10, 5, 20) };
        let design =
            Design { instances, reweighted, solver_time: self.time_limit.unwrap_or(Duration::from_secs(seconds)) };
        let (solver, instances) = (Highs::find()?, design.instances());
        let mut folder =
            Folder::open_to_replace(&self.out, &["trials.csv", "trials.parquet", "report.html"].map(String::from))?;
        let bar = console.progress(instances.len(), "days").with_message("Solving");
        let trials = bar
            .wrap_iter(instances.into_iter())
            .map(|instance| design.run(instance, &solver))
            .collect::<Result<Vec<_>, _>>()?;
        write_table(&mut folder, "trials", &experiments::trials_table(&trials))?;
        folder.write("report.html", experiments::page(design, &trials).as_bytes())?;
        console.warnings(&folder.replace_results()?);
        for (title, rows) in experiments::tables(design, &trials) {
            console.line(title)?;
            console.table(&rows, 1)?;
        }
        console.line(&format!(
            "Results are in {}: report.html has Figure 4, and trials.csv every run.",
            self.out.display()
        ))
    }
}
