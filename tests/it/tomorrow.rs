//! Tomorrow's loads, on cases that are worked out on paper. W to A is 120 km, and W to B 200.

use serde_json::Value;

use crate::support::{Project, SITES, assert_mentions, assert_near, column, numbers};

const SCENARIO: &str = r#"currency = "EUR"
classes = ["car"]
network.sites = "sites.csv"
demand.orders = "orders.csv"
policy.dispatch = "promises"
operations = { speed_kmh = 60, minutes_per_stop = 0, minutes_per_car = 0 }
[[fleet]]
id = "own"
home = "W"
count = 3
slots = [4]
cost_per_trip = 0
cost_per_day = 100
trucks = ["K1", "K2", "K3"]
"#;
const HEADER: &str = "id,ready_at,from,to,promised_at,count,Truck,Loaded,Delivered\n";
/// It is Tuesday afternoon, and the next dispatch is on Wednesday at 08:00. What follows 16:00 is not yet known.
const ORDERS: &str = "old,2027-03-01 06:00,W,A,2027-03-02 18:00,4,K1,2027-03-01 08:00,2027-03-01 10:00
riding,2027-03-02 06:00,W,B,2027-03-03 18:00,4,K2,2027-03-02 14:00,2027-03-02 17:20
a,2027-03-02 09:00,W,A,2027-03-03 10:30,4,K3,2027-03-04 08:00,2027-03-04 10:00
b,2027-03-03 05:00,W,B,2027-03-03 11:30,3,,,
lost,2027-03-02 09:00,B,W,2027-03-03 08:30,1,,,
later,2027-03-03 09:00,W,A,2027-03-09 18:00,40,,,
";
const TRUCKS: &str = "Truck;Location;Available from\nk2;W;02.03.2027 20:40\nK3;W;15.03.2027 08:00\n";

fn project(orders: &str) -> Project {
    let project = Project::empty();
    project.write("scenario.toml", SCENARIO).write("sites.csv", SITES).write("trucks.csv", TRUCKS);
    project.write("orders.csv", [HEADER, orders].concat());
    project
}

const COMMAND: &str = "tomorrow . --at 2027-03-02T16:00 --trucks trucks.csv --out out";

fn plan(project: &Project, flags: &str) -> Value {
    project.succeed(&format!("{COMMAND} {flags}"));
    project.json("out/summary.json")
}

fn of_car(project: &Project, table: &str, car: &str, name: &str) -> String {
    project.table(table).iter().find(|row| row["car"] == car).map_or("none".into(), |row| row[name].clone())
}

fn choosing(rows: &str) -> Project {
    let project = project(ORDERS);
    project.write("choices.csv", format!("choice,car,carrier\n{rows}\n"));
    project
}

#[test]
fn the_loads_have_the_waiting_cars_on_the_free_trucks() {
    let project = project(ORDERS);
    let summary = plan(&project, "--futures 4");
    let loads = project.table("loads");
    let mut cars = column(&loads, "car");
    cars.sort_unstable();
    assert_eq!(cars, ["a#1", "a#2", "a#3", "a#4", "b#1", "b#2", "b#3", "lost"]);
    assert_eq!(of_car(&project, "loads", "a#1", "delivered_at"), "2027-03-03T10:00:00");
    assert_eq!(of_car(&project, "loads", "b#1", "delivered_at"), "2027-03-03T11:20:00");
    assert_eq!(column(&project.table("trucks"), "doing"), ["loaded", "loaded", "away"]);
    assert_near(summary["cost"].clone(), 240.0 + 400.0);
    assert_eq!((&summary["cars_aboard"], &summary["unlisted_trucks"]), (&4.into(), &serde_json::json!(["K1"])));
    assert_mentions(&summary["details"].to_string(), &["at home with a rested driver: K1", "not even a direct trip"]);
    assert_eq!(numbers(&project.table("at_risk"), "late_chance"), [1.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0]);

    let sheets = project.read("out/sheets.html");
    std::fs::remove_file(project.path("out/sheets.html")).unwrap();
    project.succeed("report out");
    assert_eq!(project.read("out/sheets.html"), sheets);
    project.succeed("tomorrow out --futures 0 --out again");
    assert_eq!(project.read("again/loads.csv"), project.read("out/loads.csv"));
}

#[test]
fn later_orders_count_only_as_a_forecast_on_request() {
    let (with, without) = (project(ORDERS), project(ORDERS.split("later").next().unwrap()));
    let at_the_plant = |project: &Project, flags: &str| {
        plan(project, &format!("--futures 3 {flags}"));
        numbers(&project.table("yards"), "cars")[0]
    };
    assert_eq!(at_the_plant(&with, ""), at_the_plant(&without, ""));
    assert_eq!(with.read("out/at_risk.csv"), without.read("out/at_risk.csv").as_slice());
    assert_near(at_the_plant(&with, "--forecast"), 40.0);
    assert_eq!(with.table("loads").len(), 8);
}

#[test]
fn a_drivers_used_hours_put_the_breaks_and_rests_where_the_law_does() {
    let project = project("b,2027-03-02 09:00,W,B,2027-03-03 11:30,4,,,\n");
    project.write("choices.csv", "choice,car\ninsist,b\n");
    let delivered = |hours: &str| {
        project.write(
            "trucks.csv",
            format!("carrier,site,free_at,driven_today,driven_this_week,driven_last_week\nK1,W,{hours}\n"),
        );
        plan(&project, "--futures 0 --set operations.driver_rules=eu --set fleet.own.count=1 --choices choices.csv");
        of_car(&project, "loads", "b#1", "delivered_at")
    };
    assert_eq!(delivered("2027-03-02 18:00,9,20,"), "2027-03-03T11:20:00");
    // The daily rest of eleven hours ends at 10:00.
    assert_eq!(delivered("2027-03-02 23:00,9:00,20,"), "2027-03-03T13:20:00");
    // Two of the fortnight's 90 hours are left, and the other 1:20 follow on Monday.
    assert!(delivered("2027-03-02 18:00,9,38,50").starts_with("2027-03-08"));
    assert_mentions(&String::from_utf8(project.read("out/sheets.html")).unwrap(), &["Rest of", "b#1"]);
}

#[test]
fn a_car_with_no_time_to_spare_is_late_as_often_as_its_truck_breaks_down() {
    let project = project("a,2027-03-02 09:00,W,A,2027-03-03 10:30,1,,,\n");
    plan(
        &project,
        "--futures 400 --set disruptions.breakdowns_per_1000_km=3 --set policy.late_cost=5000 --set planner.iterations=5",
    );
    assert_eq!(of_car(&project, "loads", "a", "delivered_at"), "2027-03-03T10:00:00");
    let (chance, on_paper) = (numbers(&project.table("at_risk"), "late_chance")[0], 1.0 - (-0.36f64).exp());
    // That is three standard errors.
    assert!((chance - on_paper).abs() < 0.069, "{chance}");
}

#[test]
fn one_more_truck_or_a_hire_saves_the_load_that_has_none() {
    let project = project("a,2027-03-03 05:00,W,A,2027-03-03 10:30,12,,,\n");
    let hire = "[[fleet]]\nid = 'spot'\nhome = 'W'\nhired = true\ncount = 0\nslots = [4]\ncost_per_km = 1\ncost_per_trip = 10\n";
    project.write("scenario.toml", [SCENARIO, hire].concat());
    let risk = plan(&project, "--futures 2")["risk"].clone();
    assert_eq!(column(&project.table("waiting"), "reason"), ["no_room"; 4]);
    assert_eq!((&risk["probably_late"], &risk["hopeless"]), (&4.into(), &0.into()));
    // The third load would otherwise go a day later, on a truck of our own.
    for (remedy, price) in [("one_more_truck", 7.0 * 100.0), ("one_more_hire", 10.0)] {
        assert_near(risk[remedy]["cars_saved"]["mean"].clone(), 4.0);
        assert_near(risk[remedy]["extra_cost"]["mean"].clone(), price);
    }
}

#[test]
fn each_choice_is_kept_and_priced_and_leaves_the_rest_alone() {
    let plain = project(ORDERS);
    plan(&plain, "--futures 0");
    let [to_a, to_b] = ["a#1", "b#1"].map(|car| of_car(&plain, "loads", car, "carrier"));
    let after = |rows: &str| {
        let project = choosing(rows);
        let cost = plan(&project, "--futures 2 --choices choices.csv")["choices"].clone();
        (project, cost["cost_today"].clone(), cost["other_cars_changed"].as_u64().unwrap())
    };

    let (held, cost, others) = after("Hold,a#2,");
    assert_eq!((of_car(&held, "waiting", "a#2", "reason"), others), ("held".into(), 0));
    assert_eq!(of_car(&held, "at_risk", "a#2", "late_chance"), "1.0");
    assert_near(cost, 0.0);

    // The trip to B then goes round by A, which is 80 km longer.
    let (put, cost, others) = after(&format!("put,a#1,{to_b}"));
    assert_eq!((of_car(&put, "loads", "a#1", "carrier"), others), (to_b.clone(), 0));
    assert_near(cost, 80.0);

    let (fixed, cost, _) = after(&format!("fix,b#1,{to_b}\nfix,b#2,{to_b}\nfix,,{to_a}"));
    assert_eq!(fixed.table("loads").iter().filter(|car| car["carrier"] == to_b).count(), 2);
    assert!(cost.as_f64().unwrap() >= 0.0);

    let (out, _, _) = after(&format!("out,,{to_a}"));
    assert!(column(&out.table("loads"), "carrier").iter().all(|&truck| truck == to_b));
    assert_eq!(of_car(&out, "loads", "b#1", "carrier"), to_b);
}

#[test]
fn a_car_that_is_insisted_on_leaves_although_it_could_wait() {
    let project = project("slow,2027-03-02 09:00,W,B,2027-03-20 18:00,1,,,\n");
    plan(&project, "--futures 0");
    assert_eq!(of_car(&project, "waiting", "slow", "reason"), "cheaper_later");
    project.write("choices.csv", "Action,VIN\ninsist,slow\n");
    assert_near(plan(&project, "--futures 0 --choices choices.csv")["choices"]["cost_today"].clone(), 400.0);
}

#[test]
fn a_choice_that_cannot_be_kept_is_refused_with_its_reason() {
    for (rows, reason) in [
        ("put,a#1,K3", "choices.csv:2: a#1 cannot be put on K3: that truck is not free until 08:00 on Monday 15 March"),
        ("insist,a#1,\nhold,a#1,", "choices.csv:3: a#1 cannot be held: an earlier choice"),
        ("put,a,K1\nput,b#1,K1", "b#1 cannot be put on K1: no free truck that could be meant has room"),
        ("out,,K1\nput,a#1,K1", "an earlier choice has fixed K1 or taken it out"),
        ("hold,old,", "\"old\" has left already"),
        ("insist,later,", "ready only at 2027-03-03 09:00"),
        ("put,a#1,", "put needs a carrier"),
        ("out,,K9", "\"K9\" is no owned truck"),
        ("drop,a#1,", "write hold, insist, put, fix or out"),
    ] {
        assert_mentions(&choosing(rows).fail(&format!("{COMMAND} --choices choices.csv")), &[reason]);
    }
}

#[test]
fn a_state_that_cannot_be_right_is_named() {
    let project = project(ORDERS);
    assert_mentions(&project.fail("tomorrow ."), &["tomorrow.at", "--at"]);
    assert_mentions(&project.fail("tomorrow . --at 2027-03-02"), &["a date and a local time"]);
    project.write("trucks.csv", "carrier,site,free_at\nK1,W,\nk1,A,\n");
    assert_mentions(&project.fail(COMMAND), &["trucks.csv:3", "trucks.csv:2 too"]);
    project.write("trucks.csv", "carrier,site,free_at\nK1,W,\n");
    assert_mentions(&plan(&project, "--futures 0")["warnings"].to_string(), &["still cars on K2"]);
}
