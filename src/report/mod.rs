//! Results to files. A result is its `summary.json` and its tables.

pub(crate) mod assumptions;
pub(crate) mod folder;
mod run_summary;
pub(crate) mod tables;

use serde_json::Value;

pub(crate) use run_summary::run_results;

use crate::input::scenario::Loaded;
use crate::kpi::frames::Tables;
use folder::{Folder, OutputError};

pub struct Results {
    pub summary: Value,
    pub tables: Tables,
}

impl Results {
    pub fn warnings(&self) -> Vec<String> {
        serde_json::from_value(self.summary["warnings"].clone()).unwrap_or_default()
    }
}

/// The files that every result has, for [`Folder::open`].
pub fn expected_files(tables: &[&str], scenario: &Loaded) -> Vec<String> {
    let tables = tables.iter().flat_map(|table| ["csv", "parquet"].map(|extension| format!("{table}.{extension}")));
    let others = ["summary.json", "scenario.toml", "report.html", "report.xlsx"].map(String::from);
    tables.chain(others).chain(scenario.tables.iter().map(|table| table.0.clone())).collect()
}

/// Stages a scenario and copies of its tables, so that the folder is enough to run it again.
pub fn write_scenario(folder: &mut Folder, prefix: &str, scenario: &Loaded) -> Result<(), OutputError> {
    folder.write(&format!("{prefix}scenario.toml"), scenario.to_toml().as_bytes())?;
    scenario.tables.iter().try_for_each(|(name, bytes)| folder.write(&format!("{prefix}{name}"), bytes))
}

/// Stages the tables and the summary.
pub fn write_results(folder: &mut Folder, results: &Results) -> Result<(), OutputError> {
    results.tables.iter().try_for_each(|(name, frame)| tables::write(folder, name, frame))?;
    folder.write("summary.json", format!("{:#}\n", results.summary).as_bytes())
}
