//! Plays a [`Scenario`](crate::Scenario) out, event by event, and records what happened.
//!
//! The [`engine`] handles the events of the [`kernel`]'s queue. At each
//! [`dispatch`] the waiting cars and the free part of the [`fleet`] become trips, whose times
//! come from [`travel`] and the [`drivers`].

mod capacity;
mod dispatch;
pub(crate) mod drivers;
mod engine;
mod fleet;
mod forecast;
mod handovers;
pub(crate) mod hindsight;
mod kernel;
mod records;
mod travel;

pub(crate) use capacity::{usable_slots, workload};
pub use dispatch::outlook::{LikelyCar, Outlook};
pub use dispatch::policy::{BuiltInPlanner, DispatchPolicy};
pub use engine::SimulationError;
pub(crate) use engine::run;
pub(crate) use handovers::Handovers;
pub(crate) use hindsight::Hindsight;
pub(crate) use records::{CarRecord, DayRecord, DutyRecord, LegRecord, Records, TripRecord};
pub(crate) use travel::Roads;
