//! Tomorrow's loads, and what may come of them. The simulation makes the dispatch and plays the days after it.
//!
//! The [`loads`] tell what becomes of each car and truck, the [`risks`] count over the futures, and the [`finding`] is
//! what the summary keeps of both.

pub mod finding;
pub mod loads;
pub mod risks;
