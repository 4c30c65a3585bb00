//! The benchmark's subcommands.

pub mod improve;
pub mod quality;
pub mod save;
pub mod simulation;
