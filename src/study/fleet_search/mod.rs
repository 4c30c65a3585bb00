//! The search that `size-fleet` and `design-fleet` share: the fewest carriers that cope, and the cheapest fleet.
//!
//! - The [`space`] has the fleets to choose from. A sizing has one count, and a design one for each type.
//! - The [`search`] scales a mix until it just copes, and then moves to cheaper neighbours.
//! - The [`standings`] give each fleet no more runs than it takes to rule it out.
//! - The [`trials`] simulate those runs, and keep their samples for the report.

mod search;
mod space;
mod standings;
#[cfg(test)]
mod tests;
mod trials;

pub use search::{Search, VETTING};
pub use space::{Fleet, Kind, Space};
pub use standings::Judge;
pub use trials::{Candidates, Samples, Trials};
