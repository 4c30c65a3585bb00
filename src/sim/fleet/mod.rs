//! The [`carriers`] of a run, and the [`luck`] of their trips. [`capacity`] estimates the fleet that a demand needs,
//! without a run.

pub mod capacity;
pub mod carriers;
pub mod luck;
