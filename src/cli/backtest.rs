//! `carhaul backtest`.

use clap::Args;

use super::console::Console;
use super::study::StudyArguments;
use crate::api::{Error, Question};

/// Replay your orders, and hold the result against what really happened to them
#[derive(Args)]
#[command(after_help = "The orders need a column actual_delivered_at. One replication is the default.

Examples:
  carhaul backtest my-study
  carhaul backtest my-study --set demand.actual_cost_includes_ownership=true")]
pub struct Backtest {
    #[command(flatten)]
    study: StudyArguments,
}

impl Backtest {
    pub fn execute(self, console: &Console) -> Result<(), Error> {
        self.study.ask("backtest", &Question::Backtest, console)
    }
}
