//! What the Python module needs beyond the public interface. None of it is promised to other programs.

use std::path::PathBuf;

/// To be called once, as the module is loaded.
pub fn live_in_python(python: Option<PathBuf>) {
    crate::host::live_in_python(python);
    // The module has a Rust runtime of its own, so no other code's panics are touched.
    crate::input::table::hide_readers_panics();
}

/// To be called by each thread of the module before it runs a scenario or writes a report.
pub fn allow_for_a_fork() {
    crate::host::allow_for_a_fork();
}
