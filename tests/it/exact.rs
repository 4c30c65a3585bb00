//! The integer program. The ignored tests need HiGHS and CBC, which `.ci/run` installs.

use std::process::Command;

use carhaul::{PlanOptions, check, plan, read_day};
use serde_json::json;

use crate::brute_force::TinyDay;
use crate::planner::ALGORITHMS;
use crate::support::{Project, assert_mentions, assert_near, text};

#[test]
fn revisits_a_wrong_ending_and_a_missing_solver_are_refused_with_their_mend() {
    let (project, mut day) = (Project::empty(), TinyDay::random(0).to_json());
    project.write("day.json", day.to_string());
    assert_mentions(&project.fail("export-model day.json --out model.txt"), &[".lp or .mps"]);
    let output = project
        .command("plan day.json --algorithm exact")
        .env("PATH", "")
        .env_remove("CARHAUL_PYTHON")
        .output()
        .unwrap();
    assert_mentions(&text(&output.stderr), &["pip install highspy"]);
    day["rules"]["revisit"] = json!(true);
    project.write("day.json", day.to_string());
    for command in ["export-model day.json --out model.lp", "plan day.json --algorithm exact"] {
        assert_mentions(&project.fail(command), &["day.json", "rules.revisit"]);
    }
}

#[test]
#[ignore = "needs HiGHS"]
fn exact_agrees_with_brute_force_from_a_poor_first_plan() {
    let project = Project::empty();
    for seed in 0..120 {
        let tiny = TinyDay::random(seed);
        project.write("day.json", tiny.to_json().to_string());
        project.succeed("plan day.json --algorithm exact --iterations 0 --out plan.json");
        let (found, (left, objective)) = (project.json("plan.json"), tiny.optimum());
        assert!(found["proven"] == true && found["figures"]["required_left"] == left, "seed {seed}: {found}");
        assert_near(found["objective"].clone(), objective);
        assert_near(found["bound"].clone(), objective);
    }
}

#[test]
#[ignore = "needs HiGHS"]
fn no_heuristic_exceeds_the_bound_even_when_time_runs_out() {
    let project = Project::empty();
    for (size, seconds) in [("small", 3.0), ("medium", 2.0), ("large", 0.2)] {
        project.succeed(&format!("generate --size {size} --out day.json"));
        project.succeed(&format!("plan day.json --algorithm exact --time-limit {seconds} --out plan.json"));
        project.succeed("check day.json plan.json");
        let (day, found) = (read_day(project.path("day.json")).unwrap(), project.json("plan.json"));
        assert!(size != "large" || found["proven"] == false);
        for algorithm in ALGORITHMS {
            let figures = check(&day, &plan(&day, &PlanOptions::default().algorithm(algorithm)).plan).unwrap();
            assert!(figures.objective <= found["bound"].as_f64().unwrap() + 1e-6, "{algorithm:?} on {size}");
        }
    }
}

#[test]
#[ignore = "needs CBC"]
fn an_outside_solver_finds_the_optimum_in_both_formats() {
    let project = Project::empty();
    for (seed, model) in (0..60).flat_map(|seed| ["model.lp", "model.mps"].map(|model| (seed, model))) {
        let tiny = TinyDay::random(seed);
        project.write("day.json", tiny.to_json().to_string()).succeed(&format!("export-model day.json --out {model}"));
        // CBC does not read the direction from an MPS file.
        let solved = Command::new("cbc")
            .args([model, "max", "solve", "solution", "found"])
            .current_dir(project.path(""))
            .output();
        assert!(solved.unwrap().status.success());
        let found = text(&project.read("found"));
        let objective = found.lines().next().unwrap().strip_prefix("Optimal - objective value ");
        assert_near(objective.expect(&found).parse::<f64>().unwrap(), tiny.optimum().1);
        std::fs::remove_file(project.path("found")).unwrap();
    }
}

#[test]
#[ignore = "needs HiGHS"]
fn the_quick_reproduction_has_every_algorithm_on_every_day() {
    let project = Project::empty();
    let output = project.succeed("reproduce --quick --time-limit 0.3 --out out");
    assert_mentions(&text(&output.stdout), &["Table 3", "Table 4", "Table 5", "(9.18)"]);
    let trials = project.table("trials");
    assert_eq!(trials.len(), (3 * 2 + 3) * 6);
    assert!(
        trials
            .iter()
            .all(|row| row["objective"].parse::<f64>().unwrap() <= row["bound"].parse::<f64>().unwrap() + 1e-6)
    );
}
