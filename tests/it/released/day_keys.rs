//! The keys that are read from day files and plan files, each with a value that must be accepted.

use serde_json::{Value, json};

use super::lists::{Names, guard_accepted};
use super::output_names::json_names;
use super::program::Program;
use super::settings::{has_line_for, is_read};

/// Parts of the keys that mean nothing without driving times or a promise.
const NEED_TIMING: [&str; 6] = ["timing.", ".open", ".minutes_per_stop", ".max_trip_hours", ".due", ".late_cost"];

#[test]
fn day_keys_and_their_values_are_still_accepted() {
    guard_accepted("day-keys", in_a_generated_day, is_read_from_a_day);
}

#[test]
fn plan_keys_are_still_read() {
    // A binary writes more keys to a plan than it reads, so it cannot tell these.
    guard_accepted("plan-keys", |_, _| Names::new(), is_read_from_a_plan);
}

#[test]
fn a_made_up_key_of_a_day_or_a_plan_is_not_taken_for_read() {
    let program = Program::today();
    assert!(is_read_from_a_day(&program, "cars[].wings = 2").is_err());
    assert_eq!(is_read_from_a_plan(&program, "trips[].wings = 2"), Err("the key is passed over".into()));
}

fn is_read_from_a_day(program: &Program, line: &str) -> Result<(), String> {
    program.folder.write("plan.json", r#"{"trips": []}"#);
    let is_on_the_globe = line.starts_with("sites[].lat") || line.starts_with("sites[].lon");
    let axes = if is_on_the_globe { ["lat", "lon"] } else { ["x", "y"] };
    let mut sample = sample_day(axes);
    if NEED_TIMING.iter().any(|part| line.contains(part)) {
        sample["timing"] = json!({"speed_kmh": 60});
        sample["cars"][0]["due"] = json!(24);
    }
    is_read(line, &sample, |day| {
        program.folder.write("day.json", day.to_string());
        program.attempt("check day.json plan.json")
    })
}

fn is_read_from_a_plan(program: &Program, line: &str) -> Result<(), String> {
    program.folder.write("day.json", sample_day(["x", "y"]).to_string());
    let stops = json!([{"site": "W", "load": ["V1"]}, {"site": "A", "unload": ["V1"]}, {"site": "W"}]);
    is_read(line, &json!({"trips": [{"carrier": "own", "stops": stops}]}), |plan| {
        program.folder.write("plan.json", plan.to_string());
        program.attempt("check day.json plan.json")
    })
}

/// Nothing refers to the first site, so that its keys can take any value.
fn sample_day([first_axis, second_axis]: [&str; 2]) -> Value {
    json!({
        "classes": ["small", "large"],
        "sites": [
            {"id": "B", "kind": "dc", first_axis: 50, second_axis: 12},
            {"id": "W", "kind": "warehouse", first_axis: 48, second_axis: 8},
            {"id": "A", "kind": "dc", first_axis: 51, second_axis: 12},
        ],
        "distances": "euclidean",
        "carriers": [{"id": "own", "home": "W", "slots": [1, 1]}],
        "cars": [{"id": "V1", "from": "W", "to": "A", "class": "small", "value": 500}],
    })
}

/// The keys that have no line yet, left bare for the recording to ask for a value.
fn in_a_generated_day(program: &Program, known: &Names) -> Names {
    let names = json_names(&program.print_json("generate"));
    let keys = names.iter().map(|name| name.split([':', ' ']).next().unwrap().trim_end_matches("[]"));
    keys.filter(|key| !has_line_for(key, known)).map(String::from).collect()
}
