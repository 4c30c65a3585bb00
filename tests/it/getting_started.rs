//! `init` and `validate`.

use crate::support::{Project, SITES, assert_mentions, assert_near, text};

fn toml_of(project: &Project, name: &str) -> serde_json::Value {
    toml::from_str(&text(&project.read(name))).unwrap()
}

#[test]
fn init_writes_a_scenario_that_runs_and_replaces_nothing() {
    let project = Project::empty();
    project.succeed("init .");
    assert!(project.kpis("horizon.warmup_days=0 horizon.days=5")["cars_carried"].as_u64() > Some(100));
    project.write("scenario.toml", "mine");
    assert_mentions(&project.fail("init ."), &["scenario.toml", "not replaced"]);
    assert_eq!(project.read("scenario.toml"), b"mine");
}

#[test]
fn init_fits_volumes_weekdays_shares_classes_and_a_fleet_to_a_history() {
    // For four weeks: 12 small cars to A each Monday, 2 large to B each Sunday, and 7 transfers each Wednesday.
    let weeks = (0..4).map(|week| {
        let [monday, wednesday, sunday] = [1, 3, 7].map(|day| format!("{:02}/03/2027", 7 * week + day));
        format!("m{week};{monday};W;A;small;12\ns{week};{sunday};W;B;large;2\nw{week};{wednesday};B;A;medium;7\n")
    });
    let project = Project::empty();
    project
        .write("sites.csv", SITES)
        .write("export.csv", format!("VIN;Date;Origin;Destination;Size;Qty\n{}", weeks.collect::<String>()));
    project.succeed("init mine --sites sites.csv --orders export.csv --set currency=EUR");
    let (replay, generated) = (toml_of(&project, "mine/scenario.toml"), toml_of(&project, "mine/generated.toml"));
    assert_eq!([&generated["demand"]["outbound"]["per_day"], &generated["demand"]["transfer"]["per_day"]], [2, 1]);
    assert_eq!(replay["demand"]["outbound"]["weekdays"].to_string(), "[6.0,0.0,0.0,0.0,0.0,0.0,1.0]");
    assert_eq!(replay["demand"]["outbound"]["class_mix"].to_string(), "[0.857,0.0,0.143]");
    assert_eq!(replay["demand"]["outbound"]["lanes"].to_string(), r#"{"W":{"A":48,"B":8}}"#);
    assert_eq!(replay["fleet"][0]["slots"].to_string(), "[4,3,1]");
    std::fs::remove_file(project.path("export.csv")).unwrap();
    project.succeed("run mine --out replayed");
    assert_eq!(project.json("replayed/summary.json")["kpis"]["cars_created"], 84);
    project.succeed("run mine/generated.toml --out out --set demand.outbound.arrivals=fixed --set horizon.days=91");
    let kpis = project.json("out/summary.json")["kpis"].take();
    assert_near(kpis["outbound_cars_created"].clone(), 182.0);
    assert_eq!(kpis["backlog_growing"], false);
    assert!(project.table("cars").iter().filter(|car| car["demand"] == "transfer").all(|car| car["from"] == "B"));
}

#[test]
fn init_warns_until_a_law_on_drivers_hours_is_chosen() {
    let project = Project::with_orders(&["car,2027-03-01,W,A,small,1"]);
    let init =
        |line: &str| text(&project.succeed(&format!("init {line} --sites sites.csv --orders orders.csv")).stderr);
    assert_mentions(&init("lawless"), &["No law on drivers' hours is chosen", "driver_rules"]);
    assert!(!init("lawful --set operations.driver_rules=eu").contains("No law"));
    let rules_of = |file: &str| toml_of(&project, file)["operations"]["driver_rules"].clone();
    assert_eq!([rules_of("lawless/scenario.toml"), rules_of("lawful/scenario.toml")], ["simple", "eu"]);
}

#[test]
fn init_gives_generated_cars_the_mean_weight_of_their_class() {
    let rows = ["a,small,1200,3", "b,small,1600,1", "c,large,2800,1"].map(|row| format!("2027-03-01,W,A,{row}\n"));
    let project = Project::empty();
    project
        .write("sites.csv", SITES)
        .write("orders.csv", format!("ready_at,from,to,id,class,kg,count\n{}", rows.concat()));
    project.succeed("init mine --sites sites.csv --orders orders.csv");
    // No medium car was weighed, so that class gets the mean of all five.
    assert_eq!(toml_of(&project, "mine/scenario.toml")["sizes"]["kg"].to_string(), "[1300.0,1600.0,2800.0]");
}

#[test]
fn an_old_order_and_a_mistyped_year_stretch_neither_the_fit_nor_the_horizon() {
    let mut rows: Vec<String> = (1..=14).map(|day| format!("{day},2027-03-{day:02},W,A,small,4")).collect();
    rows.extend(["old,2026-12-01,W,B,small,1".into(), "slip,2028-03-02,W,B,small,1".into()]);
    let project = Project::with_orders(&rows.iter().map(String::as_str).collect::<Vec<_>>());
    let warnings = text(&project.succeed("init mine --sites sites.csv --orders orders.csv").stderr);
    assert_mentions(
        &warnings,
        &["1 of the 58 listed cars are ready before", "1 of the 58 listed cars are ready after"],
    );
    assert_eq!(toml_of(&project, "mine/generated.toml")["demand"]["outbound"]["per_day"], 4);
    // Generated cars on top of the history leave its days as they are.
    project.succeed("run mine --out out --set demand.outbound.per_day=0.1");
    assert_eq!(
        project.json("out/summary.json")["horizon"].to_string(),
        r#"{"start":"2027-03-01","warmup_days":0,"days":14}"#
    );
}

#[test]
fn init_asks_how_to_read_an_ambiguous_history_and_keeps_the_answer() {
    let project = Project::with_orders(&["car,03/04/2027,W,A,small,1"]);
    let line = "init mine --sites sites.csv --orders orders.csv";
    assert_mentions(&project.fail(line), &["orders.csv:2", "ambiguous", "--set demand.orders.date_order"]);
    assert!(!project.path("mine").exists());
    project.succeed(&format!("{line} --set demand.orders.date_order=mdy"));
    project.succeed("run mine --out out");
    assert_eq!(project.table("cars")[0]["ready_at"], "2027-03-04T00:00:00");
}

#[test]
fn validate_shows_what_it_understood_and_the_rough_capacity() {
    // A carrier can take four cars to A each day.
    let project = Project::with_orders(&["car,2027-03-01,W,A,small,14"]);
    let output = project.succeed("validate .");
    assert_mentions(
        &text(&output.stdout),
        &["orders.csv: 1 row;", "2.0 cars a day", "could move about 4", "50%", "No problems"],
    );
    assert_eq!(text(&output.stderr), "");
    // Seven carriers with four cars each, on five days of seven.
    let weekdays = "--set fleet.own.count=7 --set operations.working_days=['mon','tue','wed','thu','fri']";
    assert_mentions(&text(&project.succeed(&format!("validate . {weekdays}")).stdout), &["could move about 20,"]);
    assert_mentions(&text(&project.succeed("validate . --set horizon.days=2").stderr), &["fleet looks too small"]);
}

#[test]
fn the_rough_capacity_allows_for_payloads_bans_and_a_drivers_week() {
    // Seven carriers, so the cars of a day are those that one carrier takes in a week, on trips of four hours.
    let project = Project::with_orders(&["car,2027-03-01,W,A,small,14"]);
    let cases = [
        ("sizes.kg=[1500,2000,2500] --set fleet.own.payload_kg=3000", 7 * 2),
        // Monday's trip, Tuesday's, and Wednesday's, which is driven early on the next Monday.
        ("operations.driving_bans=[{from='wed',to='sun'}]", 3 * 4),
        ("operations.driver_rules=eu --set operations.driver_limits.weekly_driving_hours=8", 2 * 4),
    ];
    for (settings, cars) in cases {
        let output = project.succeed(&format!("validate . --set fleet.own.count=7 --set {settings}"));
        assert_mentions(&text(&output.stdout), &[&format!("could move about {cars},")]);
    }
}

#[test]
fn validate_lists_every_problem_at_once() {
    let orders =
        ["a,2027-03-01,Wuhan,Wuhan,small,1", "b,2027-03-01,Wuhan,Nanjnig,small,1", "c,2027-03-01,Wuhan,Xian,large,1"];
    let project = Project::with_orders(
        &[&orders[..], &["c,2027-03-01,Wuhan,Nanjing,small,1", "d,2027-03-01,Wuhan,Xian,small,-2"]].concat(),
    );
    let sites = "Wuhan,warehouse,30.6,114.3\nNanjing,dc,32.1,118.8\nXian,dc,34.3,108.9\nHefei,dc,117.3,31.9\nXian,dc,34.3,inf\n";
    project.write("sites.csv", format!("id,kind,lat,lon\n{sites}").replace("Xian,dc,34.3,inf", "Nanjing,dc,32.1,inf"));
    let scenario = text(&project.read("scenario.toml")).replace("\"W\"", "\"Wuhan\"").replace("[2, 1, 1]", "[2, 2, 0]");
    project.write(
        "scenario.toml",
        scenario.replace("speed_kmh = 60", "sped_kmh = 60\nmax_trip_km = 1300").replace("= 2\n", "= -2\n"),
    );
    let expected = [
        "scenario.toml:9: operations.sped_kmh: unknown key \"sped_kmh\"; did you mean \"speed_kmh\"?",
        "scenario.toml:18: fleet[0].cost_per_km: is -2",
        "sites.csv:5: lat: is 117.3",
        "sites.csv:6: id: \"Nanjing\" is on line 3 too",
        "sites.csv:6: lon: \"inf\" is not a finite number",
        "orders.csv:2: to: the car is at \"Wuhan\" already",
        "orders.csv:3: to: \"Nanjnig\" is not among the sites; did you mean \"Nanjing\"?",
        "orders.csv:5: id: \"c\" is on line 4 too",
        "orders.csv:6: count: is -2",
        "no carrier has a slot for the class large",
        "Wuhan to Xian is out of range",
    ];
    assert_mentions(&project.fail("validate ."), &expected);
}
