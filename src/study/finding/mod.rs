//! What the studies find, as figures and facts. The reports put them into words.

mod means;

pub use means::Means;
