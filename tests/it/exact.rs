//! The integer program. The ignored tests need HiGHS, CBC and GLPK, which `.ci/run` installs.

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
    // How far the solver gets goes by the machine, and the bound must hold anyway. With no time it proves nothing.
    for (size, seconds) in [("small", 3.0), ("medium", 2.0), ("large", 0.2), ("large", 0.0)] {
        project.succeed(&format!("generate --size {size} --out day.json"));
        project.succeed(&format!("plan day.json --algorithm exact --time-limit {seconds} --out plan.json"));
        project.succeed("check day.json plan.json");
        let (day, found) = (read_day(project.path("day.json")).unwrap(), project.json("plan.json"));
        assert!(seconds > 0.0 || found["proven"] == false);
        for algorithm in ALGORITHMS {
            let figures = check(&day, &plan(&day, &PlanOptions::default().algorithm(algorithm)).plan).unwrap();
            assert!(figures.objective <= found["bound"].as_f64().unwrap() + 1e-6, "{algorithm:?} on {size}");
        }
    }
}

/// Exports a day as MPS, and gives what the command says that a maximum has on top of the day's objective.
fn offset_of_export(project: &Project) -> f64 {
    let said = text(&project.succeed("export-model day.json --out model.mps").stdout);
    said.split_once(" plus ").map_or(0.0, |(_, offset)| offset.trim().trim_end_matches('.').parse().unwrap())
}

/// Has a solver solve tiny days as LP, and as MPS in both directions.
/// `optimum_of` takes the file's name, and whether to tell the solver to maximise.
fn assert_solves_both_formats(optimum_of: impl Fn(&Project, &str, bool) -> f64) {
    let mut days_at_a_loss = 0;
    for seed in 0..60 {
        let (project, tiny) = (Project::empty(), TinyDay::random(seed));
        project.write("day.json", tiny.to_json().to_string()).succeed("export-model day.json --out model.lp");
        let (best, offset) = (tiny.optimum().1, offset_of_export(&project));
        assert_near(optimum_of(&project, "model.lp", false), best);
        assert_near(optimum_of(&project, "model.mps", false), -best);
        assert_near(optimum_of(&project, "model.mps", true), best + offset);
        assert_eq!(offset > 0.0, best < 0.0, "seed {seed}");
        days_at_a_loss += usize::from(best < 0.0);
    }
    assert!(days_at_a_loss >= 3, "only {days_at_a_loss} days try the offset");

    // One trip of 300 km carries one of the two cars. Its value is past what HiGHS takes as a factor in a row.
    let car = |id: &str, value: f64| json!({"id": id, "from": "W", "to": "A", "class": "car", "value": value});
    let day = json!({
        "classes": ["car"],
        "sites": [{"id": "W", "kind": "warehouse", "x": 0, "y": 0}, {"id": "A", "kind": "dc", "x": 0, "y": 150}],
        "distances": "euclidean",
        "carriers": [{"id": "one", "home": "W", "slots": [1]}],
        "cars": [car("dear", 1e12), car("cheap", 4e11)],
        "weights": {"value": 1000},
    });
    let project = Project::empty();
    project.write("day.json", day.to_string());
    assert_eq!(offset_of_export(&project), 0.0);
    assert_near(optimum_of(&project, "model.mps", false) / 1e15, -1.0);
    assert_near(optimum_of(&project, "model.mps", true) / 1e15, 1.0);
}

/// Runs a solver that writes the file `found`, and takes that file's text.
fn found_by(project: &Project, solver: &str, arguments: &[&str]) -> String {
    let output = Command::new(solver).args(arguments).current_dir(project.path("")).output().unwrap();
    assert!(output.status.success(), "{}{}", text(&output.stdout), text(&output.stderr));
    let found = text(&project.read("found"));
    std::fs::remove_file(project.path("found")).unwrap();
    found
}

#[test]
#[ignore = "needs CBC"]
fn cbc_finds_the_optimum_in_both_formats() {
    assert_solves_both_formats(|project, model, maximise| {
        let direction = maximise.then_some("max");
        let arguments = [&[model], direction.as_slice(), &["solve", "solution", "found"]].concat();
        let found = found_by(project, "cbc", &arguments);
        let objective = found.lines().next().unwrap().strip_prefix("Optimal - objective value ");
        objective.expect(&found).parse().unwrap()
    });
}

#[test]
#[ignore = "needs GLPK"]
fn glpk_finds_the_optimum_in_both_formats() {
    assert_solves_both_formats(|project, model, maximise| {
        let format = if model.ends_with(".lp") { "--lp" } else { "--freemps" };
        let arguments = [&[format, model, "--write", "found"], maximise.then_some("--max").as_slice()].concat();
        let found = found_by(project, "glpsol", &arguments);
        // The line is "s mip ROWS COLUMNS STATUS OBJECTIVE", and the status "o" means optimal.
        let solution = found.lines().find(|line| line.starts_with("s mip"));
        let (_, objective) = solution.and_then(|line| line.split_once(" o ")).expect(&found);
        objective.parse().unwrap()
    });
}

#[test]
#[ignore = "needs HiGHS"]
fn highs_finds_the_optimum_in_both_formats() {
    const SOLVE: &str = "import sys, highspy; h = highspy.Highs(); h.setOptionValue('mip_rel_gap', 0); \
                         h.readModel(sys.argv[1]); \
                         sys.argv[2] == 'true' and h.changeObjectiveSense(highspy.ObjSense.kMaximize); \
                         h.run(); open('found', 'w').write(str(h.getObjectiveValue()))";
    assert_solves_both_formats(|project, model, maximise| {
        found_by(project, "python3", &["-c", SOLVE, model, &maximise.to_string()]).parse().unwrap()
    });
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
