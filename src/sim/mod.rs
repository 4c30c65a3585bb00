//! Plays a [`Scenario`] out, event by event, and records what happened.
//!
//! [`demand`] lists the cars, and [`engine`] handles the events of the [`kernel`]'s queue. At each
//! [`dispatch`] the waiting cars and the free part of the [`fleet`] become trips, whose times
//! come from [`travel`] and the [`drivers`].

mod calendar;
mod capacity;
pub(crate) mod demand;
mod dispatch;
pub(crate) mod drivers;
mod engine;
mod fleet;
mod forecast;
pub(crate) mod guesses;
mod handovers;
pub(crate) mod hindsight;
mod kernel;
mod opening;
mod order;
mod planners_clock;
pub(crate) mod policy;
mod records;
mod roster;
pub(crate) mod scale;
mod scenario;
pub(crate) mod settings;
mod travel;
pub(crate) mod weeks;

pub(crate) use calendar::{Clock, DAY, Date, HOUR, Hours, Period, Time, Weekday};
pub(crate) use capacity::{usable_slots, workload};
pub(crate) use demand::expected_of;
pub use dispatch::outlook::{LikelyCar, Outlook};
pub use dispatch::policy::{BuiltInPlanner, DispatchPolicy};
pub use engine::SimulationError;
pub(crate) use engine::run;
pub(crate) use fleet::whole_fleet_day;
pub(crate) use handovers::Handovers;
pub(crate) use hindsight::Hindsight;
pub(crate) use order::Order;
pub(crate) use planners_clock::timings_of_a_week;
pub(crate) use records::{CarRecord, DayRecord, DutyRecord, LegRecord, Records, TripRecord};
pub(crate) use roster::{alike_entries, carrier_of};
pub use scenario::Scenario;
pub(crate) use scenario::{Lane, SiteFacts};
pub(crate) use travel::Roads;
