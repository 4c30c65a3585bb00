//! `carhaul size-fleet`.

use clap::Args;

use super::console::Console;
use super::study::{StudyArguments, fraction};
use crate::api::{self, Error, Question, USUAL_ON_TIME};
use crate::kpi::Span;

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
    #[arg(long, value_name = "RATE", default_value_t = USUAL_ON_TIME, value_parser = fraction)]
    on_time: f64,
    /// The share of the outbound cars that must be on time as well
    #[arg(long, value_name = "RATE", value_parser = fraction)]
    on_time_outbound: Option<f64>,
    /// The share of the transfer cars that must be on time as well
    #[arg(long, value_name = "RATE", value_parser = fraction)]
    on_time_transfer: Option<f64>,
    /// Hold the target in every week or month, and not only over all the days
    #[arg(long, value_name = "week|month")]
    on_time_each: Option<Span>,
    /// Vary only this entry and those with the same home, slots and costs [default: the whole owned fleet, in its present mix]
    #[arg(long, value_name = "ID")]
    fleet: Option<String>,
}

impl SizeFleet {
    pub fn execute(self, console: &Console) -> Result<(), Error> {
        let Self { study, on_time, on_time_outbound, on_time_transfer, on_time_each, fleet } = self;
        let question = api::SizeFleet { on_time, on_time_outbound, on_time_transfer, on_time_each, fleet };
        study.ask("size-fleet", &Question::SizeFleet(question), console)
    }
}
