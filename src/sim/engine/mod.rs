//! A [`simulation`] is a [`state`] and a dispatcher. It takes [`events`] from the [`kernel`], a queue that knows nothing
//! of the model, and gives the carriers their [`orders`].

pub mod error;
mod events;
mod kernel;
mod orders;
pub mod simulation;
mod state;
