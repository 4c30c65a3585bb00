//! What the library offers that joins several parts, as `cli` does for the command.

mod error;
mod simulate;

pub use error::{Error, ErrorKind};
pub use simulate::{Run, simulate, simulate_with};
