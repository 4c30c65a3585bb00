//! The library's errors as the module's exceptions.

use carhaul::{Error, ErrorKind};
use pyo3::exceptions::PyKeyboardInterrupt;
use pyo3::{PyErr, import_exception};

import_exception!(carhaul, CarhaulError);
import_exception!(carhaul, InputError);
import_exception!(carhaul, InvalidPlanError);
import_exception!(carhaul, OutputError);
import_exception!(carhaul, ToolError);

pub fn exception(error: impl Into<Error>) -> PyErr {
    let error: Error = error.into();
    let message = error.to_string();
    match error.kind() {
        ErrorKind::Input => InputError::new_err(message),
        ErrorKind::InvalidPlan => InvalidPlanError::new_err(message),
        ErrorKind::Output => OutputError::new_err(message),
        ErrorKind::Tool => ToolError::new_err(message),
        ErrorKind::Interrupted => PyKeyboardInterrupt::new_err(message),
        _ => CarhaulError::new_err(message),
    }
}
