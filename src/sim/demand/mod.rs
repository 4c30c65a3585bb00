//! The cars of a run: those in the [`yards`], the [`handovers`] from one order to the next, and a [`forecast`] of those to come.

pub mod forecast;
pub mod handovers;
pub mod yards;
