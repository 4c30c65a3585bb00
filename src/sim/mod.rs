//! Plays a [`Scenario`](crate::Scenario) out, event by event, and leaves its [`records`].
//!
//! - [`demand`] has the cars that wait and those that are likely to come, and [`fleet`] the carriers and their drivers.
//! - At each [`dispatch`], the waiting cars and the free carriers become trips.
//! - The [`engine`] handles the events, and [`hindsight`] uses it to play a plan that knows every car.
//! - [`tomorrow`] makes one dispatch from the real state, and plays the days after it.

mod demand;
mod dispatch;
mod engine;
pub(crate) mod fleet;
pub(crate) mod hindsight;
mod records;
pub(crate) mod tomorrow;

pub(crate) use demand::handovers::Handovers;
pub(crate) use dispatch::amending::Refusal;
pub use dispatch::outlook::{LikelyCar, Outlook};
pub use dispatch::policy::{BuiltInPlanner, DispatchPolicy};
pub use dispatch::promises::Tuning;
pub use engine::error::SimulationError;
pub(crate) use engine::simulation::run;
pub(crate) use fleet::capacity::{usable_slots, workload};
pub(crate) use hindsight::Hindsight;
pub(crate) use records::{CarRecord, DayRecord, DutyRecord, LegRecord, LotRecord, Records, Ride, Spare, TripRecord};
