//! What must hold for subcontractors and customers on any network.
//!
//! `CARHAUL_NETWORKS=100 cargo test --release random_prices -- --nocapture` tries more of them.

use std::collections::HashMap;

use crate::random_networks::{CARS_A_DAY, CLEARLY, FLEETS, SEEDS, networks::RandomNetwork, outcome};
use crate::support::{Project, number, numbers};

/// From well below our own cost to well above it, and with each kind of term.
fn subcontractor(number: u64) -> String {
    let level = [1.5, 0.8, 3.0][number as usize % 3];
    let terms = ["", "cars_per_day = 4", "least_charge = 400", "price_per_load = 1500\ncars_per_load = 8"];
    format!(
        "[[subcontractors]]\nid = 'other'\nprice_per_car = {}\nprice_per_car_km = {}\ndays = {}\n{}\n",
        50.0 * level,
        0.3 * level,
        2 + number % 5 / 2,
        terms[(number + number / 4) as usize % 4]
    )
}

fn projects() -> impl Iterator<Item = (u64, Project)> {
    let networks = std::env::var("CARHAUL_NETWORKS").map_or(4, |networks| networks.parse().unwrap());
    (0..networks).map(|number| {
        let (network, project) =
            (RandomNetwork::new(number, CARS_A_DAY, FLEETS[number as usize % 4]), Project::empty());
        project.write("scenario.toml", &network.scenario).write("sites.csv", &network.sites);
        (number, project)
    })
}

#[test]
fn a_subcontractor_never_clearly_lowers_the_service_or_raises_the_cost_without_buying_any() {
    let mut faults = Vec::new();
    for (number, project) in projects() {
        let loss = |seed: u64| {
            let [[rate, cost], [new_rate, new_cost]] =
                ["", &subcontractor(number)].map(|keys| outcome(&project, keys, seed));
            (rate - new_rate).max(if new_rate <= rate + 0.005 { new_cost / cost - 1.0 } else { f64::MIN })
        };
        let first = loss(1);
        let mean = if first > CLEARLY { (first + (2..=SEEDS).map(loss).sum::<f64>()) / SEEDS as f64 } else { first };
        println!("network {number} loses {first:.4}, then {mean:.4}");
        faults.extend((mean > CLEARLY).then(|| format!("network {number} loses {mean:.3}")));
    }
    assert_eq!(faults.join("\n"), "");
}

#[test]
fn customers_lanes_weeks_and_cars_add_up_to_the_run_and_limits_are_kept() {
    for (network, project) in projects() {
        let keys = format!(
            "extends = '.'\nplanner.effort = 0.1\nfleet = [{{id = 'own00', co2_kg_per_km = 0.7, roams = {}}}]\n\
             demand.outbound.customers = {{ Ash = {{ price_per_car = 200 }}, Beech = {{ price_per_car_km = 0.6 }} }}\n{}\
             [[subcontractors]]\nid = 'promised'\nprice_per_car = 260\ndays = 3\ncars_per_day = 3\n\
             promised_cars_per_week = 25\nshortfall_price = 90",
            network % 2 == 1,
            subcontractor(network)
        );
        project.write("changed.toml", keys);
        for command in ["run changed.toml", "hindsight changed.toml --iterations 3000"] {
            project.succeed(&format!("{command} --out out"));
            audit(&project, &format!("network {network}, {command}"));
        }
    }
}

fn audit(project: &Project, case: &str) {
    let kpis = &project.json("out/summary.json")["kpis"];
    let (mut weeks, mut cars) = (project.table("periods"), project.table("cars"));
    weeks.retain(|row| row["period"] == "week" && row["by"] == "customer");
    cars.retain(|car| car["measured"] == "true");
    let tables = [project.table("customers"), project.table("lanes"), weeks, cars];
    for (column, kpi) in
        [("cost_with_owning", "cost"), ("co2_kg", "co2_kg"), ("co2_wtw_kg", "co2_wtw_kg"), ("tonne_km", "tonne_km")]
    {
        for (place, rows) in tables.iter().enumerate() {
            let sum: f64 = numbers(rows, column).iter().sum();
            assert!((sum / number(kpis, kpi) - 1.0).abs() < 1e-9, "{case}: {column} of table {place} is {sum}");
        }
    }
    let mut given: HashMap<String, f64> = HashMap::new();
    for lot in project.table("lots").iter().filter(|lot| lot["subcontractor"] == "promised") {
        let [cars, cost] = ["cars", "cost"].map(|name| lot[name].parse::<f64>().unwrap());
        assert_eq!(cost, 260.0 * cars, "{case}");
        *given.entry(lot["given_at"][..10].into()).or_default() += cars;
    }
    assert!(!given.is_empty() && given.values().all(|&cars| cars <= 3.0), "{case}: {given:?}");
}
