//! What a run depends on, and what follows from that without a run. Nothing here reads a file or simulates.
//!
//! - A [`Scenario`] is made of the [`settings`], the [`policy`], the network and the listed [`Order`]s.
//! - [`demand`] gives its cars for a seed, and [`roster`] its carriers one by one.
//! - [`opening`], [`bans`] and [`driver_rules`] say when work may be done, and [`dispatches`] when carriers are sent.
//! - [`driving`] times a trip by those, and [`planners_clock`] tells the planner of them.
//! - [`subcontractors`] take cars at their [`rates`], [`customers`] pay for them, and driving has its [`emissions`].
//! - The [`present`] is the real state, from which a single dispatch is planned.
//! - [`obstacles`] finds the cars that its fleet can never carry.

pub(crate) mod bans;
pub(crate) mod calendar;
pub(crate) mod customers;
mod definition;
pub(crate) mod demand;
mod dispatches;
pub(crate) mod driver_rules;
pub(crate) mod driving;
pub(crate) mod emissions;
pub(crate) mod events;
pub(crate) mod guesses;
pub(crate) mod obstacles;
pub(crate) mod opening;
mod order;
pub(crate) mod planners_clock;
pub(crate) mod policy;
mod possible_cars;
pub(crate) mod present;
pub(crate) mod quoted;
pub(crate) mod rates;
pub(crate) mod resizing;
pub(crate) mod roster;
pub(crate) mod scale;
pub(crate) mod settings;
pub(crate) mod subcontractors;
pub(crate) mod truck_numbers;
pub(crate) mod weeks;

pub(crate) use calendar::{Clock, DAY, Date, HOUR, Hours, Period, Time, Weekday, hours, seconds};
pub use definition::Scenario;
pub(crate) use definition::{Lane, SiteFacts};
pub(crate) use demand::expected_of;
pub(crate) use driving::roads::Roads;
pub(crate) use obstacles::{Obstacle, Stranded};
pub(crate) use order::{Announced, Order};
pub(crate) use possible_cars::ever_stranded;
pub(crate) use roster::{alike_entries, carrier_of};
