//! Weights, moves and a trip's hours in a scenario.

use crate::support::{Project, SCENARIO, assert_mentions, assert_near, column, numbers, text};

/// On the way round W, A, B, the transfer from A to W stands behind the two cars for B.
fn with_a_car_in_the_way() -> Project {
    Project::with_orders(&["out,2027-03-01,W,B,small,2", "back,2027-03-01,A,W,small,1"])
}

/// A and then B is the only order that reaches A before it closes and B after it opens.
fn with_hours(project: &Project) -> &Project {
    project.write(
        "sites.csv",
        "id,kind,x,y,opens,closes\nW,warehouse,0,0,,\nA,dc,120,0,09:00,11:00\nB,dc,120,160,12:00,20:00\n",
    )
}

#[test]
fn a_move_is_counted_takes_its_minutes_and_costs_its_price() {
    let project = with_a_car_in_the_way();
    let settings = "operations.max_trip_hours=9 operations.minutes_per_move=20 fleet.own.cost_per_move=35";
    let kpis = with_hours(&project).kpis(settings);
    assert_eq!(column(&project.table("legs"), "to"), ["A", "B", "W"]);
    assert_eq!(project.times("cars", "delivered_at"), ["01 16:20", "01 13:00", "01 13:00"]);
    assert_eq!(column(&project.table("trips"), "moves"), ["1"]);
    assert_near(numbers(&project.table("trips"), "planned_hours")[0], 8.0 + 20.0 / 60.0);
    let expected =
        [("moves", 1.0), ("moves_per_100_cars", 100.0 / 3.0), ("trips_with_moves_rate", 1.0), ("move_cost", 35.0)];
    expected.into_iter().for_each(|(kpi, value)| assert_near(kpis[kpi].clone(), value));
    assert_near(kpis["cost"].clone(), 2.0 * 480.0 + 20.0 + 50.0 + 35.0 + 700.0);
    assert_eq!(with_hours(&project).kpis("operations.max_trip_hours=9")["moves"], 1, "a free move counts too");
}

#[test]
fn the_planner_drives_round_a_move_that_is_priced_or_forbidden() {
    let project = with_a_car_in_the_way();
    for settings in ["fleet.own.cost_per_move=1", "operations.max_moves=0"] {
        assert_eq!(project.kpis(settings)["moves"], 0);
        assert_eq!(column(&project.table("legs"), "to"), ["B", "A", "W"]);
    }
    assert_eq!(with_hours(&project).kpis("operations.max_trip_hours=9 operations.max_moves=0")["trips"], 2);
}

#[test]
fn a_trip_that_outlasts_its_hours_is_counted_and_one_that_must_is_never_made() {
    let project = Project::with_orders(&["out,2027-03-01,W,A,small,1"]);
    assert_eq!(project.kpis("operations.max_trip_hours=4")["overlong_trips"], 0);
    assert_eq!(project.kpis("operations.max_trip_hours=4 disruptions.breakdowns_per_1000_km=100")["overlong_trips"], 1);
    assert_eq!(project.kpis("operations.max_trip_hours=3.9")["cars_stranded"], 1);
    assert_mentions(
        &project.fail("validate . --set operations.max_trip_hours=3.9"),
        &["operations.max_trip_hours", "W to A"],
    );
}

#[test]
fn a_car_is_stranded_if_the_wait_for_its_dc_makes_every_trip_too_long() {
    // A is two hours away, so a trip of 08:00 waits for four hours and takes eight.
    let project = Project::with_orders(&["out,2027-03-01,W,A,small,1"]);
    let settings = "operations.max_trip_hours=7 operations.dc_hours=['14:00','18:00']";
    assert_eq!(project.kpis(settings)["cars_stranded"], 1);
    assert_mentions(&project.warnings(), &["opening hours", "W to A", "max_trip_hours"]);
    let with_a_later_dispatch = project.kpis(&format!("{settings} operations.dispatch_at=['08:00','10:00']"));
    assert_eq!([&with_a_later_dispatch["cars_stranded"], &with_a_later_dispatch["cars_carried"]], [0, 1]);
}

#[test]
fn an_orders_weight_wins_over_its_models_and_that_over_its_classs() {
    let project = Project::with_orders(&[]);
    project.write("models.csv", "model,class,Leergewicht (t)\nX,small,1.45\nY,small,\n");
    let orders =
        "id,ready_at,from,to,model,Weight (lb)\na,2027-03-01,W,A,X,5000\nb,2027-03-01,W,A,X,\nc,2027-03-01,W,A,Y,0\n";
    let settings = "sizes.models=models.csv sizes.kg=[1200,1700,2200] fleet.own.payload_kg=3800";
    assert_eq!(project.cars(orders, settings, &["kg"]), ["2267.962", "1450.0", "1200.0"]);
    // Any two are within the payload, and all three are not.
    assert_eq!(project.table("trips").len(), 2);
    assert!(numbers(&project.table("legs"), "kg").iter().all(|&kg| kg <= 3800.0));
}

#[test]
fn a_weight_is_found_under_its_usual_headers_and_units_and_a_doubtful_one_is_named() {
    let project = Project::with_orders(&[]);
    let kg_under = |header: &str, weight: &str| {
        let orders = format!("id,ready_at,from,to,class,{header}\na,2027-03-01,W,A,small,{weight}\n");
        project.cars(orders, "sizes.kg=[1200,1700,2200]", &["kg"]).concat()
    };
    for header in ["Kerb weight kg", "Gewicht kg", "Vehicle weight", "Unladen weight"] {
        assert_eq!(kg_under(header, "2500"), "2500.0", "{header}");
    }
    for header in ["weight_lb", "weightlbs", "Curb Weight Lbs", "Weight (lbm)", "Weight (#)", "重量(磅)"] {
        assert_eq!(kg_under(header, "5000"), "2267.962", "{header}");
    }
    assert_eq!(kg_under("weight_t", "2.5"), "2500.0");
    assert_eq!(kg_under("Gross weight", "2500"), "1200.0");
    assert_mentions(&project.warnings(), &["\"Gross weight\" is not used", "columns.kg"]);
}

#[test]
fn weights_that_cannot_be_right_matter_only_beside_a_payload() {
    let project = Project::with_orders(&[]);
    project
        .write("orders.csv", "id,ready_at,from,to,class,Weight\na,2027-03-01,W,A,small,1.5\nb,2027-03-01,W,A,small,\n");
    assert_eq!(project.kpis("")["cars_carried"], 2);
    assert_mentions(&project.fail("run . --set fleet.own.payload_kg=9000"), &["orders.csv:2", "1.5 kg", "Weight (t)"]);
    project.kpis("fleet.own.payload_kg=9000 demand.orders.columns.kg=none");
    assert_mentions(&project.warnings(), &["no weight for 2 of the listed cars", "sizes.kg"]);
    let in_tonnes = project.kpis("fleet.own.payload_kg=18 demand.orders.columns.kg=none sizes.kg=[1200,1700,2200]");
    assert_eq!(in_tonnes["cars_stranded"], 2);
    assert_mentions(&project.warnings(), &["1200 kg", "payload_kg"]);
    assert_mentions(&project.fail("run . --set sizes.kg=[1.2,1.7]"), &["sizes.kg", "one for each class", "from 50"]);
}

#[test]
fn a_fleet_table_gives_payloads_in_any_unit_and_a_price_for_moves() {
    let project = Project::with_orders(&["out,2027-03-01,W,A,small,1"]);
    let (before, after) = (SCENARIO.find("[[fleet]]").unwrap(), SCENARIO.find("[demand]").unwrap());
    project.write("scenario.toml", format!("fleet = \"fleet.csv\"\n{}{}", &SCENARIO[..before], &SCENARIO[after..]));
    project.write("fleet.csv", "id,home,slots,Nutzlast (t),cost_per_move\na,W,2 1 1,14.4,30\nb,W,2 1 1,,30\n");
    let output = project.succeed("validate .");
    assert_mentions(&text(&output.stdout), &["payload 14400 kg", "30 per move"]);
    assert_mentions(&text(&output.stderr), &["fleet.csv:3", "no limit on weight"]);
    project.write("fleet.csv", "id,home,slots,Max weight (kg),Move cost\na,W,2 1 1,40000,30\n");
    assert_mentions(&text(&project.succeed("validate .").stderr), &["If it is payload_kg", "If it is cost_per_move"]);
    project.write("fleet.csv", "id,home,slots,Capacity (t)\na,W,2 1 1,14\n");
    assert_mentions(&text(&project.succeed("validate .").stderr), &["If it is payload_kg"]);
}

#[test]
fn co2_follows_the_share_of_the_payload_or_else_of_the_slots() {
    let project = Project::with_orders(&["out,2027-03-01,W,A,small,2"]);
    let factors = "operations.co2_kg_per_km_empty=0.6 operations.co2_kg_per_km_full=1";
    assert_near(project.kpis(factors)["co2_kg"].clone(), 120.0 * 0.8 + 120.0 * 0.6);
    let weighed = project.kpis(&format!("{factors} sizes.kg=[1500,2000,2500] fleet.own.payload_kg=4000"));
    assert_near(weighed["co2_kg"].clone(), 120.0 * 0.9 + 120.0 * 0.6);
    project.kpis(&format!("{factors} operations.co2_kg_per_km=5"));
    assert_mentions(&project.warnings(), &["co2_kg_per_km = 5 has no effect"]);
    assert_mentions(&project.fail("run . --set operations.co2_kg_per_km_full=1"), &["co2_kg_per_km_empty", "missing"]);
}

#[test]
fn a_saved_day_has_the_limits_that_the_run_planned_under() {
    let project = with_a_car_in_the_way();
    let settings = "--set operations.max_trip_hours=9 --set fleet.own.cost_per_move=35 --set sizes.kg=[1500,2000,2500]";
    with_hours(&project).succeed(&format!("run . --out out --save-days {settings}"));
    project.succeed("plan out/days/2027-03-01T0800.json --iterations 200 --out plan.json");
    let plan = project.json("plan.json");
    assert_eq!([&plan["figures"]["moves"], &plan["figures"]["carried"]], [1, 3]);
    assert_near(plan["trips"][0]["stops"][1]["kg"].clone(), 4500.0);
}

#[test]
fn a_comparison_gives_the_moves_beside_the_saving_and_says_if_they_are_free() {
    let project = with_a_car_in_the_way();
    let details = |price: u32| {
        let settings = format!("operations.max_trip_hours=9 fleet.own.cost_per_move={price}");
        with_hours(&project).results("compare --replications 1", &settings)["details"].to_string()
    };
    assert_mentions(&details(0), &["33.33 moves per 100 cars, against 0.00", "Nothing was charged"]);
    assert!(!details(5).contains("Nothing was charged"));
}

#[test]
fn a_weight_or_a_length_may_have_its_unit_in_its_cell_or_beside_it() {
    let project = Project::with_orders(&[]);
    for (headers, values) in [("length,weight", "5.1 m,2500 lb"), ("length,weight,UoM", "510cm,2500,LB")] {
        let orders = format!("id,ready_at,from,to,{headers}\na,2027-03-01,W,A,{values}\n");
        assert_eq!(project.cars(orders, "fleet.own.payload_kg=9000", &["class"]), ["large"]);
        // A pound is 0.45359237 kg.
        assert_near(numbers(&project.table("legs"), "kg")[0], 1133.981);
    }
}
