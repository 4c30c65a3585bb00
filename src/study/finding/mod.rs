//! What the studies find, as figures and facts. The reports put them into words.
//!
//! Each study has two types. Its finding goes to `summary.json` and is read back from there, so its
//! fields are kept from release to release. Its notes serve the wording alone, and are not stored.

pub mod backtest;
pub mod brief;
pub mod compare;
pub mod design;
mod means;
mod outcome;
pub mod quote;
pub mod rivals;
pub mod sensitivity;
pub mod shortfall;
pub mod sizing;
pub mod sweep;
mod yearly;

pub use means::{Costs, Means, telling};
pub use outcome::Outcome;
pub use yearly::Yearly;
