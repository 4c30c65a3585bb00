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

pub fn write_scenario(program: &Program) {
    write_sample_tables(program);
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

#[test]
fn run_keeps_its_names() {
    guard_results("run", &["run .", "run hiring.toml --set policy.mix=dedicated"]);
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
    guard_results("size-fleet-unmet", &["size-fleet . --replications 2 --set demand.outbound.promise_days=0.1"]);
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
