//! The benchmark's subcommands.

pub mod days;
pub mod simulation;
