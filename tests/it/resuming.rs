//! Going on after a stop, a kill or a full disk. A study's store never changes an answer, and no folder stays half written.

use std::fs;
use std::path::PathBuf;
use std::process::Stdio;
use std::sync::{Arc, OnceLock};
use std::time::Duration;

use carhaul::{ErrorKind, Event, Monitor, Question, ScenarioSource, ServiceTarget, SizeFleet, StudyOptions, Sweep};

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

/// Stops the study once it has simulated so many runs.
fn stopped_after(runs: usize, project: &Project, question: &Question, options: &StudyOptions) -> carhaul::Error {
    let handle = Arc::new(OnceLock::<Monitor>::new());
    let own = handle.clone();
    let monitor = handle.get_or_init(|| {
        Monitor::new(move |event| {
            if matches!(event, Event::Progress(progress) if progress.done >= runs) {
                own.wait().stop();
            }
        })
    });
    carhaul::study(&ScenarioSource::new(project.path("")), question, options, monitor).unwrap_err()
}

fn one_at_a_time(project: &Project, replications: usize) -> StudyOptions {
    let mut options = StudyOptions::default();
    (options.out, options.jobs, options.replications) = (Some(project.path("out")), Some(1), Some(replications));
    options
}

#[test]
fn a_sweep_that_is_cut_short_gives_what_fewer_replications_would_and_says_so() {
    let (project, line) = (Project::with_random_cars(), "sweep . --vary fleet.own.count=4,5");
    let mut sweep = Sweep::default();
    sweep.vary = vec![("fleet.own.count".into(), "4,5".into())];
    let error = stopped_after(7, &project, &Question::Sweep(sweep), &one_at_a_time(&project, 9));
    assert_eq!(error.kind(), ErrorKind::Interrupted);
    assert_mentions(&error.to_string(), &["Unfinished", "so-far/"]);
    project.succeed(&format!("{line} --replications 3 --out three"));
    assert!(project.read("out/so-far/means.csv") == project.read("three/means.csv"));
    assert!(!project.path("out/summary.json").exists());

    // With no time at all, it has only those stored runs.
    project.succeed(&format!("{line} --replications 9 --time-limit 0 --out out"));
    assert!(project.read("out/means.csv") == project.read("three/means.csv"));
    assert_mentions(&text(&project.read("out/report.html")), &["Unfinished, and only the best so far."]);
    assert_eq!(
        [&project.json("out/summary.json")["partial"], &project.json("three/summary.json")["partial"]],
        [true, false]
    );
    assert!(!project.path("out/so-far/summary.json").exists());
    assert_mentions(&project.fail(&format!("{line} --time-limit 0 --out none")), &["before there was any answer"]);
}

#[test]
fn wherever_a_search_for_a_fleet_is_stopped_its_answer_so_far_has_passed_the_runs_that_it_had() {
    let questions = [
        ("design-fleet", Question::DesignFleet(ServiceTarget::default()), "/recommended/kpis"),
        ("size-fleet", Question::SizeFleet(SizeFleet::default()), "/answers/joint/fewest/kpis"),
        ("brief", Question::Brief(ServiceTarget::default()), "/recommended/kpis"),
    ];
    for (command, question, answer) in questions {
        // Twelve cars a day need three carriers.
        let project = crate::designs::based_far_away();
        let settings = "extends = 'far.toml'\ndemand.outbound.per_day = 12\nfleet = [{ id = 'own', count = 9, slots = [4, 0, 0] }]";
        project.write("far.toml", project.read("scenario.toml")).write("scenario.toml", settings);
        project.succeed(&format!("{command} . --replications 5 --out whole"));
        let (mut answers, runs) = (0, stored_runs(&project, "whole").len());
        for stop in (1..runs - 1).step_by(runs / 6) {
            _ = fs::remove_dir_all(project.path("out"));
            let error = stopped_after(stop, &project, &question, &one_at_a_time(&project, 5));
            assert_eq!(error.kind(), ErrorKind::Interrupted, "{command} after {stop}: {error}");
            if project.path("out/so-far").exists() {
                let summary = project.json("out/so-far/summary.json");
                let rate = summary.pointer(&format!("{answer}/on_time_rate/mean"));
                assert!(summary["partial"] == true && rate.is_none_or(|rate| rate == 1.0), "{command} after {stop}");
                assert!(!summary["details"].to_string().contains("held on fresh seeds"));
                answers += usize::from(rate.is_some());
            }
        }
        assert!(answers >= 3, "{command}: {answers}");
        project.succeed(&format!("{command} . --replications 5 --out out"));
        assert!(project.read("out/summary.json") == project.read("whole/summary.json"), "{command}");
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
