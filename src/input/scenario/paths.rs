//! What a path to a scenario stands for.

use std::path::{Path, PathBuf};

/// The file that a path to a scenario means.
pub fn scenario_file(path: &Path) -> PathBuf {
    if path.is_dir() { path.join("scenario.toml") } else { path.into() }
}

/// The scenario's folder if its file has the usual name, and else the file's own name.
pub fn short_name(path: &Path) -> String {
    let file = scenario_file(path);
    let whole = std::path::absolute(&file).unwrap_or(file);
    let name =
        if whole.ends_with("scenario.toml") { whole.parent().and_then(Path::file_name) } else { whole.file_stem() };
    name.map_or("scenario".into(), |name| name.to_string_lossy().into())
}
