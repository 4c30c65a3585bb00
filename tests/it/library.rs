//! Runs and studies through the library, where it does what no command does.

use std::sync::{Arc, Mutex};

use carhaul::{Compare, ErrorKind, Event, Monitor, Question, RunOptions, ScenarioSource, StudyOptions};

use crate::support::{ORDER_HEADER, Project, assert_mentions};

#[test]
fn a_table_in_memory_is_run_checked_and_saved_like_a_file() {
    let project = Project::with_orders(&[]);
    let run = |row: &str| {
        let table = format!("{ORDER_HEADER}\n{row}\n").into_bytes();
        let source = ScenarioSource::new(project.path("")).table("held", table).set("demand.orders", "held");
        carhaul::run(&source, &RunOptions::default(), &Monitor::default())
    };
    let report = run("car,2027-03-01,W,A,small,1").unwrap();
    // There and back is 240 km at 2, with a stop at 10, a trip at 50 and seven days at 100.
    assert_eq!(report.kpis().unwrap().get("cost"), Some(1240.0));
    assert_mentions(&report.parquet("trip").unwrap_err().to_string(), &["did you mean \"trips\""]);
    report.save(project.path("saved")).unwrap();
    project.succeed("run saved --out out");
    assert_eq!(project.read("out/cars.parquet"), report.parquet("cars").unwrap());

    let error = run("car,2027-03-01,W,Z,small,1").unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Input);
    assert!(error.to_string().starts_with("held:2: to: "), "{error}");
}

/// Most tests take their runs from the library, and rely on this.
#[test]
fn the_library_gives_the_summary_and_the_tables_that_the_command_writes() {
    let project = Project::with_random_cars();
    let summary = project.results("run --duties", "policy.mix=separate");
    let names: Vec<&str> = summary["tables"].as_array().unwrap().iter().map(|name| name.as_str().unwrap()).collect();
    let tables = || names.iter().map(|name| project.table(name)).collect::<Vec<_>>();
    let of_the_library = tables();
    assert!(names.len() >= 8 && of_the_library.iter().all(|rows| !rows.is_empty()));
    project.succeed("run . --out out --duties --set policy.mix=separate");
    assert_eq!(project.json("out/summary.json"), summary);
    assert!(tables() == of_the_library);
}

#[test]
fn a_monitor_hears_each_day() {
    let (project, heard) = (Project::with_orders(&[]), Arc::new(Mutex::new(Vec::new())));
    let listener = heard.clone();
    let monitor = Monitor::new(move |event| {
        if let Event::Progress(progress) = event {
            listener.lock().unwrap().push((progress.done, progress.total, progress.unit));
        }
    });
    carhaul::run(&ScenarioSource::new(project.path("")), &RunOptions::default(), &monitor).unwrap();
    assert_eq!(*heard.lock().unwrap(), (1..=7).map(|day| (day, 7, "days")).collect::<Vec<_>>());
}

#[test]
fn a_stopped_study_promises_to_resume_only_if_it_has_a_folder() {
    let (project, monitor, mut options) = (Project::with_random_cars(), Monitor::default(), StudyOptions::default());
    monitor.stop();
    for out in [None, Some(project.path("out"))] {
        options.out = out;
        let (source, question) = (ScenarioSource::new(project.path("")), Question::Compare(Compare::default()));
        let error = carhaul::study(&source, &question, &options, &monitor).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Interrupted);
        assert_eq!(error.to_string().contains("runs are kept"), options.out.is_some());
    }
}
