//! The days of the benchmark: its generators.

// The benchmark uses what these tests do not.
#[allow(dead_code)]
#[path = "../../benches/benchmark/days/mod.rs"]
mod days;

use std::collections::BTreeSet;

use carhaul::Day;
use serde_json::{Value, json};

use days::file::DayFile;
use days::operations::{self, Region};
use days::{rules, suite};

/// One degree of the equator is 111.2 km, and so 139 km of road. Nobody lives in Empty.
const EQUATOR: Region = Region {
    sites_csv: "id,kind,lat,lon,share
Plant,warehouse,0,0,1
Other plant,warehouse,5,5,1
Near,dc,0,1,300
Far,dc,0,3,100
Empty,dc,0,4,0
Unused,dc,0,5,900
",
    dcs: 3,
    max_trip_km: 900.0,
};

fn parsed(day: &DayFile) -> Day {
    carhaul::parse_day(&day.to_json()).unwrap()
}

fn as_json(day: &DayFile) -> Value {
    serde_json::from_str(&day.to_json()).unwrap()
}

#[test]
fn an_operations_day_has_its_roads_and_fleet_from_the_cities_and_the_cars() {
    let day = operations::day(EQUATOR, 100, 1).unwrap();
    let sites: Vec<&str> = day.sites.iter().map(|site| site.id.as_str()).collect();
    assert_eq!(sites, ["Plant", "Near", "Far", "Empty"]);
    assert_eq!(as_json(&day)["distances"][1], json!([139.0, 0.0, 278.0, 417.0]));
    let slots: usize = day.carriers.iter().map(|carrier| carrier.count * carrier.slots.iter().sum::<usize>()).sum();
    assert_eq!(slots, 2 * 6 + 4 * 8 + 2 * 10);
    assert!(operations::day(Region { dcs: 5, ..EQUATOR }, 100, 1).is_err());
}

#[test]
fn an_operations_day_sends_cars_where_people_live() {
    let day = operations::day(EQUATOR, 1000, 1).unwrap();
    let values = |from: &str, to: &str| -> Vec<u32> {
        day.cars.iter().filter(|car| car.from == from && car.to == to).map(|car| car.value as u32).collect()
    };
    let (near, far) = (values("Plant", "Near"), values("Plant", "Far"));
    let transfers = [values("Near", "Far"), values("Far", "Near")].concat();
    assert_eq!((near.len() + far.len(), transfers.len()), (800, 200));
    // Three quarters of 800, give or take four standard deviations of 12.
    assert!(near.len().abs_diff(600) < 48, "{}", near.len());
    // Half of 139 km and 60 a day, or 278 km and 150 a day, for one to four days.
    assert_eq!(BTreeSet::from_iter(near), BTreeSet::from([130, 190, 250, 310]));
    assert_eq!(BTreeSet::from_iter(transfers), BTreeSet::from([428, 578, 728, 878]));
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

/// This also shows that the days are the same on the platform that runs it.
#[test]
fn every_generated_day_is_valid_and_has_its_fingerprint_in_the_best_values() {
    let rows = csv::Reader::from_reader(include_str!("../../benches/best.csv").as_bytes()).into_records();
    let stored: BTreeSet<String> = rows.map(|row| row.unwrap().iter().take(3).collect::<Vec<_>>().join(",")).collect();
    let mut generated = BTreeSet::new();
    for day in suite::groups().unwrap().iter().flat_map(|group| &group.days) {
        assert_eq!(parsed(day).mix(), day.rules.mix);
        generated.insert(format!("{},{},{}", day.name, day.mix_name(), day.fingerprint()));
    }
    let differing: Vec<_> = generated.symmetric_difference(&stored).collect();
    assert!(differing.is_empty(), "benches/best.csv is out of date (see docs/benchmarks.md): {differing:?}");
}
