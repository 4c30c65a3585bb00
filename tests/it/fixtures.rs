//! Files of format 1, which every later version must open. Never regenerate or edit the fixtures.

use crate::support::{Project, assert_mentions, assert_near, repository, text};

fn copy_of(folder: &str) -> Project {
    let project = Project::empty();
    for entry in
        std::fs::read_dir(repository(&format!("tests/fixtures/format-1/{folder}"))).unwrap().map(Result::unwrap)
    {
        if let Ok(bytes) = std::fs::read(entry.path()) {
            project.write(entry.file_name().to_str().unwrap(), bytes);
        }
    }
    project
}

#[test]
fn a_scenario_a_day_and_a_plan_of_format_1_open() {
    let project = copy_of("");
    // Five listed cars, and two generated on each of the nine days but the one of the shutdown.
    project.kpis("demand.transfer.per_day=0");
    assert_eq!(project.table("cars").len(), 5 + 16);
    project.succeed("validate . --set fleet=fleet.csv");
    // 0.2 × 6,000 − 0.7 × (1.5 × 120 + 2 × 5) − 0.1 × 40
    assert_mentions(&text(&project.succeed("check day.json plan.json").stdout), &["\"objective\": 1063.0"]);
    project.succeed("plan day.json --out new.json");
    assert_near(project.json("new.json")["objective"].clone(), 1063.0);
}

#[test]
fn stored_results_of_format_1_open_and_their_scenarios_run() {
    for kind in ["run", "compare", "size-fleet", "sweep"] {
        let project = copy_of(kind);
        project.succeed("report .");
        assert_mentions(
            &text(&project.read("report.html")),
            &[project.json("summary.json")["finding"].as_str().unwrap()],
        );
    }
    Project::empty().succeed("run @/tests/fixtures/format-1/compare");
}

#[test]
fn a_newer_format_is_refused_before_its_keys_are_judged() {
    let (project, newer) = (copy_of(""), r#"{"format": 2, "novelty": true}"#);
    project.write("newer.toml", "format = 2\nnovelty = true").write("newer.json", newer).write("summary.json", newer);
    for line in ["run newer.toml", "plan newer.json", "check day.json newer.json", "report ."] {
        assert_mentions(&project.fail(line), &["has format 2", "install a newer carhaul"]);
    }
}
