//! Whole commands on the example scenarios, reports included.

use serde_json::Value;

use crate::outcome::Outcome;
use crate::process::{Usage, carhaul};
use crate::table::print_header;

/// `settings` are `KEY=VALUE` pairs with spaces between them.
fn run(scenario: &str, settings: &str) -> Outcome<(Usage, Value)> {
    let (out, scenario) = (tempfile::tempdir()?, format!("scenarios/{scenario}"));
    let mut arguments = vec!["run", &scenario, "--out", out.path().to_str().ok_or("the temporary folder's name")?];
    arguments.extend(settings.split_whitespace().flat_map(|setting| ["--set", setting]));
    let usage = carhaul(&arguments)?;
    let summary: Value = serde_json::from_slice(&std::fs::read(out.path().join("summary.json"))?)?;
    Ok((usage, summary["kpis"].clone()))
}

pub fn effort() -> Outcome {
    print_header(&["effort", "seconds", "cost per car", "on time", "mean lead time, days"]);
    for effort in [0.2, 1.0, 4.0, 20.0] {
        let (usage, kpis) = run("central-china", &format!("horizon.days=365 planner.effort={effort}"))?;
        let [cost, on_time, lead] =
            ["cost_per_car", "on_time_rate", "lead_time_mean_days"].map(|name| kpis[name].as_f64().unwrap_or(f64::NAN));
        println!("| {effort} | {:.1} | {cost:.2} | {:.1}% | {lead:.2} |", usage.seconds, 100.0 * on_time);
    }
    Ok(())
}

pub fn scale() -> Outcome {
    let base = carhaul::read_scenario("scenarios/central-china", &[])?;
    let resized = |demand: f64, fleet: f64| {
        let counts = [("eight", 56.0), ("ten", 22.0), ("six", 12.0)];
        let counts = counts.map(|(id, count): (&str, f64)| format!("fleet.{id}.count={}", (count * fleet).round()));
        let [outbound, transfer] = [160.0 * demand, 24.0 * demand];
        format!("demand.outbound.per_day={outbound} demand.transfer.per_day={transfer} {}", counts.join(" "))
    };
    let cases = [
        (base.name(), "central-china", String::new()),
        ("ten times the cars and fleet", "central-china", resized(10.0, 10.0)),
        ("ten times the days", "central-china", "horizon.warmup_days=210 horizon.days=900".into()),
        ("a year with a fifth of the fleet", "central-china", resized(1.0, 0.2) + " horizon.days=365"),
        ("a year of the national scenario", "national", String::new()),
    ];
    print_header(&[
        "case",
        "cars created",
        "waiting at the end",
        "seconds",
        "MB",
        "times the time",
        "times the memory",
    ]);
    // Round by round, so that a slow spell of the machine falls on all cases alike. The last case is too long to repeat.
    let mut runs: Vec<Vec<(Usage, Value)>> = cases.iter().map(|_| Vec::new()).collect();
    for count in [cases.len(), cases.len() - 1, cases.len() - 1] {
        for ((_, scenario, settings), runs) in cases.iter().zip(&mut runs).take(count) {
            runs.push(run(scenario, settings)?);
        }
    }
    let mut first = None;
    for ((case, ..), mut runs) in cases.into_iter().zip(runs) {
        runs.sort_by(|a, b| a.0.seconds.total_cmp(&b.0.seconds));
        let (Usage { seconds, megabytes }, kpis) = runs.swap_remove(runs.len() / 2);
        let (base_seconds, base_megabytes) = *first.get_or_insert((seconds, megabytes));
        println!(
            "| {case} | {} | {} | {seconds:.1} | {megabytes:.0} | {:.1} | {:.1} |",
            kpis["cars_created"],
            kpis["cars_waiting"],
            seconds / base_seconds,
            megabytes / base_megabytes
        );
    }
    Ok(())
}

pub fn jobs() -> Outcome {
    print_header(&["jobs", "seconds", "MB"]);
    for jobs in ["1", "2"] {
        let out = tempfile::tempdir()?;
        let out = out.path().to_str().ok_or("the temporary folder's name")?;
        let usage = carhaul(&["compare", "scenarios/central-china", "--jobs", jobs, "--out", out])?;
        println!("| {jobs} | {:.1} | {:.0} |", usage.seconds, usage.megabytes);
    }
    Ok(())
}
