//! Day in, plan out. The planner knows no file and no clock of the simulation.
//!
//! - [`problem`] is the day rearranged for the search, and [`limits`] are what each trip must keep to.
//! - [`solution`] is a plan under search, with the ways in which cars can join its routes.
//! - [`search`] is the loop of all heuristics, with their operators.
//!
//! A dispatcher asks what [`lifts`] on past trips would have cost. Hindsight plans many dispatches together, in
//! [`multi_period`].

mod itinerary;
mod lifts;
mod limits;
pub(crate) mod multi_period;
mod options;
mod outcome;
mod problem;
mod reasons;
mod search;
mod solution;
mod solve;
mod time_costs;

pub(crate) use itinerary::Itinerary;
pub(crate) use lifts::{Lift, Lifts, SentTrip};
pub(crate) use limits::Visit;
pub(crate) use limits::lone_trip::{hours_until_unloaded, lone_trip, lone_trip_hours, lone_visits, obstacle};
pub use options::{Algorithm, PlanOptions};
pub(crate) use options::{Effort, Values};
pub use outcome::Outcome;
pub(crate) use problem::types::Types;
pub(crate) use reasons::explain;
pub(crate) use search::Milestone;
pub(crate) use search::paper::PaperSettings;
pub use solve::plan;
pub(crate) use time_costs::{Risk, TimeCosts};
