//! `carhaul size-fleet`.

use clap::Args;
use serde_json::Value;

use super::compare::with_reach;
use super::console::Console;
use super::failure::Failure;
use super::study::{Request, StudyArguments, fraction};
use crate::kpi::{Cars, Kpi, Unit};
use crate::report::Results;
use crate::study::size_fleet::{FleetSizing, headline_choice};

const SHOWN: [Kpi; 6] = [
    Kpi::OnTimeRate(Cars::All),
    Kpi::OnTimeRate(Cars::Outbound),
    Kpi::OnTimeRate(Cars::Transfer),
    Kpi::Cost,
    Kpi::CostPerCar,
    Kpi::Utilisation,
];

/// Find the fewest carriers that meet an on-time target, or the cheapest split of owning and hiring
#[derive(Args)]
#[command(after_help = "Examples:
  carhaul size-fleet scenarios/central-china --on-time 0.95
  carhaul size-fleet scenarios/central-china --on-time 0.95 --on-time-transfer 0.9
  carhaul size-fleet scenarios/central-china --on-time 98% --fleet eight")]
pub struct SizeFleet {
    #[command(flatten)]
    study: StudyArguments,
    /// The share of the cars that must be on time
    #[arg(long, value_name = "RATE", default_value = "0.95", value_parser = fraction)]
    on_time: f64,
    /// The share of the outbound cars that must be on time as well
    #[arg(long, value_name = "RATE", value_parser = fraction)]
    on_time_outbound: Option<f64>,
    /// The share of the transfer cars that must be on time as well
    #[arg(long, value_name = "RATE", value_parser = fraction)]
    on_time_transfer: Option<f64>,
    /// Vary only this entry and those with the same home, slots and costs [default: the whole owned fleet, in its present mix]
    #[arg(long, value_name = "ID")]
    fleet: Option<String>,
}

impl SizeFleet {
    pub fn execute(self, console: &Console) -> Result<(), Failure> {
        let (case, replications) = (self.study.case(), self.study.replications(10));
        let on_time_by_demand = [self.on_time_outbound, self.on_time_transfer];
        let sizing = FleetSizing { case, on_time: self.on_time, on_time_by_demand, fleet: self.fleet, replications };
        self.study.conduct(
            Request { command: "size-fleet", against: None, run: &|runner| sizing.run(runner), overview },
            console,
        )
    }
}

fn overview(results: &Results) -> (Vec<Vec<String>>, usize) {
    let (answers, choice) = (|| results.entries("answers"), headline_choice(&results.summary));
    let (heading, other_heading, other) = match choice {
        "fewest" => ("Fewest carriers", "Carriers at the lowest total cost", "cheapest"),
        _ => ("Carriers to own", "Fewest that meet the target", "fewest"),
    };
    let row = |heading: String, cell: &dyn Fn(&Value) -> String| {
        let cells = answers().map(|(_, answer)| if answer.is_null() { "n/a".into() } else { cell(answer) });
        std::iter::once(heading).chain(cells).collect::<Vec<_>>()
    };
    let mut rows = vec![std::iter::once("").chain(answers().map(|answer| answer.0)).map(String::from).collect()];
    rows.push(row(heading.into(), &|answer| answer[choice]["size"].to_string()));
    let types = answers().find_map(|answer| answer.1[choice]["types"].as_array()).filter(|types| types.len() > 1);
    for (index, alike) in types.into_iter().flatten().enumerate() {
        rows.push(row(format!("  {}", type_name(alike)), &|answer| {
            answer[choice]["types"][index]["count"].to_string()
        }));
    }
    let hired_share = |answer: &Value| answer[choice]["hired_share"].as_f64();
    if answers().any(|(_, answer)| hired_share(answer) > Some(0.0)) {
        rows.push(row("Cars on hired trips".into(), &|answer| Unit::Rate.show(hired_share(answer), "")));
    }
    for kpi in SHOWN {
        if !kpi.is_telling(answers().map(|(_, answer)| answer[choice]["kpis"][kpi.name()]["mean"].as_f64())) {
            continue;
        }
        rows.push(row(kpi.heading(results.currency()), &|answer| {
            with_reach(&answer[choice]["kpis"][kpi.name()], kpi.unit())
        }));
    }
    rows.push(row(other_heading.into(), &|answer| answer[other]["size"].to_string()));
    (rows, 1)
}

/// An entry's id, or for several the first and their home.
fn type_name(alike: &Value) -> String {
    let [first, home] = [&alike["ids"][0], &alike["home"]].map(|text| text.as_str().unwrap_or_default());
    if alike["ids"][1].is_null() { first.into() } else { format!("like {first}, at {home}") }
}
