//! Who decides at each dispatch, and on what.

pub mod policy;
pub mod urgency;
