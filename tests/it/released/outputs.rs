//! What each command writes or prints. The cases are small, and chosen to bring out the optional keys.

use std::fs;

use serde_json::json;

use super::lists::{Names, guard_written};
use super::output_names::{folder_names, json_names};
use super::program::Program;
use super::sample_tables::write_sample_tables;

/// The fleet copes with ease, so that another planner leaves the same keys. Cars wait a little for fuller loads, so
/// that each policy can reach the others' service at a higher urgency.
const SCENARIO: &str = r#"name = "today"
currency = "EUR"
horizon = { start = 2027-03-01, warmup_days = 5, days = 14 }
network.sites = "network.sites.csv"
fleet = [{ id = "own", home = "W", count = 4, slots = [0, 0, 6], cost_per_day = 100 }]
demand = { outbound = { per_day = 3, arrivals = "fixed" }, transfer = { per_day = 1, arrivals = "fixed" } }
urgency = { lane_credit = 0, outbound = { base = 10, per_day = 40 }, transfer = { base = 10, per_day = 60 } }
planner.iterations = 2
"#;
/// Each car needs a trip. The first guess at a dedicated split is a poor one, so that size-fleet reports a better.
const BUSY: &str = r#"extends = "scenario.toml"
horizon.warmup_days = 2
fleet = [{ id = "own", count = 7, slots = [0, 0, 1] }]
demand = { outbound = { per_day = 4, promise_days = 2 }, transfer = { per_day = 3, promise_days = 2 } }
urgency = { lane_credit = 1, outbound = { base = 150, per_day = 100 }, transfer = { base = 300, per_day = 100 } }
"#;
const WITH_HIRED: &str = r#"extends = "busy.toml"
name = "hiring"
fleet = [{ id = "own", count = 3 }, { id = "hire", home = "W", count = 4, slots = [0, 0, 1], hired = true }]
"#;

/// Three carriers stand far from the cars, so the design moves one and sells two.
const FAR: &str = r#"horizon = { start = 2027-03-01, warmup_days = 3, days = 14 }
network.sites = "network.sites.csv"
fleet = [
    { id = "own", home = "W", count = 0, slots = [0, 0, 6], cost_per_day = 100 },
    { id = "far", home = "B", count = 3, slots = [0, 0, 6], cost_per_day = 100 },
]
urgency.outbound.base = 5000
planner.iterations = 2
[demand.outbound]
per_day = 4
arrivals = "fixed"
ready_between = ["06:00", "07:00"]
promise_days = 2
lanes = { W = { A = 1 } }
"#;
const WITH_HISTORY: &str = r#"currency = "EUR"
network.sites = "network.sites.csv"
fleet = [{ id = "own", home = "W", count = 4, slots = [0, 0, 6], cost_per_stop = 10, cost_per_day = 100 }]
demand = { orders = "history.csv", actual_cost_includes_ownership = false }
urgency.outbound.base = 5000
planner.iterations = 2
"#;

/// Three weeks in which each day had a trip to A and one to both centres, dearer than the scenario says.
fn history() -> String {
    let mut table =
        "id,ready_at,from,to,class,actual_loaded_at,actual_delivered_at,actual_trip,actual_cost\n".to_owned();
    for day in 1..=21 {
        for (trip, to, at, cost) in [("a", "A", "10:30", 400), ("b", "A", "10:35", 350), ("b", "B", "13:50", 350)] {
            let date = format!("2027-03-{day:02}");
            table +=
                &format!("{trip}{to}{day},{date} 06:00,W,{to},small,{date} 08:00,{date} {at},{trip}{day},{cost}\n");
        }
    }
    table
}

pub fn write_scenario(program: &Program) {
    write_sample_tables(program);
    program.folder.write("far.toml", FAR).write("history.toml", WITH_HISTORY).write("history.csv", history());
    program.folder.write("scenario.toml", SCENARIO).write("busy.toml", BUSY).write("hiring.toml", WITH_HIRED);
}

/// The list has the names of all these lines' results together.
#[track_caller]
fn guard_results(list: &str, lines: &[&str]) {
    guard_written(&format!("outputs/{list}"), |program| {
        write_scenario(program);
        let mut names = Names::new();
        for (number, line) in lines.iter().enumerate() {
            program.print(&format!("{line} --out out-{number}"));
            names.extend(folder_names(&program.folder.path(format!("out-{number}"))));
        }
        names
    });
}

/// The list has the key paths of all that these lines print.
#[track_caller]
fn guard_printed(list: &str, lines: &[&str]) {
    guard_written(&format!("outputs/{list}"), |program| {
        write_day(program);
        lines.iter().flat_map(|line| json_names(&program.print_json(line))).collect()
    });
}

/// The trip to A is full. The other cars are left, each for another reason.
fn write_day(program: &Program) {
    let site = |id, kind, x| json!({"id": id, "kind": kind, "x": x, "y": 0});
    let car = |id, from, to, class, value| json!({"id": id, "from": from, "to": to, "class": class, "value": value});
    let day = json!({
        "name": "Monday",
        "classes": ["small", "medium", "large"],
        "rules": {"max_trip_km": 500},
        "sites": [site("W", "warehouse", 0), site("A", "dc", 50), site("B", "dc", -100), site("Far", "dc", 900)],
        "distances": "euclidean",
        "carriers": [{"id": "own", "home": "W", "slots": [0, 1, 0]}],
        "cars": [
            car("rides", "W", "A", "medium", 900),
            car("no room", "W", "A", "medium", 500),
            car("no slot", "W", "A", "large", 500),
            car("out of range", "W", "Far", "small", 500),
            car("not worth it", "A", "B", "small", 1),
        ],
    });
    program.folder.write("day.json", day.to_string());
}

/// A day with times, promises, weights and moves. One car is late, one too heavy, and one's site is closed.
fn write_timed_day(program: &Program) {
    let car = |id, to, kg| json!({"id": id, "from": "W", "to": to, "class": "car", "value": 900, "kg": kg});
    let mut late = car("late", "A", 1500);
    (late["due"], late["late_cost"]) = (json!(0.1), json!(10));
    let day = json!({
        "classes": ["car"],
        "rules": {"max_moves": 2, "max_trip_hours": 48},
        "timing": {"speed_kmh": 60, "minutes_per_stop": 30},
        "sites": [
            {"id": "W", "kind": "warehouse", "x": 0, "y": 0},
            {"id": "A", "kind": "dc", "x": 50, "y": 0, "open": [[3, 20]]},
            {"id": "Shut", "kind": "dc", "x": 0, "y": 90, "open": [[0, 0.5]]},
        ],
        "distances": "euclidean",
        "carriers": [{"id": "own", "home": "W", "slots": [4], "payload_kg": 4000, "cost_per_move": 5}],
        "cars": [late, car("heavy", "A", 5000), car("shut out", "Shut", 1500)],
    });
    program.folder.write("day.json", day.to_string());
}

#[test]
fn run_keeps_its_names() {
    guard_results("run", &["run .", "run hiring.toml --set policy.mix=dedicated"]);
}

#[test]
fn run_with_drivers_and_weights_keeps_its_names() {
    let line = "run . --set operations.driver_rules=eu --set sizes.kg=[1200,1600,2000] --set fleet.own.payload_kg=9000 \
        --set operations.max_moves=2 --set policy.dispatch=promises";
    guard_results("run-duties", &[line]);
}

#[test]
fn hindsight_keeps_its_names() {
    guard_results("hindsight", &["hindsight . --iterations 50"]);
}

#[test]
fn backtest_keeps_its_names() {
    guard_results("backtest", &["backtest history.toml"]);
}

#[test]
fn design_fleet_keeps_its_names() {
    guard_results("design-fleet", &["design-fleet far.toml --on-time 0.8 --replications 2"]);
}

#[test]
fn design_fleet_with_a_target_out_of_reach_keeps_its_names() {
    let line = "design-fleet far.toml --replications 2 --set demand.outbound.promise_days=0.01";
    guard_results("design-fleet-unmet", &[line]);
}

#[test]
fn brief_keeps_its_names() {
    let with_transfers = "brief . --on-time 0.8 --replications 2";
    guard_results("brief", &["brief far.toml --on-time 0.8 --replications 2", with_transfers]);
}

#[test]
fn brief_on_a_history_keeps_its_names() {
    guard_results("brief-history", &["brief history.toml --on-time 0.8 --replications 2"]);
}

#[test]
fn compare_with_a_what_if_and_its_sensitivity_keeps_its_names() {
    guard_results("compare-what-if", &["compare far.toml --what-if fleet.far.count=2 --sensitivity --replications 2"]);
}

#[test]
fn compare_keeps_its_names() {
    guard_results("compare", &["compare . --replications 2"]);
}

#[test]
fn compare_against_a_scenario_keeps_its_names() {
    guard_results("compare-against", &["compare hiring.toml --against scenario.toml --replications 2"]);
}

#[test]
fn compare_at_equal_service_keeps_its_names() {
    guard_results("compare-equal-service", &["compare . --equal-service --replications 2"]);
}

#[test]
fn compare_with_no_service_to_hold_equal_keeps_its_names() {
    let overloaded = "compare busy.toml --equal-service --replications 1 --set fleet.own.count=2 --set horizon.days=21";
    guard_results("compare-no-service", &[overloaded]);
}

#[test]
fn size_fleet_keeps_its_names() {
    guard_results("size-fleet", &["size-fleet busy.toml --on-time 0.8 --replications 2"]);
}

#[test]
fn size_fleet_with_hired_carriers_keeps_its_names() {
    // A split is reported only if it beats the first guess. That is a close call here, so the split is fixed.
    let line = "size-fleet hiring.toml --fleet own --on-time 0.8 --replications 2 --set policy.transfer_share=0.4";
    guard_results("size-fleet-hiring", &[line]);
}

#[test]
fn size_fleet_with_a_target_out_of_reach_keeps_its_names() {
    let line = "size-fleet . --replications 2 --set demand.outbound.promise_days=0.1 --on-time-outbound 0.9 \
        --on-time-transfer 0.9";
    guard_results("size-fleet-unmet", &[line]);
}

#[test]
fn sweep_keeps_its_names() {
    let one_key = "sweep . --replications 2 --vary fleet.own.count=4:5:1";
    let two_keys = "sweep . --replications 2 --vary urgency.scale=1,1.5 --vary policy.mix=joint,separate";
    guard_results("sweep", &[one_key, two_keys]);
}

#[test]
#[cfg(unix)]
#[ignore = "plans nine days with every algorithm, which is slow"]
fn reproduce_keeps_its_names() {
    guard_results("reproduce", &["reproduce --quick --time-limit 0.01"]);
}

#[test]
fn init_keeps_its_names() {
    guard_written("outputs/init", |program| {
        write_sample_tables(program);
        program.print("init example");
        program.print("init own --sites network.sites.csv --orders demand.orders.csv");
        ["example", "own"].iter().flat_map(|folder| folder_names(&program.folder.path(folder))).collect()
    });
}

#[test]
fn plan_keeps_its_names() {
    let with_every_setting = "plan day.json --algorithm ialns-paper --iterations 20 --set min_removal=0.2 \
        --set max_removal=0.6 --set temperature=50 --set cooling=0.9 --set scores=[0.6,0.2,0.2] --set reaction=0.4 \
        --set planner.paper.phase_length=10";
    let others = ["lns", "ls", "initial"].map(|name| format!("plan day.json --mix separate --algorithm {name}"));
    guard_printed("plan", &["plan day.json --iterations 20", with_every_setting, &others[0], &others[1], &others[2]]);
}

#[test]
#[cfg(unix)]
fn an_exact_plan_keeps_its_names() {
    guard_printed("plan-exact", &["plan day.json --algorithm exact --iterations 20"]);
}

#[test]
fn check_keeps_its_names() {
    guard_written("outputs/check", |program| {
        write_day(program);
        program.print("plan day.json --iterations 20 --out plan.json");
        json_names(&program.print_json("check day.json plan.json"))
    });
}

#[test]
fn a_plan_with_times_and_weights_and_its_check_keep_their_names() {
    guard_written("outputs/plan-timed", |program| {
        write_timed_day(program);
        program.print("plan day.json --iterations 20 --out plan.json");
        let checked = json_names(&program.print_json("check day.json plan.json"));
        let checked = checked.into_iter().map(|name| format!("check {name}"));
        // Some cars of this day must be moved to reach others.
        program.print("generate --size medium --out other.json");
        let plans = [program.folder.json("plan.json"), program.print_json("plan other.json --iterations 20")];
        let of_stops = json_names(&plans[1]).into_iter().filter(|name| name.starts_with("trips"));
        json_names(&plans[0]).into_iter().chain(of_stops).chain(checked).collect()
    });
}

#[test]
fn generate_keeps_its_names() {
    guard_printed("generate", &["generate"]);
}

#[test]
fn saved_days_keep_their_names() {
    guard_written("outputs/saved-days", |program| {
        write_scenario(program);
        program.print(
            "run . --out out --save-days --set policy.mix=dedicated --set operations.max_stops=3 \
             --set operations.max_trip_km=900 --set policy.expedite=true --set demand.outbound.promise_days=1.2",
        );
        let mut names = Names::new();
        for entry in fs::read_dir(program.folder.path("out/days")).unwrap() {
            names.extend(json_names(&serde_json::from_slice(&fs::read(entry.unwrap().path()).unwrap()).unwrap()));
        }
        names
    });
}
