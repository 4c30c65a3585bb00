//! Where a scenario comes from.

use std::fmt;
use std::path::PathBuf;
use std::sync::Arc;

use crate::input::scenario::{self, Loaded};
use crate::input::{Confinement, Files, InputError, Override};

/// A scenario's file with some keys changed. Nothing is read before it is run or studied.
#[derive(Clone)]
pub struct ScenarioSource {
    pub(super) path: PathBuf,
    pub(super) overrides: Vec<Override>,
    tables: Vec<(String, Arc<[u8]>)>,
    confinement: Option<Confinement>,
}

impl ScenarioSource {
    /// A scenario's TOML file, or a folder with a `scenario.toml`.
    pub fn new(path: impl Into<PathBuf>) -> Self {
        Self { path: path.into(), overrides: Vec::new(), tables: Vec::new(), confinement: None }
    }

    /// Changes a key, as `--set KEY=VALUE` does. The value is TOML, or else a bare word.
    #[must_use]
    pub fn set(mut self, key: &str, value: impl ToString) -> Self {
        self.overrides.push(Override::new(key, value));
        self
    }

    /// Holds a table in memory, as the bytes of a CSV, xlsx or Parquet file. Where a key gives this name as its file,
    /// the table is read from here, with the same checks. Messages call it by the name.
    #[must_use]
    pub fn table(mut self, name: &str, bytes: impl Into<Arc<[u8]>>) -> Self {
        self.tables.push((name.into(), bytes.into()));
        self
    }

    /// Refuses the scenario if it names a file outside a folder.
    pub(crate) fn confined(self, confinement: Confinement) -> Self {
        Self { confinement: Some(confinement), ..self }
    }

    /// What to read it from.
    pub(super) fn files(&self) -> Files {
        let files = Files::with_named(self.tables.iter().cloned().collect());
        self.confinement.iter().cloned().fold(files, Files::confined)
    }

    pub(super) fn load(&self) -> Result<Loaded, InputError> {
        let loaded = scenario::load(&self.path, &self.overrides, &mut self.files())?;
        log_readings(&loaded);
        Ok(loaded)
    }
}

impl fmt::Debug for ScenarioSource {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let mut fields = formatter.debug_struct("ScenarioSource");
        fields.field("path", &self.path).field("changes", &self.overrides).finish_non_exhaustive()
    }
}

pub(super) fn log_readings(loaded: &Loaded) {
    loaded.readings.iter().for_each(|reading| tracing::info!("read {reading}"));
}
