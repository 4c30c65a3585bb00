//! `carhaul plan`.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::Args;

use super::console::Console;
use super::progress::without_bar;
use crate::api::{DayOptions, Error, PlanMethod, plan_day};
use crate::exact;
use crate::input::{InputError, Override, limits, read_day};
use crate::model::{CarId, Day, Figures, Mix, Reason};
use crate::storage::write_sparing;
use crate::words::grouped;

/// Plan one day: which cars go on which carrier, by which route
#[derive(Args)]
#[command(after_help = "Examples:
  carhaul plan day.json > plan.json
  carhaul plan day.json --mix separate --time-limit 5 --out plan.json --report loads.html
  carhaul plan day.json --algorithm ialns-paper --set cooling=0.995 --iterations 1000
  carhaul plan day.json --algorithm exact --time-limit 300")]
pub struct Plan {
    /// A day file (JSON)
    day: PathBuf,
    /// Write the plan here and print a summary [default: print the plan]
    #[arg(long, value_name = "PLAN.json")]
    out: Option<PathBuf>,
    /// joint or separate [default: the day's own, or joint]
    #[arg(long)]
    mix: Option<Mix>,
    /// ialns, ialns-paper, lns, ls, initial, or exact (which needs HiGHS)
    #[arg(long, value_name = "NAME", default_value = "ialns")]
    algorithm: PlanMethod,
    /// Also write a page with the map, a load sheet per trip and the cars left
    #[arg(long, value_name = "FILE.html")]
    report: Option<PathBuf>,
    /// Decides the search's random choices
    #[arg(long, value_name = "N", default_value_t = 1)]
    seed: u64,
    /// Stop after this many iterations on each thread; the plan is then reproducible
    #[arg(long, value_name = "N", conflicts_with = "time_limit")]
    iterations: Option<u64>,
    /// Stop after this long [default for exact: 60]
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    time_limit: Option<Duration>,
    /// Search on this many cores
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = clap::value_parser!(u16).range(1..=limits::THREADS as i64))]
    threads: u16,
    /// Change a setting of the paper's algorithms, such as temperature=50
    #[arg(long = "set", value_name = "KEY=VALUE")]
    changes: Vec<Override>,
}

pub fn seconds(text: &str) -> Result<Duration, String> {
    let seconds = text.parse().ok().filter(|seconds| (0.0..=1e7).contains(seconds));
    seconds.map(Duration::from_secs_f64).ok_or_else(|| "give a number of seconds, such as 0.5 or 10".into())
}

pub fn read_day_with_mix(path: &Path, mix: Option<Mix>) -> Result<Day, InputError> {
    let day = read_day(path)?;
    let mix = mix.unwrap_or(day.mix());
    Ok(day.with_mix(mix))
}

/// Refuses an output that is the input under any name.
pub fn spare_input(input: &Path, output: Option<&Path>) -> Result<(), InputError> {
    match output.filter(|output| {
        output.canonicalize().is_ok_and(|output| input.canonicalize().is_ok_and(|input| input == output))
    }) {
        Some(output) => {
            Err(InputError::new(output.display(), "this is the day file itself; name another file to write"))
        }
        None => Ok(()),
    }
}

impl Plan {
    pub fn execute(self, console: &Console) -> Result<(), Error> {
        [&self.out, &self.report].into_iter().try_for_each(|output| spare_input(&self.day, output.as_deref()))?;
        let [report, out] = [&self.report, &self.out].map(|path| std::path::absolute(path.as_ref()?).ok());
        if report.is_some() && report == out {
            return Err(InputError::new("--report", "this is the plan's file too; name another").into());
        }
        let day = read_day_with_mix(&self.day, self.mix)?;
        if self.algorithm == PlanMethod::Exact {
            // Here the error can name the file.
            exact::check_fit(&day).map_err(|error| InputError::new(self.day.display(), error))?;
        }
        let options = DayOptions {
            algorithm: Some(self.algorithm),
            seed: Some(self.seed),
            iterations: self.iterations,
            time_limit: self.time_limit,
            threads: Some(self.threads.into()),
            set: self.changes.into_iter().map(|change| (change.key, change.value)).collect(),
        };
        let planned = plan_day(day, &options, &without_bar(console))?;
        if let Some(page) = &self.report {
            console.warnings(&write_sparing(page, &planned.html(), "content=\"carhaul")?);
        }
        match &self.out {
            Some(out) => {
                console.warnings(&write_sparing(out, &planned.to_json(), "\"figures\"")?);
                console.line(&planned.method())?;
                console.table(&summary(&planned.figures, &planned.left), 1)?;
                console.line(&format!("The plan is in {}.", out.display()))?;
            }
            None => console.raw(&planned.to_json())?,
        }
        console.warnings(&planned.warnings());
        Ok(())
    }
}

fn summary(figures: &Figures, left: &[(CarId, Reason)]) -> Vec<Vec<String>> {
    let mut reasons: BTreeMap<Reason, usize> = BTreeMap::new();
    left.iter().for_each(|(_, reason)| *reasons.entry(*reason).or_default() += 1);
    let rows = [
        ("Objective".into(), grouped(figures.objective, 2)),
        ("Cost".into(), grouped(figures.cost, 2)),
        ("Distance (km)".into(), grouped(figures.km, 1)),
        ("Empty distance (km)".into(), grouped(figures.empty_km, 1)),
        ("Trips".into(), figures.trips.to_string()),
        ("Cars carried".into(), figures.carried.to_string()),
        ("Moves".into(), figures.moves.to_string()),
    ];
    let late = (figures.late > 0).then(|| ("Cars late".into(), figures.late.to_string()));
    let reasons =
        reasons.into_iter().map(|(reason, count)| (format!("Left: {}", reason.describe()), count.to_string()));
    rows.into_iter().chain(late).chain(reasons).map(|(label, value)| vec![label, value]).collect()
}
