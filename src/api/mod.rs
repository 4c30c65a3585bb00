//! What the library offers that joins several parts, as `cli` does for the command.

mod simulate;

pub use simulate::{Run, simulate, simulate_with};
