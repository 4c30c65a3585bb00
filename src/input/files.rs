//! Reads each file once, so that all runs of a study see the same contents.

use std::collections::HashMap;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::{InputError, limits};

#[derive(Clone, Default)]
pub struct Files {
    contents: HashMap<PathBuf, Arc<[u8]>>,
    /// Whether there is nothing but `contents`, as for a job that came from another machine.
    is_sealed: bool,
}

impl Files {
    pub fn sealed(contents: HashMap<PathBuf, Arc<[u8]>>) -> Self {
        Self { contents, is_sealed: true }
    }

    /// Makes a file that exists in memory only.
    pub fn provide(&mut self, path: &Path, bytes: &[u8]) {
        self.contents.insert(path.into(), bytes.into());
    }

    pub fn read(&mut self, path: &Path) -> Result<Arc<[u8]>, InputError> {
        if let Some(bytes) = self.contents.get(path) {
            return Ok(bytes.clone());
        }
        let bytes = if self.is_sealed { Err("is not part of the job".into()) } else { read_bounded(path) };
        let bytes: Arc<[u8]> = bytes.map_err(|why| InputError::new(path.display(), why))?.into();
        self.contents.insert(path.into(), bytes.clone());
        Ok(bytes)
    }

    pub fn read_text(&mut self, path: &Path) -> Result<String, InputError> {
        let decoded = super::text::decode(&self.read(path)?, None);
        let decoded = decoded.map_err(|why| InputError::new(path.display(), format!("{why}; save it as UTF-8")))?;
        if let Some(encoding) = decoded.inferred {
            tracing::warn!(
                "{} is not UTF-8, and was read as {encoding}. If its names look wrong, save it as UTF-8.",
                path.display()
            );
        }
        Ok(decoded.text)
    }
}

fn read_bounded(path: &Path) -> Result<Vec<u8>, String> {
    let cannot_read = |error: std::io::Error| match error.kind() {
        std::io::ErrorKind::NotFound => "there is no such file; check the path".to_owned(),
        std::io::ErrorKind::IsADirectory => "this is a folder; name a file".to_owned(),
        _ => format!("cannot be read: {error}"),
    };
    let too_large = || format!("is larger than the limit of {} MB; split it or drop columns", limits::FILE_BYTES >> 20);
    let file = std::fs::File::open(path).map_err(cannot_read)?;
    if file.metadata().map_err(cannot_read)?.len() > limits::FILE_BYTES {
        return Err(too_large());
    }
    // A pipe has no length, so the limit is kept while reading too.
    let mut bytes = Vec::new();
    file.take(limits::FILE_BYTES + 1).read_to_end(&mut bytes).map_err(cannot_read)?;
    if bytes.len() as u64 > limits::FILE_BYTES { Err(too_large()) } else { Ok(bytes) }
}
