//! Fleets as hauliers list them.

use crate::support::{Project, assert_mentions, assert_near, text};

#[test]
fn a_bare_capacity_is_split_by_the_cars_and_called_a_guess_until_it_is_replaced() {
    let project =
        Project::with_orders(&["s,2027-03-01,W,A,small,5", "m,2027-03-01,W,A,medium,2", "l,2027-03-01,W,A,large,1"]);
    for table in ["Truck,Depot,Capacity\nT1,W,8\n", "LKW;Standort;Kapazität\nT1;W;8\n", "id,home,slots\nT1,W,8\n"] {
        let summary = project.write("fleet.csv", table).results("run", "fleet=fleet.csv");
        assert_mentions(summary["finding"].as_str().unwrap(), &["guess at the slots by class"]);
        assert_mentions(&summary["assumptions"].to_string(), &["5 small, 2 medium, 1 large"]);
        assert_mentions(&text(&project.read("out/report.html")), &["guess at the slots by class"]);
    }
    let summary = project.results("run", "fleet=fleet.csv fleet.T1.slots=[4,2,2]");
    assert_eq!(summary["guessed"].to_string(), "[]");
    assert_mentions(&summary["assumptions"].to_string(), &["4 small, 2 medium, 2 large"]);
    let by_weight =
        project.write("fleet.csv", "Truck,Depot,Capacity (t)\nT1,W,18\n").fail("run . --set fleet=fleet.csv");
    assert_mentions(&by_weight, &["the slots are missing", "columns.capacity"]);
}

#[test]
fn a_cost_per_mile_is_brought_to_km() {
    let project = Project::with_orders(&["s,2027-03-01,W,A,small,1"]);
    for header in ["Cost per mile", "Cost per truck mile"] {
        project.write("fleet.csv", format!("id,home,slots,{header},cost_per_trip\nT1,W,1 0 0,1.609344,0\n"));
        assert_near(project.kpis("fleet=fleet.csv")["cost_per_car"].clone(), 240.0);
    }
}

#[test]
fn costs_are_known_by_their_parts_and_a_trucks_number_is_no_count() {
    let project = Project::with_orders(&["s,2027-03-01,W,A,small,1"]);
    for headers in [
        "Unit #;Home Terminal;Max Units;Rate/km (ct);Fixed cost (k€/day);Number",
        "LKW;Depot;Kapazität (Fzg.);Kosten/km (Cent);Fixkosten/Tag (TEUR);Number",
    ] {
        project.write("fleet.csv", format!("{headers}\nT1;W;8;150;0.25;101\nT2;W;8;150;0.25;102\n"));
        // 240 km at 1.50, a trip at 1, and two trucks for seven days at 250.
        assert_near(project.kpis("fleet=fleet.csv")["cost_per_car"].clone(), 360.0 + 1.0 + 3500.0);
    }
}

#[test]
fn a_site_is_one_site_in_any_case_and_as_a_float() {
    let project = Project::empty();
    let scenario =
        "classes = [\"car\"]\nfleet = \"fleet.csv\"\nnetwork.sites = \"sites.csv\"\ndemand.orders = \"orders.csv\"";
    project.write("scenario.toml", scenario).write("sites.csv", "id,kind,x,y\nEmden,warehouse,0,0\n0071,dc,50,0\n");
    project.write("fleet.csv", "id,home,slots\nT1,EMDEN,4.0\nT2,emden,4.0\nT3,Emden,4\n");
    project.write("orders.csv", "id,ready_at,promised_at,from,to\na,2027-03-01 06:00,2027-03-01 12:00,Emden,71.0\n");
    let summary = project.results("run", "policy.dispatch=promises");
    assert_eq!(summary["kpis"]["km"], 100.0);
    assert_eq!(summary["idle_carriers"]["homes"].to_string(), r#"[{"home":"Emden","owned":3,"idle":2}]"#);
}

#[test]
fn a_column_that_earlier_releases_passed_over_is_warned_of_and_never_refused() {
    let project = Project::with_orders(&["s,2027-03-01,W,A,small,1"]);
    let table = "id,home,slots,cost_per_trip,hired,Tramper,home_by,Cost per hour (pence)\n\
        T1,W,1 0 0,0,no,sometimes,weekends,1500\nH,W,1 0 0,900,yes,yes,,\n";
    // 240 km, and four hours at 15.
    assert_near(project.write("fleet.csv", table).kpis("fleet=fleet.csv")["cost"].clone(), 300.0);
    assert_mentions(&project.warnings(), &["\"sometimes\" is neither yes nor no", "\"weekends\"", "taken as blank"]);
}
