//! What must hold for dispatching on any network: several homes, mixed types, hires, drivers' rules and tight fleets.
//!
//! `CARHAUL_NETWORKS=200 cargo test --release random_networks -- --nocapture` tries more of them.

#[path = "../../benches/benchmark/networks.rs"]
pub mod networks;

use crate::support::Project;
use networks::RandomNetwork;

pub const CARS_A_DAY: f64 = 25.0;
pub const FLEETS: [f64; 4] = [1.1, 1.4, 0.9, 2.0];
/// In a fleet that only just copes, the planner's seed alone moves the on-time rate by about half of this.
pub const CLEARLY: f64 = 0.03;
/// A change that looks clearly worse is tried with so many seeds, and judged by their mean.
pub const SEEDS: u64 = 6;

/// The share of the cars that is on time, and the cost per car.
pub fn outcome(project: &Project, change: &str, seed: u64) -> [f64; 2] {
    project.write("changed.toml", format!("extends = '.'\nseed = {seed}\nplanner.effort = 0.3\n{change}"));
    let scenario = carhaul::read_scenario(project.path("changed.toml"), &[]).unwrap();
    let kpis = carhaul::simulate(&scenario).unwrap().kpis;
    ["on_time_rate", "cost_per_car"].map(|name| kpis.get(name).unwrap())
}

/// Each is a name, the scenario's keys before and after, and whether the cost counts too.
fn changes_for_the_better(network: &RandomNetwork, number: u64) -> [(&'static str, String, String, bool); 4] {
    let scenario: toml::Table = network.scenario.parse().unwrap();
    let longer = |kind: &str| {
        let days = scenario["demand"][kind]["promise_days"].as_integer().unwrap();
        format!("demand.{kind}.promise_days = {}\n", days + 2)
    };
    let (home, per_km) = (["P0", "D0", "D1"][number as usize % 3], [1.2, 0.5][number as usize / 3 % 2]);
    let carrier = format!("fleet = [{{id = 'more', home = '{home}', slots = [3, 3, 2], cost_per_km = {per_km}}}]");
    let late_cost = |cost: u32| format!("policy.late_cost = {cost}\npolicy.late_cost_per_day = {}", cost / 4);
    [
        ("another carrier", String::new(), carrier, false),
        ("a longer promise", String::new(), longer("outbound") + &longer("transfer"), false),
        ("a higher late cost", late_cost(1000), late_cost(5000), false),
        ("joint handling", "policy.mix = 'separate'".into(), String::new(), true),
    ]
}

#[test]
fn a_change_for_the_better_never_clearly_lowers_the_service() {
    let networks = std::env::var("CARHAUL_NETWORKS").map_or(4, |networks| networks.parse().unwrap());
    let mut faults = Vec::new();
    for number in 0..networks {
        let (network, project) =
            (RandomNetwork::new(number, CARS_A_DAY, FLEETS[number as usize % 4]), Project::empty());
        project.write("scenario.toml", &network.scenario).write("sites.csv", &network.sites);
        for (name, before, after, cost_counts) in changes_for_the_better(&network, number) {
            let loss = |seed: u64| {
                let ([rate, cost], [new_rate, new_cost]) =
                    (outcome(&project, &before, seed), outcome(&project, &after, seed));
                // To cost more is worse only if it buys no service.
                let dearer = if cost_counts && new_rate <= rate { new_cost / cost - 1.0 } else { f64::MIN };
                (rate - new_rate).max(dearer)
            };
            let first = loss(1);
            let mean =
                if first > CLEARLY { (first + (2..=SEEDS).map(loss).sum::<f64>()) / SEEDS as f64 } else { first };
            println!("network {number}, {name}: loses {first:.4}, then {mean:.4}");
            if mean > CLEARLY {
                faults.push(format!("network {number} loses {mean:.3} by {name}"));
            }
        }
    }
    assert_eq!(faults.join("\n"), "");
}
