//! How long a trip takes on the [`roads`], for a [`driver`] whose [`logbook`] has the hours so far.
//!
//! The logbook gives [`leave`] for a task. In the EU it also counts [`working_time`], and perhaps the [`allowances`].
//! The planner knows a driver as a [`crew`].

mod allowances;
pub mod crew;
pub mod driver;
mod leave;
mod logbook;
pub mod roads;
pub mod used;
mod working_time;
