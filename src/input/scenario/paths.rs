//! What a path to a scenario stands for.

use std::path::{Path, PathBuf};

pub const RESULTS: &str = "output";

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

/// Where a scenario's results go unless the user says. `suffix` tells the command.
pub fn results_folder(path: &Path, suffix: &str) -> PathBuf {
    let (file, name) = (scenario_file(path), short_name(path));
    // Files of one name, such as generated.toml, are told apart by their folder.
    let parent = file.parent().and_then(Path::file_name).filter(|_| !file.ends_with("scenario.toml"));
    let prefix = parent.map(|parent| format!("{}-", parent.display())).unwrap_or_default();
    let folder = |end: &str| Path::new(RESULTS).join(format!("{prefix}{name}{suffix}{end}"));
    // The copy of a scenario among its results must not replace them when it is run.
    let holds_the_input =
        folder("").canonicalize().is_ok_and(|out| file.canonicalize().is_ok_and(|file| file.starts_with(out)));
    folder(if holds_the_input { "-again" } else { "" })
}
