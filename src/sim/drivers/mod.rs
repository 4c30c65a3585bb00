//! Drivers' hours: the [`driver`] who keeps the limits and the bans, and the [`logbook`] of what has been done.

pub mod driver;
mod logbook;
