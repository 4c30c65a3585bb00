//! `carhaul brief`.

use clap::Args;

use super::console::Console;
use super::study::{Request, StudyArguments, fraction};
use crate::api::Error;
use crate::study::brief;

/// Run the studies that a decision needs, and write the recommendation on one page
#[derive(Args)]
#[command(after_help = "Example:
  carhaul init my-study --from export.xlsx
  carhaul brief my-study")]
pub struct Brief {
    #[command(flatten)]
    study: StudyArguments,
    /// The share of each kind of car that must be on time
    #[arg(long, value_name = "RATE", default_value = "0.95", value_parser = fraction)]
    on_time: f64,
}

impl Brief {
    pub fn execute(self, console: &Console) -> Result<(), Error> {
        let brief =
            brief::Brief { case: self.study.case(), on_time: self.on_time, replications: self.study.replications(5) };
        let run = |runner: &_| brief.run(runner);
        self.study.conduct(Request { command: "brief", case: &brief.case, against: None, run: &run }, console)
    }
}
