//! The native part of the Python module. It uses carhaul's public interface alone, and has no rule or default
//! of its own. `python/carhaul` gives it names, types and docs, and `_native.pyi` there describes it.

mod days;
mod dispatch;
mod errors;
mod keywords;
mod report;
mod scenarios;
mod waiting;

use pyo3::prelude::*;

#[pymodule]
mod _native {
    use std::ffi::OsString;
    use std::path::PathBuf;

    use pyo3::prelude::*;

    #[pymodule_export]
    use super::days::{PlannedDay, check, plan, read_day};
    #[pymodule_export]
    use super::dispatch::Dispatch;
    #[pymodule_export]
    use super::report::Report;
    #[pymodule_export]
    use super::scenarios::{hindsight, run, study, tomorrow, update};

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    #[pymodule_init]
    fn init(module: &Bound<PyModule>) -> PyResult<()> {
        let python: Option<PathBuf> = module.py().import("sys")?.getattr("executable")?.extract()?;
        carhaul::live_in_python(python.filter(|python| python.is_file()));
        Ok(())
    }

    /// Runs the `carhaul` command, and gives its exit status.
    #[pyfunction]
    fn command_line(py: Python, arguments: Vec<OsString>) -> u8 {
        py.detach(|| carhaul::command_line_with(arguments))
    }
}
