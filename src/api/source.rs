//! Where a scenario comes from.

use std::path::PathBuf;

use crate::input::scenario::{self, Loaded, Override};
use crate::input::{Files, InputError};

/// A scenario's file with some keys changed. Nothing is read before it is run or studied.
#[derive(Clone, Debug)]
pub struct ScenarioSource {
    pub(super) path: PathBuf,
    pub(super) overrides: Vec<Override>,
}

impl ScenarioSource {
    /// A scenario's TOML file, or a folder with a `scenario.toml`.
    pub fn new(path: impl Into<PathBuf>) -> Self {
        Self { path: path.into(), overrides: Vec::new() }
    }

    /// Changes a key, as `--set KEY=VALUE` does. The value is TOML, or else a bare word.
    #[must_use]
    pub fn set(mut self, key: &str, value: impl ToString) -> Self {
        self.overrides.push(Override::new(key, value));
        self
    }

    /// What to read it from.
    pub(super) fn files(&self) -> Files {
        Files::default()
    }

    pub(super) fn load(&self) -> Result<Loaded, InputError> {
        let loaded = scenario::load(&self.path, &self.overrides, &mut self.files())?;
        log_readings(&loaded);
        Ok(loaded)
    }
}

pub(super) fn log_readings(loaded: &Loaded) {
    loaded.readings.iter().for_each(|reading| tracing::info!("read {reading}"));
}
