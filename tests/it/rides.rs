//! Time, weight and the order of unloading within one day.

use carhaul::{Day, PlanOptions, check, parse_day, plan};
use serde_json::{Value, json};

use crate::brute_force::TinyDay;
use crate::planner::{ALGORITHMS, miss};
use crate::support::{Project, assert_mentions, assert_near, text};

fn day_of(json: &Value) -> Day {
    parse_day(&json.to_string()).unwrap()
}

/// W, A, B and C lie on a line, 300 km apart. That is five hours, and a driver does nine a day.
///
/// Two cars go from W to B, and one from A to C, which then stands in their way.
fn line_day() -> Value {
    let site = |(at, id): (usize, &str)| json!({"id": id, "kind": if at == 0 { "warehouse" } else { "dc" }, "x": 300 * at, "y": 0});
    let sites: Value = ["W", "A", "B", "C"].into_iter().enumerate().map(site).collect();
    let car = |id, from, to, kg| json!({"id": id, "from": from, "to": to, "class": "car", "value": 2000, "kg": kg});
    json!({
        "classes": ["car"], "distances": "euclidean", "rules": {},
        "sites": sites,
        "timing": {"speed_kmh": 60, "minutes_per_stop": 30, "minutes_per_car": 15, "minutes_per_move": 45, "driving_hours_per_day": 9},
        "carriers": [{"id": "c", "home": "W", "slots": [4], "cost_per_trip": 0, "cost_per_move": 70}],
        "cars": [car("one", "W", "B", 1500), car("two", "W", "B", 2000), car("cross", "A", "C", 1000)],
    })
}

fn project_with(day: &Value) -> Project {
    let stops = json!([{"site": "W", "load": ["one", "two"]}, {"site": "A", "load": ["cross"]},
        {"site": "B", "unload": ["one", "two"]}, {"site": "C", "unload": ["cross"]}, {"site": "W"}]);
    let project = Project::empty();
    project
        .write("day.json", day.to_string())
        .write("plan.json", json!({"trips": [{"carrier": "c", "stops": stops}]}).to_string());
    project
}

fn changed(changes: &[(&str, &str, Value)]) -> Value {
    let mut day = line_day();
    changes.iter().for_each(|(part, key, value)| day.pointer_mut(part).unwrap()[*key] = value.clone());
    day
}

fn checked(day: &Value) -> Value {
    serde_json::from_slice(&project_with(day).succeed("check day.json plan.json").stdout).unwrap()
}

fn planned(day: &Value) -> Value {
    serde_json::from_slice(&project_with(day).succeed("plan day.json --iterations 500").stdout).unwrap()
}

#[test]
fn the_checker_counts_moves_and_prices_late_cars() {
    // Loading ends at 0:30, and A is left at 6:15. With a rest of 15 hours B is reached at 26:15, and
    // the stop, two cars and a move take until 28:00.
    let late_by = |due: f64| {
        let promise = [("due", due), ("late_cost", 100.0), ("late_cost_per_day", 48.0)];
        checked(&changed(&promise.map(|(key, amount)| ("/cars/0", key, json!(amount)))))
    };
    let (punctual, late) = (late_by(28.0), late_by(25.0));
    assert_eq!([&punctual["moves"], &punctual["late"], &late["late"]], [1, 0, 1]);
    assert_near(punctual["objective"].clone(), 6000.0 - 1800.0 - 70.0);
    assert_near(late["objective"].clone(), 6000.0 - 1800.0 - 70.0 - 106.0);
}

#[test]
fn the_checker_names_each_broken_limit_and_allows_a_trip_that_just_keeps_it() {
    // C is reached at 33:00 and left at 33:45. The 15 hours home need two more rests, and end at 78:45.
    let limits = [
        ("/carriers/0", "payload_kg", json!(4500), json!(4499), "leaves \"A\" with 4500 kg, but payload_kg is 4499"),
        ("/rules", "max_moves", json!(1), json!(0), "makes 1 move(s), but max_moves is 0"),
        ("/rules", "max_trip_hours", json!(78.75), json!(78.7), "takes 78.75 hours, but max_trip_hours is 78.7"),
        ("/sites/3", "open", json!([[0, 33]]), json!([[0, 32.9]]), "reaches \"C\" after 33.00 hours"),
    ];
    for (part, key, kept, broken, message) in limits {
        assert_eq!(checked(&changed(&[(part, key, kept)]))["carried"], 3);
        assert_mentions(&project_with(&changed(&[(part, key, broken)])).fail("check day.json plan.json"), &[message]);
    }
}

#[test]
fn a_plan_gives_each_stops_times_weight_and_moves_and_a_long_wait_is_a_rest() {
    let mut day = changed(&[("/sites/1", "open", json!([[20.5, 30]])), ("/sites/2", "open", json!([[0, 27]]))]);
    day["sites"][3]["minutes_per_stop"] = json!(0);
    let plan = planned(&day);
    let stops = plan["trips"][0]["stops"].as_array().unwrap();
    let column = |key: &str| stops.iter().map(|stop| stop[key].clone()).collect::<Value>();
    assert_eq!(column("site"), json!(["W", "A", "B", "C", "W"]));
    // The wait of 15 hours at A is the rest, so B is reached without another.
    assert_eq!(column("arrives"), json!([0.0, 5.5, 26.25, 48.0, 78.25]));
    assert_eq!(column("begins"), json!([0.0, 20.5, 26.25, 48.0, 78.25]));
    assert_eq!(column("leaves"), json!([0.5, 21.25, 28.0, 48.25, 78.25]));
    assert_eq!(column("kg"), json!([3500.0, 4500.0, 1000.0, null, null]));
    assert_eq!(column("moved"), json!([null, null, ["cross"], null, null]));
}

#[test]
fn the_load_sheet_has_the_row_from_front_to_back_and_the_move() {
    let day = changed(&[("/sites/2", "open", json!([[0, 27]])), ("/sites/1", "open", json!([[0, 6]]))]);
    let project = project_with(&day);
    project.succeed("plan day.json --iterations 500 --out own.json --report loads.html");
    let page = text(&project.read("loads.html"));
    let sheet = &page[page.find("<article>").unwrap()..page.find("</article>").unwrap()];
    let words: Vec<&str> =
        sheet.split('<').filter_map(|tag| tag.split_once('>')).map(|(_, text)| text.trim()).collect();
    let words = words.into_iter().filter(|text| !text.is_empty() && *text != "car slot").collect::<Vec<_>>().join("|");
    assert_mentions(&words, &["3 cars · 1,800 km · 1 move|", "|cross|300|1,000|26:15|26:15|28:00|", "|3|cross"]);
}

#[test]
fn the_load_sheet_says_where_a_car_must_change_its_slot() {
    // There is one slot of each class. "second" must take the large one, which "last" then needs.
    let cars = [
        ("big", "W", "A", "large"),
        ("first", "W", "B", "small"),
        ("second", "A", "C", "small"),
        ("last", "B", "C", "large"),
    ];
    let cars =
        cars.map(|(id, from, to, class)| json!({"id": id, "from": from, "to": to, "class": class, "value": 9000}));
    let day = changed(&[
        ("", "classes", json!(["small", "large"])),
        ("", "cars", json!(cars)),
        ("/carriers/0", "slots", json!([1, 1])),
        ("/sites/1", "open", json!([[0, 6]])),
        ("/sites/2", "open", json!([[0, 27]])),
    ]);
    let project = project_with(&day);
    project.succeed("plan day.json --iterations 500 --out own.json --report loads.html");
    assert_eq!(text(&project.read("loads.html")).matches("changes to a small slot").count(), 1);
}

#[test]
fn a_car_that_is_left_gets_its_true_reason() {
    let reason_of_cross = |changes: &[(&str, &str, Value)]| {
        let plan = planned(&changed(changes));
        plan["left"].as_array().unwrap().iter().find(|left| left["car"] == "cross").unwrap()["reason"].clone()
    };
    assert_eq!(
        reason_of_cross(&[("/cars/2", "kg", json!(9000)), ("/carriers/0", "payload_kg", json!(8000))]),
        "too_heavy"
    );
    assert_eq!(reason_of_cross(&[("/sites/3", "open", json!([[0, 20]]))]), "closed");
    assert_eq!(reason_of_cross(&[("/rules", "max_trip_hours", json!(70))]), "out_of_range");
    assert_eq!(reason_of_cross(&[("/cars/2", "due", json!(1)), ("/cars/2", "late_cost", json!(1900))]), "not_worth_it");
    // It can only be fetched before B, where it would be moved, and B closes before a trip by way of C gets there.
    let in_the_way = [
        ("/rules", "max_moves", json!(0)),
        ("/sites/1", "open", json!([[0, 6]])),
        ("/sites/2", "open", json!([[0, 27]])),
    ];
    assert_eq!(reason_of_cross(&in_the_way), "no_room");
}

#[test]
fn the_planner_finds_the_optimum_of_tiny_days_with_limits_on_rides() {
    let misses = (0..400).filter_map(|seed| miss(&TinyDay::random(seed).with_limits_on_rides(seed)));
    assert_eq!(misses.collect::<Vec<_>>().join("\n"), "");
}

#[test]
fn a_trip_pays_each_away_cost_that_it_outlasts() {
    // The trip ends at 78:45.
    let figures = checked(&changed(&[("/carriers/0", "away_costs", json!([[78.75, 1000], [24, 300], [78.5, 20]]))]));
    assert_near(figures["away_cost"].clone(), 320.0);
    assert_near(figures["cost"].clone(), 1800.0 + 70.0);
    assert_near(figures["objective"].clone(), 6000.0 - 1800.0 - 70.0 - 320.0);
}

#[test]
fn the_planner_finds_the_optimum_of_tiny_days_with_prices_on_the_carriers_time() {
    let day = |seed| match seed % 2 {
        0 => TinyDay::random(seed / 2).with_away_costs(seed),
        _ => TinyDay::random(seed / 2).with_limits_on_rides(seed).with_away_costs(seed),
    };
    assert_eq!((0..300).filter_map(|seed| miss(&day(seed))).collect::<Vec<_>>().join("\n"), "");
}

#[test]
fn every_algorithm_keeps_the_limits_on_rides_with_and_without_revisits() {
    for (seed, algorithm) in (0..300).flat_map(|seed| ALGORITHMS.map(|algorithm| (seed, algorithm))) {
        let tiny = TinyDay::random(seed).with_limits_on_rides(seed);
        let (mut json, (left, objective)) = (tiny.to_json(), tiny.optimum());
        let options = PlanOptions::default().algorithm(algorithm).iterations(60);
        let figures = check(&day_of(&json), &plan(&day_of(&json), &options).plan).unwrap();
        assert!(figures.required_left > left || figures.objective <= objective + 1e-6, "{algorithm:?} on {seed}");
        json["rules"]["revisit"] = json!(true);
        let (day, outcome) = (day_of(&json), plan(&day_of(&json), &options));
        assert_eq!(check(&day, &outcome.plan).unwrap().carried + outcome.left(&day).len(), tiny.cars.len());
    }
}

#[test]
fn the_integer_program_refuses_by_name_what_it_does_not_cover() {
    let keys = [
        ("/carriers/0", "payload_kg", json!(4000)),
        ("/carriers/0", "away_costs", json!([[24, 5]])),
        ("/rules", "max_moves", json!(0)),
        ("/rules", "max_trip_hours", json!(90)),
        ("/sites/1", "open", json!([[0, 6]])),
        ("/cars/0", "late_cost", json!(5)),
        ("/cars/0", "late_cost_per_day", json!(5)),
        ("/cars/0", "due", json!(5)),
    ];
    let project = project_with(&changed(&keys));
    for line in ["plan day.json --algorithm exact", "export-model day.json --out model.lp"] {
        assert_mentions(&project.fail(line), &[&keys.clone().map(|key| key.1)[..], &["cost_per_move"]].concat());
    }
}

#[test]
fn keys_that_would_have_no_effect_or_make_no_sense_are_refused() {
    let without_timing = ("", "timing", Value::Null);
    let cases: [(&[_], &[&str]); 10] = [
        (&[without_timing.clone(), ("/carriers/0", "away_costs", json!([[24, 5]]))], &["away_costs", "needs driving"]),
        (&[("/carriers/0", "away_costs", json!([[24, -5]]))], &["carriers[0].away_costs[0][1]", "0 or more"]),
        (&[without_timing.clone(), ("/cars/1", "due", json!(5))], &["cars[1].due", "needs driving times"]),
        (&[without_timing.clone(), ("/sites/1", "open", json!([[0, 5]]))], &["sites[1].open", "needs driving times"]),
        (&[without_timing, ("/rules", "max_trip_hours", json!(5))], &["rules.max_trip_hours", "needs driving times"]),
        (&[("/cars/0", "late_cost", json!(5))], &["cars[0].late_cost", "give it a due"]),
        (&[("/cars/0", "kg", json!(-5))], &["cars[0].kg", "0 or more"]),
        (&[("/sites/1", "open", json!([[22, 6]]))], &["sites[1].open[0]", "[22, 30]"]),
        (&[("/timing", "speed_kmh", Value::Null)], &["timing", "give speed_kmh"]),
        (&[("/timing", "hours", json!([[0]]))], &["timing.hours", "each of the 4 sites"]),
    ];
    for (changes, parts) in cases {
        assert_mentions(&project_with(&changed(changes)).fail("plan day.json"), parts);
    }
}
