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
        py.detach(|| self.0.html()).map_err(exception)
    }

    fn parquet(&self, py: Python, table: &str) -> PyResult<Vec<u8>> {
        py.detach(|| self.0.parquet(table)).map_err(exception)
    }

    fn save(&self, py: Python, folder: PathBuf) -> PyResult<Vec<String>> {
        py.detach(|| self.0.save(folder)).map_err(exception)
    }
}
