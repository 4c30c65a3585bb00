//! `carhaul compare`.

use std::path::PathBuf;

use clap::Args;

use super::console::Console;
use super::study::{Request, StudyArguments};
use crate::api::{Error, ErrorKind};
use crate::input::Files;
use crate::input::scenario::Override;
use crate::study::Case;
use crate::study::compare::{Comparison, SensitivityRequest};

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
        let (case, against) = self.sides()?;
        let comparison = Comparison {
            case,
            against,
            equal_service: self.equal_service,
            sensitivity: self.sensitivity.then(SensitivityRequest::default),
            replications: self.study.replications(if self.equal_service || self.sensitivity { 5 } else { 10 }),
        };
        let run = |runner: &_| comparison.run(runner);
        let Comparison { case, against, .. } = &comparison;
        self.study.conduct(Request { command: "compare", case, against: against.as_ref(), run: &run }, console)
    }

    /// The subject, and its baseline if that is a scenario and not a policy.
    fn sides(&self) -> Result<(Case, Option<Case>), Error> {
        let case = self.study.case();
        if self.what_if.is_empty() {
            return Ok((case.clone(), self.against.clone().map(|path| Case { path, ..case })));
        }
        if self.what_if.iter().any(|change| change.key == "seed") {
            return Err(Error::new(
                ErrorKind::Input,
                "--what-if seed: both sides get the same seeds; use --seed to change them",
            ));
        }
        let name = self.study.scenario.load(&mut Files::default())?.scenario.name;
        let mut changed = case.clone().named(&format!("{name}, what-if"));
        changed.overrides.extend_from_slice(&self.what_if);
        Ok((changed, Some(case)))
    }
}
