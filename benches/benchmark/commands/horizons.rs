//! Each way to dispatch against hindsight, on horizons in which every car can leave.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use clap::Args;
use serde_json::Value;

use crate::outcome::Outcome;
use crate::process::{CARHAUL, measure};
use crate::table::{percent, print_header, print_row};

const NETWORKS: [&str; 3] = ["central-china", "germany", "three-plants"];
const SEED: &str = "11";
const DAYS_OF_ORDERS: usize = 42;
const DAYS: usize = 56;

/// Dispatch by urgency, and by promises at several efforts, against hindsight
#[derive(Args)]
pub struct Horizons {
    /// Only the networks that have this text in their name
    #[arg(long, default_value = "")]
    only: String,
    /// Also run this other build of carhaul, by urgency
    #[arg(long, value_name = "OLD_CARHAUL")]
    baseline: Option<PathBuf>,
    /// The seconds of the search in hindsight
    #[arg(long, default_value = "240")]
    time_limit: String,
}

struct Run {
    title: String,
    seconds: f64,
    kpis: Value,
}

impl Run {
    fn kpi(&self, name: &str) -> f64 {
        self.kpis[name].as_f64().unwrap_or(f64::NAN)
    }

    fn trip_cost_per_car(&self) -> f64 {
        (self.kpi("cost") - self.kpi("ownership_cost")) / self.kpi("cars_carried")
    }
}

impl Horizons {
    pub fn run(self) -> Outcome {
        let columns = ["network", "dispatch", "trip cost per car", "above hindsight", "on time, outbound and transfer"];
        print_header(&[&columns[..], &["left", "seconds"]].concat());
        for network in NETWORKS.into_iter().filter(|network| network.contains(&self.only)) {
            let runs = self.runs(network)?;
            let hindsight = runs[runs.len() - 1].trip_cost_per_car();
            for (index, run) in runs.iter().enumerate() {
                let [outbound, transfer] = ["outbound_on_time_rate", "transfer_on_time_rate"].map(|kpi| run.kpi(kpi));
                print_row(&[
                    if index == 0 { format!("`{network}`") } else { String::new() },
                    run.title.clone(),
                    format!("{:.2}", run.trip_cost_per_car()),
                    percent(100.0 * (run.trip_cost_per_car() / hindsight - 1.0)),
                    format!("{:.1} and {:.1}%", 100.0 * outbound, 100.0 * transfer),
                    run.kpi("cars_waiting").to_string(),
                    format!("{:.1}", run.seconds),
                ]);
            }
        }
        Ok(())
    }

    /// The last is hindsight.
    fn runs(&self, network: &str) -> Outcome<Vec<Run>> {
        let folder = tempfile::tempdir()?;
        let (scenario, own) =
            (close(&Path::new("benches/horizons").join(format!("{network}.toml")), folder.path())?, Path::new(CARHAUL));
        let mut runs = Vec::new();
        if let Some(baseline) = &self.baseline {
            runs.push(run("Baseline build", baseline, &scenario, &["run"])?);
        }
        runs.push(run("Urgency", own, &scenario, &["run"])?);
        let promises = ["--set", "policy.dispatch=promises"];
        for effort in [0.2, 1.0, 4.0, 20.0] {
            let setting = format!("planner.effort={effort}");
            let arguments = [&["run", "--set", &setting][..], &promises].concat();
            runs.push(run(&format!("Promises, effort {effort}"), own, &scenario, &arguments)?);
        }
        let arguments = [&["hindsight", "--time-limit", &self.time_limit][..], &promises].concat();
        runs.push(run("Hindsight", own, &scenario, &arguments)?);
        Ok(runs)
    }
}

/// Writes a scenario that replays some weeks of the network's cars, and runs on until all can have left.
pub fn close(network: &Path, folder: &Path) -> Outcome<PathBuf> {
    let base = network.canonicalize()?;
    let start = format!("extends = {}\nhorizon.warmup_days = 0\n", serde_json::to_string(&base)?);
    let [source, closed] = ["source.toml", "closed.toml"].map(|name| folder.join(name));
    std::fs::write(&source, format!("{start}horizon.days = {DAYS_OF_ORDERS}\nplanner.effort = 0\n"))?;
    run("Source", Path::new(CARHAUL), &source, &["run", "--seed", SEED])?;
    let mut cars = csv::Reader::from_path(folder.join("out/cars.csv"))?;
    let mut orders = csv::Writer::from_path(folder.join("orders.csv"))?;
    orders.write_record(["id", "ready_at", "from", "to", "class", "promised_at"])?;
    for car in cars.deserialize::<std::collections::HashMap<String, String>>() {
        let car = car?;
        orders.write_record(["car", "ready_at", "from", "to", "class", "promised_at"].map(|column| &car[column]))?;
    }
    orders.flush()?;
    let demand = "demand.orders = 'orders.csv'\ndemand.outbound.per_day = 0\ndemand.transfer.per_day = 0";
    std::fs::write(&closed, format!("{start}horizon.days = {DAYS}\n{demand}\n"))?;
    Ok(closed)
}

/// The results go to `out`, beside the scenario.
fn run(title: &str, program: &Path, scenario: &Path, arguments: &[&str]) -> Outcome<Run> {
    let out = scenario.with_file_name("out");
    if out.exists() {
        std::fs::remove_dir_all(&out)?;
    }
    let mut command = Command::new(program);
    let usage = measure(command.arg("-q").args(arguments).arg(scenario).arg("--out").arg(&out).stdout(Stdio::null()))?;
    let mut summary: Value = serde_json::from_slice(&std::fs::read(out.join("summary.json"))?)?;
    Ok(Run { title: title.into(), seconds: usage.seconds, kpis: summary["kpis"].take() })
}
