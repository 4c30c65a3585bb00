//! What-ifs that take one line: the factors of `[scale]`, wildcards and `--what-if`.

use crate::support::{Project, assert_mentions, assert_near};

/// Ten outbound cars and ten transfers, each ready at 06:00 on the first day and due seven days later.
fn twenty_cars() -> Project {
    Project::with_orders(&["O,2027-03-01 06:00,W,A,small,10", "T,2027-03-01 06:00,A,B,small,10"])
}

#[test]
fn the_volume_scales_listed_and_generated_cars_of_either_kind() {
    let (project, generated) = (twenty_cars(), "demand.outbound.per_day=10 demand.outbound.arrivals=fixed");
    let created = |settings: &str| {
        let kpis = project.kpis(&format!("{generated} {settings}"));
        ["outbound_cars_created", "transfer_cars_created"].map(|kpi| kpis[kpi].as_u64().unwrap())
    };
    assert_eq!(created("scale.volume=1.5"), [15 + 105, 15]);
    assert_eq!(created("scale.volume=2 scale.volume.transfer=0.3"), [20 + 140, 3]);
    // The copy among the results has the factor once, and not twice.
    project.succeed("run out --out again");
    assert_eq!(project.json("again/summary.json")["kpis"]["cars_created"], 163);
}

#[test]
fn promises_costs_and_times_follow_their_factors() {
    let project = Project::with_orders(&["O,2027-03-01 06:00,W,A,small,1"]);
    let summary = project.results(
        "run",
        "operations.minutes_per_stop=20 scale.promises=0.5 scale.cost_per_km=1.1 scale.speed=2 scale.handling=1.5",
    );
    // 120 km at 120 km/h from 08:00, and a stop of 30 minutes.
    assert_eq!(project.times("cars", "delivered_at"), ["01 09:30"]);
    assert_eq!(project.times("cars", "promised_at"), ["04 18:00"]);
    assert_near(summary["kpis"]["distance_cost"].clone(), 240.0 * 2.2);
    assert_mentions(&summary["assumptions"].to_string(), &["2.2 per km", "cost per km times 1.1"]);
}

#[test]
fn the_speed_changes_tabled_hours_too() {
    let project = Project::with_orders(&["O,2027-03-01 06:00,W,A,small,1"]);
    project.write("hours.csv", "from,to,hours\nW,A,3\nA,B,4\nB,W,5\n");
    project.kpis("network.hours=hours.csv scale.speed=1.5");
    assert_eq!(project.times("cars", "delivered_at"), ["01 10:00"]);
}

#[test]
fn a_percentage_in_place_of_a_factor_is_refused() {
    assert_mentions(&twenty_cars().fail("run . --set scale.cost_per_km=115"), &["scale.cost_per_km", "10"]);
}

#[test]
fn a_wildcard_reaches_every_row_of_a_fleet_table_but_gives_hired_ones_no_daily_cost() {
    let project = twenty_cars();
    let table = "id,home,slots,hired,cost_per_km\nT1,W,2 1 1,no,1\nT2,W,2 1 1,no,1\nSpot,W,2 1 1,yes,9\n";
    project.write("fleet.csv", table).write("base.toml", "extends = 'scenario.toml'\nfleet = 'fleet.csv'\n");
    project.write("one.toml", "extends = 'base.toml'\nfleet = [{ id = 'T1', cost_per_day = 5 }]\n");
    project.write("all.toml", "extends = 'one.toml'\nfleet = [{ id = '*', cost_per_day = 30 }]\n");
    for (scenario, daily_cost) in [("all.toml", 30.0), ("one.toml --set fleet.*.cost_per_day=40", 40.0)] {
        project.succeed(&format!("run {scenario} --out out"));
        assert_near(project.json("out/summary.json")["kpis"]["ownership_cost"].clone(), 2.0 * 7.0 * daily_cost);
    }
}

#[test]
fn a_what_if_changes_one_side_and_says_how_in_words() {
    let project = twenty_cars();
    let changes = "--what-if scale.cost_per_km=1.5 --what-if fleet.own.cost_per_day=130 --what-if scale.promises=0.9";
    let summary = project.results(&format!("compare --replications 2 {changes}"), "name=Mine");
    let mean = |side: &str, kpi: &str| summary["sides"][side]["kpis"][kpi]["mean"].as_f64().unwrap();
    assert_near(mean("Mine, what-if", "distance_cost"), 3.0 * mean("Mine, what-if", "km"));
    assert_near(mean("Mine", "distance_cost"), 2.0 * mean("Mine", "km"));
    assert_eq!(
        summary["details"][0],
        "Against “Mine”, “Mine, what-if” has a cost of 130 per day for carriers “own” in place of 100; promises 0.9 \
         times as long; 1.5 times the cost per km."
    );
}

#[test]
fn another_table_and_another_entry_are_named_as_changes() {
    let project = twenty_cars();
    project.write("few.csv", "id,ready_at,from,to,class\nO,2027-03-01 06:00,A,B,small\n");
    let depot = "fleet = [{ id = 'depot', home = 'A', count = 2, slots = [2, 1, 1] }]";
    project.write("other.toml", format!("extends = 'scenario.toml'\ndemand.orders = 'few.csv'\n{depot}\n"));
    project.succeed("compare other.toml --against . --replications 1 --out out");
    let summary = project.json("out/summary.json");
    assert_mentions(
        &summary["details"].to_string(),
        &["2 carriers “depot” in place of 0; a change to the table of orders."],
    );
    // The car that starts at the new depot is still a transfer.
    assert_eq!(summary["sides"]["other"]["kpis"]["transfer_cars_carried"]["mean"], 1.0);
}

#[test]
fn sensitivity_moves_each_assumption_on_both_sides_and_finds_where_the_conclusion_turns() {
    // One trip of 240 km in a week. The what-if saves 0.5 per km, and pays 105 more for the trip.
    let project = Project::with_orders(&["O,2027-03-01 06:00,W,A,small,1"]);
    let changes = "--what-if fleet.own.cost_per_km=1.5 --what-if fleet.own.cost_per_trip=155";
    let summary = project.results(&format!("compare --sensitivity --replications 2 {changes}"), "");
    let found = &summary["sensitivity"];
    assert_near(found["relative"]["mean"].clone(), -15.0 / 1240.0);
    let strongest = &found["assumptions"][0];
    assert_eq!(
        [&strongest["name"], &strongest["low"]["conclusion"], &strongest["high"]["conclusion"]],
        ["cost per km", "changes", "holds"]
    );
    assert_near(strongest["low"]["relative"]["mean"].clone(), (105.0 - 96.0) / (1240.0 - 96.0));
    assert_near(strongest["high"]["relative"]["mean"].clone(), (105.0 - 144.0) / (1240.0 + 96.0));
    assert_mentions(summary["finding"].as_str().unwrap(), &["survives 9 of 10", "It changes with 20% less per km."]);
}

#[test]
fn a_saving_that_leaves_cars_late_at_a_higher_volume_does_not_survive() {
    // Four cars a day fill one carrier, and cannot wait for a second dispatch. About nine in ten are then on time.
    let settings = "demand.transfer.per_day=0 fleet.own.count=2 fleet.own.slots=[0,0,4] demand.outbound.per_day=4 \
        demand.outbound.arrivals=fixed demand.outbound.promise_days=1.5 urgency.outbound.base=5000";
    let project = Project::with_random_cars();
    let summary =
        project.results("compare --sensitivity --on-time 0.85 --replications 2 --what-if fleet.own.count=1", settings);
    let failures = project.table("sensitivity").into_iter().filter(|end| end["conclusion"] == "service_fails");
    assert_eq!(failures.map(|end| end["setting"].clone()).collect::<Vec<_>>(), ["20% more cars"]);
    assert_eq!(summary["sensitivity"]["survives"], false);
}
