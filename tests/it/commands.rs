//! What the commands write, and what they leave alone.

use std::fs;

use crate::support::{Project, assert_mentions, assert_near, column, text};

const ORDER: [&str; 1] = ["car,2027-03-01,W,A,small,6"];

#[test]
fn results_go_under_output_and_logs_to_standard_error() {
    let project = Project::with_orders(&ORDER);
    project.write("base.toml", project.read("scenario.toml"));
    let output = project.succeed("run base.toml -vv");
    assert_mentions(&text(&output.stdout), &["Cost per car (EUR)", "output"]);
    assert_mentions(&text(&output.stderr), &["trips: 1, cars taken: 4, cars left: 2"]);
    assert_eq!(project.json("output/base/summary.json")["format"], 1);
    assert_eq!(text(&project.succeed("run base.toml -q --set fleet.own.count=0").stderr), "");
}

#[test]
fn results_of_namesakes_and_of_a_stored_scenario_go_to_folders_of_their_own() {
    let project = Project::with_orders(&ORDER);
    project.write("north/a.toml", "extends = '..'").write("south/a.toml", "extends = '..'\nseed = 2");
    ["north/a.toml", "south/a.toml", "output/south-a --seed 3"]
        .iter()
        .for_each(|scenario| _ = project.succeed(&format!("run {scenario}")));
    let seeds = ["north-a", "south-a", "south-a-again"]
        .map(|out| project.json(&format!("output/{out}/summary.json"))["seed"].take());
    assert_eq!(seeds, [1, 2, 3]);
}

#[test]
fn names_that_are_made_from_long_ones_fit_the_file_system_and_stay_apart() {
    let (project, long) = (Project::with_orders(&ORDER), "车".repeat(82));
    for end in ["a", "b"] {
        let scenario = format!("{long}/{long}{end}.toml");
        project.write(&scenario, "extends = '..'").succeed(&format!("run {scenario}"));
    }
    assert_eq!(fs::read_dir(project.path("output")).unwrap().count(), 2);
    project.write(&format!("days/{long}.json"), "mine").succeed(&format!("generate --out days/{long}.json"));
    let days = fs::read_dir(project.path("days")).unwrap().map(|entry| entry.unwrap().path());
    let kept: Vec<_> = days.filter(|path| fs::read(path).unwrap() == b"mine").collect();
    assert!(kept.len() == 1 && kept[0].to_string_lossy().ends_with(".replaced-1.json"), "{kept:?}");
}

#[test]
fn a_named_output_replaces_one_of_its_kind_and_keeps_anything_else() {
    let project = Project::empty();
    for (line, name) in [
        ("generate --out", "day.json"),
        ("plan day.json --iterations 1 --out", "plan.json"),
        ("plan day.json --iterations 1 --report", "page.html"),
        ("export-model day.json --out", "model.mps"),
    ] {
        project.write(name, "mine");
        let kept = name.replace('.', ".replaced-1.");
        assert_mentions(&text(&project.succeed(&format!("{line} {name}")).stderr), &[&kept]);
        assert_eq!(project.read(&kept), b"mine");
        assert_eq!(text(&project.succeed(&format!("{line} {name}")).stderr), "");
    }
    assert_mentions(&project.fail("plan day.json --out x --report ./x"), &["the plan's file too"]);
}

#[test]
fn files_that_carhaul_did_not_write_are_never_lost() {
    let project = Project::with_orders(&ORDER);
    project.write("mine/cars.csv", "my cars");
    assert_mentions(&project.fail("run . --out mine"), &["cars.csv", "will not replace"]);
    assert_mentions(&project.fail("run . --out ."), &["sites.csv", "will not replace"]);
    project.succeed("run . --out out --save-days");
    project.write("out/notes.txt", "notes").write("out/days/mine.json", "{}").write("out/days.csv", "edited");
    assert_mentions(&text(&project.succeed("run . --out out --seed 2").stderr), &["days.edited-1.csv"]);
    let kept = ["mine/cars.csv", "out/notes.txt", "out/days/mine.json", "out/days.edited-1.csv"]
        .map(|name| text(&project.read(name)));
    assert_eq!(kept, ["my cars", "notes", "{}", "edited"]);
    assert_eq!(fs::read_dir(project.path("out/days")).unwrap().count(), 1, "the outdated day files are gone");
}

#[test]
fn a_recommended_scenario_stays_when_it_is_run_into_its_own_folder() {
    let project = Project::with_random_cars();
    project.succeed("design-fleet . --replications 2 --on-time 0.5 --out out");
    let recommended = project.read("out/recommended.toml");
    project.succeed("run out/recommended.toml --out elsewhere");
    project.write("child.toml", "extends = 'out/recommended.toml'");
    for line in ["run child.toml", "compare child.toml --replications 2", "run out/../out/recommended.toml"] {
        project.succeed(&format!("{line} --out out"));
        assert_eq!(project.read("out/recommended.toml"), recommended, "{line}");
    }
    assert_eq!(project.read("out/trips.csv"), project.read("elsewhere/trips.csv"));
    assert!(!project.path("out/fleet.csv").exists() && !project.path("out/replaced-1").exists());
}

#[test]
fn input_that_new_results_replace_is_kept_so_that_it_can_be_run() {
    let project = Project::with_orders(&ORDER);
    project.write("child.toml", "extends = 'out'\nseed = 5");
    project.write("one.csv", "id,ready_at,from,to,class\nonly,2027-03-01,W,B,small\n");
    let lines = ["run out --seed 2", "run child.toml", "run out --set demand.orders=../one.csv"];
    for (line, number) in lines.iter().zip(1..) {
        project.succeed("run . --out out");
        let (scenario, cars) = (project.read("out/scenario.toml"), project.read("out/cars.csv"));
        let kept = format!("replaced-{number}");
        assert_mentions(&text(&project.succeed(&format!("{line} --out out")).stderr), &[&kept]);
        assert_eq!(project.read(&format!("out/{kept}/scenario.toml")), scenario);
        project.succeed(&format!("run out/{kept} --out again"));
        assert_eq!(project.read("again/cars.csv"), cars);
    }
    // The same files again replace nothing.
    project.succeed("run out --out out");
    assert!(!project.path("out/replaced-4").exists());
}

#[test]
fn a_table_of_results_that_is_read_as_orders_is_kept() {
    let project = Project::with_random_cars();
    project.succeed("run . --out out");
    let cars = project.read("out/cars.csv");
    project.succeed("compare . --replications 2 --set demand.orders=out/cars.csv --out out");
    assert_eq!(project.read("out/cars.csv"), cars);
    project.succeed("run . --set demand.orders=out/cars.csv --out out");
    assert_eq!(project.read("out/replaced-1/cars.csv"), cars);
}

#[test]
#[cfg(unix)]
fn a_failed_or_interrupted_run_leaves_the_earlier_results_whole() {
    let project = Project::with_random_cars();
    project.succeed("run . --out out");
    let before = ["out/cars.csv", "out/summary.json"].map(|name| project.read(name));
    project.fail("run . --out out --set horizon.days=0");
    let mut endless = project.command("run . --out out -vv --set horizon.days=30000 --set planner.effort=50");
    let mut run = endless.stderr(std::process::Stdio::piped()).spawn().unwrap();
    let mut log = std::io::BufRead::lines(std::io::BufReader::new(run.stderr.take().unwrap())).map(Result::unwrap);
    log.by_ref().filter(|line| line.contains("cars taken")).nth(3);
    assert_mentions(&project.fail("run . --out out"), &["another carhaul is writing here"]);
    std::process::Command::new("sh").args(["-c", &format!("kill -INT {}", run.id())]).status().unwrap();
    assert_eq!(log.last().unwrap(), "error: interrupted");
    assert_eq!(run.wait().unwrap().code(), Some(130));
    assert!(["out/cars.csv", "out/summary.json"].map(|name| project.read(name)) == before);
}

#[test]
fn an_owner_file_that_excel_left_behind_stops_nothing() {
    let project = Project::with_orders(&ORDER);
    project.succeed("run . --out out");
    project.write("out/~$report.xlsx", "someone");
    assert_mentions(&text(&project.succeed("run . --out out --seed 2").stderr), &["If Excel has it open", "~$report"]);
    assert_eq!(project.json("out/summary.json")["seed"], 2);
}

#[test]
fn a_saved_day_can_be_planned_with_a_report() {
    let project = Project::with_orders(&ORDER);
    project.succeed("run . --out out --save-days");
    project.succeed("plan out/days/2027-03-01T0800.json --out plan.json --report loads.html");
    assert_near(project.json("plan.json")["objective"].clone(), 4.0 * (5000.0 + 1.0 / 3.0) - 540.0);
    assert_mentions(
        &text(&project.read("loads.html")),
        &["Trip 1: own · 4 cars · 240.0 km", "no carrier or room left"],
    );
    assert_mentions(&project.fail("plan plan.json --report plan.json"), &["the day file itself"]);
}

#[test]
fn reports_are_made_again_from_the_tables_and_say_what_is_missing() {
    let project = Project::with_random_cars();
    for command in
        ["run", "compare --replications 2", "size-fleet --replications 2", "sweep --vary seed=1,2 --replications 2"]
    {
        project.results(command, "");
        let reports = ["out/report.html", "out/report.xlsx"];
        let before = reports.map(|name| project.read(name));
        reports.iter().for_each(|name| fs::remove_file(project.path(name)).unwrap());
        project.succeed("report out");
        assert!(reports.map(|name| project.read(name)) == before, "{command}");
    }
    project.write("out/curve.parquet", project.read("out/runs.parquet"));
    assert_mentions(&project.fail("report out"), &["curve has no usable column"]);
    project.write("out/curve.parquet", "damaged");
    assert_mentions(&project.fail("report out"), &["curve.parquet", "run the scenario again"]);
    assert_mentions(&project.fail("report ."), &["summary.json"]);
}

#[test]
fn a_name_like_a_formula_is_neutralised_in_csv_and_markup_is_escaped_in_the_page() {
    let project = Project::with_orders(&["@car,2027-03-01,W,=1+1,small,1", "x,2027-03-01,W,</script><b>,small,1"]);
    project.write("sites.csv", "id,kind,x,y\nW,warehouse,0,0\n=1+1,dc,120,0\n</script><b>,dc,9,9\n");
    project.succeed("run . --out out");
    let cars = project.table("cars");
    assert_eq!([column(&cars, "car"), column(&cars, "to")], [["'@car", "x"], ["'=1+1", "</script><b>"]]);
    let page = text(&project.read("out/report.html"));
    assert!(page.contains("<td class=\"\">&lt;/script&gt;&lt;b&gt;</td>") && !page.contains("</script><b>"));
}

#[test]
fn every_command_has_an_example_and_a_completion_and_the_schema_has_the_keys() {
    let project = Project::empty();
    let completions = text(&project.succeed("completions bash").stdout);
    for command in
        "init validate run compare size-fleet sweep report plan check export-model generate reproduce schema".split(' ')
    {
        assert_mentions(
            &text(&project.succeed(&format!("{command} --help")).stdout),
            &[&format!("  carhaul {command} ")],
        );
        assert_mentions(&completions, &[command]);
    }
    let schema: serde_json::Value = serde_json::from_slice(&project.succeed("schema").stdout).unwrap();
    assert_eq!(schema["$defs"]["Operations"]["properties"]["speed_kmh"]["default"], 65.0);
}

/// The messages of the two commands that need Python, with only the project's `bin` on the PATH.
#[cfg(unix)]
fn python_errors(project: &Project, named: &str) -> [String; 2] {
    project.succeed("generate --out day.json");
    ["plan day.json --algorithm exact", "compare . --cluster local:1"].map(|line| {
        let output = project.command(line).env("PATH", project.path("bin")).env("CARHAUL_PYTHON", named).output();
        text(&output.unwrap().stderr)
    })
}

/// Puts a shell script into the project's `bin`.
#[cfg(unix)]
fn install(project: &Project, name: &str, script: &str) {
    use std::os::unix::fs::PermissionsExt;
    let name = format!("bin/{name}");
    project.write(&name, format!("#!/bin/sh\n{script}\n"));
    fs::set_permissions(project.path(name), fs::Permissions::from_mode(0o755)).unwrap();
}

#[test]
#[cfg(unix)]
fn a_wrongly_named_python_is_told_from_a_missing_package() {
    let project = Project::with_random_cars();
    install(&project, "other", "echo hello");
    install(&project, "bare", "echo module missing");
    for (named, fault) in [("bin/none", "cannot be started"), ("./bin", "is a folder"), ("other", "does not answer")] {
        for error in python_errors(&project, named) {
            assert_mentions(&error, &["CARHAUL_PYTHON names", fault]);
            assert!(!error.contains("install"), "{error}");
        }
    }
    let [highs, dask] = python_errors(&project, "bin/bare");
    assert_mentions(&highs, &["HiGHS is not installed", "bin/bare -m pip install highspy"]);
    assert_mentions(&dask, &["bin/bare -m pip install \"dask[distributed]\""]);
}

#[test]
#[cfg(unix)]
fn a_stub_or_a_python_without_the_package_is_passed_over() {
    let project = Project::with_random_cars();
    python_errors(&project, "").iter().for_each(|error| assert_mentions(error, &["no Python 3 is on the PATH"]));
    install(&project, "python", "echo module found; echo the second was chosen >&2");
    for first in ["echo get it from the store; exit 49", "echo module missing"] {
        install(&project, "python3", first);
        python_errors(&project, "").iter().for_each(|error| assert_mentions(error, &["the second was chosen"]));
    }
}
