//! A day as an integer program, for a real solver.
//!
//! [`formulation`] builds a [`program`], [`formats`] writes it as LP or MPS, and [`highs`] has it
//! solved. [`solving`] takes a day through these steps. `docs/paper.md` gives the mathematics.

mod error;
mod formats;
mod formulation;
mod highs;
mod program;
mod solutions;
mod solving;
mod tiers;
mod two_ways;

pub use error::ExactError;
pub(crate) use formats::Format;
pub(crate) use formulation::check_fit;
pub(crate) use highs::Highs;
pub use solving::{Solved, export, solve};
