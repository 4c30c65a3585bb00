//! `carhaul compare`.

use std::path::PathBuf;

use clap::Args;
use serde_json::Value;

use super::console::Console;
use super::failure::Failure;
use super::study::{Request, StudyArguments};
use crate::kpi::{COMPARED, Unit};
use crate::report::Results;
use crate::study::Case;
use crate::study::compare::Comparison;

/// Compare joint, separate and dedicated handling on the same cars, or two scenarios
#[derive(Args)]
#[command(after_help = "Examples:
  carhaul compare scenarios/central-china
  carhaul compare scenarios/central-china --equal-service
  carhaul compare with-hired.toml --against today.toml --precision 0.5%")]
pub struct Compare {
    #[command(flatten)]
    study: StudyArguments,
    /// Also vary the urgencies, and give the saving at the same lead times
    #[arg(long)]
    equal_service: bool,
    /// Compare with this scenario, each under its own policy. --set changes both
    #[arg(long, value_name = "OTHER.toml")]
    against: Option<PathBuf>,
}

impl Compare {
    pub fn execute(self, console: &Console) -> Result<(), Failure> {
        let comparison = Comparison {
            case: self.study.case(),
            against: self.against.map(|path| Case { path, ..self.study.case() }),
            equal_service: self.equal_service,
            replications: self.study.replications(if self.equal_service { 5 } else { 10 }),
        };
        let run = |runner: &_| comparison.run(runner);
        self.study
            .conduct(Request { command: "compare", against: comparison.against.as_ref(), run: &run, overview }, console)
    }
}

/// A mean from a summary, and the reach of its interval.
pub fn with_reach(estimate: &Value, unit: Unit) -> String {
    let [mean, low, high] = ["mean", "low", "high"].map(|key| estimate[key].as_f64());
    let reach = unit.reach(low, high).map(|reach| format!(" {reach}"));
    mean.map_or("n/a".into(), |mean| unit.digits(mean)) + &reach.unwrap_or_default()
}

fn overview(results: &Results) -> (Vec<Vec<String>>, usize) {
    let sides = || results.entries("sides");
    let mut rows = vec![std::iter::once("Means ± 95%").chain(sides().map(|side| side.0)).map(String::from).collect()];
    for kpi in COMPARED {
        let estimates = || sides().map(|side| &side.1["kpis"][kpi.name()]);
        if kpi.is_telling(estimates().map(|estimate| estimate["mean"].as_f64())) {
            // A study's verdict weighs its runs together, and may differ from each one's own.
            let figures = sides().map(|(_, side)| match side[kpi.name()].as_bool() {
                Some(verdict) => kpi.unit().digits(verdict.into()),
                None => with_reach(&side["kpis"][kpi.name()], kpi.unit()),
            });
            rows.push(std::iter::once(kpi.heading(results.currency())).chain(figures).collect());
        }
    }
    (rows, 1)
}
