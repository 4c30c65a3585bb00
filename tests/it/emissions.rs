//! CO2e by carrier, and its shares.

use crate::support::{Project, assert_mentions, assert_near, numbers};

const ORDERS: &str = "id,ready_at,from,to,class,kg\nlight,2027-03-01,W,A,small,1000\nheavy,2027-03-01,W,A,small,3000\n";

#[test]
fn a_trip_with_its_empty_half_is_shared_by_tonne_km() {
    let project = Project::with_orders(&[]);
    let summary = project.write("orders.csv", ORDERS).results("run", "operations.co2_kg_per_km=0.5");
    for (name, expected) in [("co2_kg", 120.0), ("co2_wtw_kg", 150.0), ("tonne_km", 480.0)] {
        assert_near(summary["kpis"][name].clone(), expected);
        assert_eq!(numbers(&project.table("lanes"), name), [expected]);
        assert_eq!(numbers(&project.table("cars"), name), [0.75 * expected, 0.25 * expected]);
    }
}

#[test]
fn an_entry_has_factors_of_its_own() {
    let project = Project::with_orders(&["car,2027-03-01,W,A,small,2"]);
    let co2 = |settings: &str| ["co2_kg", "co2_wtw_kg"].map(|name| project.kpis(settings)[name].as_f64().unwrap());
    assert_eq!(co2("fleet.own.co2_kg_per_km=0 fleet.own.co2_upstream_kg_per_km=0.25"), [0.0, 60.0]);
    // Out half full at 1.5, and back at 1.
    let by_load = "fleet.own.co2_kg_per_km_empty=1 fleet.own.co2_kg_per_km_full=2 operations.co2_upstream_share=0.5";
    assert_eq!(co2(by_load), [300.0, 450.0]);
    assert_mentions(&project.fail("run . --set fleet.own.co2_kg_per_km_full=2"), &["co2_kg_per_km_empty", "missing"]);
}
