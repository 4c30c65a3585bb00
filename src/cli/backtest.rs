//! `carhaul backtest`.

use clap::Args;

use super::console::Console;
use super::study::{Request, StudyArguments};
use crate::api::Error;
use crate::input::Files;
use crate::study::backtest;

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
        let mut files = Files::default();
        let backtest =
            backtest::Backtest::new(self.study.case(), self.study.replications(1), |case| case.load(&mut files))?;
        let run = |runner: &_| backtest.run(runner);
        self.study.conduct(Request { command: "backtest", case: &backtest.replay, against: None, run: &run }, console)
    }
}
