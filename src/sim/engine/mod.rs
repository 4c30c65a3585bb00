//! A [`simulation`] is a [`state`] and a dispatcher. It takes [`events`] from the [`kernel`], a queue that knows nothing
//! of the model.

pub mod error;
mod events;
mod kernel;
pub mod simulation;
mod state;
