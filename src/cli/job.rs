//! `carhaul job`, which a cluster's workers run. It is no interface for users.

use clap::Args;

use super::console::Console;
use crate::api::{Error, ErrorKind};
use crate::study::job::run_parcel;
use crate::version::BUILD;

/// Run one job of a study from standard input
#[derive(Args)]
pub struct Job {
    /// Print the build that jobs must be for
    #[arg(long)]
    build: bool,
}

impl Job {
    pub fn execute(self, console: &Console) -> Result<(), Error> {
        if self.build {
            return console.line(BUILD);
        }
        let parcel = std::io::read_to_string(std::io::stdin())
            .map_err(|error| Error::new(ErrorKind::Other, format!("cannot read the job: {error}")))?;
        console
            .raw(&serde_json::json!(run_parcel(&parcel).map_err(|why| Error::new(ErrorKind::Other, why))?).to_string())
    }
}
