//! The files that an update adds to a scenario's folder. None takes the place of another.

use std::path::{Path, PathBuf};

use crate::input::{Files, InputError};
use crate::storage::fitted_name;

pub struct Copies {
    pub folder: PathBuf,
    /// By path within the folder.
    pub files: Vec<(String, Vec<u8>)>,
    /// The path of each table's copy, and of the user's own file.
    origins: Vec<[String; 2]>,
    /// What the scenario's paths are relative to, as its reader names it.
    parent: PathBuf,
}

impl Copies {
    pub fn beside(scenario: &Path) -> Self {
        let parent = scenario.parent().unwrap_or(Path::new("")).to_owned();
        Self { folder: Path::new(".").join(&parent), files: Vec::new(), origins: Vec::new(), parent }
    }

    /// Returns its path within the folder: the wanted one, or with a number if that is taken.
    pub fn add(&mut self, wanted: &str, bytes: &[u8]) -> String {
        let (folder, name) = wanted.split_at(wanted.rfind('/').map_or(0, |slash| slash + 1));
        let (stem, extension) = name.split_at(name.rfind('.').unwrap_or(name.len()));
        let numbered = (2..).map(|number| format!("{folder}{}", fitted_name(stem, &format!("-{number}{extension}"))));
        let is_free = |path: &String| {
            self.folder.join(path).symlink_metadata().is_err() && self.files.iter().all(|file| file.0 != *path)
        };
        let path = [wanted.to_owned()].into_iter().chain(numbered).find(is_free).unwrap_or_default();
        self.files.push((path.clone(), bytes.into()));
        path
    }

    /// Adds a user's table, and lets `files` read it as if it were there already.
    pub fn add_table(&mut self, table: &Path, files: &mut Files) -> Result<String, InputError> {
        let bytes = files.read(table)?;
        let path = self.add(&format!("inputs/{}", table.file_name().unwrap_or_default().display()), &bytes);
        let copy = self.parent.join(&path);
        files.provide(&copy, &bytes);
        self.origins.push([copy.display().to_string(), table.display().to_string()]);
        Ok(path)
    }

    /// A message with the user's own files in place of copies, which a refused update never writes.
    pub fn as_given(&self, message: &str) -> String {
        self.origins.iter().fold(message.into(), |text, [copy, own]| text.replace(copy, own))
    }
}
