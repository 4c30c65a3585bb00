//! Days whose carriers have a start, an end, limits and prices of their own.

use carhaul::{Day, PlanOptions, check, day_to_json, parse_day, parse_plan, plan};
use serde_json::{Value, json};

use crate::brute_force::TinyDay;
use crate::planner::{ALGORITHMS, miss};
use crate::support::{Project, assert_mentions};

/// H, A and B lie on a line, five hours apart, and a driver does nine a day. A car is to go from B to A.
fn day_with(keys: Value) -> Value {
    let site = |(at, id): (usize, &str)| json!({"id": id, "kind": "warehouse", "x": 300 * at, "y": 0});
    let mut carrier = json!({"id": "c", "home": "H", "slots": [4], "cost_per_trip": 0, "cost_per_stop": 10});
    carrier.as_object_mut().unwrap().extend(keys.as_object().unwrap().clone());
    json!({
        "classes": ["car"], "distances": "euclidean",
        "sites": Value::from_iter(["H", "A", "B"].into_iter().enumerate().map(site)),
        "timing": {"speed_kmh": 60, "minutes_per_stop": 30, "driving_hours_per_day": 9},
        "carriers": [carrier],
        "cars": [{"id": "car", "from": "B", "to": "A", "class": "car", "value": 5000}],
    })
}

fn day_of(json: &Value) -> Day {
    parse_day(&json.to_string()).unwrap()
}

/// The best trip's sites and cost.
fn best_trip(keys: Value) -> (String, f64) {
    let day = parse_day(&day_to_json(&day_of(&day_with(keys)))).unwrap();
    let plan = plan(&day, &PlanOptions::default().iterations(50)).plan;
    let sites = plan.trips.iter().flat_map(|trip| &trip.stops).map(|stop| &*day.network().site(stop.site).id);
    (sites.collect(), check(&day, &plan).unwrap().cost)
}

#[test]
fn a_trip_runs_from_its_carriers_start_to_its_end_or_to_its_last_stop() {
    assert_eq!(best_trip(json!({})), ("HBAH".into(), 1220.0));
    assert_eq!(best_trip(json!({"roams": true})), ("HBA".into(), 920.0));
    assert_eq!(best_trip(json!({"start": "A", "roams": true})), ("ABA".into(), 620.0));
    assert_eq!(best_trip(json!({"start": "B"})), ("BAH".into(), 610.0));
    assert_eq!(best_trip(json!({"start": "B", "end": "A"})), ("BA".into(), 310.0));
}

#[test]
fn the_hours_are_paid_without_the_rests_and_each_rest_is_a_night() {
    // 20 hours of driving need two rests, and the two stops take an hour.
    assert_eq!(
        best_trip(json!({"free_at": 3, "cost_per_hour": 10, "cost_per_night_out": 100})).1,
        1220.0 + 210.0 + 200.0
    );
}

#[test]
fn a_carrier_that_roams_must_still_be_able_to_get_home() {
    // It unloads at 7:30, drives four hours, rests for fifteen, and is home at 27:30.
    let is_sent =
        |key: &str, limit: Value| best_trip(json!({"start": "B", "roams": true, "free_at": 2, key: limit})).1 > 0.0;
    assert!(is_sent("home_by", json!(27.5)) && !is_sent("home_by", json!(27.4)));
    assert!(is_sent("max_nights_out", json!(1)) && !is_sent("max_nights_out", json!(0)));
    assert!(is_sent("max_trip_hours", json!(7.5)) && !is_sent("max_trip_hours", json!(7.4)));
    assert!(is_sent("max_trip_km", json!(300)) && !is_sent("max_trip_km", json!(299)));
}

#[test]
fn the_checker_names_what_an_open_trip_breaks() {
    let stops = json!([{"site": "B", "load": ["car"]}, {"site": "A", "unload": ["car"]}]);
    let cases = [
        (json!({"roams": true}), "must start at \"H\""),
        (json!({"start": "B"}), "must start at \"B\" and end at \"H\""),
        (json!({"start": "B", "roams": true, "home_by": 20}), "home before 25.50 hours"),
        (json!({"start": "B", "roams": true, "max_nights_out": 0}), "out for 1 night"),
    ];
    for (keys, message) in cases {
        let day = day_of(&day_with(keys));
        let plan = parse_plan(&json!({"trips": [{"carrier": "c", "stops": stops}]}).to_string(), &day).unwrap();
        assert_mentions(&check(&day, &plan).unwrap_err().to_string(), &[message]);
    }
}

#[test]
fn keys_that_clash_or_lack_a_timing_are_refused_and_the_integer_program_names_what_it_lacks() {
    let error = |day: &Value| parse_day(&day.to_string()).unwrap_err().to_string();
    assert_mentions(&error(&day_with(json!({"roams": true, "end": "A"}))), &["carriers[0].end", "remove one"]);
    assert_mentions(&error(&day_with(json!({"start": "X"}))), &["carriers[0].start"]);
    let mut untimed = day_with(json!({"home_by": 9}));
    untimed["timing"] = Value::Null;
    assert_mentions(&error(&untimed), &["carriers[0].home_by", "needs driving times"]);
    let project = Project::empty();
    project.write("day.json", day_with(json!({"start": "A", "roams": true, "cost_per_hour": 3})).to_string());
    assert_mentions(&project.fail("plan day.json --algorithm exact"), &["start", "roams", "cost_per_hour"]);
}

fn tiny_day(seed: u64) -> TinyDay {
    let day = TinyDay::random(seed);
    if seed.is_multiple_of(3) { day.with_limits_on_rides(seed) } else { day }.with_open_trips(seed)
}

#[test]
fn the_planner_finds_the_optimum_of_tiny_days_with_open_trips() {
    assert_eq!((0..400).filter_map(|seed| miss(&tiny_day(seed))).collect::<Vec<_>>().join("\n"), "");
}

#[test]
fn every_algorithm_keeps_the_rules_of_open_trips_with_and_without_revisits() {
    for (seed, algorithm) in (0..200).flat_map(|seed| ALGORITHMS.map(|algorithm| (seed, algorithm))) {
        let mut json = tiny_day(seed).to_json();
        json["rules"]["revisit"] = json!(seed % 2 == 0);
        let day = day_of(&json);
        let outcome = plan(&day, &PlanOptions::default().algorithm(algorithm).iterations(60));
        let figures = check(&day, &outcome.plan).unwrap_or_else(|rule| panic!("{algorithm:?} on {seed}: {rule}"));
        assert_eq!(figures.left, outcome.left(&day).len());
    }
}
