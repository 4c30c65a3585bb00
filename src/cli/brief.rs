//! `carhaul brief`.

use clap::Args;

use super::console::Console;
use super::study::{StudyArguments, fraction};
use crate::api::{Error, Question, ServiceTarget, USUAL_ON_TIME};
use crate::kpi::Span;

/// Run the studies that a decision needs, and write the recommendation on one page
#[derive(Args)]
#[command(after_help = "Example:
  carhaul init my-study --from export.xlsx
  carhaul brief my-study")]
pub struct Brief {
    #[command(flatten)]
    study: StudyArguments,
    /// The share of each kind of car that must be on time
    #[arg(long, value_name = "RATE", default_value_t = USUAL_ON_TIME, value_parser = fraction)]
    on_time: f64,
    /// Hold the target in every week or month, and not only over all the days
    #[arg(long, value_name = "week|month")]
    on_time_each: Option<Span>,
}

impl Brief {
    pub fn execute(self, console: &Console) -> Result<(), Error> {
        self.study.ask(
            "brief",
            &Question::Brief(ServiceTarget { on_time: self.on_time, on_time_each: self.on_time_each }),
            console,
        )
    }
}
