//! `carhaul update`.

use std::path::PathBuf;

use clap::{ArgGroup, Args};

use super::console::Console;
use crate::api::{self, Error, Monitor, ScenarioSource, UpdateOptions};
use crate::input::Override;

/// Give a scenario next month's tables, and keep all that you typed in it
#[derive(Args)]
#[command(group = ArgGroup::new("tables").args(["from", "sites", "orders"]).multiple(true).required(true))]
#[command(after_help = "Examples:
  carhaul update my-study --from february.xlsx
  carhaul update my-study --orders february.csv --append
  carhaul update my-study --orders february.csv --set demand.orders.date_order=dmy")]
pub struct Update {
    /// The scenario's folder, or its file
    #[arg(value_name = "DIR")]
    scenario: PathBuf,
    /// Your new workbook. Its sheets replace those that the scenario reads from a workbook
    #[arg(long, value_name = "FILE")]
    from: Option<PathBuf>,
    /// Your new table of sites
    #[arg(long, value_name = "FILE")]
    sites: Option<PathBuf>,
    /// Your new table of orders. Repeat it for several files
    #[arg(long, value_name = "FILE")]
    orders: Vec<PathBuf>,
    /// Add to the orders. A later row replaces the earlier of its id
    #[arg(long)]
    append: bool,
    /// Say how to read them, such as demand.orders.sheet=March. The scenario keeps the key
    #[arg(long = "set", value_name = "KEY=VALUE")]
    changes: Vec<Override>,
}

impl Update {
    pub fn execute(self, console: &Console) -> Result<(), Error> {
        let source = ScenarioSource::new(self.scenario);
        let source = self.changes.iter().fold(source, |source, change| source.set(&change.key, &change.value));
        let options =
            UpdateOptions { workbook: self.from, sites: self.sites, orders: self.orders, append: self.append };
        let updated = api::update(&source, &options, &Monitor::default())?;
        updated.readings.iter().try_for_each(|reading| console.line(&format!("Read {reading}")))?;
        console.warnings(&updated.warnings);
        updated.changes.iter().try_for_each(|change| console.line(change))
    }
}
