//! Costs still decide between plans that carry the same huge values.

use carhaul::parse_day;
use serde_json::{Value, json};

use crate::brute_force::TinyDay;
use crate::planner::best_figures;
use crate::support::Project;

/// A car's value, the weight on values, the weight on costs, and what is added to each trip's cost.
const SCALES: [[f64; 4]; 5] = [
    [1e12, 1.0, 1.0, 0.0],
    [1e12, 1e6, 1.0, 0.0],
    [1e12, 1e12, 1.0, 0.0],
    [1e12, 10.0, 1.0, 9e11],
    [900.0, 1.0, 1e-15, 0.0],
];

/// Where each car outweighs all costs, the best plan leaves the fewest, and is the cheapest that does.
fn day_and_optimum(seed: u64, [value, on_values, on_costs, surcharge]: [f64; 4]) -> (Value, (usize, f64)) {
    let tiny = TinyDay::random(seed).with_trips_dearer_by(surcharge);
    let mut day = tiny.to_json();
    for car in day["cars"].as_array_mut().unwrap() {
        (car["value"], car["required"]) = (json!(value), json!(seed.is_multiple_of(3)));
    }
    day["weights"] = json!({"travel": on_costs, "value": on_values, "carrier": on_costs});
    (day, tiny.fewest_left_and_least_cost())
}

fn days_and_optima(seeds: u64) -> impl Iterator<Item = (Value, (usize, f64))> {
    (0..seeds).flat_map(|seed| SCALES.map(|scale| day_and_optimum(seed, scale)))
}

#[test]
fn the_planner_finds_the_cheapest_way_to_carry_cars_of_huge_value() {
    for (json, optimum) in days_and_optima(60) {
        let day = parse_day(&json.to_string()).unwrap();
        let figures = best_figures(&day, |figures| (figures.left, figures.cost) == optimum);
        assert_eq!((figures.left, figures.cost), optimum, "{json}");
    }
}

#[test]
#[ignore = "needs HiGHS"]
fn exact_proves_the_cheapest_way_to_carry_cars_of_huge_value_from_a_poor_first_plan() {
    let project = Project::empty();
    for (json, (left, cost)) in days_and_optima(20) {
        project.write("day.json", json.to_string());
        project.succeed("plan day.json --algorithm exact --iterations 0 --out plan.json");
        let found = project.json("plan.json");
        let figures = &found["figures"];
        assert!(found["proven"] == true && figures["left"] == left && figures["cost"] == cost, "{figures} on {json}");
    }
}
