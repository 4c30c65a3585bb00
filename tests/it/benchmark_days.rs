//! The days of the benchmark: its generators.

// The benchmark uses what these tests do not.
#[allow(dead_code)]
#[path = "../../benches/benchmark/days/mod.rs"]
mod days;

use std::collections::BTreeSet;

use serde_json::Value;

use days::file::DayFile;
use days::rules;

fn as_json(day: &DayFile) -> Value {
    serde_json::from_str(&day.to_json()).unwrap()
}

#[test]
fn the_rules_days_have_every_number_of_classes_and_one_way_roads_and_limits() {
    let days: Vec<DayFile> = (1..=5).map(rules::day).collect();
    assert_eq!(days.iter().map(|day| day.classes.len()).collect::<BTreeSet<_>>(), BTreeSet::from([1, 2, 3, 4, 5]));
    for day in &days {
        let distances = &as_json(day)["distances"];
        assert!((1..day.sites.len()).any(|site| distances[0][site] != distances[site][0]));
        assert!(day.rules.max_stops.is_some() || day.rules.max_trip_km.is_some());
        assert_ne!(day.carriers[0].home, day.carriers[1].home);
    }
}
