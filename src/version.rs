//! Which carhaul this is.

pub const VERSION: &str = env!("CARGO_PKG_VERSION");
/// The version and a fingerprint of the source.
pub const BUILD: &str = concat!(env!("CARGO_PKG_VERSION"), "+", env!("CARHAUL_SOURCE"));
