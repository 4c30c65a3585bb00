//! Going on after a stop, a kill or a full disk. A study's store never changes an answer, and no folder stays half written.

use std::fs;
use std::path::PathBuf;
use std::process::Stdio;
use std::time::Duration;

use crate::support::{Project, SITES, assert_mentions, text};

const STUDY: &str = "compare . --replications 6 --set horizon.days=150";

fn stored_runs(project: &Project, out: &str) -> Vec<PathBuf> {
    let entries = fs::read_dir(project.path(format!("{out}/.carhaul/runs"))).into_iter().flatten();
    entries.map(|entry| entry.unwrap().path()).filter(|path| path.file_name().unwrap().len() == 64).collect()
}

#[test]
#[cfg(unix)]
fn a_study_that_is_stopped_or_killed_resumes_to_the_same_bytes_on_any_number_of_jobs() {
    let project = Project::with_random_cars();
    project.succeed(&format!("{STUDY} --jobs 3 --out whole"));
    for (signal, status) in [("INT", Some(130)), ("KILL", None)] {
        let line = format!("{STUDY} --jobs 1 --out {signal}");
        let mut study = project.command(&line).stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap();
        while stored_runs(&project, signal).len() < 2 && study.try_wait().unwrap().is_none() {
            std::thread::sleep(Duration::from_millis(2));
        }
        std::process::Command::new("sh").args(["-c", &format!("kill -{signal} {}", study.id())]).status().unwrap();
        assert_eq!(study.wait().unwrap().code(), status);
        assert!(!project.path(format!("{signal}/runs.csv")).exists());
        assert_mentions(&text(&project.succeed(&line).stderr), &["finished runs from the store"]);
        for file in ["runs.csv", "runs.parquet", "means.csv", "summary.json"] {
            assert!(project.read(&format!("{signal}/{file}")) == project.read(&format!("whole/{file}")), "{file}");
        }
    }
}

#[test]
fn a_damaged_run_is_run_again_and_a_changed_table_is_never_answered_from_the_store() {
    let (project, line) =
        (Project::with_random_cars(), "sweep . --vary policy.mix=joint,separate --replications 2 --out out");
    project.succeed(line);
    let (runs, stored) = (project.read("out/runs.csv"), stored_runs(&project, "out"));
    fs::write(&stored[0], text(&fs::read(&stored[0]).unwrap()).replace("\"trips\":", "\"trips\":1")).unwrap();
    fs::write(&stored[1], "").unwrap();
    fs::copy(&stored[3], &stored[2]).unwrap();
    assert_mentions(&text(&project.succeed(line).stderr), &["Took 1 finished runs from the store, and simulated 3"]);
    assert_eq!(project.read("out/runs.csv"), runs);
    project.write("sites.csv", SITES.replace("160", "170"));
    assert!(!text(&project.succeed(line).stderr).contains("from the store"));
    assert_ne!(project.read("out/runs.csv"), runs);
}

#[test]
fn a_store_that_cannot_be_written_stops_the_study_and_leaves_the_earlier_results() {
    let (project, line) = (Project::with_random_cars(), "compare . --replications 2 --out out");
    project.succeed(line);
    let runs = project.read("out/runs.csv");
    fs::remove_dir_all(project.path("out/.carhaul/runs")).unwrap();
    project.write("out/.carhaul/runs", "in the way");
    assert_mentions(&project.fail(&format!("{line} --seed 2")), &["cannot be written", "goes on from them"]);
    assert_eq!(project.read("out/runs.csv"), runs);
}

/// Runs the command with a fault at its `nth` call of this kind to the system. False if it makes fewer such calls.
fn is_struck(project: &Project, line: &str, (calls, fault): (&str, &str), nth: usize) -> bool {
    let mut strace = std::process::Command::new("strace");
    strace.args(["-e", &format!("trace={calls}"), "-e", &format!("inject={calls}:{fault}:when={nth}")]);
    strace.arg(env!("CARGO_BIN_EXE_carhaul")).args(line.split(' ')).current_dir(project.path(""));
    let log = text(&strace.output().unwrap().stderr);
    assert!(!log.contains("panicked"), "{log}");
    log.contains("killed by SIGKILL") || log.contains("(INJECTED)")
}

/// A kill as a file is moved.
const KILL: (&str, &str) = ("/^rename", "signal=KILL");

#[test]
#[ignore = "needs strace"]
fn a_folder_can_be_reported_and_run_again_wherever_its_command_was_killed() {
    let project = Project::with_orders(&["car,2027-03-01,W,A,small,6"]);
    project.succeed("run . --out out --seed 7");
    let page = project.read("out/report.html");
    let mut kills = 0;
    // The journal moves in, then each of the 20 files moves out, and then each new one moves in.
    for nth in [1, 2, 12, 21, 22, 30, 41] {
        for next in ["report out", "run out --out out"] {
            kills += usize::from(is_struck(&project, "run . --out out --seed 8", KILL, nth));
            project.succeed(next);
            assert!(project.read("out/report.html") == page, "{next} after a kill at move {nth}");
        }
    }
    assert_eq!(kills, 14);
}

#[test]
#[ignore = "needs strace"]
fn init_can_be_run_again_wherever_it_was_killed_or_the_disk_filled_up() {
    let init = "init mine --sites sites.csv --orders orders.csv";
    let names = ["generated.toml", "inputs", "scenario.schema.json", "scenario.toml"];
    for fault in [KILL, ("fsync", "signal=KILL"), (KILL.0, "error=ENOSPC"), ("fsync", "error=ENOSPC")] {
        for nth in 1.. {
            let project = Project::with_orders(&["car,2027-03-01,W,A,small,6"]);
            if !is_struck(&project, init, fault, nth) {
                assert!(nth > 5, "each of the five files is a step");
                assert_mentions(&project.fail(init), &["this file exists and is not replaced"]);
                break;
            }
            project.succeed(&format!("{init} --set currency=CHF"));
            assert_mentions(&text(&project.read("mine/scenario.toml")), &["CHF"]);
            assert_eq!(project.read("mine/inputs/orders.csv"), project.read("orders.csv"));
            let mut found: Vec<_> =
                fs::read_dir(project.path("mine")).unwrap().map(|entry| entry.unwrap().file_name()).collect();
            found.sort();
            assert_eq!(found, names, "{fault:?} at {nth}");
        }
    }
}
