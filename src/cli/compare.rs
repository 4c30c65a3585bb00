//! `carhaul compare`.

use std::path::PathBuf;

use clap::Args;

use super::console::Console;
use super::failure::Failure;
use super::study::{Request, StudyArguments};
use crate::study::Case;
use crate::study::compare::Comparison;

/// Compare joint, separate and dedicated handling on the same cars, or two scenarios
#[derive(Args)]
#[command(after_help = "Examples:
  carhaul compare scenarios/central-china
  carhaul compare scenarios/central-china --equal-service
  carhaul compare with-hired.toml --against today.toml --precision 0.5%")]
pub struct Compare {
    #[command(flatten)]
    study: StudyArguments,
    /// Also give the saving at the same service: on-time rates under promises, or else lead times
    #[arg(long)]
    equal_service: bool,
    /// Compare with this scenario, each under its own policy. --set changes both
    #[arg(long, value_name = "OTHER.toml")]
    against: Option<PathBuf>,
}

impl Compare {
    pub fn execute(self, console: &Console) -> Result<(), Failure> {
        let comparison = Comparison {
            case: self.study.case(),
            against: self.against.map(|path| Case { path, ..self.study.case() }),
            equal_service: self.equal_service,
            replications: self.study.replications(if self.equal_service { 5 } else { 10 }),
        };
        let run = |runner: &_| comparison.run(runner);
        self.study.conduct(Request { command: "compare", against: comparison.against.as_ref(), run: &run }, console)
    }
}
