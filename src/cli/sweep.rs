//! `carhaul sweep`.

use clap::Args;

use super::console::Console;
use super::study::{StudyArguments, fraction};
use crate::api::{self, Error, Question, USUAL_ON_TIME};
use crate::input::Override;
use crate::study::grid::Axis;

/// Run a grid of values of any scenario keys
#[derive(Args)]
#[command(after_help = "Examples:
  carhaul sweep scenarios/central-china --vary demand.outbound.per_day=140:180:10 --vary policy.mix=joint,separate
  carhaul sweep scenarios/central-china --vary 'fleet.eight.slots=[3,3,2],[4,4,0]'")]
pub struct Sweep {
    #[command(flatten)]
    study: StudyArguments,
    /// The share of each kind of car that must be on time
    #[arg(long, value_name = "RATE", default_value_t = USUAL_ON_TIME, value_parser = fraction)]
    on_time: f64,
    /// A key and its values: KEY=a,b,c or KEY=from:to:step
    #[arg(long, value_name = "KEY=VALUES", required = true, value_parser = key_and_values)]
    vary: Vec<(String, String)>,
    /// Start even if the grid has more than 10,000 runs
    #[arg(long)]
    yes: bool,
}

/// Bad values are refused here already, as an error in the arguments.
fn key_and_values(text: &str) -> Result<(String, String), String> {
    let Override { key, value } = text.parse().map_err(|_| "write KEY=a,b,c or KEY=from:to:step")?;
    Axis::new(&key, &value)?;
    Ok((key, value))
}

impl Sweep {
    pub fn execute(self, console: &Console) -> Result<(), Error> {
        let question = api::Sweep { vary: self.vary, allow_large: self.yes, on_time: Some(self.on_time) };
        self.study.ask("sweep", &Question::Sweep(question), console)
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_key_without_its_values_is_refused() {
        assert_eq!(super::key_and_values("k"), Err("write KEY=a,b,c or KEY=from:to:step".into()));
    }
}
