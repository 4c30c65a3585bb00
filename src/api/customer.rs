//! What one customer may be sent of a run.

use std::path::Path;

use super::error::{Error, ErrorKind};
use crate::report::{self, Results, Statement};
use crate::storage::{Folder, OutputError};

/// One customer's service and emissions. It shows nothing of the other customers, and no cost or price.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct CustomerReport {
    /// As the run spells it.
    pub customer: String,
    /// The text of its page.
    pub html: String,
    /// Its cars, as the bytes of a CSV file.
    pub cars_csv: Vec<u8>,
}

impl CustomerReport {
    pub(crate) fn of(results: &Results, customer: &str) -> Result<Self, Error> {
        let statement = Statement::of(results, customer).map_err(|why| Error::new(ErrorKind::Input, why))?;
        let html = report::html::customer::page(&statement, results).map_err(OutputError::Incomplete)?;
        let mut cars_csv = Vec::new();
        report::write_csv(&mut cars_csv, statement.frame()).map_err(|error| Error::new(ErrorKind::Output, error))?;
        Ok(Self { customer: statement.customer, html, cars_csv })
    }

    /// Writes `report.html` and `cars.csv` in place of any earlier results in a folder, and returns warnings about those.
    pub fn save(&self, folder: impl AsRef<Path>) -> Result<Vec<String>, Error> {
        let mut folder = Folder::open_to_replace(folder.as_ref(), &[])?;
        folder.write("report.html", self.html.as_bytes())?;
        folder.write("cars.csv", &self.cars_csv)?;
        Ok(folder.replace_results()?)
    }

    /// For a file or a folder, with nothing but letters, digits and dashes.
    pub(crate) fn plain_name(&self) -> String {
        self.customer.replace(|sign: char| !sign.is_alphanumeric(), "-")
    }
}
