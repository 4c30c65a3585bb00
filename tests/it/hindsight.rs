//! `carhaul hindsight` against brute force, and under all the rules.

use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::promises::{ALL_RULES, two_plants};
use crate::support::{Project, assert_mentions, assert_near};

/// A small car from W, which can leave on three days in a row.
struct Car {
    first_day: u32,
    is_for_a: bool,
}

/// Of one trip, if it has the slots and a day that suits all its cars.
fn trip_cost(cars: &[&Car]) -> Option<f64> {
    let days = || cars.iter().map(|car| car.first_day);
    let cost = match (cars.iter().any(|car| car.is_for_a), cars.iter().any(|car| !car.is_for_a)) {
        (true, true) => 2.0 * 480.0 + 20.0 + 50.0,
        (true, false) => 2.0 * 240.0 + 10.0 + 50.0,
        _ => 2.0 * 400.0 + 10.0 + 50.0,
    };
    (cars.len() <= 4 && days().max()? <= days().min()? + 2).then_some(cost)
}

/// Tries every way to share the cars out among trips.
fn least_cost(cars: &[Car]) -> f64 {
    let members =
        |set: usize| (0..cars.len()).filter(|car| set >> car & 1 == 1).map(|car| &cars[car]).collect::<Vec<_>>();
    let trips: Vec<Option<f64>> = (0..1 << cars.len()).map(|set| trip_cost(&members(set))).collect();
    let mut least = vec![0.0; trips.len()];
    for set in 1..trips.len() {
        let parts = (1..=set).filter(|part| part & set == *part);
        least[set] = parts.filter_map(|part| Some(trips[part]? + least[set ^ part])).fold(f64::INFINITY, f64::min);
    }
    least[trips.len() - 1]
}

#[test]
fn it_finds_the_optimum_of_small_horizons() {
    for seed in 0..6 {
        let mut random = Xoshiro256PlusPlus::seed_from_u64(seed);
        let cars: Vec<Car> =
            (0..11).map(|_| Car { first_day: random.random_range(1..9), is_for_a: random.random_bool(0.5) }).collect();
        let row = |(id, car): (usize, &Car)| {
            format!("{id},2027-03-0{},W,{},small,1", car.first_day, if car.is_for_a { "A" } else { "B" })
        };
        let rows: Vec<String> = cars.iter().enumerate().map(row).collect();
        let project = Project::with_orders(&rows.iter().map(String::as_str).collect::<Vec<_>>());
        let settings = "demand.outbound.promise_days=3 horizon.days=12 fleet.own.count=11";
        let summary = project.results("hindsight --iterations 5000", settings);
        assert_eq!(
            [&summary["kpis"]["on_time_rate"], &summary["kpis"]["cars_carried"]],
            [&serde_json::json!(1.0), &11.into()]
        );
        assert_near(summary["hindsight"]["foreseen"]["trip_cost_per_car"].clone(), least_cost(&cars) / 11.0);
    }
}

#[test]
fn the_gap_is_that_to_the_scenarios_own_run() {
    // Urgency sends each car at once, for 540. In hindsight the two share a trip.
    let project = Project::with_orders(&["one,2027-03-01,W,A,small,1", "two,2027-03-03,W,A,small,1"]);
    let summary = project.results("hindsight --iterations 500", "");
    assert_near(summary["hindsight"]["gap"].clone(), 1.0);
    assert_eq!(summary["hindsight"]["dispatched"]["kpis"]["trips"], 2);
    assert_eq!(project.times("trips", "dispatched_at"), ["03 08:00"]);
    assert_mentions(
        summary["finding"].as_str().unwrap(),
        &["100.0% more", "540.00 EUR against 270.00", "no proven optimum"],
    );
    let page = project.read("out/report.html");
    project.succeed("report out");
    assert!(page == project.read("out/report.html"));
}

#[test]
fn the_only_carrier_is_sent_early_so_as_to_be_back_in_time() {
    // At 12 km/h a trip to A takes 20 hours, and one to B 33. Both cars must leave by the 3rd, and apart.
    let project = Project::with_orders(&[]);
    project.write("orders.csv", "id,ready_at,from,to,class,promised_at\na,2027-03-03,W,A,large,2027-03-04 06:00\nb,2027-03-01,W,B,large,2027-03-04 06:00\n");
    let summary = project.results("hindsight --iterations 500", "operations.speed_kmh=12 policy.dispatch=promises");
    assert_eq!(project.times("trips", "dispatched_at"), ["01 08:00", "03 08:00"]);
    assert_eq!(summary["kpis"]["on_time_rate"], 1.0);
}

/// The simulation's checker refuses any plan that breaks a rule.
#[test]
fn its_plan_can_be_played_under_all_the_rules_and_is_the_same_each_time() {
    let project = two_plants();
    let troubled = format!("{ALL_RULES} disruptions={{travel_time_noise=0.3,breakdowns_per_1000_km=0.3}}");
    for settings in [
        "operations.revisit=true operations.max_trip_km=1800",
        "policy.mix=separate operations.max_moves=0",
        "policy.mix=dedicated policy.dispatch=urgency",
        ALL_RULES,
        &troubled,
    ] {
        let summary = project.results("hindsight --iterations 8000", settings);
        assert!(summary["kpis"]["on_time_rate"].as_f64().unwrap() > 0.93, "{settings}: {}", summary["finding"]);
        assert!(summary["hindsight"]["gap"].as_f64().unwrap() > -0.02, "{settings}: {}", summary["finding"]);
        if settings == troubled {
            assert_eq!(summary, project.results("hindsight --iterations 8000", settings));
        }
    }
}

#[test]
fn it_copes_with_no_cars_no_carriers_and_no_time() {
    for settings in ["demand.outbound.per_day=0 demand.transfer.per_day=0", "fleet.west.count=0 fleet.east.count=0"] {
        let summary = two_plants().results("hindsight --time-limit 0", settings);
        assert_mentions(summary["finding"].as_str().unwrap(), &["nothing to compare"]);
    }
    let summary = two_plants().results("hindsight --time-limit 0", "fleet.west.count=1 fleet.east.count=0");
    assert!(summary["kpis"]["cars_carried"].as_u64() > Some(20));
}
