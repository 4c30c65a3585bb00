//! Gives a scenario next month's tables.

use std::path::PathBuf;

use super::error::{Error, ErrorKind};
use super::monitor::{Event, Monitor};
use super::source::ScenarioSource;
use crate::starter::{NewTables, Update};

/// The new files for [`update()`]. At least one must be given.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct UpdateOptions {
    /// An export, whose sheets take the place of those that the scenario reads from a workbook.
    pub workbook: Option<PathBuf>,
    /// A table of sites.
    pub sites: Option<PathBuf>,
    /// Files of orders, which are read as one table.
    pub orders: Vec<PathBuf>,
    /// Whether the new rows come on top of the scenario's. A row then replaces the earlier of its id.
    pub append: bool,
}

/// What an [`update()`] has done.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Updated {
    /// What has changed, in sentences.
    pub changes: Vec<String>,
    /// How each table was understood.
    pub readings: Vec<String>,
    /// Those of the scenario as it is now.
    pub warnings: Vec<String>,
}

/// Gives a scenario new tables, moves its horizon to them and fits its demand again. All that the user typed stays.
///
/// The source's changed keys say how to read the tables, and are written into its file. A refusal changes nothing.
pub fn update(source: &ScenarioSource, options: &UpdateOptions, monitor: &Monitor) -> Result<Updated, Error> {
    let UpdateOptions { workbook, sites, orders, append } = options.clone();
    let new = NewTables { workbook, sites, orders, append };
    if new.is_empty() {
        return Err(Error::new(ErrorKind::Input, "there is nothing to update from; give a workbook, orders or sites"));
    }
    let update = Update::prepare(&source.path, &new, &source.overrides, source.files())?;
    update.write()?;
    update.warnings.iter().for_each(|warning| monitor.tell(Event::Warning(warning.clone())));
    Ok(Updated { changes: update.news, readings: update.readings, warnings: update.warnings })
}
