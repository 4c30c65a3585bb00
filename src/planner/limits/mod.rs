//! What a trip must keep to.

pub mod slots;
