//! `carhaul design-fleet`.

use clap::Args;

use super::console::Console;
use super::study::{StudyArguments, fraction};
use crate::api::{Error, Question, ServiceTarget, USUAL_ON_TIME};
use crate::kpi::Span;

/// Find the cheapest fleet by home and type, owned or hired, and write it as recommended.toml
#[derive(Args)]
#[command(after_help = "An entry of the fleet with count = 0 is a candidate to buy or hire.

Examples:
  carhaul design-fleet my-study --on-time 0.95
  carhaul run output/my-study-design-fleet/recommended.toml")]
pub struct DesignFleet {
    #[command(flatten)]
    study: StudyArguments,
    /// The share of each kind of car that must be on time
    #[arg(long, value_name = "RATE", default_value_t = USUAL_ON_TIME, value_parser = fraction)]
    on_time: f64,
    /// Hold the target in every week or month, and not only over all the days
    #[arg(long, value_name = "week|month")]
    on_time_each: Option<Span>,
}

impl DesignFleet {
    pub fn execute(self, console: &Console) -> Result<(), Error> {
        self.study.ask(
            "design-fleet",
            &Question::DesignFleet(ServiceTarget { on_time: self.on_time, on_time_each: self.on_time_each }),
            console,
        )
    }
}
