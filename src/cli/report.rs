//! `carhaul report`.

use std::path::{Path, PathBuf};

use clap::Args;

use super::console::Console;
use crate::api::{CustomerReport, Error};
use crate::report::wording::phrases::and_list;
use crate::report::{self, Results};
use crate::storage::{Folder, OutputError, fitted_name};

/// Make report.html and report.xlsx again from a folder's stored tables
#[derive(Args)]
#[command(after_help = "Example:\n  carhaul report output/central-china")]
pub struct Report {
    /// A folder that run, hindsight or a study wrote
    #[arg(value_name = "DIR")]
    folder: PathBuf,
    /// Write this customer's service and emissions alone, into a folder beside DIR
    #[arg(long, value_name = "NAME")]
    customer: Option<String>,
}

impl Report {
    pub fn execute(self, console: &Console) -> Result<(), Error> {
        Folder::recover(&self.folder)?;
        let mut results = Results::read(&self.folder)?;
        if let Some(customer) = &self.customer {
            return for_a_customer(&CustomerReport::of(&results, customer)?, &self.folder, console);
        }
        report::add_missing_details(&mut results).map_err(OutputError::Incomplete)?;
        let reports = report::reports_of(&results);
        // A copied folder may have lost its manifest. Reports that it does not list are then kept aside.
        let mut folder = Folder::open(&self.folder, &[])?.claiming(&reports);
        report::write_reports(&mut folder, "", &results)?;
        console.warnings(&folder.add_to_results()?);
        console.line(&format!(
            "Wrote {} in {}.",
            and_list(&reports.iter().map(|&name| name.into()).collect::<Vec<_>>()),
            self.folder.display()
        ))
    }
}

/// It has a folder of its own, so that forwarding that gives nothing else away.
fn for_a_customer(report: &CustomerReport, run: &Path, console: &Console) -> Result<(), Error> {
    let run = run.canonicalize().unwrap_or_else(|_| run.into());
    let name = format!("{}-for-{}", run.file_name().unwrap_or_default().display(), report.plain_name());
    let folder = run.with_file_name(fitted_name(&name, ""));
    console.warnings(&report.save(&folder)?);
    console.line(&format!("Wrote report.html and cars.csv in {}.", folder.display()))
}
