//! What `init` learns from a history of shuttles and trampers, and how a backtest rebuilds their weeks.

use crate::support::{Project, assert_mentions, assert_near, text};

/// Six weeks. The shuttle takes two loads a day from W to N. The tramper goes round a square of 300 km, a side a day:
/// loaded to A, from A to B and from B to C, and then home empty. A km costs 1, and the tramper's night 20.
fn haulier(fleet: &str) -> Project {
    let project = Project::empty();
    let mut rows = String::from("Job,Released,Collect From,Deliver To,Class,Truck,Load No,Despatched,Delivered,Cost\n");
    for (number, date) in "2027-03-01".parse::<chrono::NaiveDate>().unwrap().iter_days().take(42).enumerate() {
        let mut load = |name: &str, truck: &str, [from, to]: [&str; 2], [left, arrived]: [&str; 2], cost: f64| {
            rows += &format!(
                "{number}{name},{date} 05:00,{from},{to},small,{truck},{number}{name},{date} {left},{date} {arrived},{cost}\n"
            );
        };
        if number % 7 < 5 {
            load("a", "S1", ["W", "N"], ["06:10", "07:10"], 120.0);
            load("b", "S1", ["W", "N"], ["11:20", "12:20"], 120.0);
        }
        if let Some(&(lane, cost)) = [(["W", "A"], 300.0), (["A", "B"], 320.0), (["B", "C"], 620.0)].get(number % 7) {
            load("c", "T1", lane, ["06:30", "15:30"], cost);
        }
    }
    project.write("orders.csv", rows).write("fleet.csv", fleet);
    project.write("sites.csv", "id,kind,x,y\nW,warehouse,0,0\nN,dc,-60,0\nA,dc,300,0\nB,dc,300,300\nC,dc,0,300\n");
    project.succeed("init new --sites sites.csv --orders orders.csv --set fleet=fleet.csv");
    project
}

fn written(project: &Project) -> toml::Table {
    String::from_utf8(project.read("new/scenario.toml")).unwrap().parse().unwrap()
}

#[test]
fn init_learns_the_days_the_hours_and_who_comes_home() {
    let scenario = written(&haulier("Fleet No,Depot,Capacity\nS1,W,4\nT1,W,9\n"));
    let shown = |value: Option<&toml::Value>| value.map(ToString::to_string).unwrap_or_default().replace('"', "");
    let operations =
        ["working_days", "dispatch_at", "dispatch_until"].map(|key| shown(scenario["operations"].get(key)));
    assert_eq!(operations, ["[mon, tue, wed, thu, fri]", "[06:00]", "12:00"]);
    let of = |entry: usize| ["roams", "home_by", "max_nights_out"].map(|key| shown(scenario["fleet"][entry].get(key)));
    assert_eq!([of(0), of(1)], [["", "", "0"], ["true", "fri 18:00", ""]]);
    // The table has the last word.
    let scenario = written(&haulier("Fleet No,Depot,Capacity,Tramper\nS1,W,4,Y\nT1,W,9,N\n"));
    assert_eq!([0, 1].map(|entry| scenario["fleet"][entry].get("roams").is_some()), [true, false]);
}

#[test]
fn a_backtest_drives_a_trampers_week_as_it_was_driven() {
    let header = "Fleet No,Depot,Capacity,Tramper,cost_per_km,cost_per_stop,cost_per_trip,Cost per night";
    let project = haulier(&format!("{header}\nS1,W,4,N,1,0,0,\nT1,W,9,Y,1,0,0,20\n"));
    project.succeed("backtest new --out out");
    let trips = &project.json("out/summary.json")["own_trips"];
    // A week has ten trips of 120 km and the square's 1,200, with thirteen cars.
    assert_near(trips["km_per_car"].clone(), 2400.0 / 13.0);
    assert_near(trips["error"].clone(), 0.0);
}

#[test]
fn trampers_that_the_fleet_does_not_name_get_a_warning() {
    let project = haulier("Type,Depot,Capacity,Trucks\nartic,W,9,2\n");
    let said = project.succeed("init other --sites sites.csv --orders orders.csv").stderr;
    assert_mentions(&text(&said), &["seem to go from job to job", "roams = true"]);
}
