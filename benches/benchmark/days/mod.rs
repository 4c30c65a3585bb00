//! Makes the days that the planner is measured on. It uses nothing else of the benchmark, so tests can include it.

pub mod file;
pub mod operations;
mod paper;
pub mod public;
mod random;
pub mod rules;
pub mod suite;
