//! What a run or a study has found.

use std::fmt;
use std::path::{Path, PathBuf};

use super::customer::CustomerReport;
use super::monitor::{Event, Monitor, Progress};
use super::{Error, ErrorKind};
use crate::input::scenario::Loaded;
use crate::input::suggest;
use crate::kpi::Kpis;
use crate::report::text::{aligned, printable, wrapped};
use crate::report::{self, Overview, Results};
use crate::sim::SimulationError;
use crate::storage::{Folder, OutputError};
use crate::study::StudyError;

/// Where a stopped study puts its report, within its folder of results.
pub(crate) const SO_FAR: &str = "so-far/";

/// What a run or a study has found, with all that its folder of results holds.
///
/// Its text is what the command prints on standard output.
pub struct Report {
    scenario: Loaded,
    /// The second scenario of a comparison.
    against: Option<Loaded>,
    /// The files that they were read from.
    given: Vec<PathBuf>,
    results: Results,
    overview: Overview,
}

impl Report {
    pub(super) fn new(
        scenario: Loaded,
        against: Option<Loaded>,
        given: Vec<PathBuf>,
        results: Results,
    ) -> Result<Self, Error> {
        let overview = Overview::of(&results).map_err(OutputError::Incomplete)?;
        Ok(Self { scenario, against, given, results, overview })
    }

    /// The scenario's name, with its seed or its number of replications.
    pub fn title(&self) -> String {
        let head = &self.results.summary.head;
        format!("{}, {}", head.name, self.results.replications().unwrap_or_else(|| format!("seed {}", head.seed)))
    }

    /// The answer, in a sentence or two.
    pub fn finding(&self) -> &str {
        &self.results.summary.head.headline
    }

    /// What qualifies the finding.
    pub fn details(&self) -> &[String] {
        &self.results.summary.head.details
    }

    /// What a reader must know before trusting the figures.
    pub fn warnings(&self) -> &[String] {
        &self.results.summary.head.warnings
    }

    /// Whether a study reached its time limit, so that this is only its best answer so far.
    pub fn is_partial(&self) -> bool {
        self.results.summary.head.partial
    }

    /// The main figures, rounded for people to read. The first row has the headings.
    pub fn overview(&self) -> &[Vec<String>] {
        &self.overview.rows
    }

    /// A run's figures, or those of the plan in hindsight. A study has its means in the summary and the tables.
    pub fn kpis(&self) -> Option<Kpis> {
        self.results.kpis()
    }

    /// The text of `summary.json`.
    pub fn summary_json(&self) -> String {
        self.results.summary.to_json()
    }

    /// The text of `report.html`.
    pub fn html(&self) -> Result<String, Error> {
        Ok(report::html::page(&self.results).map_err(OutputError::Incomplete)?)
    }

    /// The text of `sheets.html`, which only tomorrow's loads have.
    pub fn sheets_html(&self) -> Result<String, Error> {
        Ok(report::html::sheets(&self.results).map_err(OutputError::Incomplete)?)
    }

    /// What one customer may be sent of a run.
    pub fn for_customer(&self, customer: &str) -> Result<CustomerReport, Error> {
        CustomerReport::of(&self.results, customer)
    }

    /// The names of its tables, such as `cars` or `runs`.
    pub fn tables(&self) -> &[String] {
        &self.results.summary.appendix.tables
    }

    /// A table as the bytes of a Parquet file, which any version of a library for frames can read.
    pub fn parquet(&self, table: &str) -> Result<Vec<u8>, Error> {
        let columns = self.results.table(table).map_err(|lack| {
            Error::new(
                ErrorKind::Input,
                format!("{lack}; {}", suggest(table, self.tables().iter().map(String::as_str))),
            )
        })?;
        let mut bytes = Vec::new();
        report::write_parquet(&mut bytes, columns.frame).map_err(|error| Error::new(ErrorKind::Output, error))?;
        Ok(bytes)
    }

    /// Writes the folder that the command would, in place of any earlier results there.
    /// Returns warnings about those, such as that one had been edited and is kept under another name.
    pub fn save(&self, folder: impl AsRef<Path>) -> Result<Vec<String>, Error> {
        let mut folder = Folder::open_to_replace(folder.as_ref(), &[])?;
        self.stage(&mut folder)?;
        Ok(folder.replace_results()?)
    }

    fn stage(&self, folder: &mut Folder) -> Result<(), OutputError> {
        folder.spare(&self.given);
        report::write_study(folder, "", &self.scenario, self.against.as_ref(), &self.results)
    }

    /// The error of a study that was stopped. Its answer so far goes beside any earlier results, which stay.
    pub(super) fn interrupted(self, folder: Option<Folder>) -> Error {
        let so_far = printable(self.finding());
        let Some(mut folder) = folder else {
            return Error::new(ErrorKind::Interrupted, format!("{}. {so_far}", SimulationError::Interrupted));
        };
        let staged = report::write_study(&mut folder, SO_FAR, &self.scenario, self.against.as_ref(), &self.results);
        let place = match staged.and_then(|()| folder.add_to_results()) {
            Ok(_) => format!("Its report is in the folder {SO_FAR} among the results."),
            Err(error) => format!("Its report was not saved: {error}."),
        };
        Error::new(ErrorKind::Interrupted, format!("{}.\n{so_far} {place}", StudyError::Interrupted))
    }

    /// Saves it in the folder that the work was given, if any.
    pub(super) fn delivered(self, folder: Option<Folder>, monitor: &Monitor) -> Result<Self, Error> {
        let Some(mut folder) = folder else { return Ok(self) };
        monitor.tell(Event::Progress(Progress { stage: "Writing", done: 0, total: 1, kept: 0, unit: "results" }));
        self.stage(&mut folder)?;
        if monitor.is_stopped() {
            return Err(SimulationError::Interrupted.into());
        }
        folder.replace_results()?.into_iter().for_each(|notice| monitor.tell(Event::Warning(notice)));
        Ok(self)
    }
}

/// Comes before the scenario is read, as that may be one of the files that a killed command has moved away.
pub(super) fn recover_folder(out: Option<&Path>) -> Result<(), Error> {
    Ok(out.map_or(Ok(()), Folder::recover)?)
}

/// Opens the folder before the work, so that a clash shows at once. `tables` are those that will be written.
pub(super) fn open_folder(out: Option<&Path>, tables: &[&str], scenario: &Loaded) -> Result<Option<Folder>, Error> {
    Ok(out.map(|out| Folder::open_to_replace(out, &report::expected_files(tables, scenario))).transpose()?)
}

impl fmt::Display for Report {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        writeln!(formatter, "{}", printable(&self.title()))?;
        writeln!(formatter, "{}", wrapped(self.finding()))?;
        writeln!(formatter, "{}", aligned(self.overview(), self.overview.text_columns))?;
        self.details().iter().try_for_each(|detail| writeln!(formatter, "{}", wrapped(detail)))
    }
}

impl fmt::Debug for Report {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.debug_struct("Report").field("finding", &self.finding()).finish_non_exhaustive()
    }
}
