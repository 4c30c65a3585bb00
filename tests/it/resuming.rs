//! A study's store: stopped, damaged or outdated, it never changes an answer.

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
