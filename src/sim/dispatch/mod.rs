//! Who decides at each dispatch, and on what.
//!
//! The engine shows a [`Dispatcher`] the [`Situation`] and carries out its [`Decision`]. Which
//! cars are offered to a planner, what each is worth and which must go is the dispatcher's affair.
//! [`urgency`] is one. It hands its day to a [`policy`], which may be the user's own.

pub mod policy;
mod situation;
mod urgency;

pub use situation::{Decision, Dispatcher, Offer, Situation};
pub use urgency::ByUrgency;
