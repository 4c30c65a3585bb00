//! Who decides at each dispatch, and on what.
//!
//! The engine shows a [`policy`] the day, whose cars are valued by their [`urgency`], and the
//! [`outlook`] beyond it. The built-in policy plans that day, or first values its cars anew by
//! their [`promises`]. For that it needs the cars' [`fares`] and the usual [`delays`]. Either way it
//! prices the [`places`] at which carriers may end, and holds each trip against its [`crews`]. Cars that cost
//! less with a subcontractor are found by [`giving`].

pub mod amending;
pub mod crews;
pub mod delays;
pub mod fares;
pub mod giving;
pub mod outlook;
mod places;
pub mod policy;
pub mod promises;
pub mod urgency;
