//! Forms for a scenario's keys.
//!
//! The [`catalogue`] says which keys a page offers. A [`field`] takes its kind of [`widget`] and its help from the
//! scenario's schema, and its value from the loaded scenario. What the user has changed goes into the [`Document`],
//! and the scenario's own reader then judges it.

pub mod catalogue;
mod field;
mod submission;
mod widget;

pub use crate::starter::Document;
pub use field::{Field, Section};
pub use submission::Submission;
pub use widget::{fraction, number};
