//! Whole commands on the example scenarios, reports included.

use serde_json::Value;

use crate::outcome::Outcome;
use crate::process::{Usage, carhaul};
use crate::table::{grouped, print_header, print_row};

/// A row of the table of scale.
struct Case {
    title: &'static str,
    scenario: &'static str,
    settings: String,
    /// How often it is run. The table has the run of the median time.
    repeats: usize,
    /// Whether the title goes on to say how many cars wait at the end.
    shows_backlog: bool,
}

struct Run {
    usage: Usage,
    kpis: Value,
}

impl Run {
    fn kpi(&self, name: &str) -> Outcome<f64> {
        Ok(self.kpis[name].as_f64().ok_or_else(|| format!("summary.json has no KPI {name}"))?)
    }
}

/// `settings` are `KEY=VALUE` pairs with spaces between them.
fn run(scenario: &str, settings: &str) -> Outcome<Run> {
    let (out, scenario) = (tempfile::tempdir()?, format!("scenarios/{scenario}"));
    let mut arguments = vec!["run", &scenario, "--out", out.path().to_str().ok_or("the temporary folder's name")?];
    arguments.extend(settings.split_whitespace().flat_map(|setting| ["--set", setting]));
    let usage = carhaul(&arguments)?;
    let summary: Value = serde_json::from_slice(&std::fs::read(out.path().join("summary.json"))?)?;
    Ok(Run { usage, kpis: summary["kpis"].clone() })
}

pub fn scale() -> Outcome {
    let cases = scale_cases();
    print_header(&["case", "cars created", "seconds", "MB", "times the time", "times the memory"]);
    let runs = median_runs(&cases)?;
    let base = &runs[0].usage;
    let times = |ratio: f64| if ratio == 1.0 { "1".into() } else { format!("{ratio:.1}") };
    for (case, run) in cases.iter().zip(&runs) {
        let mut title = case.title.to_owned();
        if case.shows_backlog {
            title += &format!(", which leaves {} waiting", grouped(run.kpi("cars_waiting")? as u64));
        }
        print_row(&[
            title,
            grouped(run.kpi("cars_created")? as u64),
            format!("{:.1}", run.usage.seconds),
            format!("{:.0}", run.usage.megabytes),
            times(run.usage.seconds / base.seconds),
            times(run.usage.megabytes / base.megabytes),
        ]);
    }
    Ok(())
}

fn scale_cases() -> Vec<Case> {
    let case = |title, settings| Case { title, scenario: "central-china", settings, repeats: 3, shows_backlog: false };
    let short_of_carriers = resized(1.0, 0.2) + " horizon.days=365";
    vec![
        case("`central-china`", String::new()),
        case("Ten times the cars and fleet", resized(10.0, 10.0)),
        case("Ten times the days", "horizon.warmup_days=210 horizon.days=900".into()),
        Case { shows_backlog: true, ..case("A year with a fifth of the fleet", short_of_carriers) },
        Case { scenario: "national", repeats: 1, ..case("A year of `national`", String::new()) },
    ]
}

/// The settings that multiply the demand and the fleet of `central-china`.
fn resized(demand: f64, fleet: f64) -> String {
    let counts = [("eight", 56.0), ("ten", 22.0), ("six", 12.0)];
    let counts = counts.map(|(id, count): (&str, f64)| format!("fleet.{id}.count={}", (count * fleet).round()));
    let [outbound, transfer] = [160.0 * demand, 24.0 * demand];
    format!("demand.outbound.per_day={outbound} demand.transfer.per_day={transfer} {}", counts.join(" "))
}

/// Round by round, so that a slow spell of the machine falls on all cases alike.
fn median_runs(cases: &[Case]) -> Outcome<Vec<Run>> {
    let mut runs_by_case: Vec<Vec<Run>> = cases.iter().map(|_| Vec::new()).collect();
    let rounds = cases.iter().map(|case| case.repeats).max().unwrap_or(0);
    for round in 0..rounds {
        for (case, runs) in cases.iter().zip(&mut runs_by_case) {
            if round < case.repeats {
                runs.push(run(case.scenario, &case.settings)?);
            }
        }
    }
    Ok(runs_by_case.into_iter().map(median).collect())
}

fn median(mut runs: Vec<Run>) -> Run {
    runs.sort_by(|a, b| a.usage.seconds.total_cmp(&b.usage.seconds));
    runs.swap_remove(runs.len() / 2)
}

pub fn jobs() -> Outcome {
    print_header(&["`compare` on `central-china`, under urgency", "seconds", "MB"]);
    for jobs in ["1", "2"] {
        let out = tempfile::tempdir()?;
        let out = out.path().to_str().ok_or("the temporary folder's name")?;
        let usage = carhaul(&["compare", "scenarios/what-if/urgency.toml", "--jobs", jobs, "--out", out])?;
        print_row(&[format!("`--jobs {jobs}`"), format!("{:.1}", usage.seconds), format!("{:.0}", usage.megabytes)]);
    }
    Ok(())
}
