//! The [`overview`] of tomorrow's loads, and the drivers' [`sheets`]. Both go through their tables by [`rows`].

pub mod overview;
mod rows;
pub mod sheets;
