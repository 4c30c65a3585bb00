//! `carhaul quote`.

use std::path::PathBuf;

use clap::Args;

use super::console::Console;
use super::study::{StudyArguments, fraction};
use crate::api::{self, Error, Question};

/// Find what new work would add to the cost, or what losing a customer would save
#[derive(Args)]
#[command(after_help = "Examples:
  carhaul quote my-study --orders tender.xlsx
  carhaul quote my-study --from Emden --to Kassel --per-week 40 --price 150
  carhaul quote my-study --customer Birch")]
pub struct Quote {
    #[command(flatten)]
    study: StudyArguments,
    /// A table of new orders
    #[arg(long, value_name = "FILE")]
    orders: Option<PathBuf>,
    /// A table of new lanes, with from, to, and per_week, per_month or per_year
    #[arg(long, value_name = "FILE")]
    lanes: Option<PathBuf>,
    /// Where the cars of one new lane start
    #[arg(long, value_name = "SITE", requires_all = ["to", "per_week"])]
    from: Option<String>,
    /// Where they go
    #[arg(long, value_name = "SITE", requires = "from")]
    to: Option<String>,
    /// That lane's cars in a week
    #[arg(long, value_name = "CARS", requires = "from")]
    per_week: Option<f64>,
    /// What each new car is to earn, unless its table says otherwise
    #[arg(long, value_name = "AMOUNT")]
    price: Option<f64>,
    /// The days from ready to promised on new lanes [default: as the other cars have]
    #[arg(long, value_name = "DAYS")]
    promise_days: Option<f64>,
    /// In place of new work, a customer who might be lost
    #[arg(long, value_name = "NAME", conflicts_with_all = ["orders", "lanes", "from", "price"])]
    customer: Option<String>,
    /// Carriers are added if fewer cars than this, and fewer than today, would be on time [default: 0.95]
    #[arg(long, value_name = "RATE", value_parser = fraction)]
    on_time: Option<f64>,
}

impl Quote {
    pub fn execute(self, console: &Console) -> Result<(), Error> {
        let Self { study, orders, lanes, from, to, per_week, price, promise_days, customer, on_time } = self;
        let quote = api::Quote { orders, lanes, from, to, per_week, price, promise_days, customer, on_time };
        study.ask("quote", &Question::Quote(quote), console)
    }
}
