//! Where things may lie in a folder of results.

use std::path::{Component, Path};

/// Holds the manifest, the lock, the staging folder and a study's stored runs.
pub(super) const PRIVATE: &str = ".carhaul";

/// Whether a stored name stays within the folder.
pub(super) fn is_inside(name: &str) -> bool {
    Path::new(name).components().all(|part| matches!(part, Component::Normal(_)))
}
