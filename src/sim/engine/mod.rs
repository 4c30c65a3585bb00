//! A [`simulation`] is a [`state`] and a dispatcher. It takes [`events`] from the [`kernel`], a queue that knows nothing
//! of the model, and gives the carriers their [`orders`] and the subcontractors their [`lots`]. In a [`takeover`], it goes
//! on from the real state.

pub mod error;
mod events;
mod kernel;
mod lots;
mod orders;
pub mod simulation;
pub mod state;
mod takeover;
