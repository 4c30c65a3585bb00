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
    assert_eq!(proposal(&summary, "operations.speed_kmh"), ("proposed", Some(75.0)));
    assert_eq!(proposal(&summary, "operations.minutes_per_stop"), ("confirmed", Some(30.0)));
    assert_eq!(proposal(&summary, "fleet.*.cost_per_km"), ("unknown", None));
    assert_eq!(summary["proposals"][3]["present"], 2.0);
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

/// Four weeks in which, each weekday, a large truck takes a car to A or B at 2 per km, a small one takes one to the
/// other at 1 per km, and a stranger takes one for 90. Each also pays 10 for the stop and 50 for the trip.
fn two_types_and_a_stranger() -> Project {
    let mut rows = String::from("id,ready_at,from,to,class,Delivered,Truck,Trip No,Cost\n");
    for day in (1..=26).filter(|day| (1..=5).contains(&(day % 7))) {
        let [(far, far_km), (near, near_km)] = [0, 1].map(|turn| [("A", 240), ("B", 400)][(day + turn) % 2]);
        let large = ["L1", "L2", "l 3"][day % 3];
        let small = ["007", "8"][day % 2];
        for (truck, to, cost) in [(large, far, 2 * far_km + 60), (small, near, near_km + 60), ("Hauler", far, 90)] {
            rows += &format!("{truck}/{day},2027-03-{day:02},W,{to},small,2027-03-{day:02},{truck},{day},{cost}\n");
        }
    }
    let project = Project::with_orders(&[]);
    let fleet = "id,home,slots,cost_per_km,cost_per_stop,cost_per_trip,cost_per_day\n\
        L1,W,4 2 2,2,10,50,0\nL2,W,4 2 2,2,10,50,0\nL3,W,4 2 2,2,10,50,0\n7,W,2 0 0,1,10,50,0\n8,W,2 0 0,1,10,50,0\n";
    project.write("orders.csv", rows).write("fleet.csv", fleet);
    project.succeed("init mine --sites sites.csv --orders orders.csv --set fleet=fleet.csv");
    project
}

#[test]
fn trips_are_priced_at_their_own_trucks_rates_and_a_strangers_are_set_apart() {
    const SET_APART: &str = "1 truck that is not in the fleet (Hauler) took 20 cars on 20 trips.";
    let project = two_types_and_a_stranger();
    project.succeed("design-fleet mine --replications 1 --out design --set planner.effort=0.1 --set horizon.days=14");
    // From init's entries, from those of a design with other counts, and from the table itself.
    for scenario in ["mine", "design/recommended.toml", ". --set fleet=fleet.csv"] {
        let output = project.succeed(&format!("backtest {scenario} --out out"));
        let summary = project.json("out/summary.json");
        assert_eq!(summary["own_trips"]["trips"], 40, "{scenario}");
        assert_near(summary["own_trips"]["error"].clone(), 0.0);
        assert_eq!(proposal(&summary, "fleet.*.cost_per_km"), ("confirmed", Some(1.5)));
        let outside = &summary["outside_fleet"];
        assert_eq!([&outside["trips"], &outside["cars"]], [20, 20]);
        assert_near(outside["cost_per_car"].clone(), 90.0);
        assert_mentions(&text(&output.stdout).replace('\n', " "), &[SET_APART]);
        assert_mentions(&text(&project.read("out/report.html")), &[SET_APART]);
    }
    let twice =
        project.fail("backtest . --set fleet=fleet.csv --set fleet.L1.trucks=['X'] --set fleet.L2.trucks=['X']");
    assert_mentions(&twice, &["fleet.L1.trucks and fleet.L2.trucks both list \"X\""]);
}

#[test]
fn a_fleet_without_numbers_takes_every_truck_for_its_own_and_says_where_that_is_a_guess() {
    let project = two_types_and_a_stranger();
    project.succeed("backtest mine --out out --set fleet.*.trucks=[] --set subcontractors=none");
    let summary = project.json("out/summary.json");
    assert_eq!((&summary["own_trips"]["trips"], &summary["outside_fleet"]), (&60.into(), &Value::Null));
    assert_mentions(&project.warnings(), &["which type of truck took 60 cars", "fleet.ID.trucks"]);
    // With one entry there is nothing to guess.
    project.results("backtest", "fleet.own.count=5");
    assert!(!project.warnings().contains("which type of truck"));
}

#[test]
fn each_trip_that_is_not_priced_has_its_cause() {
    // A sound trip, one that lacks a cost, one with a car that never arrived, a number that is used on two days,
    // a trip without a truck, and a car without a trip.
    let rows = "id,ready_at,from,to,class,Delivered,Truck,Trip No,Cost
a,2027-03-01,W,A,small,2027-03-01,own,1,540
b,2027-03-02,W,A,small,2027-03-02,own,2,
c,2027-03-03,W,A,small,2027-03-03,own,3,270
d,2027-03-03,W,A,small,,own,3,270
e,2027-03-04,W,A,small,2027-03-04,own,4,540
f,2027-03-05,W,A,small,2027-03-05,own,4,540
g,2027-03-06,W,A,small,2027-03-06,,5,540
h,2027-03-07,W,A,small,2027-03-07,own,,540
";
    let summary = Project::with_orders(&[]).write("orders.csv", rows).results("backtest", "");
    assert_eq!(
        summary["unpriced_cars"],
        serde_json::json!({"no_trip": 1, "no_truck": 1, "several_trips": 2, "incomplete": 1, "no_cost": 1})
    );
    assert_mentions(&summary["details"].to_string(), &["Too few of history's trips", "For 2 cars, several trips pass"]);
}

#[test]
fn trip_numbers_that_a_spreadsheet_has_rounded_are_named_and_not_used() {
    let backtest = |numbers: [&str; 2]| {
        // Two trips with a car each. As one trip they would be priced at half of what they cost.
        let row = |day: usize| {
            format!("{day},2027-03-01,W,A,small,2027-03-0{day},2027-03-0{day},T1,\"{}\",540\n", numbers[day - 1])
        };
        let project = Project::with_orders(&[]);
        project.write(
            "orders.csv",
            format!("id,ready_at,from,to,class,Loaded,Delivered,Truck,Load No,Cost\n{}{}", row(1), row(2)),
        );
        let summary = project.results("backtest", "");
        assert_eq!((&summary["own_trips"]["trips"], &summary["own_trips"]["error"]), (&2.into(), &0.0.into()));
        project.warnings()
    };
    for rounded in ["4.10588E+13", "4,10588E+13", "41058800000000"] {
        assert_mentions(&backtest([rounded; 2]), &["Load No", rounded, "a spreadsheet has rounded"]);
    }
    for whole in [["41058800000000", "41058800000001"], ["4.1058800000001e+13", "4.1058800000002e+13"]] {
        assert!(!backtest(whole).contains("rounded"));
    }
}

#[test]
fn cars_that_are_loaded_on_the_way_do_not_pass_for_longer_stops() {
    // At 60 km/h a km takes a minute. A stop takes 30 minutes, and a car 5 to put on or take off.
    const KM: [(&str, &str, usize, usize); 3] = [("A", "B", 120, 160), ("A", "C", 120, 200), ("C", "B", 160, 120)];
    let mut rows = String::from("id,ready_at,from,to,class,Delivered,Trip No\n");
    for trip in 0..54 {
        let ((first, second, out, on), day) = (KM[trip % 3], 1 + trip / 2);
        let (for_first, for_second, transfers) = (1, 1 + trip / 3 % 3, 1 + trip / 9 % 2);
        let at_first = 8 * 60 + 5 * (for_first + for_second) + out + 30 + 5 * for_first;
        let at_second = at_first + 5 * transfers + on + 30 + 5 * (for_second + transfers);
        let loads = [
            ("W", first, for_first, at_first),
            ("W", second, for_second, at_second),
            (first, second, transfers, at_second),
        ];
        for (from, to, cars, minute) in loads {
            let delivered = format!("2027-03-{day:02} {:02}:{:02}", minute / 60, minute % 60);
            for car in 0..cars {
                rows += &format!("{trip}{from}{to}{car},2027-03-{day:02} 06:00,{from},{to},small,{delivered},{trip}\n");
            }
        }
    }
    let project = Project::with_orders(&[]);
    project.write("orders.csv", rows);
    project.write("sites.csv", "id,kind,x,y\nW,warehouse,0,0\nA,dc,120,0\nB,dc,120,160\nC,dc,0,160\n");
    let summary = project.results("backtest", MODEL);
    for (key, value) in [("speed_kmh", 60.0), ("minutes_per_stop", 30.0), ("minutes_per_car", 5.0)] {
        assert_eq!(proposal(&summary, &format!("operations.{key}")), ("confirmed", Some(value)), "{key}");
    }
}
