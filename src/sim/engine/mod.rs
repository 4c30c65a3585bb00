//! The [`kernel`] is a queue of events that knows nothing of the model, and [`events`] says what happens at each.

pub mod events;
mod kernel;
