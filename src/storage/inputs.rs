//! Earlier results that are the input of the command that replaces them, as in `run d/recommended.toml --out d`.
//!
//! They stay where they are if they can. Otherwise all of them are copied to one folder, in which they can still be run.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

use super::checksum::checksum;
use super::error::{OutputError, at};

/// By their names within the folder of results.
#[derive(Default)]
pub(super) struct Inputs(BTreeSet<String>);

impl Inputs {
    /// `given` are the canonical paths of files and folders.
    pub fn among<'n>(root: &Path, results: impl Iterator<Item = &'n String>, given: &[PathBuf]) -> Self {
        let is_given = |path: PathBuf| path.is_file() && given.iter().any(|given| path.starts_with(given));
        Self(results.filter(|name| root.join(name).canonicalize().is_ok_and(is_given)).cloned().collect())
    }

    pub fn contains(&self, name: &str) -> bool {
        self.0.contains(name)
    }

    /// Whether they are the same beside the new files, which `staged` has with their checksums.
    pub fn can_stay(&self, root: &Path, staged: &BTreeMap<String, String>) -> bool {
        self.0.iter().all(|name| match (staged.get(name), name.split_once('/')) {
            (Some(new), _) => checksum(&root.join(name)).is_ok_and(|old| old == *new),
            // A table may be a folder of files, in which old and new ones must not mix.
            (None, Some((subfolder, _))) => !staged.keys().any(|new| Path::new(new).starts_with(subfolder)),
            (None, None) => true,
        })
    }

    /// Returns the new folder that has the copies.
    pub fn copy_aside(&self, root: &Path) -> Result<PathBuf, OutputError> {
        let mut folders = (1..).map(|number| root.join(format!("replaced-{number}")));
        let aside = folders.find(|folder| folder.symlink_metadata().is_err()).unwrap_or_default();
        let copy = |name: &String| {
            let to = aside.join(name);
            to.parent().map_or(Ok(()), fs::create_dir_all)?;
            fs::copy(root.join(name), to).map(drop)
        };
        self.0.iter().try_for_each(copy).inspect_err(|_| _ = fs::remove_dir_all(&aside)).map_err(at(&aside))?;
        Ok(aside)
    }
}
