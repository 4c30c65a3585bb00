//! What the library offers that joins several parts. The command and the Python module are thin layers over it.

mod error;
mod hindsight;
mod monitor;
mod report;
mod run;
mod simulate;
mod source;

pub use error::{Error, ErrorKind};
pub use hindsight::{HindsightOptions, hindsight};
pub use monitor::{Event, Monitor, Progress};
pub use report::Report;
pub use run::{RunOptions, run, run_with};
pub use simulate::{Run, simulate, simulate_with};
pub use source::ScenarioSource;
