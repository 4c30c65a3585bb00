//! `carhaul init`.

use std::path::PathBuf;

use clap::{ArgGroup, Args};

use super::console::Console;
use crate::api::Error;
use crate::input::scenario::short_name;
use crate::input::table::Previews;
use crate::input::{Files, Override, texts};
use crate::starter::{History, Starter, TOO_SHORT};

/// Write a commented scenario to start from: an example, or one fitted to your own orders
#[derive(Args)]
#[command(group = ArgGroup::new("has_sites").args(["from", "sites"]).multiple(true))]
#[command(group = ArgGroup::new("has_orders").args(["from", "orders"]).multiple(true))]
#[command(after_help = "Examples:
  carhaul init my-study
  carhaul init my-study --from export.xlsx
  carhaul init my-study --sites sites.xlsx --orders export.csv
  carhaul init my-study --sites sites.csv --orders export.csv --set demand.orders.date_order=dmy
  carhaul init my-study --from export.xlsx --set demand.orders.drop_rows.Status=Cancelled")]
pub struct Init {
    /// The folder to write to. No file in it is replaced
    #[arg(value_name = "DIR")]
    folder: PathBuf,
    /// Your workbook, with sheets of sites and orders, and perhaps of models, trucks and distances
    #[arg(long, value_name = "FILE")]
    from: Option<PathBuf>,
    /// Your table of sites: id, kind, lat and lon
    #[arg(long, value_name = "FILE", requires = "has_orders")]
    sites: Option<PathBuf>,
    /// Your table of past orders: id, ready_at, from, to and class
    #[arg(long, value_name = "FILE", requires = "has_sites")]
    orders: Option<PathBuf>,
    /// Say how to read them, such as demand.orders.sheet=March or 'classes=["S","L"]'
    #[arg(long = "set", value_name = "KEY=VALUE", requires = "has_orders")]
    changes: Vec<Override>,
}

impl Init {
    pub fn execute(self, console: &Console) -> Result<(), Error> {
        let has_history = self.from.is_some() || self.orders.is_some();
        let starter = match has_history {
            false => Starter::example(),
            true => {
                let name = short_name(&self.folder.join("scenario.toml"));
                let history = History::new(self.from, self.sites, self.orders);
                Starter::from_history(&name, &history, &self.changes, Files::default(), &Previews::default())?
            }
        };
        starter.write_to(&self.folder)?;
        starter.readings.iter().try_for_each(|reading| console.line(&format!("Read {reading}")))?;
        console.warnings(&texts(&starter.notices));
        let names: Vec<&str> = starter.files.iter().map(|file| file.0.as_str()).collect();
        console.line(&format!("Wrote {} in {}.", names.join(", "), self.folder.display()))?;
        starter.guesses.iter().try_for_each(|guesses| console.line(guesses))?;
        if starter.is_short {
            console.line(TOO_SHORT)?;
        }
        let advice = if has_history { "Check the operations" } else { "Put your own fleet and costs" };
        console.line(&format!(
            "{advice} in scenario.toml. Then, in that folder:\n  carhaul validate .\n  carhaul run ."
        ))?;
        let studied = if starter.is_short { "generated.toml" } else { "." };
        console.line(&format!("  carhaul compare {studied}\n  carhaul brief {studied}"))
    }
}
