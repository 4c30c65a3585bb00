//! Reads each file once, so that all runs of a study see the same contents.

use std::collections::{HashMap, HashSet};
use std::io::Read;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::{Confinement, InputError, limits};

/// A file of a folder that is one table: its path within, with `/` between the steps, and its contents.
pub type Part = (String, Arc<[u8]>);

/// A table's file, or the files of its folder.
#[derive(Clone, PartialEq)]
pub struct StoredTable {
    pub path: PathBuf,
    pub bytes: Arc<[u8]>,
    /// In place of the bytes, if it is a folder.
    pub parts: Vec<Part>,
}

#[derive(Clone, Default)]
pub struct Files {
    contents: HashMap<PathBuf, Arc<[u8]>>,
    folders: HashMap<PathBuf, Vec<Part>>,
    /// Tables that a program has given, by names that are no paths.
    named: HashMap<String, Arc<[u8]>>,
    /// Whether there is nothing but `contents`, as for a job that came from another machine.
    is_sealed: bool,
    confinement: Option<Confinement>,
}

impl Files {
    pub fn sealed(contents: HashMap<PathBuf, Arc<[u8]>>) -> Self {
        Self { contents, is_sealed: true, ..Self::default() }
    }

    pub fn with_named(named: HashMap<String, Arc<[u8]>>) -> Self {
        Self { named, ..Self::default() }
    }

    /// Refuses what lies outside a folder.
    pub fn confined(self, confinement: Confinement) -> Self {
        Self { confinement: Some(confinement), ..self }
    }

    /// The table that a scenario in this folder means by a file's name.
    pub fn read_table(&mut self, folder: &Path, file: &str) -> Result<StoredTable, InputError> {
        if let Some(bytes) = self.named.get(file) {
            return Ok(StoredTable { path: file.into(), bytes: within_limit(file, bytes)?, parts: Vec::new() });
        }
        let path = folder.join(file);
        let parts = self.read_parts(&path)?;
        let bytes = if parts.is_empty() { self.read(&path)? } else { Arc::default() };
        Ok(StoredTable { path, bytes, parts })
    }

    /// False for one that may not be read, whatever it is.
    pub fn is_folder(&self, path: &Path) -> bool {
        self.confinement.iter().all(|confinement| confinement.check(path).is_ok()) && path.is_dir()
    }

    /// Makes a file that exists in memory only.
    pub fn provide(&mut self, path: &Path, bytes: &[u8]) {
        self.contents.insert(path.into(), bytes.into());
    }

    pub fn read(&mut self, path: &Path) -> Result<Arc<[u8]>, InputError> {
        if let Some(bytes) = self.contents.get(path) {
            return Ok(bytes.clone());
        }
        self.confinement.iter().try_for_each(|confinement| confinement.check(path))?;
        let bytes = if self.is_sealed { Err("is not part of the job".into()) } else { read_bounded(path) };
        let bytes: Arc<[u8]> = bytes.map_err(|why| InputError::new(path.display(), why))?.into();
        self.contents.insert(path.into(), bytes.clone());
        Ok(bytes)
    }

    /// The files below a folder, in the order of their paths. None at all if the path is no folder.
    pub fn read_parts(&mut self, folder: &Path) -> Result<Vec<Part>, InputError> {
        if let Some(parts) = self.folders.get(folder) {
            return Ok(parts.clone());
        }
        self.confinement.iter().try_for_each(|confinement| confinement.check_tree(folder))?;
        let mut parts = Vec::new();
        if self.is_sealed {
            let within = |path: &PathBuf| Some(path.strip_prefix(folder).ok()?.to_str()?.replace('\\', "/"));
            parts.extend(self.contents.iter().filter_map(|(path, bytes)| Some((within(path)?, bytes.clone()))));
            parts.retain(|part| !part.0.is_empty());
        } else if folder.is_dir() {
            read_folder(folder, "", &mut parts)?;
            if parts.is_empty() {
                return Err(InputError::new(folder.display(), "this folder has no Parquet files; name a file"));
            }
        }
        parts.sort();
        self.folders.insert(folder.into(), parts.clone());
        Ok(parts)
    }

    pub fn read_text(&mut self, path: &Path) -> Result<String, InputError> {
        let decoded = super::text::decode(&self.read(path)?, None, &HashSet::new());
        let decoded = decoded.map_err(|why| InputError::new(path.display(), format!("{why}; save it as UTF-8")))?;
        if let Some(encoding) = decoded.inferred.map(|guess| guess.encoding) {
            tracing::warn!(
                "{} is not UTF-8, and was read as {encoding}. If its names look wrong, save it as UTF-8.",
                path.display()
            );
        }
        Ok(decoded.text)
    }
}

/// `prefix` is the folder's own path within the table.
fn read_folder(folder: &Path, prefix: &str, parts: &mut Vec<Part>) -> Result<(), InputError> {
    /// Deeper than any partitioning, so that links cannot lead in a circle.
    const DEEPEST: usize = 12;
    let refuse = |why: &dyn std::fmt::Display| InputError::new(folder.display(), why);
    for entry in std::fs::read_dir(folder).map_err(|error| refuse(&error))? {
        let path = entry.map_err(|error| refuse(&error))?.path();
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        if name == "_delta_log" || name == ".hoodie" {
            return Err(refuse(
                &"is a Delta or Hudi table, whose files still hold deleted rows; export it as plain Parquet",
            ));
        }
        // Writers mark their own bookkeeping, such as _SUCCESS, in this way.
        if name.starts_with(['_', '.']) && !name.contains('=') {
            continue;
        }
        if path.is_dir() && prefix.matches('/').count() < DEEPEST {
            read_folder(&path, &format!("{prefix}{name}/"), parts)?;
            continue;
        }
        let bytes = read_bounded(&path).map_err(|why| InputError::new(path.display(), why))?;
        parts.push((format!("{prefix}{name}"), bytes.into()));
        if parts.len() > limits::FOLDER_FILES
            || parts.iter().map(|part| part.1.len() as u64).sum::<u64>() > limits::FILE_BYTES
        {
            let limit = format!("{} files and {} MB", limits::FOLDER_FILES, limits::FILE_BYTES >> 20);
            return Err(refuse(&format!("the table is past the limit of {limit}; name fewer partitions")));
        }
    }
    Ok(())
}

pub fn too_large() -> String {
    format!("is larger than the limit of {} MB; split it or drop columns", limits::FILE_BYTES >> 20)
}

fn within_limit(name: &str, bytes: &Arc<[u8]>) -> Result<Arc<[u8]>, InputError> {
    if bytes.len() as u64 > limits::FILE_BYTES { Err(InputError::new(name, too_large())) } else { Ok(bytes.clone()) }
}

fn read_bounded(path: &Path) -> Result<Vec<u8>, String> {
    let cannot_read = |error: std::io::Error| match error.kind() {
        std::io::ErrorKind::NotFound => "there is no such file; check the path".to_owned(),
        std::io::ErrorKind::IsADirectory => "this is a folder; name a file".to_owned(),
        _ => format!("cannot be read: {error}"),
    };
    let file = std::fs::File::open(path).map_err(cannot_read)?;
    if file.metadata().map_err(cannot_read)?.len() > limits::FILE_BYTES {
        return Err(too_large());
    }
    // A pipe has no length, so the limit is kept while reading too.
    let mut bytes = Vec::new();
    file.take(limits::FILE_BYTES + 1).read_to_end(&mut bytes).map_err(cannot_read)?;
    if bytes.len() as u64 > limits::FILE_BYTES { Err(too_large()) } else { Ok(bytes) }
}
