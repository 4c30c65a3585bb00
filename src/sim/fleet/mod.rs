//! The [`carriers`] of a run. [`capacity`] estimates the fleet that a demand needs, without a run.

pub mod capacity;
pub mod carriers;
