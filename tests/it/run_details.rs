//! What a run says of its late cars and its idle carriers.

use serde_json::json;

use crate::support::{Project, SCENARIO, assert_mentions, repository, text};

const LATE: &str = "All 8 late cars are large cars. Such cars are 25.0% of those due, and 80.0% of them are late, \
                    against 0.0% of the rest.";
const IDLE: &str = "4 of the 5 owned carriers never move in the measured days: 3 of 3 at B, 1 of 2 at W.";

/// One carrier has a large slot, so of ten large cars that are due in two days, two are on time. The thirty
/// small ones all leave with it on the first day. The other carriers, owned or hired, are too dear to move.
fn project() -> Project {
    let project = Project::with_orders(&["big,2027-03-01,W,A,large,10", "little,2027-03-01,W,A,small,30"]);
    let dear = |id: &str, home: &str, more: &str| {
        format!("[[fleet]]\nid = '{id}'\nhome = '{home}'\nslots = [1, 0, 0]\ncost_per_trip = 1e6\n{more}\n")
    };
    // Of the three that join at B, the last comes after the run.
    let changes = "changes = [{ date = 2027-03-03, add = 2 }, { date = 2027-04-01, add = 1 }]";
    let others = [dear("spare", "W", ""), dear("far", "B", changes), dear("hire", "A", "hired = true")].concat();
    let scenario = SCENARIO.replace("[2, 1, 1]", "[30, 0, 1]");
    project
        .write("scenario.toml", scenario.replace("[demand]", &format!("{others}[demand]\noutbound.promise_days = 2")));
    project
}

#[test]
fn the_terminal_the_page_and_the_summary_name_late_cars_and_idle_carriers() {
    let project = project();
    assert_mentions(&text(&project.succeed("run . --out out").stdout).replace('\n', " "), &[LATE, IDLE]);
    assert_mentions(&text(&project.read("out/report.html")), &[LATE, IDLE]);
    let summary = project.json("out/summary.json");
    assert_eq!(
        summary["late_cars"],
        json!({"due": 40, "late": 8, "groups": [{"class": "large", "due": 10, "late": 8}],
            "reasons": [{"reason": "no_slot", "late": 8, "by_group": [8]}]})
    );
    assert_eq!(summary["idle_carriers"]["homes"][0], json!({"home": "B", "owned": 3, "idle": 3}));
    project.succeed("report out");
    assert_eq!(text(&project.read("out/report.html")).matches(LATE).count(), 1);
}

#[test]
fn a_report_on_results_from_before_these_details_works_them_out() {
    let project = project();
    let mut summary = project.results("run", "");
    summary.as_object_mut().unwrap().retain(|key, _| key != "late_cars" && key != "idle_carriers");
    summary["details"] = json!([]);
    project.write("out/summary.json", summary.to_string()).succeed("report out");
    assert_mentions(&text(&project.read("out/report.html")), &[LATE, IDLE]);
}

#[test]
fn a_report_of_format_1_counts_the_carriers_that_its_trips_lack() {
    let project = Project::empty();
    for entry in std::fs::read_dir(repository("tests/fixtures/format-1/run")).unwrap().map(Result::unwrap) {
        project.write(entry.file_name().to_str().unwrap(), std::fs::read(entry.path()).unwrap());
    }
    let mut summary = project.json("summary.json");
    summary["assumptions"].as_array_mut().unwrap().push(json!(["Fleet: more", "4 at Berlin; slots: 1 small"]));
    project.write("summary.json", summary.to_string()).succeed("report .");
    assert_mentions(&text(&project.read("report.html")), &["never move in the measured days: 4 of 4 at Berlin"]);
}

#[test]
fn only_the_measured_days_count_and_a_run_with_nothing_to_name_names_nothing() {
    let project = Project::with_orders(&["early,2027-03-01,W,A,small,1"]);
    assert_eq!(project.results("run", "")["details"], json!([]));
    assert_eq!(project.results("run", "horizon.warmup_days=1")["idle_carriers"]["idle"], 1);
    // At this speed the trip of the warm-up takes 40 hours.
    assert_eq!(project.results("run", "horizon.warmup_days=1 operations.speed_kmh=6")["idle_carriers"]["idle"], 0);
}

#[test]
fn cars_that_wait_at_the_end_of_a_replay_are_named_with_what_they_do_to_the_cost() {
    // Four cars go on the first day for 540. Four more come after the last dispatch, and the fleet costs 700.
    let project = Project::with_orders(&["a,2027-03-01,W,A,small,4", "b,2027-03-07 12:00,W,A,small,4"]);
    assert_eq!(project.kpis("")["cost_per_car"], 310.0);
    let said = ["4 of the 8 cars still wait", "about 222.50 and not 310.00", "horizon.warmup_days = 7"];
    assert_mentions(&project.warnings(), &said);
    project.results("compare --replications 2", "");
    assert_mentions(&project.warnings(), &said);
    project.kpis("horizon.days=8");
    assert_eq!(project.warnings(), "");
}
