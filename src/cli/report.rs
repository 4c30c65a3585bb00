//! `carhaul report`.

use std::path::PathBuf;

use clap::Args;

use super::console::Console;
use crate::api::Error;
use crate::report::{self, REPORTS, Results};
use crate::storage::{Folder, OutputError};

/// Make report.html and report.xlsx again from a folder's stored tables
#[derive(Args)]
#[command(after_help = "Example:\n  carhaul report output/central-china")]
pub struct Report {
    /// A folder that run, hindsight or a study wrote
    #[arg(value_name = "DIR")]
    folder: PathBuf,
}

impl Report {
    pub fn execute(self, console: &Console) -> Result<(), Error> {
        Folder::recover(&self.folder)?;
        let mut results = Results::read(&self.folder)?;
        report::add_missing_details(&mut results).map_err(OutputError::Incomplete)?;
        // A copied folder may have lost its manifest. Reports that it does not list are then kept aside.
        let mut folder = Folder::open(&self.folder, &[])?.claiming(&REPORTS);
        report::write_reports(&mut folder, "", &results)?;
        console.warnings(&folder.add_to_results()?);
        console.line(&format!("Wrote {} in {}.", REPORTS.join(" and "), self.folder.display()))
    }
}
