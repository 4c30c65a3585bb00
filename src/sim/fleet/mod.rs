//! The [`carriers`] of a run, and the [`luck`] of their trips.
//!
//! Between trips each one is [`standing`] somewhere. A dispatch has those that are [`on_call`], and looks ahead to their
//! [`cohorts`]. [`capacity`] estimates the fleet that a demand needs, without a run.

pub mod capacity;
pub mod carriers;
pub mod cohorts;
pub mod luck;
pub mod on_call;
pub mod standing;
