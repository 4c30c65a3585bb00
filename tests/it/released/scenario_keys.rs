//! The keys of a scenario and their named values, each with a value that must be accepted.

use serde_json::{Value, json};

use super::lists::{Names, guard_accepted};
use super::program::Program;
use super::sample_tables::write_sample_tables;
use super::settings::{has_line_for, is_read, parse, with_setting};

/// What the lines that start like this need beside them: the rest of an entry, or something to take back.
const NEEDS: [(&str, &str); 19] = [
    ("demand.orders", r#"demand.orders.file = "demand.orders.csv""#),
    ("demand.outbound.lanes", r#"demand.outbound.lanes = {"W": {"A": 1}}"#),
    ("demand.shutdowns", r#"demand.shutdowns[] = {"from": "2027-03-03", "to": "2027-03-04"}"#),
    ("demand.surges", r#"demand.surges[] = {"from": "2027-03-03", "to": "2027-03-04", "factor": 2}"#),
    ("demand.transfer.lanes", r#"demand.transfer = {"per_day": 1, "lanes": {"A": {"B": 1}}}"#),
    ("fleet.", r#"fleet.file = "fleet.csv""#),
    ("fleet[].changes", r#"fleet[].changes[] = {"date": "2027-03-03", "add": 1}"#),
    ("network.distances", r#"network.distances.file = "network.distances.csv""#),
    ("network.hours", r#"network.hours.file = "network.hours.csv""#),
    ("operations.co2_kg_per_km_", r#"operations = {"co2_kg_per_km_empty": 0.7, "co2_kg_per_km_full": 1.3}"#),
    ("operations.driver_limits", r#"operations.driver_rules = "eu""#),
    ("operations.driver_limits.cycle", r#"operations.driver_rules = "us""#),
    ("operations.driving_bans", r#"operations.driving_bans[] = {"from": "sun 00:00", "to": "sun 22:00"}"#),
    ("operations.holidays", r#"operations.holidays[] = {"from": "2027-03-03", "to": "2027-03-04"}"#),
    ("operations.max_stops", "operations.max_stops = 4"),
    ("operations.max_trip_km", "operations.max_trip_km = 900"),
    ("planner.iterations", "planner.iterations = 5"),
    ("policy.transfer_share", "policy.transfer_share = 0.5"),
    ("sizes.models", r#"sizes.models.file = "sizes.models.csv""#),
];

#[test]
fn scenario_keys_and_their_values_are_still_accepted() {
    guard_accepted("scenario-keys", in_the_schema, is_valid);
}

#[test]
fn a_made_up_scenario_key_or_value_is_not_taken_for_accepted() {
    let program = Program::today();
    for line in ["policy.wings = true", "fleet[].wings = 2", "policy.mix = \"winged\""] {
        assert!(is_valid(&program, line).is_err(), "{line}");
    }
}

fn is_valid(program: &Program, line: &str) -> Result<(), String> {
    write_sample_tables(program);
    let mut sample = sample_for(line);
    // "none" takes a key back from the file that is extended.
    program.folder.write("parent.toml", toml::to_string(&sample).unwrap());
    if line.ends_with("\"none\"") {
        sample["extends"] = json!("parent.toml");
    }
    is_read(line, &sample, |scenario| {
        program.folder.write("scenario.toml", toml::to_string(scenario).unwrap());
        program.attempt("validate .")
    })
}

/// No more than the line needs, so that the loss of one key does not make the others look lost.
fn sample_for(line: &str) -> Value {
    let mut sample = json!({
        "horizon": {"start": "2027-03-01"},
        "network": {"sites": {"file": "network.sites.csv"}},
        "fleet": [{"id": "own", "home": "W", "slots": [2, 1, 1]}],
        "demand": {"outbound": {"per_day": 1}},
    });
    for (_, setting) in NEEDS.iter().filter(|(start, _)| line.starts_with(start)) {
        let (key, value) = parse(setting).unwrap();
        sample = with_setting(&sample, key, value);
    }
    sample
}

/// A line for each named value, and for each key that has no line yet. That has its default, or is left bare for the
/// recording to ask for a value.
fn in_the_schema(program: &Program, known: &Names) -> Names {
    let schema = program.print_json("schema");
    let mut keys = Vec::new();
    gather_keys(&schema, &schema, "", &mut keys);
    let mut lines = Names::new();
    for (key, node) in &keys {
        let named_values = node["enum"].as_array().into_iter().flatten().chain(node.get("const"));
        lines.extend(named_values.map(|value| format!("{key} = {value}")));
    }
    // Backwards, so that a section is seen after its keys.
    for (key, node) in keys.iter().rev() {
        let is_open = !has_line_for(key, known) && !has_line_for(key, &lines);
        let is_a_key = !key.is_empty() && !key.ends_with("[]");
        if is_open && is_a_key {
            let default = node.get("default").filter(|default| !default.is_null());
            lines.insert(default.map_or(key.clone(), |default| format!("{key} = {default}")));
        }
    }
    lines
}

/// Each key at or below this one, once with each part of the schema that describes it.
fn gather_keys<'s>(schema: &'s Value, node: &'s Value, key: &str, keys: &mut Vec<(String, &'s Value)>) {
    keys.push((key.into(), node));
    let referred = node["$ref"].as_str().and_then(|reference| schema.pointer(reference.trim_start_matches('#')));
    let choices = ["anyOf", "oneOf"].into_iter().filter_map(|word| node[word].as_array()).flatten();
    for same_key in referred.into_iter().chain(choices) {
        gather_keys(schema, same_key, key, keys);
    }
    if let Some(items) = node.get("items") {
        gather_keys(schema, items, &format!("{key}[]"), keys);
    }
    for (name, child) in node["properties"].as_object().into_iter().flatten() {
        gather_keys(schema, child, format!("{key}.{name}").trim_start_matches('.'), keys);
    }
}
