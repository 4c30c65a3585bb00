//! One file for each page.

pub mod import;
pub mod network;
pub mod play;
mod preview;
pub mod results;
