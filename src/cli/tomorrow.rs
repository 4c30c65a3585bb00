//! `carhaul tomorrow`.

use std::path::PathBuf;

use clap::Args;

use super::arguments::ScenarioArguments;
use super::console::Console;
use super::progress::watched;
use crate::api::{self, Error, TomorrowOptions};

/// Plan the next dispatch from where the cars and the trucks really are
#[derive(Args)]
#[command(after_help = "Examples:
  carhaul tomorrow my-study --at 2027-03-02T16:00 --trucks trucks.csv
  carhaul tomorrow my-study --at 2027-03-02T16:00 --orders today.xlsx --choices choices.csv --futures 0")]
pub struct Tomorrow {
    #[command(flatten)]
    scenario: ScenarioArguments,
    /// The local time up to which the orders' history counts, such as 2027-03-02T16:00
    #[arg(long, value_name = "TIME")]
    at: Option<String>,
    /// A table with carrier, site and free_at [default: all are at home]
    #[arg(long, value_name = "FILE")]
    trucks: Option<PathBuf>,
    /// Today's export, in place of the scenario's file of orders
    #[arg(long, value_name = "FILE")]
    orders: Option<PathBuf>,
    /// A table with choice (hold, insist, put, fix or out), car and carrier
    #[arg(long, value_name = "FILE")]
    choices: Option<PathBuf>,
    /// Use the orders that become ready after the dispatch as a forecast
    #[arg(long)]
    forecast: bool,
    /// How often the next days are played. With 0 there are loads and no risks [default: 30]
    #[arg(long, value_name = "N")]
    futures: Option<usize>,
    /// The folder for the results [default: output/NAME-tomorrow]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
}

impl Tomorrow {
    pub fn execute(self, console: &Console) -> Result<(), Error> {
        let Self { scenario, at, trucks, orders, choices, forecast, futures, out } = self;
        let out = out.unwrap_or_else(|| scenario.default_folder("-tomorrow"));
        let options = TomorrowOptions { out: Some(out.clone()), at, orders, trucks, choices, forecast, futures };
        let report = watched(console, |monitor| api::tomorrow(&scenario.source(), &options, monitor))?;
        console.report(&report, &out)?;
        console.line("The drivers' sheets are in sheets.html there.")
    }
}
