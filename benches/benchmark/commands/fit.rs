//! Fits the dispatcher's tuning by stochastic approximation, on random networks that no benchmark is judged on.
//!
//! Each trial moves all the numbers at once, up or down at random, and runs one network both ways with one seed.
//! The numbers then take a step towards the better side.

use std::collections::BTreeMap;

use carhaul::{BuiltInPlanner, Scenario, Tuning};
use clap::Args;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use serde_json::json;

use super::horizons::close;
use crate::networks::RandomNetwork;
use crate::outcome::Outcome;

/// The tests use the seeds below this one.
const FIRST_NETWORK: u64 = 1000;
/// The networks take these volumes in turn.
const CARS_A_DAY: [f64; 3] = [60.0, 110.0, 180.0];
/// And these fleets: some are ample, and some only just cope.
const FLEETS: [f64; 5] = [2.0, 1.15, 1.7, 2.0, 1.3];
/// So many per cent of the cost are as bad as one per cent of the outbound cars, or of the transfers, being late.
const LATE_WEIGHTS: [(&str, f64); 2] = [("outbound_on_time_rate", 1.5), ("transfer_on_time_rate", 0.5)];
/// One wild run must not decide a round.
const MOST_DIFFERENCE: f64 = 3.0;

/// Fits the numbers of dispatch by promises, starting from those of this build, and prints them
#[derive(Args)]
pub struct Fit {
    /// Each round makes one trial on each network
    #[arg(long, default_value = "12")]
    rounds: usize,
    #[arg(long, default_value = "30")]
    networks: u64,
    /// The planner's effort in the trials
    #[arg(long, default_value = "1")]
    effort: f64,
}

/// The logarithm of each number, by its name.
type Logs = BTreeMap<String, f64>;

/// By how much a trial changes a number's logarithm. Those that scale all values need the least.
fn reach(name: &str) -> f64 {
    match name {
        "fare_with_time" | "fare_in_haste" | "lift_share" | "class_share" => 0.12,
        "lull" => 0.2,
        _ => 0.35,
    }
}

impl Fit {
    pub fn run(self) -> Outcome {
        let networks: Vec<Scenario> = (0..self.networks).map(|number| self.network(number)).collect::<Outcome<_>>()?;
        let numbers: BTreeMap<String, f64> = serde_json::from_value(json!(Tuning::default()))?;
        let mut logs: Logs = numbers.into_iter().map(|(name, number)| (name, number.ln())).collect();
        let (mut random, mut history) = (Xoshiro256PlusPlus::seed_from_u64(1), Vec::new());
        for round in 0..self.rounds {
            let pace = 1.2 / (1.0 + 2.0 * round as f64 / self.rounds as f64) / networks.len() as f64;
            let (before, mut scores) = (logs.clone(), 0.0);
            for network in &networks {
                let mut up_or_down = |name: &String| reach(name) * if random.random_bool(0.5) { 1.0 } else { -1.0 };
                let change: Logs = before.keys().map(|name| (name.clone(), up_or_down(name))).collect();
                let [with, against] = both_ways(&network.clone().with_seed(random.random()), &before, &change);
                let gain = (against - with).clamp(-MOST_DIFFERENCE, MOST_DIFFERENCE);
                logs.iter_mut().for_each(|(name, log)| *log += pace * gain * change[name]);
                scores += (with + against) / 2.0;
            }
            eprintln!("round {}: {:.2} {:.3?}", round + 1, scores / networks.len() as f64, tuning(&logs));
            history.push(logs.clone());
        }
        // The last rounds wander about the best numbers, so their mean is better than any one.
        let settled = &history[2 * history.len() / 3..];
        for name in logs.keys() {
            println!(
                "{name}: {:.3},",
                (settled.iter().map(|logs| logs[name]).sum::<f64>() / settled.len() as f64).exp()
            );
        }
        Ok(())
    }

    /// Its horizon is closed, so that no tuning can look cheap by leaving the dear cars behind.
    fn network(&self, number: u64) -> Outcome<Scenario> {
        let folder = tempfile::tempdir()?;
        let in_turn = |choices: &[f64]| choices[number as usize % choices.len()];
        let network = RandomNetwork::new(FIRST_NETWORK + number, in_turn(&CARS_A_DAY), in_turn(&FLEETS));
        let open = folder.path().join("open.toml");
        std::fs::write(&open, network.scenario)?;
        std::fs::write(folder.path().join("sites.csv"), network.sites)?;
        Ok(carhaul::read_scenario(close(&open, folder.path())?, &[&format!("planner.effort={}", self.effort)])?)
    }
}

fn tuning(logs: &Logs) -> Tuning {
    let numbers: BTreeMap<&String, f64> = logs.iter().map(|(name, log)| (name, log.exp())).collect();
    serde_json::from_value(json!(numbers)).expect("the names are the tuning's own")
}

/// The scores with a change and with its opposite, from two threads.
fn both_ways(scenario: &Scenario, logs: &Logs, change: &Logs) -> [f64; 2] {
    let changed =
        |sign: f64| tuning(&logs.iter().map(|(name, log)| (name.clone(), log + sign * change[name])).collect());
    std::thread::scope(|scope| {
        let runs = [1.0, -1.0].map(changed).map(|tuning| scope.spawn(move || score(scenario, tuning)));
        runs.map(|run| run.join().expect("a run does not panic"))
    })
}

/// Lower is better, and one is one per cent of the trip cost per car.
fn score(scenario: &Scenario, tuning: Tuning) -> f64 {
    let run = carhaul::simulate_with(scenario, &mut BuiltInPlanner::new(scenario).tuned(tuning));
    let kpis = run.expect("the built-in planner keeps the rules").kpis;
    let kpi = |name: &str| kpis.get(name).unwrap_or(f64::NAN);
    let trip_cost_per_car = (kpi("cost") - kpi("ownership_cost")) / kpi("cars_carried");
    let lateness: f64 = LATE_WEIGHTS.iter().map(|(rate, weight)| weight * (1.0 - kpi(rate))).sum();
    100.0 * (trip_cost_per_car.ln() + lateness)
}
