//! A `carhaul` binary, today's or a release's, with a folder to work in.

use std::env;
use std::path::PathBuf;
use std::process::Command;

use serde_json::Value;

use crate::support::{Project, repository, text};

pub struct Program {
    binary: PathBuf,
    pub folder: Project,
}

impl Program {
    pub fn at(binary: PathBuf) -> Self {
        Self { binary, folder: Project::empty() }
    }

    pub fn today() -> Self {
        Self::at(env!("CARGO_BIN_EXE_carhaul").into())
    }

    /// What the line prints, or why it is refused. It is split at its spaces.
    pub fn attempt(&self, line: &str) -> Result<String, String> {
        self.attempt_with_warnings(line).map(|(printed, _)| printed)
    }

    pub fn attempt_with_warnings(&self, line: &str) -> Result<(String, String), String> {
        let mut command = Command::new(&self.binary);
        command.args(line.split_whitespace()).current_dir(self.folder.path(""));
        let output = command.env("PATH", path_with_stand_in_solver()).output().unwrap();
        if output.status.success() {
            Ok((text(&output.stdout), text(&output.stderr)))
        } else {
            Err(text(&output.stderr))
        }
    }

    #[track_caller]
    pub fn print(&self, line: &str) -> String {
        self.attempt(line).unwrap_or_else(|why| panic!("{line}: {why}"))
    }

    #[track_caller]
    pub fn print_json(&self, line: &str) -> Value {
        serde_json::from_str(&self.print(line)).unwrap()
    }
}

/// The keys of an exact plan must be guarded where HiGHS is not installed too.
fn path_with_stand_in_solver() -> std::ffi::OsString {
    let usual = env::var_os("PATH").unwrap_or_default();
    let stand_in = PathBuf::from(repository("tests/it/released/solver"));
    env::join_paths([stand_in].into_iter().chain(env::split_paths(&usual))).unwrap()
}
