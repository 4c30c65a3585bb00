//! `carhaul sweep`.

use clap::Args;

use super::console::Console;
use super::study::{Request, StudyArguments};
use crate::api::{Error, ErrorKind};
use crate::input::limits;
use crate::kpi::{counted, grouped};
use crate::study::grid::Axis;
use crate::study::sweep;

/// More runs than this take hours, and are as often a slip in a range.
const RUNS_WITHOUT_ASKING: f64 = 10_000.0;

/// Run a grid of values of any scenario keys
#[derive(Args)]
#[command(after_help = "Examples:
  carhaul sweep scenarios/central-china --vary demand.outbound.per_day=140:180:10 --vary policy.mix=joint,separate
  carhaul sweep scenarios/central-china --vary 'fleet.eight.slots=[3,3,2],[4,4,0]'")]
pub struct Sweep {
    #[command(flatten)]
    study: StudyArguments,
    /// A key and its values: KEY=a,b,c or KEY=from:to:step
    #[arg(long, value_name = "KEY=VALUES", required = true, value_parser = axis)]
    vary: Vec<Axis>,
    /// Start even if the grid has more than 10,000 runs
    #[arg(long)]
    yes: bool,
}

fn axis(text: &str) -> Result<Axis, String> {
    let crate::input::scenario::Override { key, value } =
        text.parse().map_err(|_| "write KEY=a,b,c or KEY=from:to:step")?;
    Axis::new(&key, &value)
}

impl Sweep {
    pub fn execute(self, console: &Console) -> Result<(), Error> {
        let sweep = sweep::Sweep { case: self.study.case(), axes: self.vary, replications: self.study.replications(5) };
        let (settings, replications) = (sweep.settings(), sweep.replications.least);
        let runs = settings * replications as f64;
        let size = format!(
            "{} runs: {} of {}",
            grouped(runs, 0),
            counted(settings as usize, "setting"),
            counted(replications, "replication")
        );
        if runs > limits::STUDY_RUNS as f64 {
            let limit = grouped(limits::STUDY_RUNS as f64, 0);
            return Err(Error::new(
                ErrorKind::Input,
                format!("this grid has {size}. The limit is {limit}; use fewer values or larger steps"),
            ));
        } else if runs > RUNS_WITHOUT_ASKING && !self.yes {
            return Err(Error::new(
                ErrorKind::Input,
                format!("this grid has {size}. Use fewer values, or add --yes to start it"),
            ));
        }
        console.remark(&format!("The grid has {size}."));
        self.study.conduct(
            Request { command: "sweep", case: &sweep.case, against: None, run: &|runner| sweep.run(runner) },
            console,
        )
    }
}
