//! The benchmark's subcommands.

pub mod quality;
pub mod simulation;
