//! One dispatch from the real state, by the dispatcher of a run.
//!
//! A replay of the history teaches it, and the real cars and trucks then take the place of the replay's. That is the
//! [`eve`]. At the [`desk`] it plans, and the user's choices amend that. From there, many [`futures`] can be played.

pub mod desk;
pub mod eve;
pub mod futures;
