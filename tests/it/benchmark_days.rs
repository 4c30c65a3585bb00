//! The days of the benchmark: its generators, and its converters of public instances.

// The benchmark uses what these tests do not.
#[allow(dead_code)]
#[path = "../../benches/benchmark/days/mod.rs"]
mod days;

use std::collections::BTreeSet;
use std::fs;

use carhaul::{Day, PlanOptions};
use serde_json::{Value, json};

use crate::support::assert_near;
use days::file::DayFile;
use days::operations::{self, Region};
use days::public::{self, PublicDay};
use days::{rules, suite};

/// Two customers lie 5 and 10 from the depot on one ray. The third lies 13.4 away on the other side.
const VRP: &str = "NAME : \tthree\t
TYPE : \tCVRP\t
DIMENSION : \t4\t
EDGE_WEIGHT_TYPE : \tEUC_2D\t
CAPACITY : \t2\t
NODE_COORD_SECTION\t\t
1\t0\t0
2\t3\t4
3\t6\t8
4\t-6\t-12
DEMAND_SECTION\t\t
1\t0
2\t1
3\t1
4\t1
DEPOT_SECTION
\t1\t
\t-1\t
EOF
";
const SOL: &str = "Route #1: 1 2\nRoute #2: 3\nCost 46\n";

/// Three customers in a row, 100, 110 and 120 from the depot. Each wants two thirds of a load.
const SD: &str = "3 90\n60 60 60\n0 0\n100 -0\n110 0\n120 0\n\n";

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

/// Converts the first of the files.
fn convert(files: &[(&str, &str)]) -> Result<PublicDay, String> {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in files {
        fs::write(folder.path().join(name), text).unwrap();
    }
    public::convert(&folder.path().join(files[0].0))
}

fn assert_refused(files: &[(&str, &str)], parts: &[&str]) {
    let Err(message) = convert(files) else { panic!("{files:?} is accepted") };
    for part in parts {
        assert!(message.contains(part), "{message:?} lacks {part:?}");
    }
}

fn parsed(day: &DayFile) -> Day {
    carhaul::parse_day(&day.to_json()).unwrap()
}

fn as_json(day: &DayFile) -> Value {
    serde_json::from_str(&day.to_json()).unwrap()
}

fn planned_objective(day: &DayFile) -> f64 {
    let day = parsed(day);
    let plan = carhaul::plan(&day, &PlanOptions::default().iterations(2000)).plan;
    carhaul::check(&day, &plan).unwrap().objective
}

#[test]
fn a_cvrplib_instance_keeps_its_capacity_and_rounded_distances() {
    for text in [VRP.to_owned(), VRP.replace('\n', "\r\n")] {
        let converted = convert(&[("three.vrp", &text), ("three.sol", SOL)]).unwrap();
        assert_eq!(converted.published_length, 46.0);
        assert_eq!(planned_objective(&converted.day), -(2.0 * 10.0 + 2.0 * 13.0));
    }
    let one_slot = VRP.replace("CAPACITY : \t2", "CAPACITY : \t1");
    let converted = convert(&[("three.vrp", &one_slot), ("three.sol", SOL)]).unwrap();
    assert_eq!(planned_objective(&converted.day), -2.0 * (5.0 + 10.0 + 13.0));
}

#[test]
fn a_split_delivery_instance_shares_a_customer_between_trips() {
    let converted = convert(&[("SD2.txt", SD)]).unwrap();
    assert_eq!(converted.day.carriers[0].slots, [3]);
    assert_eq!(converted.day.cars.len(), 6);
    // The middle customer is split. Three trips of their own would be 660.
    assert_eq!(planned_objective(&converted.day), -(2.0 * 110.0 + 2.0 * 120.0));
    assert_eq!(converted.published_length, 70_828.0);
}

#[test]
fn a_mixed_fleet_keeps_its_payloads_its_counts_and_its_costs() {
    let text = "TYPE: HFVRP\nDIMENSION: 3\nVEHICLES: 3\nNODE_COORD_SECTION\n1 0 0\n2 30 40\n3 60 80\n\
        DEMAND_SECTION\n1 0\n2 7\n3 5\nCAPACITY_SECTION\n1 6\n2 6\n3 11\n\
        VEHICLES_UNIT_DISTANCE_COST_SECTION\n1 50\n2 50\n3 150\nDEPOT_SECTION\n1\nEOF\n";
    let objective = |text: &str| planned_objective(&convert(&[("m.vrp", text), ("m.sol", "Cost: 250")]).unwrap().day);
    assert_eq!(objective(text), -(1.5 * 100.0 + 0.5 * 200.0));
    let dear_trips = "VEHICLES_FIXED_COST_SECTION\n1 9000\n2 9000\n3 100\nDEPOT_SECTION";
    assert_eq!(objective(&text.replace("3 11", "3 12").replace("DEPOT_SECTION", dear_trips)), -(1.5 * 200.0 + 1.0));
    assert_refused(&[("m.vrp", &text.replace("3 5\n", "")), ("m.sol", SOL)], &["DEMAND_SECTION must have 3 rows"]);
}

#[test]
fn an_instance_with_prizes_keeps_its_windows_and_cuts_its_distances_off_at_tenths() {
    // The customers lie 14.1 and 28.2 away on one ray. After the stop at the first, the second is reached at 38.2.
    let text = "TYPE : PCVRPTW\nDIMENSION : 3\nVEHICLES : 1\nCAPACITY : 9\nSERVICE_TIME : 10\n\
        NODE_COORD_SECTION\n1 0 0\n2 10 10\n3 20 20\nDEMAND_SECTION\n1 0\n2 1\n3 1\n\
        TIME_WINDOW_SECTION\n1 0 99\n2 0 20\n3 0 39\nPRIZE_SECTION\n1 0\n2 40\n3 50\nDEPOT_SECTION\n1\n-1\nEOF\n";
    let converted = |text: &str| convert(&[("p.vrp", text), ("p.sol", "Cost: 564")]).unwrap();
    assert_eq!(converted(text).published_length, 56.4);
    assert_near(planned_objective(&converted(text).day), 90.0 - 56.4);
    assert_near(planned_objective(&converted(&text.replace("3 0 39", "3 0 38")).day), 40.0 - 28.2);
}

#[test]
fn a_bad_cvrplib_file_is_refused_with_its_line_and_a_mend() {
    let cases = [
        ("3\t1\n", "3\t7\n", ["line 14", "demand of 7", "choose an X instance with unit demands"]),
        ("EUC_2D", "GEO", ["line 4", "EDGE_WEIGHT_TYPE GEO is not supported", "choose"]),
        ("TYPE : \tCVRP", "DISTANCE : 200", ["line 2", "DISTANCE 200 is not supported", "choose"]),
        ("CAPACITY : \t2", "CAPACITY : \t206", ["line 5", "at most 127 slots", "choose"]),
        ("CAPACITY : \t2\t\n", "", ["line 5", "CAPACITY", "add them"]),
        ("2\t3\t4", "2\t3\tNaN", ["line 8", "node 2 with its x and y", "get the original"]),
        ("DIMENSION : \t4", "DIMENSION : \t5", ["line 11", "node 5", "get the original"]),
        ("\t1\t\n\t-1", "\t2\t\n\t-1", ["line 17", "expected 1", "get the original"]),
        ("\t-1\t\nEOF\n", "", ["line 17", "ends before -1", "get the whole file"]),
    ];
    for (old, new, [line, fault, mend]) in cases {
        let text = VRP.replace(old, new);
        assert_refused(&[("three.vrp", &text), ("three.sol", SOL)], &[&format!("three.vrp, {line}:"), fault, mend]);
    }
    assert_refused(&[("three.vrp", VRP)], &["three.sol", "put the original there"]);
    assert_refused(&[("three.vrp", VRP), ("three.sol", "Route #1: 1 2\n")], &["three.sol, line 1", "Cost 16876"]);
    assert_refused(&[("three.vrp", VRP), ("three.sol", "Cost -4\n")], &["three.sol, line 1", "Cost -4"]);
}

#[test]
fn a_bad_split_delivery_file_is_refused_with_its_line_and_a_mend() {
    let cases = [
        ("3 90", "3 0", ["line 1", "the capacity", "get the original"]),
        ("3 90", "3 131", ["line 1", "131 slots", "choose one of SD1 to SD21"]),
        ("60 60 60", "60 60", ["line 2", "3 demands", "get the original"]),
        ("60 60 60", "60 60 60000000", ["line 2", "at most 1000 cars", "get the original"]),
        ("120 0\n", "", ["line 5", "ends before x and y of customer 3", "get the whole file"]),
        ("120 0\n", "120 0\n130 0\n", ["line 7", "the end of the file", "get the original"]),
    ];
    for (old, new, [line, fault, mend]) in cases {
        assert_refused(&[("SD2.txt", &SD.replace(old, new))], &[&format!("SD2.txt, {line}:"), fault, mend]);
    }
    assert_refused(&[("SD22.txt", SD)], &["SD22.txt", "no length is published"]);
    assert_refused(&[("SD2.pdf", SD)], &["SD2.pdf", "name a .vrp file"]);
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
