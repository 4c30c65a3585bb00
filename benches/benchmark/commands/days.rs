//! The planner, and any peers, on a folder of day files.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;

use carhaul::{Day, Mix, Plan, PlanOptions};

use crate::outcome::Outcome;
use crate::table::print_header;

/// The time that peers get, and the sizes of the `operations` days that they get it on.
const PEER_SECONDS: f64 = 10.0;
const PEER_CARS: std::ops::RangeInclusive<usize> = 300..=1000;

/// The planner's gaps to the best values of a folder of days
#[derive(clap::Args)]
pub struct Days {
    /// Day files in any sub-folders, and optionally a best.csv of day, mix and objective
    folder: PathBuf,
    /// Only the days whose path has this text
    #[arg(long, default_value = "")]
    only: String,
    /// The planner's seed
    #[arg(long, default_value_t = 1)]
    seed: u64,
    /// NAME=COMMAND, where the command prints a plan for {day} after {seconds}
    #[arg(long)]
    peer: Vec<String>,
}

struct Trial {
    day: String,
    objective: f64,
    /// In percent of the best value, if the folder has one.
    gap: Option<f64>,
}

/// The family that a day is reported under, and the time limits for it.
fn family(name: &str, cars: usize) -> (String, &'static [f64]) {
    let folder = name.rsplit_once('/').map_or("", |(folder, _)| folder);
    match folder {
        "operations" if PEER_CARS.contains(&cars) => ("operations, 300 to 1,000 cars".into(), &[0.1, 1.0]),
        "operations" if cars > *PEER_CARS.end() => ("operations, larger".into(), &[10.0]),
        "operations" => ("operations, smaller".into(), &[1.0]),
        "public" => (folder.into(), &[10.0]),
        "rules" => (folder.into(), &[1.0]),
        _ => (name.trim_end_matches(|sign: char| sign.is_ascii_digit() || sign == '-').into(), &[1.0]),
    }
}

fn day_files(folder: &Path) -> Outcome<Vec<PathBuf>> {
    let mut files = Vec::new();
    for entry in std::fs::read_dir(folder)? {
        let path = entry?.path();
        if path.is_dir() {
            files.extend(day_files(&path)?);
        } else if path.extension().is_some_and(|end| end == "json") {
            files.push(path);
        }
    }
    files.sort();
    Ok(files)
}

impl Days {
    fn best_values(&self) -> Outcome<BTreeMap<(String, String), f64>> {
        let Ok(reader) = csv::Reader::from_path(self.folder.join("best.csv")) else { return Ok(BTreeMap::new()) };
        let rows = reader.into_records().map(|row| {
            let row = row?;
            Ok(((row[0].to_owned(), row[1].to_owned()), row[2].parse()?))
        });
        rows.collect()
    }

    pub fn run(&self) -> Outcome {
        let best = self.best_values()?;
        let mut groups: BTreeMap<String, Vec<Trial>> = BTreeMap::new();
        for path in day_files(&self.folder)?.iter().filter(|path| path.to_string_lossy().contains(&self.only)) {
            let name = path.strip_prefix(&self.folder)?.with_extension("").to_string_lossy().replace('\\', "/");
            for (mix, mix_name) in [(Mix::Joint, "joint"), (Mix::Separate, "separate")] {
                let best = best.get(&(name.clone(), mix_name.into())).copied();
                if best.is_none() && mix != Mix::Joint {
                    continue;
                }
                let day = carhaul::read_day(path)?.with_mix(mix);
                let (family, limits) = family(&name, day.cars().len());
                for (solver, seconds, plan) in self.plans(path, &day, limits)? {
                    let figures = carhaul::check(&day, &plan).map_err(|rule| format!("{name}, {solver}: {rule}"))?;
                    let gap = best.map(|best| 100.0 * (best - figures.objective) / best.abs());
                    let trial = Trial { day: name.clone(), objective: figures.objective, gap };
                    groups.entry(format!("{family} | {mix_name} | {solver} | {seconds}")).or_default().push(trial);
                }
            }
        }
        print_tables(&groups);
        Ok(())
    }

    fn plans(&self, path: &Path, day: &Day, limits: &[f64]) -> Outcome<Vec<(&str, f64, Plan)>> {
        let mut plans = Vec::new();
        for &seconds in limits {
            let options = PlanOptions::default().seed(self.seed).time_limit(Duration::from_secs_f64(seconds));
            plans.push(("carhaul", seconds, carhaul::plan(day, &options).plan));
        }
        for peer in self.peer.iter().filter(|_| limits.len() > 1 && day.mix() == Mix::Joint) {
            let (name, command) = peer.split_once('=').ok_or("write --peer NAME=COMMAND")?;
            let fill = |word: &str| {
                word.replace("{day}", &path.to_string_lossy()).replace("{seconds}", &PEER_SECONDS.to_string())
            };
            let mut words = command.split_whitespace().map(fill);
            let output = Command::new(words.next().ok_or("the peer has no command")?).args(words).output()?;
            let file = tempfile::NamedTempFile::new()?;
            std::fs::write(&file, output.stdout)?;
            match carhaul::read_plan(&file, day) {
                Ok(plan) => plans.push((name, PEER_SECONDS, plan)),
                Err(_) => println!("{name} gave no plan for {}.", path.display()),
            }
        }
        Ok(plans)
    }
}

fn print_tables(groups: &BTreeMap<String, Vec<Trial>>) {
    /// Best values are rounded to a tenth.
    const SAME: f64 = 0.002;
    print_header(&["family", "mix", "solver", "seconds", "day", "objective", "gap"]);
    for (group, trials) in groups {
        for Trial { day, objective, gap } in trials {
            println!("| {group} | {day} | {objective:.1} | {} |", gap.map_or("n/a".into(), |gap| format!("{gap:.2}%")));
        }
    }
    println!();
    print_header(&["family", "mix", "solver", "seconds", "days", "best reached", "beaten", "mean gap", "worst gap"]);
    for (group, trials) in groups {
        let gaps: Vec<f64> = trials.iter().filter_map(|trial| trial.gap).collect();
        let [reached, beaten] = [SAME, -SAME].map(|limit| gaps.iter().filter(|&&gap| gap < limit).count());
        if let Some(worst) = gaps.iter().copied().reduce(f64::max) {
            let mean = gaps.iter().sum::<f64>() / gaps.len() as f64;
            println!("| {group} | {} | {reached} | {beaten} | {mean:.2}% | {worst:.2}% |", gaps.len());
        }
    }
}
