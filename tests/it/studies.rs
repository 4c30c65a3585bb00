//! What `compare`, `size-fleet` and `sweep` answer.

use serde_json::json;

use crate::support::{ORDER_HEADER, Project, SITES, assert_mentions, assert_near, column, numbers, text};

/// Eight small cars a day for A, all ready at midnight and due 30 hours later. A round trip takes 48 hours.
const STEADY_FLOW: &str = "demand.orders=none demand.outbound={per_day=8,arrivals='fixed',ready_between=['00:00','00:00'],\
                           class_mix=[1,0,0],promise_days=1.5} network.shares.B=0 operations.speed_kmh=5 \
                           horizon.warmup_days=7 horizon.days=28";

#[test]
fn the_comparison_of_a_replay_is_its_paper_arithmetic() {
    let project = Project::with_orders(&["out,2027-03-01,W,A,small,4", "on,2027-03-01,A,B,small,2"]);
    let summary = project.results("compare --replications 3", "fleet.own.count=2");
    // One trip of 1,030 against one of 540 and one of 1,030, and 1,400 for the fleet.
    for (policy, cost) in [("joint", 2430.0), ("separate", 2970.0), ("dedicated", 2970.0)] {
        assert_near(summary["sides"][policy]["kpis"]["cost_per_car"]["mean"].clone(), cost / 6.0);
    }
    assert_near(summary["differences"][0]["kpis"]["cost_per_car"]["relative"]["mean"].clone(), -540.0 / 2970.0);
    assert_mentions(
        &summary["finding"].to_string(),
        &["Joint handling costs 18.2% less per car than separate handling"],
    );
    assert_mentions(&summary["warnings"].to_string(), &["replays the same orders"]);
    assert_eq!(column(&project.table("runs"), "replication"), ["1", "2", "3"].repeat(3));
}

#[test]
fn without_transfers_the_policies_do_not_differ() {
    let project = Project::with_random_cars();
    let summary = project.results("compare --replications 4", "demand.transfer.per_day=0");
    assert_mentions(&summary["finding"].to_string(), &["Nothing changed", "no transfer cars"]);
    assert!(
        project
            .table("differences")
            .iter()
            .all(|row| row["clear"] == "false" && ["0.0", ""].contains(&row["mean"].as_str()))
    );
}

#[test]
fn any_row_of_runs_can_be_run_again_on_its_own() {
    let project = Project::with_random_cars();
    project.results("compare --replications 2", "");
    let row = project.table("runs").remove(3);
    assert_near(
        project.kpis(&format!("policy.mix={} seed={}", row["policy"], row["run_seed"]))["cost"].clone(),
        row["cost"].parse().unwrap(),
    );
}

#[test]
fn dedicated_gets_the_one_split_that_keeps_up() {
    // Each day has one full load of outbound cars and three of transfers, whatever their counts suggest.
    let days = (1..=28).flat_map(|day| {
        [format!("o{day},2027-03-{day:02},W,A,small,4"), format!("t{day},2027-03-{day:02},A,B,large,3")]
    });
    let rows: Vec<String> = days.collect();
    let project = Project::with_orders(&rows.iter().map(String::as_str).collect::<Vec<_>>());
    let summary = project.results("compare --replications 2", "fleet.own.count=4 horizon.days=28");
    assert_eq!(summary["dedicated_split"]["transfer_carriers"], 3);
    assert_eq!(summary["sides"]["dedicated"]["kpis"]["cars_waiting"]["mean"], 0.0);
}

#[test]
fn two_scenarios_are_compared_on_the_same_cars() {
    let project = Project::with_random_cars();
    project.write("dear.toml", "extends = 'scenario.toml'\nseed = 9\n[[fleet]]\nid = 'own'\ncost_per_day = 150\n");
    let summary = project.results("compare --against dear.toml --replications 3", "");
    let difference = &summary["differences"][0]["kpis"]["cost"]["difference"];
    ["low", "high"].into_iter().for_each(|end| assert_near(difference[end].clone(), -4.0 * 21.0 * 50.0));
    assert_eq!(column(&project.table("runs"), "scenario")[5], "dear");
    project.write("dear.toml", "extends = 'scenario.toml'\ncurrency = 'USD'\n");
    assert_mentions(&project.fail("compare . --against dear.toml"), &["one currency"]);
}

#[test]
fn a_what_if_that_changes_nothing_says_so_and_why() {
    let project = Project::with_orders(&["car,2027-03-01,W,A,small,8"]);
    for (change, flag, expected) in [
        ("demand.surges = [{from=2027-03-01, to=2027-03-07, factor=2}]", "", "set demand.orders_scale"),
        ("demand.surges = [{from=2027-03-01, to=2027-03-07, factor=2}]", "--equal-service", "Nothing changed"),
        ("demand.shutdowns = [{from=2027-03-01, to=2027-03-07}]", "", "take them out of their table"),
        ("demand.outbound.class_mix = [0, 0, 1]", "", "all cars here are listed"),
        ("operations.max_trip_km = 9000", "", "Nothing changed"),
        ("operations.speed_kmh = 30", "", "costs exactly the same per car"),
    ] {
        project.write("other.toml", format!("extends = 'scenario.toml'\n{change}"));
        let summary = project.results(&format!("compare --against other.toml --replications 2 {flag}"), "");
        assert_mentions(&summary["finding"].to_string(), &[expected]);
        assert!(!text(&project.read("out/report.html")).contains("no clear difference"), "{change}");
    }
}

#[test]
fn a_sweep_names_the_keys_that_change_nothing() {
    let project = Project::with_orders(&["car,2027-03-01,W,A,small,8"]);
    let headline = |axes: &str| {
        let surge = "demand.surges=[{from=2027-03-01,to=2027-03-07,factor=1}]";
        let summary = project.results(&format!("sweep --replications 2 {axes}"), surge);
        assert!(!summary["details"].to_string().contains("no clear difference"));
        summary["finding"].as_str().unwrap().to_owned()
    };
    let (idle, telling) = ("--vary demand.surges.0.factor=1,2,3", "--vary fleet.own.cost_per_km=2,1");
    let alone = headline(idle);
    assert!(
        alone.starts_with("Nothing changed with the size of the surge (demand.surges.0.factor)")
            && alone.contains("demand.orders_scale")
    );
    for both in [headline(&format!("{idle} {telling}")), headline(&format!("{telling} {idle}"))] {
        assert_mentions(
            &both,
            &[
                "a cost of 1 per km for carriers “own”",
                "Nothing changed with the size of the surge (demand.surges.0.factor)",
            ],
        );
        assert!(!both.contains("Nothing changed with the cost"));
    }
}

#[test]
fn equal_service_takes_out_a_saving_that_is_only_slowness() {
    let project = Project::with_random_cars();
    project.write("hasty.toml", "extends = 'scenario.toml'\nurgency.scale = 4\n");
    let summary = project.results("compare --against hasty.toml --equal-service", "");
    let at_own_urgency = &summary["differences"][0]["kpis"]["cost_per_car"];
    assert!(at_own_urgency["clear"] == true && at_own_urgency["relative"]["mean"].as_f64() < Some(-0.04));
    // The two are one operation, so at one service they cost about the same.
    let (equal, lead) = (&summary["equal_service"], "transfer_lead_time_mean_days");
    assert!(equal["sides"][1]["saving_against_it"]["mean"].as_f64().unwrap().abs() < 0.015, "{equal}");
    assert!(equal["sides"][0][lead].as_f64().unwrap() <= equal["target"][lead].as_f64().unwrap() + 1e-6);
}

#[test]
fn at_equal_service_dedicated_may_take_another_split() {
    // One carrier can take each pair of transfers in turn, at no more cost. To be as fast as separate takes two.
    let outbound = (1..=28).map(|day| format!("o{day},2027-03-{day:02},W,A,small,4"));
    let transfers = (1..=28).step_by(2).map(|day| format!("t{day},2027-03-{day:02},A,B,large,2"));
    let rows: Vec<String> = outbound.chain(transfers).collect();
    let project = Project::with_orders(&rows.iter().map(String::as_str).collect::<Vec<_>>());
    let summary = project.results("compare --equal-service --replications 2", "fleet.own.count=3 horizon.days=28");
    assert_eq!(summary["dedicated_split"]["transfer_carriers"], 1);
    let dedicated = &summary["equal_service"]["sides"][2];
    assert_eq!(dedicated["settings"][0]["transfer_carriers"], 2);
    assert_near(dedicated["cost_per_car"]["mean"].clone(), (540.0 + 1030.0 + 300.0) / 5.0);
}

#[test]
fn a_service_that_cannot_be_reached_gets_no_saving() {
    let project = Project::with_random_cars();
    project.write("fast.toml", "extends = 'scenario.toml'\noperations.dispatch_at = ['00:00', '06:00', '12:00', '18:00']\nurgency.scale = 20\n");
    let summary = project.results("compare --against fast.toml --equal-service --replications 2", "");
    assert!(
        summary["equal_service"]["sides"][0]["reaches"] == false
            && summary["equal_service"]["sides"][1]["saving_against_it"].is_null()
    );
    assert_mentions(&summary["finding"].to_string(), &["at none of the urgencies tried"]);
}

#[test]
fn fleet_sizing_finds_two_loads_a_day_for_two_days() {
    let project = Project::with_orders(&[]);
    for present in [1, 4, 30] {
        let summary = project
            .results("size-fleet --on-time 0.95 --replications 2", &format!("{STEADY_FLOW} fleet.own.count={present}"));
        assert_eq!(summary["recommended"], json!({"joint": 4, "separate": 4, "dedicated": 4}));
        assert_eq!(summary["cheapest"], summary["recommended"]);
        assert_near(
            summary["answers"]["joint"]["fewest"]["kpis"]["cost"]["mean"].clone(),
            28.0 * (2.0 * 540.0 + 400.0),
        );
    }
    let curve = project.table("curve");
    assert!(curve.iter().any(|row| row["fleet_size"] == "3" && row["backlog_growing"] == "true"));
    let runs = project.table("runs");
    let seeds =
        |stage: &str| runs.iter().filter(|row| row["stage"] == stage).map(|row| &row["run_seed"]).collect::<Vec<_>>();
    assert!(
        !seeds("confirmation").is_empty() && seeds("confirmation").iter().all(|seed| !seeds("search").contains(seed))
    );
}

#[test]
fn with_carriers_for_hire_the_fewest_is_none_and_the_cheapest_is_four() {
    // A hire costs 1,500. An owned trip costs 540, and 200 for its two days.
    let project = Project::with_orders(&[]);
    let hired = "[[fleet]]\nid = 'hire'\nhome = 'W'\ncount = 5\nslots = [4, 0, 0]\ncost_per_km = 0\ncost_per_trip = 1500\nhired = true\n";
    project.write("scenario.toml", [project.read("scenario.toml"), hired.into()].concat());
    let summary = project.results("size-fleet --fleet own --replications 2", STEADY_FLOW);
    assert_eq!([&summary["recommended"]["joint"], &summary["cheapest"]["joint"]], [0, 4]);
    assert_mentions(&project.fail("size-fleet . --fleet owm"), &["did you mean \"own\""]);
}

#[test]
fn with_carriers_for_hire_the_headline_owns_for_the_usual_day_and_hires_for_the_peak() {
    // Six loads a day, and twelve on Mondays. An owned carrier costs 700 a week and saves 460 on each load.
    // So the six with daily work pay and a seventh does not, which leaves 6 of a week's 48 loads to hire.
    let project = Project::with_orders(&[]);
    let hired = "[[fleet]]\nid = 'hire'\nhome = 'W'\ncount = 20\nslots = [4, 0, 0]\ncost_per_km = 0\ncost_per_trip = 1000\nhired = true\n";
    project.write("scenario.toml", [project.read("scenario.toml"), hired.into()].concat());
    let loads = |day: usize| if day % 7 == 1 { 12 } else { 6 };
    let rows = (1..=28).map(|day| format!("c{day},2027-03-{day:02},W,A,small,{}\n", 4 * loads(day)));
    project.write("orders.csv", format!("{ORDER_HEADER}\n{}", rows.collect::<String>()));
    for present in [0, 30] {
        let settings = format!("horizon.days=28 planner.iterations=20 fleet.own.count={present}");
        let summary = project.results("size-fleet --replications 1", &settings);
        let split = "to own 6 carriers under joint handling (12.5% of the cars on hired trips)";
        assert_mentions(&summary["finding"].to_string(), &[split]);
        let cheapest = &summary["answers"]["joint"][summary["headline"].as_str().unwrap()];
        assert_near(cheapest["kpis"]["cost"]["mean"].clone(), 4.0 * (42.0 * 540.0 + 6.0 * 1000.0 + 6.0 * 700.0));
    }
    assert_mentions(&text(&project.read("out/report.html")), &["data-source=\"/cheapest/joint\">6<"]);
}

/// Beside the steady flow, a transfer a day from B to C, 120 km away. Only the carriers from B are in range of it.
fn with_a_daily_transfer() -> (Project, String) {
    let project = Project::with_orders(&[]);
    let scenario = text(&project.read("scenario.toml")).replace("slots = [2, 1, 1]", "count = 4\nslots = [4, 0, 0]");
    project.write("scenario.toml", format!("{scenario}[[fleet]]\nid = 'tall'\nhome = 'B'\nslots = [0, 0, 1]\n"));
    project.write("sites.csv", format!("{SITES}C,dc,120,280\n"));
    let transfers = "demand.transfer={per_day=1,arrivals='fixed',ready_between=['00:00','00:00'],class_mix=[0,0,1],\
                     promise_days=1.5,lanes={B={C=1}}} network.shares.C=0 operations.max_trip_km=250";
    (project, format!("{STEADY_FLOW} {transfers}"))
}

#[test]
fn one_kind_of_car_can_have_its_own_target_and_the_headline_names_a_kind_that_misses() {
    // A week has 56 outbound cars, all on time. Its 7 transfers come at once, and each carrier gets one there in time.
    // So three carriers make 59 of 63 in all.
    let (project, flow) = with_a_daily_transfer();
    let flow = format!("{flow} demand.transfer.weekdays=[1,0,0,0,0,0,0] policy.transfer_share=0.3");
    let size = |targets: &str| project.results(&format!("size-fleet --fleet tall --replications 2 {targets}"), &flow);
    let overall = size("--on-time 0.93");
    assert_eq!(overall["recommended"]["joint"], 3);
    assert_mentions(
        &overall["finding"].to_string(),
        &["transfer cars miss", "42.9% under joint", "--on-time-transfer"],
    );
    let both = size("--on-time 0.93 --on-time-transfer 0.7 --on-time-outbound 1");
    assert_eq!([&both["recommended"]["joint"], &both["transfer_on_time_target"]], [&json!(5), &json!(0.7)]);
    assert_mentions(&both["finding"].to_string(), &["100% of the outbound cars and 70% of the transfer cars"]);
}

#[test]
fn a_target_for_one_kind_says_if_it_is_out_of_reach_or_has_no_cars() {
    let (project, flow) = with_a_daily_transfer();
    let command = "size-fleet --replications 2 --on-time 0.8 --on-time-transfer 0.5";
    let too_soon = project.results(command, &format!("{flow} demand.transfer.promise_days=1"));
    assert_mentions(&too_soon["reasons"]["joint"].to_string(), &["for each transfer car, only 0.0%"]);
    let none = Project::with_orders(&[]).results(command, STEADY_FLOW);
    assert_eq!(none["recommended"]["joint"], 4);
    assert_mentions(&none["warnings"].to_string(), &["--on-time-transfer has no effect"]);
}

#[test]
fn the_entry_that_is_named_takes_what_its_type_lacks() {
    let project = Project::with_orders(&[]);
    let scenario = text(&project.read("scenario.toml"));
    let twin = scenario[scenario.find("[[fleet]]").unwrap()..scenario.find("[demand]").unwrap()].replace("own", "new");
    project.write("scenario.toml", scenario + &twin);
    let summary = project.results("size-fleet --fleet new --replications 2", STEADY_FLOW);
    assert_eq!(summary["answers"]["joint"]["fewest"]["counts"], json!({"own": 1, "new": 3}));
}

#[test]
fn a_type_that_is_a_sliver_of_the_fleet_is_sized_too() {
    // A thousand cars a day, each on a trip of its own, and 700 carriers that stay as they are.
    let project = Project::with_orders(&[]);
    let scenario = text(&project.read("scenario.toml")).replace("slots = [2, 1, 1]", "count = 700\nslots = [1, 0, 0]");
    project.write("scenario.toml", format!("{scenario}[[fleet]]\nid = 'new'\nhome = 'W'\nslots = [1, 0, 0]\n"));
    let flow = "demand.outbound.per_day=1000 operations.speed_kmh=60 planner.iterations=0 horizon.warmup_days=0 horizon.days=3 demand.outbound.promise_days=1";
    let summary =
        project.results("size-fleet --fleet new --on-time 1 --replications 1", &format!("{STEADY_FLOW} {flow}"));
    assert_eq!(summary["recommended"]["joint"], 300);
    assert!(!summary["finding"].to_string().contains("confidence"));
}

#[test]
fn no_fleet_is_recommended_where_none_would_do() {
    let project = Project::with_orders(&[]);
    for (setting, reason) in [
        ("demand.outbound.promise_days=1", "promise is shorter"),
        ("urgency.outbound={base=0,per_day=20}", "more do not help"),
        ("demand.outbound.class_mix=[1,0,1] fleet.own.slots=[4,0,0]", "class large"),
    ] {
        let summary = project.results("size-fleet --replications 2", &format!("{STEADY_FLOW} {setting}"));
        assert!(summary["recommended"]["joint"].is_null());
        assert_mentions(&summary["reasons"]["joint"].to_string(), &[reason]);
        assert_mentions(&summary["finding"].to_string(), &["No number of carriers", reason]);
    }
}

#[test]
fn promises_outside_the_measured_days_are_named_with_a_mend_that_works() {
    // Eight cars a day for five days, each due a week later. One carrier takes four a day, the last on the tenth.
    let rows: Vec<String> = (1..=5).map(|day| format!("c{day},2027-03-{day:02},W,A,small,8")).collect();
    let project = Project::with_orders(&rows.iter().map(String::as_str).collect::<Vec<_>>());
    let size = |settings: &str| project.results("size-fleet --replications 2", settings);
    let headline = |settings: &str| size(settings)["finding"].to_string();
    let cause = "cannot be sized on this horizon: no car's promise falls in the measured days";
    assert_mentions(&headline("horizon.days=5"), &[cause, "horizon.days = 12"]);
    assert_mentions(&headline("horizon.days=9"), &["Only 16 of the cars are judged", "horizon.days = 12"]);
    assert_mentions(&headline("horizon.warmup_days=14"), &[cause, "lower horizon.warmup_days"]);
    assert_mentions(&headline("demand.orders=none demand.outbound.per_day=3"), &[cause, "warmup_days = 7"]);
    assert_eq!(size("horizon.days=12")["recommended"]["joint"], 1);
}

#[test]
fn a_sweep_runs_its_grid_and_passes_over_a_cheap_setting_that_falls_behind() {
    let project = Project::with_orders(&[]);
    let summary = project
        .results("sweep --vary fleet.own.count=3:5:1 --vary fleet.own.cost_per_km=2,1.5 --replications 1", STEADY_FLOW);
    let runs = project.table("runs");
    assert_eq!(column(&runs, "fleet.own.count"), ["3", "3", "4", "4", "5", "5"]);
    assert_eq!(numbers(&runs, "cost_per_car")[2..], [185.0, 155.0, 197.5, 167.5]);
    assert_eq!(summary["cheapest"]["varied"], json!({"fleet.own.count": 4, "fleet.own.cost_per_km": 1.5}));
    assert_mentions(&summary["warnings"].to_string(), &["growing under: joint, fleet.own.count = 3"]);
}

#[test]
fn a_huge_grid_or_a_bad_value_stops_a_sweep_before_its_first_run() {
    let project = Project::with_random_cars();
    assert_mentions(
        &project.fail("sweep . --vary seed=1:300:1 --vary fleet.own.count=1:10:1"),
        &["15,000 runs", "--yes"],
    );
    assert_mentions(
        &project.fail("sweep . --vary urgency.scale=0:1000:0.000001 --yes"),
        &["5,000,000,005 runs", "limit"],
    );
    assert_mentions(&project.fail("sweep . --vary operations.speed_kmh=60,50,-1 --out out"), &["speed_kmh=-1"]);
    assert!(!project.path("out/.carhaul/runs").exists());
    let announced = project.succeed("sweep . --vary policy.mix=joint,separate --replications 1");
    assert_mentions(&text(&announced.stderr), &["The grid has 2 runs"]);
}

#[test]
fn precision_adds_replications_until_it_is_met_or_says_that_it_is_not() {
    let project = Project::with_random_cars();
    let summary = project.results("sweep --vary seed=1 --replications 3 --precision 2.5%", "");
    let [mean, high] = ["mean", "high"].map(|key| summary["cheapest"]["kpis"]["cost_per_car"][key].as_f64().unwrap());
    assert!(summary["replications"].as_u64() > Some(3) && high / mean <= 1.025);
    let capped = project.results("sweep --vary seed=1 --precision 0.1% --max-replications 6", "");
    assert_eq!(capped["replications"], 6);
    assert_mentions(&capped["warnings"].to_string(), &["wider than the ±0.10%"]);
}

#[test]
fn a_short_warm_up_is_warned_of_and_the_suggested_one_is_not() {
    let project = Project::with_random_cars();
    let warnings = |days: &str| {
        let slow = format!("horizon.warmup_days={days} horizon.days=90 operations.speed_kmh=2 fleet.own.count=30");
        project.results("sweep --vary seed=1 --replications 4", &slow)["warnings"].to_string()
    };
    let complaint = warnings("1");
    let suggested = complaint.split_once("warmup_days = ").expect(&complaint).1.split('.').next().unwrap();
    assert_eq!(warnings(suggested), "[]");
}

#[test]
fn seasons_shutdowns_peaks_and_holidays_are_no_growing_backlog_but_too_few_carriers_are() {
    let project = Project::with_random_cars();
    // A carrier takes four of these cars a day. At the most there are 16 a day, and on average over 7.
    let usual = "policy.dispatch=promises planner.effort=0.05 demand.transfer.per_day=0 horizon.days=70 \
                 demand.outbound={per_day=8,class_mix=[1,0,0],promise_days=14}";
    for rhythm in [
        "demand.shutdowns=[{from=2027-03-10,to=2027-03-28}]",
        "demand.surges=[{from=2027-05-03,to=2027-05-16,factor=2}]",
        "demand.outbound.months=[1,1,0.5,1,2,1,1,1,1,1,1,1]",
        "operations.holidays=[{from=2027-05-08,to=2027-05-16}]",
    ] {
        project.results("sweep --vary fleet.own.count=1,12 --replications 4", &format!("{usual} {rhythm}"));
        assert_eq!(column(&project.table("curve"), "backlog_growing"), ["true", "false"], "{rhythm}");
        assert_eq!(column(&project.table("runs"), "backlog_growing")[4..], ["false"; 4], "{rhythm}");
    }
}

#[test]
fn all_studies_hold_a_case_to_the_same_target_and_name_it() {
    // The 56 outbound cars of a week are on time. Of its 7 transfers, each tall carrier gets one there in time.
    let (project, flow) = with_a_daily_transfer();
    let flow = format!("{flow} demand.transfer.weekdays=[1,0,0,0,0,0,0] fleet.tall.count=6 fleet.tall.cost_per_day=10");
    let said = |command: &str| {
        let summary = project.results(&format!("{command} --replications 2"), &flow);
        format!("{} {}", summary["finding"], summary["details"])
    };
    let missed = "does not keep the promises to the target of 95%: only 85.7% of its transfer cars are on time";
    let what_if = "compare --what-if fleet.tall.count=7";
    assert_mentions(&said(what_if), &[missed]);
    assert_mentions(
        &said(&format!("{what_if} --on-time 85%")),
        &["Both keep the promises, to the target of 85% on time"],
    );
    assert_mentions(&said("design-fleet"), &[&format!("Today's fleet {missed}")]);
    let sweep = "sweep --vary fleet.tall.count=0,6,7";
    assert_mentions(&said(sweep), &["is met in 1 of 3 settings", "has 7 carriers", missed]);
    assert_eq!(column(&project.table("curve"), "verdict"), ["stranded_cars", "late", "meets_target"]);
    assert_mentions(&said(&format!("{sweep} --on-time 0.85")), &["85% on time", "has 6 carriers"]);
}

#[test]
fn no_study_gives_up_the_only_carrier_that_a_rare_car_fits() {
    // Few runs, if any, have a large car, and one that is left would hardly show in the rate.
    let project = Project::with_orders(&[]);
    let scenario = text(&project.read("scenario.toml")).replace("slots = [2, 1, 1]", "count = 4\nslots = [4, 0, 0]");
    let tall = "[[fleet]]\nid = 'tall'\nhome = 'W'\nslots = [0, 0, 1]\ncost_per_km = 2\ncost_per_day = 100\n";
    project.write("scenario.toml", scenario + tall);
    let flow = format!("{STEADY_FLOW} demand.outbound.class_mix=[9999,0,1]");
    assert_eq!(project.results("size-fleet --fleet tall --replications 2", &flow)["recommended"]["joint"], 1);
    project.results("design-fleet --replications 2", &flow);
    assert!(project.table("fleet").iter().any(|row| row["fleet"] == "tall" && row["recommended"] == "1"));
    project.succeed("validate out/recommended.toml");
}

#[test]
fn a_count_comes_with_those_that_the_runs_cannot_tell_from_it() {
    let project = Project::with_orders(&[]);
    let sharp = project.results("size-fleet --replications 3", STEADY_FLOW);
    assert_eq!(sharp["answers"]["joint"]["fewest"]["range"], json!([4, 4]));
    assert!(!sharp["finding"].to_string().contains("cannot tell"));

    // About 20 cars a day, each for a carrier of its own and late if it waits. Each further carrier adds little.
    let chancy = "demand.orders=none network.shares.B=0 fleet.own.slots=[1,0,0] planner.iterations=0 horizon.days=14 \
                  demand.outbound={per_day=20,class_mix=[1,0,0],ready_between=['00:00','01:00'],promise_days=0.9}";
    let summary = project.results("size-fleet --on-time 0.9 --replications 4", chancy);
    let fewest = &summary["answers"]["joint"]["fewest"];
    let [least, size, most] =
        [&fewest["range"][0], &fewest["size"], &fewest["range"][1]].map(|count| count.as_u64().unwrap());
    assert!(least < size && size <= most, "{fewest}");
    assert_mentions(
        &summary["finding"].to_string(),
        &[&format!("cannot tell that from {least} to {most} under joint")],
    );
    let curve = project.table("curve");
    let row =
        |size: u64| curve.iter().find(|row| row["policy"] == "joint" && row["fleet_size"] == size.to_string()).unwrap();
    let highest_rate = |size: u64| row(size)["on_time_rate_high"].parse::<f64>().unwrap();
    assert!(
        highest_rate(least) >= 0.9 && (highest_rate(least - 1) < 0.9 || row(least - 1)["backlog_growing"] == "true")
    );
    let passed_over = curve.iter().filter(|row| row["meets_target"] == "true" && row["policy"] == "joint");
    assert!(
        passed_over
            .filter(|row| row["fleet_size"].parse::<u64>().unwrap() < size)
            .all(|row| !row["lost_because"].is_empty())
    );
}

#[test]
fn a_target_for_every_week_asks_for_the_fleet_of_the_peak() {
    // One load a day, which is late if it waits, and two on the Wednesday of the third week.
    let rows = (1..=28).map(|day| format!("c{day},2027-03-{day:02} 07:00,W,A,small,{}", if day == 17 { 8 } else { 4 }));
    let rows: Vec<String> = rows.collect();
    let project = Project::with_orders(&rows.iter().map(String::as_str).collect::<Vec<_>>());
    // Fresh cars go first, so the four that are left stay behind and no others are late.
    let settings = "horizon.days=28 demand.outbound.promise_days=0.5 policy.dispatch=promises planner.iterations=30";
    let overall = project.results("size-fleet --replications 1", settings);
    assert_eq!(overall["recommended"]["joint"], 1);
    assert_near(overall["answers"]["joint"]["fewest"]["kpis"]["worst_week_on_time_rate"]["mean"].clone(), 28.0 / 32.0);
    assert_mentions(&overall["details"].to_string(), &["that of 15 March 2027 for joint handling (87.5% on time)"]);
    assert_eq!(numbers(&project.table("service_by_week")[..4], "on_time_rate"), [1.0, 1.0, 0.875, 1.0]);
    for (each, carriers) in [("month", 1), ("week", 2)] {
        let sized = project.results(&format!("size-fleet --replications 1 --on-time-each {each}"), settings);
        let designed = project.results(&format!("design-fleet --replications 1 --on-time-each {each}"), settings);
        assert_eq!([&sized["recommended"]["joint"], &designed["types"][0]["recommended"]], [carriers; 2]);
        assert_mentions(&designed["finding"].to_string(), &[&format!("on time in every {each}")]);
    }
    assert_mentions(
        &project.json("out/summary.json")["details"].to_string(),
        &["87.5% of its outbound cars are on time in the worst week"],
    );
}

#[test]
fn a_saving_is_traced_to_its_groups_and_their_parts_add_up() {
    let project = Project::with_orders(&["out,2027-03-01,W,A,small,4", "on,2027-03-01,A,B,small,2"]);
    let summary = project.results("compare --replications 2", "fleet.own.count=2 fleet.own.cost_per_day=0");
    // Together, 1,030 is shared by 480 and 320 direct km, into 618 and 412. Apart, the trips cost 540 and 1,030.
    let mut groups = project.table("group_differences");
    groups.retain(|row| row["baseline"] == "separate" && row["by"] == "lane");
    assert_eq!(column(&groups, "name"), ["A → B", "W → A"]);
    for (name, expected) in [("part", [-618.0 / 6.0, 78.0 / 6.0]), ("full_cost_per_car", [-309.0, 19.5])] {
        numbers(&groups, name).into_iter().zip(expected).for_each(|(found, expected)| assert_near(found, expected));
    }
    assert_mentions(
        &summary["details"].to_string(),
        &[
            "falls wholly on the transfer cars (the other cars bear more)",
            "on 1 of the 2 lanes: A → B (114%)",
            "at A on the way home to W (2 cars a run)",
        ],
    );

    let project = Project::with_random_cars();
    let summary = project.results("compare --what-if scale.volume=1.5 --replications 4", "policy.late_cost=90");
    let whole = summary["differences"][0]["kpis"]["full_cost_per_car"]["difference"]["mean"].as_f64().unwrap();
    for by in ["demand", "origin", "lane"] {
        let mut groups = project.table("group_differences");
        groups.retain(|row| row["by"] == by);
        assert_near(numbers(&groups, "part").into_iter().sum::<f64>(), whole);
    }
}
