//! Drivers' hours: the [`rules`] as figures, the [`bans`] on driving, and the [`driver`] who keeps both.

pub mod bans;
pub mod driver;
mod logbook;
pub mod rules;
