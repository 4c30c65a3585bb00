//! `backtest`, on histories whose truth is known.

use serde_json::Value;

use crate::support::{Project, assert_mentions, assert_near, text};

const SITES: &str = "id,kind,x,y\nW,warehouse,0,0\nA,dc,120,0\nB,dc,120,160\nC,dc,-60,90\nD,dc,30,-140\nE,dc,210,70\n";
const MODEL: &str = "demand.outbound.per_day=0 demand.transfer.per_day=0 horizon.warmup_days=0 horizon.days=45 \
    operations.minutes_per_stop=30 operations.minutes_per_car=5 operations.driver_rules=eu fleet.own.count=6 \
    planner.effort=0.2";

/// Runs four weeks of orders under `truth`, keeps these columns of its cars as history.csv, and gives its KPIs.
fn history(truth: &str, columns: &[&str]) -> (Project, Value) {
    let project = Project::with_random_cars();
    let scenario = String::from_utf8(project.read("scenario.toml")).unwrap();
    project.write("scenario.toml", scenario.replace("driving_hours_per_day = 24\n", ""));
    project.write("sites.csv", SITES).kpis("demand.outbound.per_day=9 planner.effort=0.05");
    project.write("orders.csv", project.read("out/cars.csv"));
    let kpis = project.kpis(&format!("{MODEL} demand.orders=orders.csv {truth}"));
    let names = [&["car", "from", "to", "class", "ready_at", "promised_at"], columns].concat();
    let rows = project
        .table("cars")
        .into_iter()
        .map(|car| names.iter().map(|&name| &*car[name]).collect::<Vec<_>>().join(",") + "\n");
    project.write("history.csv", format!("{}\n{}", names.join(","), rows.collect::<String>()));
    (project, kpis)
}

fn backtest(project: &Project) -> Value {
    project.results("backtest", &format!("{MODEL} demand.orders=history.csv"))
}

fn proposal<'s>(summary: &'s Value, key: &str) -> (&'s str, Option<f64>) {
    let found = summary["proposals"].as_array().unwrap().iter().find(|one| one["key"] == key).unwrap();
    (found["standing"].as_str().unwrap(), found["supported"].as_f64())
}

#[test]
fn a_history_from_a_run_gives_that_runs_figures_on_both_sides() {
    let (project, kpis) = history("", &["delivered_at", "loaded_at", "trip", "carrier", "cost"]);
    let summary = backtest(&project);
    let number = |kpi: &str| kpis[kpi].as_f64().unwrap();
    for side in ["actual", "simulated"] {
        assert_near(summary[side]["on_time_rate"].clone(), number("on_time_rate"));
        assert_near(summary[side]["lead_time_mean_days"].clone(), number("lead_time_mean_days"));
        let trips_cost = number("cost") - number("ownership_cost");
        assert_near(summary[side]["cost_per_car"].clone(), trips_cost / number("cars_carried"));
    }
    assert_eq!((&summary["verdict"], &summary["calibrated"]), (&"fit".into(), &Value::Null));
    assert_eq!(summary["own_trips"]["trips"], kpis["trips"]);
    assert_eq!(proposal(&summary, "operations.speed_kmh"), ("confirmed", Some(60.0)));
}

#[test]
fn a_changed_speed_handling_and_prices_are_recovered_and_can_be_adopted() {
    let truth =
        "operations.speed_kmh=48 operations.minutes_per_stop=50 fleet.own.cost_per_km=2.6 fleet.own.cost_per_stop=45";
    let (project, kpis) = history(truth, &["delivered_at", "loaded_at", "trip", "carrier", "cost"]);
    let summary = backtest(&project);
    let expected = [
        ("operations.speed_kmh", "proposed", 48.0),
        ("operations.minutes_per_stop", "proposed", 50.0),
        ("operations.minutes_per_car", "confirmed", 5.0),
        ("fleet.*.cost_per_km", "proposed", 2.6),
        ("fleet.*.cost_per_stop", "proposed", 45.0),
        ("fleet.*.cost_per_trip", "confirmed", 50.0),
    ];
    for (key, standing, value) in expected {
        assert_eq!(proposal(&summary, key), (standing, Some(value)), "{key}");
    }
    assert_eq!([&summary["verdict"], &summary["calibrated"]["verdict"]], ["unfit", "fit"]);
    project.succeed("run out/calibrated.toml --out adopted");
    assert_eq!(project.json("adopted/summary.json")["kpis"]["cost"], kpis["cost"]);
}

#[test]
fn the_times_of_delivery_and_the_trucks_alone_show_a_speed_but_no_price() {
    let (project, _) = history("operations.speed_kmh=75", &["delivered_at", "carrier", "cost"]);
    let summary = backtest(&project);
    let (standing, speed) = proposal(&summary, "operations.speed_kmh");
    // Without the times of loading, this estimate runs about 2% low, and another history moves it by 1%.
    assert!(standing == "proposed" && (speed.unwrap() / 75.0 - 0.98).abs() < 0.02, "{}", summary["proposals"]);
    assert_eq!(proposal(&summary, "fleet.*.cost_per_km"), ("unknown", None));
}

/// Two cars of one day, each on a trip of its own, and two that were never delivered.
const BY_HAND: &str = "id,Ready,Due,from,to,class,Actual Delivery Date,Actual Truck,Trip No,Actual Cost (EUR)
1,2027-03-01,2027-03-02,W,A,small,2027-03-02,T1,1,540
2,2027-03-01,2027-03-02,W,A,small,2027-03-04,T1,2,540
3,2027-03-03,2027-03-04,W,B,small,,,,
4,2027-03-06,2027-03-09,W,B,small,,,,
";

#[test]
fn dates_are_compared_as_dates_and_better_planning_is_no_error_of_the_model() {
    let project = Project::with_orders(&[]);
    let summary = project.write("orders.csv", BY_HAND).results("backtest", "");
    // Car 3 is overdue, and car 4 not yet due. A trip to A costs 480 + 10 + 50, and the replay needs one.
    assert_eq!(
        summary["actual"].to_string(),
        format!(r#"{{"on_time_rate":{},"lead_time_mean_days":2.0,"cost_per_car":540.0}}"#, 1.0 / 3.0)
    );
    assert_eq!(
        summary["simulated"].to_string(),
        r#"{"on_time_rate":1.0,"lead_time_mean_days":0.0,"cost_per_car":270.0}"#
    );
    assert_eq!((&summary["verdict"], &summary["own_trips"]["error"]), (&"fit_to_compare".into(), &0.0.into()));
    assert_mentions(
        &summary["details"].to_string(),
        &["not yet a saving", "1 car undelivered past", "dates are compared"],
    );
    assert_eq!(proposal(&summary, "operations.speed_kmh"), ("unknown", None));
    // Six days of one carrier at 100 fall on the two cars that were delivered.
    let with_owning = project.results("backtest", "demand.actual_cost_includes_ownership=true");
    assert_near(with_owning["simulated"]["cost_per_car"].clone(), 270.0 + 300.0);
    project.write("orders.csv", BY_HAND.replace(",540", ",840")).results("backtest", "");
    assert_mentions(&project.warnings(), &["about what owning the fleet costs, 300.00 EUR"]);
    // With other prices wrong too, it may still hide in the gap.
    project.write("orders.csv", BY_HAND.replace(",540", ",990")).results("backtest", "");
    assert_mentions(&project.warnings(), &["perhaps because of what owning the fleet costs"]);
}

#[test]
fn a_fault_in_the_history_stops_a_backtest_and_nothing_else() {
    let project = Project::with_orders(&["O,2027-03-01 06:00,W,A,small,1"]);
    assert_mentions(
        &project.fail("backtest ."),
        &["no column actual_delivered_at", "columns.actual_delivered_at=HEADER"],
    );
    project.write("orders.csv", BY_HAND.replace("small,2027-03-04", "small,2027-02-04")).succeed("run .");
    assert_mentions(&project.fail("backtest ."), &["orders.csv:3", "Actual Delivery Date", "before the car is ready"]);
    project.write("orders.csv", BY_HAND.replace("Actual Delivery Date", "Came"));
    let summary = project.results("backtest", "demand.orders.columns.actual_delivered_at=Came");
    assert_eq!(summary["cars"]["delivered"], 2);
}

#[test]
fn gaps_bare_dates_and_cars_from_before_the_start_are_no_fault_of_the_model() {
    let (project, _) = history("", &["delivered_at", "trip", "carrier", "cost"]);
    let whole = text(&project.read("history.csv"));
    let with = |every: usize, delivery: fn(&str) -> &str| {
        let rows = whole.lines().enumerate().map(|(line, row)| {
            let mut cells: Vec<&str> = row.split(',').collect();
            cells[6] = if line % every == 1 { delivery(cells[6]) } else { cells[6] };
            cells.join(",") + "\n"
        });
        backtest(project.write("history.csv", rows.collect::<String>()))
    };
    assert_ne!(proposal(&with(6, |_| ""), "fleet.*.cost_per_km").0, "proposed");
    let mixed = with(3, |time| time.get(..10).unwrap_or_default());
    assert_eq!((&mixed["actual"], &mixed["too_fast_share"]), (&mixed["simulated"], &0.0.into()));
    project.write("history.csv", &whole);
    let later = project.results("backtest", &format!("{MODEL} demand.orders=history.csv horizon.start=2027-03-15"));
    assert!(later["cars"]["before_the_start"].as_u64() > Some(50) && later["too_fast_share"] == 0.0);
}

#[test]
fn too_small_a_fleet_is_unfit_and_a_what_if_is_no_error_to_correct() {
    let (project, _) = history("", &["delivered_at", "loaded_at", "trip", "carrier", "cost"]);
    let verdict = |setting: &str| {
        project.results("backtest", &format!("{MODEL} demand.orders=history.csv {setting}"))["verdict"].take()
    };
    assert_eq!(verdict("fleet.own.count=1"), "unfit");
    assert_eq!(verdict("scale.cost_per_km=1.5 scale.speed=0.5 scale.handling=2"), "fit");
}

#[test]
fn stops_of_one_date_are_put_in_the_order_that_suits_the_cars_origin() {
    let project = Project::with_orders(&[]);
    let rows = ["A", "B"].map(|to| format!("{to},2027-03-01,C,{to},small,2027-03-02,7,600\n")).concat();
    project.write("orders.csv", format!("id,ready_at,from,to,class,Delivered,Trip,Cost\n{rows}"));
    project.write("sites.csv", "id,kind,x,y\nW,warehouse,0,0\nA,dc,120,0\nB,dc,120,160\nC,dc,0,160\n");
    // W, C, B, A and home is 560 km round the rectangle. A is nearer to home, but to go there first takes 720.
    assert_near(project.results("backtest", "")["own_trips"]["km_per_car"].clone(), 280.0);
}
