//! Why a result could not be written, and what the user can do about it.

use std::io;
use std::path::{Path, PathBuf};

#[derive(Debug, thiserror::Error)]
pub enum OutputError {
    #[error("{}: cannot be written: {error}; check the path, its permissions and the free space", path.display())]
    Io { path: PathBuf, error: io::Error },
    #[error("{}: carhaul did not write this file and will not replace it; move it, or choose another --out", .0.display())]
    Foreign(PathBuf),
    #[error("{}: this file exists and is not replaced; choose another folder", .0.display())]
    Taken(PathBuf),
    #[error("{}: cannot be replaced: {error}. {mend}, or choose another --out. The earlier results are unchanged", path.display())]
    Held { path: PathBuf, error: io::Error, mend: &'static str },
    #[error("{}: cannot be put back as it was: {error}. The folder's results are incomplete; close the file if it is open, and run the command again", path.display())]
    HalfReplaced { path: PathBuf, error: io::Error },
    #[error("{}: another carhaul is writing here; wait for it, or choose another --out", .0.display())]
    Busy(PathBuf),
    #[error("the stored results are incomplete ({0}); run the scenario again")]
    Incomplete(String),
}

pub(super) fn at(path: &Path) -> impl Fn(io::Error) -> OutputError {
    move |error| OutputError::Io { path: path.into(), error }
}
