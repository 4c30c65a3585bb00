//! How long a trip takes on the [`roads`], for a [`driver`] whose [`logbook`] has the hours so far.

pub mod driver;
mod logbook;
pub mod roads;
