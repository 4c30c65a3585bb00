//! Plans the trips of several dispatches together, so that every car rides at the least cost.
//!
//! - [`horizon`] is the problem: the dispatches, the [`rider`]s and the pools of carriers.
//! - A [`tour`] is one trip under search, and [`pricing`] finds its dispatch and its cost.
//! - [`schedule`] holds the tours, with the [`bookings`] of their carriers. An [`outlet`] may take cars too.
//! - [`search`] is the IALNS loop. It takes a [`focus`] of related tours, and applies [`ruin`] and
//!   [`repair`] to those, which asks [`openings`] where cars could ride and [`boarding`] which of them do.

mod boarding;
mod bookings;
mod focus;
mod horizon;
mod openings;
mod outlet;
mod pricing;
mod repair;
mod rider;
mod ruin;
mod schedule;
mod search;
mod tour;
mod work;

pub use horizon::{Dispatch, Horizon, Pool, Timetable};
pub use outlet::{Outlet, Terms};
pub use pricing::Pricer;
pub use rider::Rider;
pub use schedule::{Outline, Schedule};
pub use search::{Heat, Search};
pub use tour::{Ride, Spot, Tour};
