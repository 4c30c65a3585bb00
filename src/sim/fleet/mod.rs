//! The [`carriers`] of a run, how long they [`travel`], and each one's [`driver`] with a [`logbook`] of the hours.
//! [`capacity`] estimates the fleet that a demand needs, without a run.

pub mod capacity;
pub mod carriers;
pub mod driver;
mod logbook;
pub mod travel;
