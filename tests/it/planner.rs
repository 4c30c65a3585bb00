//! The planner and the checker, through the library.

use carhaul::{Algorithm, Day, Figures, Mix, Plan, PlanOptions, Reason, Stop, Trip, check, parse_day, plan};
use proptest::prelude::*;
use serde_json::{Value, json};

use crate::brute_force::{TinyDay, can_seat};
use crate::support::{Project, assert_mentions, text};

pub const ALGORITHMS: [Algorithm; 5] =
    [Algorithm::Ialns, Algorithm::IalnsPaper, Algorithm::Lns, Algorithm::Ls, Algorithm::Initial];

pub fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: prop::test_runner::RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}

fn day_of(json: &Value) -> Day {
    parse_day(&json.to_string()).unwrap()
}

fn generated(arguments: &str) -> Value {
    serde_json::from_slice(&Project::empty().succeed(&format!("generate {arguments}")).stdout).unwrap()
}

/// A day on the line W, A, B, at 0, 100 and 1,000 km.
fn line_day(slots: &[usize], rules: Value, cars: Value) -> Value {
    let sites = [("W", "warehouse", 0), ("A", "dc", 100), ("B", "dc", 1000)]
        .map(|(id, kind, x)| json!({"id": id, "kind": kind, "x": x, "y": 0}));
    json!({"classes": (0..slots.len()).map(|class| class.to_string()).collect::<Value>(), "rules": rules, "sites": sites,
        "distances": "euclidean", "carriers": [{"id": "c", "home": "W", "slots": slots}], "cars": cars})
}

fn car(id: &str, to: &str, class: usize, value: f64) -> Value {
    json!({"id": id, "from": "W", "to": to, "class": class.to_string(), "value": value})
}

/// The figures of a short search if they are the optimum, as they mostly are, and else those of a long one.
pub fn best_figures(day: &Day, is_optimum: impl Fn(&Figures) -> bool) -> Figures {
    let after = |iterations| check(day, &plan(day, &PlanOptions::default().iterations(iterations)).plan).unwrap();
    Some(after(1000)).filter(is_optimum).unwrap_or_else(|| after(20_000))
}

/// What the planner finds for a tiny day, unless that is the optimum of brute force.
pub fn miss(tiny: &TinyDay) -> Option<String> {
    let (left, objective) = tiny.optimum();
    let is_optimum = |figures: &Figures| figures.required_left == left && (figures.objective - objective).abs() <= 1e-6;
    let figures = best_figures(&day_of(&tiny.to_json()), is_optimum);
    (!is_optimum(&figures)).then(|| format!("{} for {objective} on {}", figures.objective, tiny.to_json()))
}

#[test]
fn the_planner_finds_the_optimum_of_tiny_days() {
    let misses = (0..600).filter_map(|seed| miss(&TinyDay::random(seed)));
    assert_eq!(misses.collect::<Vec<_>>().join("\n"), "");
}

#[test]
fn carriers_based_at_dcs_get_valid_plans_and_by_default_the_best() {
    for seed in 0..150 {
        let tiny = TinyDay::random(seed).based_at_dcs();
        let (day, (left, objective)) = (day_of(&tiny.to_json()), tiny.optimum());
        for algorithm in ALGORITHMS {
            let options = PlanOptions::default().algorithm(algorithm).iterations(60);
            let figures = check(&day, &plan(&day, &options).plan).unwrap();
            assert!(figures.required_left > left || figures.objective <= objective + 1e-6, "{algorithm:?} on {seed}");
        }
        assert_eq!(miss(&tiny), None);
    }
}

#[test]
fn every_algorithm_keeps_the_rules_with_and_without_revisits_and_none_beats_the_optimum() {
    for (seed, algorithm) in (0..300).flat_map(|seed| ALGORITHMS.map(|algorithm| (seed, algorithm))) {
        let (tiny, options) = (TinyDay::random(seed), PlanOptions::default().algorithm(algorithm).iterations(60));
        let (mut json, (left, objective)) = (tiny.to_json(), tiny.optimum());
        let figures = check(&day_of(&json), &plan(&day_of(&json), &options).plan).unwrap();
        assert!(figures.required_left > left || figures.objective <= objective + 1e-6, "{algorithm:?} on {seed}");
        json["rules"]["revisit"] = json!(true);
        let (day, outcome) = (day_of(&json), plan(&day_of(&json), &options));
        assert_eq!(check(&day, &outcome.plan).unwrap().carried + outcome.left(&day).len(), tiny.cars.len());
    }
}

#[test]
fn several_trips_of_one_type_give_way_to_fewer_of_another() {
    // 60 small cars and 8 large ones go 1,000 km. Four carriers of the first type are needed for the large
    // ones, and take 24 small cars too. Three of twelve take the rest for 6,900, where five of eight cost 10,000.
    let cars = (0..68).map(|id| json!({"id": id.to_string(), "from": "W", "to": "B", "class": usize::from(id >= 60).to_string(), "required": true}));
    let mut json = line_day(&[6, 2], json!({}), cars.collect());
    json["carriers"] = json!([
        {"id": "eight", "home": "W", "slots": [6, 2], "count": 20, "cost_per_trip": 0},
        {"id": "twelve", "home": "W", "slots": [12, 0], "count": 20, "cost_per_trip": 300},
        {"id": "nine", "home": "W", "slots": [9, 0], "count": 20, "cost_per_trip": 1},
    ]);
    let day = day_of(&json);
    for seed in 0..10 {
        let figures = check(&day, &plan(&day, &PlanOptions::default().seed(seed).iterations(3000)).plan).unwrap();
        assert_eq!((figures.left, figures.cost), (0, 8000.0 + 6900.0), "seed {seed}");
    }
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn the_slot_rule_agrees_with_seating_the_cars(
        mut slots in prop::collection::vec(0..3_usize, 1..=8),
        picks in prop::collection::vec(0..8_usize, 1..7),
    ) {
        slots[0] += 1;
        let classes: Vec<usize> = picks.iter().map(|pick| pick % slots.len()).collect();
        let cars = classes.iter().enumerate().map(|(id, &class)| car(&id.to_string(), "A", class, 1000.0));
        let day = day_of(&line_day(&slots, json!({}), cars.collect()));
        let (all, sites): (Vec<_>, Vec<_>) = (day.cars().map(|car| car.0).collect(), day.network().site_ids().collect());
        let stops = vec![Stop::new(sites[0], vec![], all.clone()), Stop::new(sites[1], all, vec![]), Stop::new(sites[0], vec![], vec![])];
        let fits = can_seat(&classes, &mut slots);
        prop_assert_eq!(check(&day, &Plan::new(vec![Trip::new(day.carriers().next().unwrap().0, stops)])).is_ok(), fits);
        prop_assert_eq!(plan(&day, &PlanOptions::default().iterations(50)).left(&day).is_empty(), fits);
    }
}

#[test]
fn each_car_left_has_its_true_reason() {
    let reasons = |slots: &[usize], cars: Value| {
        let day = day_of(&line_day(slots, json!({"max_trip_km": 500}), cars));
        plan(&day, &PlanOptions::default().iterations(100))
            .left(&day)
            .into_iter()
            .map(|left| left.1)
            .collect::<Vec<_>>()
    };
    let cars = json!([
        car("rides", "A", 0, 900.0),
        car("big", "A", 1, 900.0),
        car("far", "B", 0, 9000.0),
        car("second", "A", 0, 800.0)
    ]);
    assert_eq!(reasons(&[1, 0], cars), [Reason::NoSlot, Reason::OutOfRange, Reason::NoRoom]);
    // The trip costs 201.
    assert_eq!(reasons(&[4], json!([car("a", "A", 0, 100.0), car("b", "A", 0, 100.0)])), [Reason::NotWorthIt; 2]);
    assert_eq!(reasons(&[4], json!([car("a", "A", 0, 101.0), car("b", "A", 0, 101.0)])), []);
}

#[test]
fn the_order_of_the_cars_in_the_file_changes_nothing() {
    let mut json = generated("--size medium --carriers 3");
    json["cars"].as_array_mut().unwrap().iter_mut().for_each(|car| car["value"] = json!(2000));
    let riders = |json: &Value| {
        let day = day_of(json);
        let trips = plan(&day, &PlanOptions::default().iterations(500)).plan.trips;
        trips.iter().map(|trip| trip.cars().map(|car| day.car(car).id.clone()).collect()).collect::<Vec<Vec<_>>>()
    };
    let forwards = riders(&json);
    json["cars"].as_array_mut().unwrap().reverse();
    assert_eq!(riders(&json), forwards);
}

#[test]
fn the_order_of_the_carriers_and_a_row_for_each_change_no_plan() {
    let mut grouped = generated("--dcs 12 --outbound 60 --transfers 20 --carriers 9");
    let home = grouped["carriers"][0]["home"].clone();
    let types = [("a", 3, [3, 3, 2], 1.2), ("b", 2, [5, 4, 1], 1.4), ("c", 4, [2, 2, 2], 1.0)];
    let row = |id: String, count, slots, per_km| json!({"id": id, "home": home, "count": count, "slots": slots, "cost_per_km": per_km});
    grouped["carriers"] = types.map(|(id, count, slots, per_km)| row(id.into(), count, slots, per_km)).to_vec().into();
    let mut singly = grouped.clone();
    let nth_of_each = |nth| {
        let present = types.into_iter().rev().filter(move |kind| nth < kind.1);
        present.map(move |(id, _, slots, per_km)| row(format!("{id}{nth}"), 1, slots, per_km))
    };
    singly["carriers"] = (0..4).flat_map(nth_of_each).collect();
    let ids: Vec<String> = day_of(&singly).carriers().map(|(_, carrier)| carrier.id.clone()).collect();
    assert_eq!(ids, ["c0", "b0", "a0", "c1", "b1", "a1", "c2", "a2", "c3"]);
    for algorithm in ALGORITHMS {
        let [one, other] = [&grouped, &singly].map(|json| {
            let day = day_of(json);
            let plan = plan(&day, &PlanOptions::default().algorithm(algorithm).iterations(200)).plan;
            assert!(check(&day, &plan).unwrap().trips > 3);
            let typed = |trip: Trip| (day.carrier(trip.carrier).slots.clone(), trip.stops);
            plan.trips.into_iter().map(typed).collect::<Vec<_>>()
        });
        assert_eq!(one, other, "{algorithm:?}");
    }
}

#[test]
fn threads_are_reproducible_on_small_days_and_on_days_cut_into_regions() {
    for (arguments, mix) in
        [("--size small", Mix::Joint), ("--outbound 600 --transfers 80 --carriers 70 --dcs 40", Mix::Separate)]
    {
        let (day, options) =
            (day_of(&generated(arguments)).with_mix(mix), PlanOptions::default().iterations(1500).threads(2));
        let [first, second] = [(); 2].map(|()| plan(&day, &options));
        assert_eq!((&first.plan, first.iterations), (&second.plan, 3000));
        let unsearched = plan(&day, &PlanOptions::default().iterations(0)).plan;
        assert!(check(&day, &first.plan).unwrap().objective > check(&day, &unsearched).unwrap().objective);
    }
}

#[test]
fn check_prices_a_plan_made_elsewhere_and_names_each_broken_rule() {
    let mut cars = json!([car("a", "A", 1, 500.0), car("b", "A", 1, 500.0), car("far", "B", 0, 0.0)]);
    cars.as_array_mut().unwrap().push(json!({"id": "back", "from": "A", "to": "W", "class": "0", "value": 70}));
    let project = Project::empty();
    project.write("day.json", line_day(&[1, 1], json!({"max_trip_km": 500}), cars).to_string());
    let trip = |out: &[&str], site: &str, back: &[&str]| json!({"carrier": "c", "stops": [{"site": "W", "load": out}, {"site": site, "unload": out, "load": back}, {"site": "W", "unload": back}]});
    let write = |trips: &[Value]| project.write("plan.json", json!({"trips": trips}).to_string());
    let priced = write(&[trip(&["a"], "A", &["back"])]).succeed("check day.json plan.json");
    assert_mentions(&text(&priced.stdout), &["\"objective\": 369.0", "\"empty_km\": 0.0"]);
    assert_mentions(&project.fail("check day.json plan.json --mix separate"), &["outbound and transfer"]);
    let broken = [
        (vec![trip(&["a", "b"], "A", &[])], "2 cars of class \"1\" or above on 1"),
        (vec![trip(&["far"], "B", &[])], "max_trip_km"),
        (vec![trip(&["far"], "A", &[])], "it goes to \"B\""),
        (vec![trip(&[], "A", &[])], "without loading or unloading"),
        (vec![trip(&["a"], "A", &[]), trip(&["b"], "A", &[])], "trip 2 needs one more"),
        (vec![trip(&["a", "a"], "A", &[])], "loaded before"),
        (vec![trip(&["fat"], "A", &[])], "did you mean \"far\""),
    ];
    for (trips, rule) in broken {
        assert_mentions(&write(&trips).fail("check day.json plan.json"), &[rule]);
    }
}

#[test]
fn generated_days_have_the_papers_counts_or_those_asked_for() {
    let counts =
        |arguments: &str| ["sites", "cars", "carriers"].map(|key| generated(arguments)[key].as_array().unwrap().len());
    assert_eq!(
        ["small", "medium", "large"].map(|size| counts(&format!("--size {size}"))),
        [[11, 25, 3], [21, 50, 6], [31, 75, 10]]
    );
    assert_eq!(counts("--size large --dcs 2 --outbound 0 --carriers 1"), [3, 15, 1]);
    assert_eq!(generated("--seed 4"), generated("--seed 4"));
    assert_ne!(generated("--seed 4")["cars"], generated("--seed 5")["cars"]);
}
