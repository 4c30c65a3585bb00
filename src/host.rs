//! The program that carhaul runs in. That decides which Python it tries first, how it starts a copy of itself, and
//! whether polars may use its threads.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

/// It is unset in a user's Rust program, which is no `carhaul` command and must never be started as one.
static HOST: OnceLock<Host> = OnceLock::new();

/// The id of the process that loaded the Python module.
static LOADED_BY: OnceLock<u32> = OnceLock::new();

enum Host {
    Command,
    /// With its path, if it knows that.
    Python(Option<PathBuf>),
}

/// Notes that this process is the `carhaul` command, unless it is known to be a Python.
pub fn live_in_command() {
    _ = HOST.set(Host::Command);
}

/// Notes that this process is the Python at that path, with carhaul's module installed.
pub fn live_in_python(python: Option<PathBuf>) {
    _ = HOST.set(Host::Python(python));
    _ = LOADED_BY.set(std::process::id());
}

/// To be called by a thread before it reads or writes frames.
///
/// A forked process has its parent's pool of polars' threads but not the threads, and would wait for them for ever.
/// There, polars is told to work on the calling thread.
pub fn allow_for_a_fork() {
    if LOADED_BY.get().is_some_and(|&id| id != std::process::id()) {
        polars_async::executor::ALLOW_RAYON_THREADS.set(false);
    }
}

pub fn own_python() -> Option<&'static Path> {
    match HOST.get()? {
        Host::Python(python) => python.as_deref(),
        Host::Command => None,
    }
}

/// The words that run this very build as a command. There are none if it cannot be.
pub fn own_command() -> Vec<OsString> {
    match HOST.get() {
        Some(Host::Command) => std::env::current_exe().into_iter().map(OsString::from).collect(),
        Some(Host::Python(Some(python))) => vec![python.into(), "-m".into(), "carhaul".into()],
        Some(Host::Python(None)) | None => Vec::new(),
    }
}
