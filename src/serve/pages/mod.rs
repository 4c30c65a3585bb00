//! One file for each page.

pub mod import;
mod preview;
