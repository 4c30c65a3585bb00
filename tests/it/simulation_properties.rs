//! What must hold of any run, judged from its tables.

use std::collections::HashMap;

use proptest::prelude::*;

use crate::brute_force::can_seat;
use crate::planner::seeded;
use crate::support::{Project, Row, assert_near, column, numbers};

const TWO_PLANTS: &str =
    "id,kind,x,y\nW,warehouse,0,0\nV,warehouse,500,90\nA,dc,120,0\nB,dc,120,160\nC,dc,420,-200\nD,dc,700,300\n";
const CLASSES: [&str; 3] = ["small", "medium", "large"];

fn busy_project() -> Project {
    let project = Project::with_random_cars();
    let second = "[[fleet]]\nid = 'other'\nhome = 'V'\ncount = 3\nslots = [1, 0, 2]\ncost_per_km = 1\ncost_per_stop = 0\ncost_per_trip = 1\ncost_per_day = 0\n";
    project
        .write("scenario.toml", [project.read("scenario.toml"), second.into()].concat())
        .write("sites.csv", TWO_PLANTS);
    project
}

fn assert_each_car_rides_once_or_waits(cars: &[Row], legs: &[Row], waiting: u64) {
    let mut ids = column(cars, "car");
    ids.sort_unstable();
    assert!(ids.windows(2).all(|pair| pair[0] != pair[1]));
    assert_eq!(
        cars.iter().filter(|car| car["trip"].is_empty() && car["delivered_at"].is_empty()).count() as u64,
        waiting
    );
    for car in cars.iter().filter(|car| !car["trip"].is_empty()) {
        let own = || legs.iter().filter(|leg| leg["trip"] == car["trip"]);
        assert!(car["ready_at"] <= car["loaded_at"] && car["loaded_at"] < car["delivered_at"]);
        assert!(own().any(|leg| leg["from"] == car["from"] && leg["departed_at"] == car["loaded_at"]));
        assert!(own().any(|leg| leg["to"] == car["to"] && leg["arrived_at"] <= car["delivered_at"]));
    }
}

fn assert_slots_hold(cars: &[Row], trips: &[Row], legs: &[Row], mix: &str) {
    for leg in legs {
        let riders = || cars.iter().filter(|car| car["trip"] == leg["trip"]);
        let aboard =
            riders().filter(|car| car["loaded_at"] <= leg["departed_at"] && leg["arrived_at"] <= car["delivered_at"]);
        let classes: Vec<usize> =
            aboard.map(|car| CLASSES.iter().position(|class| *class == car["class"]).unwrap()).collect();
        let trip = trips.iter().find(|trip| trip["trip"] == leg["trip"]).unwrap();
        assert_eq!(classes.len().to_string(), leg["cars"]);
        assert!(can_seat(&classes, &mut if trip["fleet"] == "own" { [2, 1, 1] } else { [1, 0, 2] }));
        assert!(mix == "joint" || riders().all(|car| car["demand"] == riders().next().unwrap()["demand"]));
    }
}

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn cars_slots_and_carriers_are_never_double_counted(
        seed in 0..1000,
        mix in prop::sample::select(&["joint", "separate", "dedicated"][..]),
        algorithm in prop::sample::select(&["ialns", "ialns", "ialns-paper", "lns", "ls", "initial"][..]),
        dispatch in prop::sample::select(&["urgency", "promises"][..]),
        (per_day, revisit, expedite) in (2..14, any::<bool>(), any::<bool>()),
    ) {
        let project = busy_project();
        let kpis = project.kpis(&format!(
            "seed={seed} policy.mix={mix} policy.dispatch={dispatch} policy.expedite={expedite} \
             planner.algorithm={algorithm} planner.iterations=40 \
             demand.outbound.per_day={per_day} demand.transfer.to_warehouses=0.3 operations.revisit={revisit} \
             operations.driving_hours_per_day=9 operations.minutes_per_car=5 operations.dispatch_at=['06:00','15:00'] \
             operations.dc_hours=['07:00','19:00'] disruptions={{travel_time_noise=0.2,breakdowns_per_1000_km=0.3}}"
        ));
        let [cars, trips, legs, days] = ["cars", "trips", "legs", "days"].map(|name| project.table(name));
        prop_assert!(trips.len() > 5);
        assert_each_car_rides_once_or_waits(&cars, &legs, kpis["cars_waiting"].as_u64().unwrap());
        assert_slots_hold(&cars, &trips, &legs, mix);
        let mut back_at: HashMap<&str, &str> = HashMap::new();
        for trip in &trips {
            let before = back_at.insert(&trip["carrier"], &trip["returned_at"]);
            prop_assert!(before.is_none_or(|back| back <= trip["dispatched_at"].as_str()));
        }
        prop_assert!(back_at.len() <= 7);
        assert_near(numbers(&days, "km").iter().sum::<f64>(), numbers(&legs, "km").iter().sum());
        assert_near(kpis["cost"].clone(), numbers(&days[7..], "cost").iter().sum());
    }
}

#[test]
fn a_seed_gives_the_same_files_and_so_does_the_resolved_scenario() {
    let project = busy_project();
    for line in ["run . --out one", "run . --out two", "run one --out again", "run . --seed 2 --out other"] {
        project.succeed(line);
    }
    for file in [
        "cars.csv",
        "trips.csv",
        "legs.parquet",
        "days.parquet",
        "summary.json",
        "scenario.toml",
        "report.html",
        "report.xlsx",
    ] {
        let [one, two, again, other] =
            ["one", "two", "again", "other"].map(|folder| project.read(&format!("{folder}/{file}")));
        assert!(one == two && one == again && one != other, "{file}");
    }
}

#[test]
fn the_cars_are_the_same_under_any_policy_fleet_planner_and_disruption() {
    let project = busy_project();
    let cars = |settings: &str| {
        project.kpis(settings);
        project
            .table("cars")
            .iter()
            .map(|car| ["car", "from", "to", "class", "ready_at"].map(|key| car[key].clone()))
            .collect::<Vec<_>>()
    };
    let usual = cars("");
    for settings in [
        "policy.mix=separate",
        "policy.mix=dedicated fleet.own.count=9",
        "planner.algorithm=lns disruptions.breakdowns_per_1000_km=2",
    ] {
        assert_eq!(cars(settings), usual);
    }
    let outbound =
        |cars: Vec<[String; 5]>| cars.into_iter().filter(|car| car[0].starts_with("OUT")).collect::<Vec<_>>();
    assert_eq!(outbound(cars("demand.transfer.per_day=6")), outbound(usual));
}

#[test]
fn littles_law_holds_on_a_long_stable_run() {
    let project = Project::with_random_cars();
    // The backlog is read at midnight. With these hours it is there for whole days, so midnight is a fair sample.
    let kpis = project.kpis(
        "horizon.days=1500 operations.dispatch_at=['08:00'] fleet.own.count=3 demand.outbound.per_day=7 planner.effort=0.3 \
         demand.outbound.ready_between=['08:00','08:00'] demand.transfer.ready_between=['08:00','08:00']",
    );
    let [backlog, created, wait] =
        ["backlog_mean", "cars_created", "wait_mean_days"].map(|name| kpis[name].as_f64().unwrap());
    assert!(kpis["backlog_growing"] == false && backlog > 2.0);
    assert!((backlog / (created / 1500.0 * wait) - 1.0).abs() < 0.02, "{backlog}, {created}, {wait}");
}

#[test]
fn generated_demand_has_its_mean_variance_shares_and_class_mix() {
    let project = Project::with_random_cars();
    for (arrivals, variance) in [("poisson", 6.0), ("overdispersed", 24.0)] {
        let stream = format!("{{per_day=6,arrivals='{arrivals}',dispersion=4,class_mix=[1,0,3]}}");
        project.kpis(&format!("horizon.days=1993 demand.transfer.per_day=0 demand.outbound={stream} network.shares={{A=4,B=1}} planner.iterations=0 fleet.own.count=30"));
        let (daily, cars) = (numbers(&project.table("days"), "cars_created"), project.table("cars"));
        let (mean, share) = (cars.len() as f64 / 2000.0, |key: &str, value: &str| {
            cars.iter().filter(|car| car[key] == value).count() as f64 / cars.len() as f64
        });
        let spread = daily.iter().map(|count| (count - mean).powi(2)).sum::<f64>() / 1999.0;
        assert!((mean - 6.0).abs() < 0.35 && (spread / variance - 1.0).abs() < 0.15, "{mean}, {spread}");
        assert!(
            (share("to", "A") - 0.8).abs() < 0.015
                && (share("class", "large") - 0.75).abs() < 0.015
                && share("class", "medium") == 0.0
        );
    }
}
