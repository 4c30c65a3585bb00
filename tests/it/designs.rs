//! `design-fleet`.

use crate::support::{Project, assert_mentions, assert_near, numbers};

const SMALL: &str = "[[fleet]]\nid = 'small'\nhome = 'W'\ncount = 0\nslots = [0, 0, 2]\ncost_per_km = 1.2\ncost_per_stop = 10\n\
    cost_per_trip = 50\ncost_per_day = 40\n";

#[test]
fn the_design_is_the_cheapest_of_all_fleets_that_a_sweep_finds_to_meet_the_target() {
    let project = Project::with_random_cars();
    project.write("scenario.toml", [project.read("scenario.toml"), SMALL.into()].concat());
    let settings =
        "policy.dispatch=promises planner.effort=0.2 demand.outbound.promise_days=3 demand.transfer.promise_days=4";
    // With one replication a fleet passes on its own rates, so the sweep's table shows which do.
    project.results("sweep --replications 1 --vary fleet.own.count=0:4:1 --vary fleet.small.count=0:6:1", settings);
    let passing = project.table("runs").into_iter().filter(|run| {
        let is_punctual = |rate: &str| run[rate].parse().is_ok_and(|rate: f64| rate >= 0.8);
        is_punctual("outbound_on_time_rate")
            && is_punctual("transfer_on_time_rate")
            && run["backlog_growing"] == "false"
    });
    let passing: Vec<_> = passing.collect();
    let least = numbers(&passing, "cost_per_car").into_iter().fold(f64::MAX, f64::min);
    let best = passing.iter().find(|run| run["cost_per_car"].parse() == Ok(least)).unwrap();

    let summary = project.results("design-fleet --on-time 0.8 --replications 1", settings);
    for alike in summary["types"].as_array().unwrap() {
        assert_eq!(
            alike["recommended"].to_string(),
            best[&format!("fleet.{}.count", alike["ids"][0].as_str().unwrap())]
        );
    }
    // From another folder, and with the settings of the command line.
    let mut elsewhere = project.command(&format!("run {} --out again", project.path("out/recommended.toml").display()));
    assert!(elsewhere.current_dir(project.path("out/inputs")).output().unwrap().status.success());
    assert_near(project.json("out/inputs/again/summary.json")["kpis"]["cost_per_car"].clone(), least);
}

/// Four cars a day from W to A, which are due within hours. Three carriers stand at B, 200 km from W.
pub fn based_far_away() -> Project {
    let project = Project::with_random_cars();
    let variant = "extends = 'base.toml'\ndemand.transfer.per_day = 0\n\
        demand.outbound = { per_day = 4, arrivals = 'fixed', class_mix = [1, 0, 0], ready_between = ['06:00', '07:00'], \
        promise_days = 0.25, lanes = { W = { A = 1 } } }\nurgency.outbound.base = 5000\n\
        fleet = [{ id = 'own', count = 0 }, { id = 'far', home = 'B', count = 3, slots = [2, 1, 1], cost_per_km = 2, \
        cost_per_stop = 10, cost_per_trip = 50, cost_per_day = 100 }]\n";
    project.write("base.toml", project.read("scenario.toml")).write("scenario.toml", variant);
    project
}

#[test]
fn a_design_says_what_to_move_and_sell_and_what_that_is_worth_a_year() {
    let project = based_far_away();
    let summary = project.results("design-fleet --replications 2", "");
    assert_mentions(summary["finding"].as_str().unwrap(), &["Move 1 from B to W and sell 2 at B."]);
    // Each day two carriers fewer, a trip of 240 km in place of 480, and one stop in place of two.
    assert_near(summary["yearly_difference"]["cost"]["mean"].clone(), -365.0 * (200.0 + 480.0 + 10.0));
    assert_near(summary["yearly_difference"]["km"]["mean"].clone(), -365.0 * 240.0);
    assert_eq!(summary["today_meets_target"], false);
}

#[test]
fn hiring_wins_where_it_is_cheaper_than_owning() {
    let project = based_far_away();
    let hire = "{ id = 'spot', home = 'W', count = 0, slots = [4, 0, 0], hired = true, cost_per_km = 2, cost_per_stop = 10, cost_per_trip = 100 }";
    project.write("hire.toml", format!("extends = 'scenario.toml'\nfleet = [{hire}]\n"));
    project.succeed("design-fleet hire.toml --replications 2 --out out");
    let summary = project.json("out/summary.json");
    assert_mentions(
        summary["finding"].as_str().unwrap(),
        &["0 owned carriers", "ire up to 1 of the type “spot” a day at W"],
    );
}

#[test]
fn a_promise_that_no_fleet_can_keep_gets_its_reason_and_no_recommendation() {
    let project = based_far_away();
    let summary = project.results("design-fleet --replications 2", "demand.outbound.promise_days=0.05");
    assert_mentions(summary["finding"].as_str().unwrap(), &["No fleet", "the promise is shorter"]);
    assert!(summary["recommended"].is_null() && !project.path("out/recommended.toml").exists());
}

#[test]
fn a_candidate_for_hire_is_tried_where_no_owned_carrier_would_do() {
    let settings = "fleet.own.hired=true fleet.own.cost_per_day=0 fleet.far.slots=[1,0,0] demand.outbound.class_mix=[0,1,0] \
        fleet.far.changes=[{date=2027-03-20,add=-1}]";
    let project = based_far_away();
    // Two of the four slots take a medium car.
    let summary = project.results("design-fleet --replications 2", settings);
    assert_mentions(summary["finding"].as_str().unwrap(), &["ire up to 2 a day at W"]);
    assert_mentions(&project.warnings(), &["dated changes come on top"]);
}

#[test]
fn the_users_holding_cost_counts_in_what_is_cheapest_and_in_the_saving() {
    // Eight cars each Monday, with a week to spare. One carrier takes four of them a day later than two would.
    let project = based_far_away();
    let weekly = "demand.outbound.per_day=1.142857142857143 demand.outbound.weekdays=[1,0,0,0,0,0,0] \
                  demand.outbound.class_mix=[1,0,0] demand.outbound.promise_days=7 fleet.far.home=W";
    let design = |holding: u32| {
        project.results("design-fleet --replications 2", &format!("{weekly} policy.holding_cost_per_day={holding}"))
    };
    // A second carrier costs 700 a week, and saves four days of a car.
    let (cheap, dear) = (design(100), design(200));
    assert_eq!([&cheap["types"][0]["recommended"], &dear["types"][0]["recommended"]], [1, 2]);
    assert_near(cheap["yearly_difference"]["cost"]["mean"].clone(), 365.0 / 7.0 * (400.0 - 1400.0));
    assert_mentions(cheap["finding"].as_str().unwrap(), &["includes your costs of late cars and of holding"]);
    let swept = project.results(
        "sweep --replications 1 --vary fleet.far.count=1,2,3",
        &format!("{weekly} policy.holding_cost_per_day=200"),
    );
    assert_eq!(swept["cheapest"]["varied"]["fleet.far.count"], 2);
}
