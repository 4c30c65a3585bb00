//! Whole weeks that are drawn from a history.

use std::collections::{BTreeMap, BTreeSet};

use carhaul::{Compare, Monitor, Question, ScenarioSource, StudyOptions, study};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use serde_json::Value;

use crate::support::{ORDER_HEADER, Project, assert_mentions, column, text};

/// From Monday 1 March, week N has N cars to A on its Monday and one to B on its Friday.
fn history(weeks: u64) -> Project {
    let day = |week: u64, weekday: u64| {
        chrono::NaiveDate::from_ymd_opt(2027, 3, 1).unwrap() + chrono::Days::new(7 * (week - 1) + weekday)
    };
    let rows = (1..=weeks).flat_map(|week| {
        [
            format!("M{week},{} 06:00,W,A,small,{week}", day(week, 0)),
            format!("F{week},{} 07:00,W,B,large,1", day(week, 4)),
        ]
    });
    let rows: Vec<String> = rows.collect();
    Project::with_orders(&rows.iter().map(String::as_str).collect::<Vec<_>>())
}

#[test]
fn each_week_of_a_run_is_one_whole_week_of_the_history_on_the_same_weekdays() {
    let project = history(6);
    // A Wednesday, long after the history: the run's first week has lost its Monday.
    project.kpis("demand.draw_weeks=always horizon.start=2028-01-05 horizon.days=138");
    let mut weeks: BTreeMap<usize, Vec<String>> = BTreeMap::new();
    for car in project.table("cars") {
        let (id, week) = car["car"].split_once('@').unwrap();
        let weekday = car["ready_at"].parse::<chrono::NaiveDateTime>().unwrap().format("%a %H");
        assert_eq!(weekday.to_string(), if id.starts_with('M') { "Mon 06" } else { "Fri 07" });
        weeks.entry(week.parse().unwrap()).or_default().push(id[..2].into());
    }
    assert_eq!((weeks.len(), weeks[&1].len()), (20, 1));
    let mut drawn = BTreeSet::new();
    for ids in weeks.values().skip(1) {
        let number = ids.len() - 1;
        assert_eq!(*ids, [vec![format!("M{number}"); number], vec![format!("F{number}")]].concat());
        drawn.insert(number);
    }
    // The sixth ends on its Friday, and is whole as no car ever comes at a weekend.
    assert!(drawn.len() > 3 && drawn.contains(&6), "{drawn:?}");
}

#[test]
fn a_study_draws_where_a_run_replays_and_its_copy_repeats_a_replication() {
    let (project, settings) = (history(6), "demand.draw_weeks=studies horizon.days=42");
    assert_eq!(project.kpis(settings)["cars_created"], 21 + 6);
    project.results("sweep --vary policy.mix=joint --replications 4", settings);
    assert!(!project.warnings().contains("same orders"));
    let runs = project.table("runs");
    assert!(column(&runs, "cars_created").into_iter().collect::<BTreeSet<_>>().len() > 1);
    project.succeed(&format!("run out --seed {} --out again", runs[3]["run_seed"]));
    assert_eq!(project.json("again/summary.json")["kpis"]["cars_created"].to_string(), runs[3]["cars_created"]);
}

#[test]
fn a_short_history_is_said_to_be_so() {
    let project = history(3);
    project.kpis("demand.draw_weeks=always");
    assert_mentions(&project.warnings(), &["only 3 weeks", "too short"]);
    let error = history(1).fail("run . --set demand.draw_weeks=always");
    assert_mentions(&error, &["demand.draw_weeks", "needs 2 whole weeks", "per_day"]);
}

#[test]
fn init_has_studies_draw_weeks_if_there_are_four() {
    for (weeks, advice, cars_differ) in [(4, "compare .", true), (3, "compare generated.toml", false)] {
        let project = history(weeks);
        let printed = project.succeed("init mine --sites sites.csv --orders orders.csv").stdout;
        assert_mentions(&text(&printed), &[advice]);
        project.succeed("sweep mine --vary policy.mix=joint --replications 4 --out out");
        let runs = project.table("runs");
        assert_eq!(column(&runs, "cars_created").into_iter().collect::<BTreeSet<_>>().len() > 1, cars_differ);
    }
}

#[test]
fn intervals_from_drawn_weeks_cover_the_long_run_of_the_process_that_made_the_history() {
    // Each Monday has 1 to 9 large cars, all equally likely, and each car takes a trip of 540. The fleet costs 1,400 a
    // week. So in the long run a week costs 5 × 540 + 1,400, and a car a fifth of that.
    let (mut random, folder) = (Xoshiro256PlusPlus::seed_from_u64(1), Project::with_orders(&[]));
    let settings = "demand.draw_weeks=always horizon.days=70 fleet.own.count=2 planner.iterations=0";
    let source = settings.split(' ').filter_map(|setting| setting.split_once('='));
    let source =
        source.fold(ScenarioSource::new(folder.path("scenario.toml")), |source, (key, value)| source.set(key, value));
    let (mut question, mut options) = (Compare::default(), StudyOptions::default());
    question.what_if = vec![("fleet.own.cost_per_trip".into(), "10".into())];
    options.replications = Some(8);

    let mut covered = [0; 2];
    for _ in 0..30 {
        let monday = |week: u64| chrono::NaiveDate::from_ymd_opt(2027, 3, 1).unwrap() + chrono::Days::new(7 * week);
        let rows =
            (0..8).map(|week| format!("w{week},{} 06:00,W,A,large,{}\n", monday(week), random.random_range(1..=9)));
        folder.write("orders.csv", format!("{ORDER_HEADER}\n{}", rows.collect::<String>()));
        let report = study(&source, &Question::Compare(question.clone()), &options, &Monitor::default()).unwrap();
        let summary: Value = serde_json::from_str(&report.summary_json()).unwrap();
        let level = &summary["sides"].as_object().unwrap().values().nth(1).unwrap()["kpis"]["cost_per_car"];
        let saving = &summary["differences"][0]["kpis"]["cost"]["difference"];
        for (count, (estimate, truth)) in covered.iter_mut().zip([(level, 820.0), (saving, -40.0 * 5.0 * 10.0)]) {
            *count += usize::from(estimate["low"].as_f64() < Some(truth) && Some(truth) < estimate["high"].as_f64());
        }
        assert_mentions(
            &summary["details"].to_string(),
            &["from 8 weeks of your orders", "More history would help most"],
        );
    }
    // With a chance of 95% each, fewer than 26 of 30 come up once in 60 times.
    assert!(covered.iter().all(|&count| count >= 26), "{covered:?}");
}

#[test]
fn a_comparison_of_two_histories_says_that_it_draws_and_how_to_replay() {
    let (project, settings) = (history(4), "demand.draw_weeks=studies horizon.days=28");
    project.write("may.csv", text(&project.read("orders.csv")).replace("2027-03-", "2027-05-"));
    project.write("may.toml", "extends = 'scenario.toml'\ndemand.orders = 'may.csv'\n");
    let headline = |command: &str, more: &str| {
        project.results(&format!("compare --replications 2 {command}"), &format!("{settings} {more}"))["finding"]
            .to_string()
    };
    let drawn = headline("--against may.toml", "");
    assert_mentions(&drawn, &["no replays", "“may” from its", "since 2027-05-01", "--set demand.draw_weeks=never"]);
    assert!(!headline("--what-if scale.speed=2", "").contains("no replays"));
    assert!(!headline("--against may.toml", "demand.draw_weeks=never horizon.days=none").contains("no replays"));
    // The variant has kept its parent's start.
    assert_mentions(&project.warnings(), &["paid for the empty days", "horizon.start = 2027-05-01"]);
}
