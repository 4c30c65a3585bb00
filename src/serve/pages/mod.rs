//! One file for each page, in the order of the way through: `start`, `import`, `network`, `settings`, `ask`, `results`,
//! `what_if` and `play`.

pub mod ask;
pub mod housekeeping;
pub mod import;
pub mod network;
pub mod place;
pub mod play;
mod preview;
pub mod quote;
pub mod results;
pub mod settings;
pub mod start;
pub mod tomorrow;
pub mod update;
pub mod what_if;
