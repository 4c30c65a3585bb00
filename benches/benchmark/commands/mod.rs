//! The benchmark's subcommands.

pub mod improve;
pub mod peers;
pub mod quality;
pub mod save;
pub mod simulation;
