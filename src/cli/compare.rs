//! `carhaul compare`.

use std::path::PathBuf;

use clap::Args;

use super::console::Console;
use super::study::{StudyArguments, fraction};
use crate::api::{self, Error, Question, USUAL_ON_TIME};
use crate::input::Override;

/// Compare joint, separate and dedicated handling on the same cars, or two scenarios
#[derive(Args)]
#[command(after_help = "Examples:
  carhaul compare scenarios/central-china
  carhaul compare scenarios/central-china --equal-service
  carhaul compare scenarios/central-china --what-if scale.cost_per_km=1.1
  carhaul compare with-hired.toml --against today.toml --precision 0.5%")]
pub struct Compare {
    #[command(flatten)]
    study: StudyArguments,
    /// The share of each kind of car that must be on time
    #[arg(long, value_name = "RATE", default_value_t = USUAL_ON_TIME, value_parser = fraction)]
    on_time: f64,
    /// Also give the saving at the same service: on-time rates under promises, or else lead times
    #[arg(long)]
    equal_service: bool,
    /// Also move each main assumption up and down, and say whether the conclusion survives
    #[arg(long)]
    sensitivity: bool,
    /// Compare with this scenario, each under its own policy. --set changes both
    #[arg(long, value_name = "OTHER.toml")]
    against: Option<PathBuf>,
    /// Compare the scenario with this key changed against itself, such as scale.volume=1.2
    #[arg(long, value_name = "KEY=VALUE", conflicts_with = "against")]
    what_if: Vec<Override>,
}

impl Compare {
    pub fn execute(self, console: &Console) -> Result<(), Error> {
        let Self { study, on_time, equal_service, sensitivity, against, what_if } = self;
        let what_if = what_if.into_iter().map(|change| (change.key, change.value)).collect();
        let question = api::Compare { equal_service, sensitivity, against, what_if, on_time: Some(on_time) };
        study.ask("compare", &Question::Compare(question), console)
    }
}
