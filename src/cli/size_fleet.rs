//! `carhaul size-fleet`.

use clap::Args;

use super::console::Console;
use super::study::{Request, StudyArguments, fraction};
use crate::api::Error;
use crate::study::size_fleet::FleetSizing;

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
    pub fn execute(self, console: &Console) -> Result<(), Error> {
        let (case, replications) = (self.study.case(), self.study.replications(10));
        let on_time_by_demand = [self.on_time_outbound, self.on_time_transfer];
        let sizing = FleetSizing { case, on_time: self.on_time, on_time_by_demand, fleet: self.fleet, replications };
        self.study.conduct(
            Request { command: "size-fleet", case: &sizing.case, against: None, run: &|runner| sizing.run(runner) },
            console,
        )
    }
}
