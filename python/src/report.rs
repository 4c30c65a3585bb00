//! A run's or a study's report.

use std::path::PathBuf;

use pyo3::prelude::*;

use crate::errors::exception;

#[pyclass(frozen, module = "carhaul._native")]
pub struct Report(pub carhaul::Report);

#[pymethods]
impl Report {
    fn title(&self) -> String {
        self.0.title()
    }

    fn text(&self) -> String {
        self.0.to_string()
    }

    fn overview(&self) -> Vec<Vec<String>> {
        self.0.overview().to_vec()
    }

    fn summary_json(&self) -> String {
        self.0.summary_json()
    }

    fn html(&self, py: Python) -> PyResult<String> {
        detached(py, || self.0.html())
    }

    fn sheets_html(&self, py: Python) -> PyResult<String> {
        detached(py, || self.0.sheets_html())
    }

    fn customer_html(&self, py: Python, customer: &str) -> PyResult<String> {
        detached(py, || Ok(self.0.for_customer(customer)?.html))
    }

    fn save_for_customer(&self, py: Python, customer: &str, folder: PathBuf) -> PyResult<Vec<String>> {
        detached(py, || self.0.for_customer(customer)?.save(folder))
    }

    fn parquet(&self, py: Python, table: &str) -> PyResult<Vec<u8>> {
        detached(py, || self.0.parquet(table))
    }

    fn save(&self, py: Python, folder: PathBuf) -> PyResult<Vec<String>> {
        detached(py, || self.0.save(folder))
    }
}

/// Works on the report's frames without the GIL.
fn detached<T: Send>(py: Python, work: impl FnOnce() -> Result<T, carhaul::Error> + Send) -> PyResult<T> {
    carhaul::allow_for_a_fork();
    py.detach(work).map_err(exception)
}
