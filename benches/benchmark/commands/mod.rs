//! The benchmark's subcommands.

pub mod fit;
pub mod horizons;
pub mod improve;
pub mod peers;
pub mod public;
pub mod quality;
pub mod save;
pub mod simulation;
pub mod versus;
