//! Writes a single file without losing what was there.

use std::fs::{self, File};
use std::io::{Read, Write};
use std::path::{Path, PathBuf};

use super::error::{OutputError, at};
use super::names::fitted_name;

/// Replaces one file, so that a reader finds either the old contents or the new.
pub fn write_atomically(path: &Path, bytes: &[u8]) -> Result<(), OutputError> {
    let write = || {
        // A device such as /dev/stdout must be written to, not replaced.
        if fs::metadata(path).is_ok_and(|existing| !existing.is_file()) {
            return fs::write(path, bytes);
        }
        let path = fs::canonicalize(path).unwrap_or_else(|_| path.into());
        let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
        fs::create_dir_all(folder)?;
        let mut draft = tempfile::Builder::new().prefix(".carhaul-").make_in(folder, |path| File::create_new(path))?;
        draft.write_all(bytes)?;
        draft.as_file().sync_all()?;
        draft.persist(&path).map(drop).map_err(|failed| failed.error)
    };
    write().map_err(at(path))
}

pub(super) fn copy_aside(path: &Path, label: &str) -> Result<PathBuf, OutputError> {
    let extension = path.extension().map(|end| format!(".{}", end.display())).unwrap_or_default();
    let stem = path.file_stem().unwrap_or_default().to_string_lossy();
    let mut names =
        (1..).map(|number| path.with_file_name(fitted_name(&stem, &format!(".{label}-{number}{extension}"))));
    let aside = names.find(|name| !name.exists()).unwrap_or_default();
    fs::copy(path, &aside).map_err(at(&aside))?;
    Ok(aside)
}

/// Writes a file that the user has named. `mark` is text near the start of each such file: one that
/// lacks it is the user's own and is kept under another name, with a notice.
pub fn write_sparing(path: &Path, text: &str, mark: &str) -> Result<Vec<String>, OutputError> {
    debug_assert!(text.contains(mark));
    let mut start = Vec::new();
    if path.is_file() {
        File::open(path).and_then(|file| file.take(1 << 16).read_to_end(&mut start)).map_err(at(path))?;
    }
    let is_foreign = !start.is_empty() && !String::from_utf8_lossy(&start).contains(mark);
    let aside = is_foreign.then(|| copy_aside(path, "replaced")).transpose()?;
    write_atomically(path, text.as_bytes())?;
    Ok(aside
        .iter()
        .map(|aside| format!("{} held something else, which is kept as {}.", path.display(), aside.display()))
        .collect())
}
