//! Fetches a scenario's tables for their readers, and gathers what those find.

use std::sync::Arc;

use super::actuals::ReadHistory;
use super::document::Document;
use super::kinds::Certainty;
use super::reader::{KeptReadings, Reader, Reading, Request};
use super::towns::Places;
use crate::input::files::StoredTable;
use crate::input::rules::Faults;
use crate::input::table::{Context, Previews, Source, Summary, usual_extension};
use crate::input::{Files, InputError, Problems};
use crate::scenario::present::Present;

/// How the tables are come by.
pub(super) enum Fetching<'f> {
    Afresh(&'f Previews),
    /// A table that was read in the same way before is not read again.
    Reusing(&'f mut KeptReadings),
}

/// What the readers of a scenario's tables share.
pub(super) struct Loader<'f> {
    pub document: Document,
    files: &'f mut Files,
    fetching: Fetching<'f>,
    pub context: Context,
    pub problems: Problems,
    pub faults: Faults,
    pub tables: Vec<(String, Arc<[u8]>)>,
    pub summaries: Vec<Summary>,
    pub certainties: Vec<Certainty>,
    pub history: ReadHistory,
    pub places: Places,
    pub present: Option<Present>,
}

impl<'f> Loader<'f> {
    pub fn new(document: Document, files: &'f mut Files, fetching: Fetching<'f>, context: Context) -> Self {
        Self {
            document,
            files,
            fetching,
            context,
            problems: Problems::default(),
            faults: Faults::default(),
            tables: Vec::new(),
            summaries: Vec::new(),
            certainties: Vec::new(),
            history: Ok(None),
            places: Places::default(),
            present: None,
        }
    }

    /// Reads the table under a key, and points the source at the copy that goes with the results.
    pub fn table<R: Reader>(&mut self, key: &str, source: &mut Source, reader: R) -> Option<R::Contents> {
        let stored = self.fetch(key, "file", &source.file)?;
        let more_files: Vec<StoredTable> =
            source.more_files.iter().map(|file| self.fetch(key, "more_files", file)).collect::<Option<_>>()?;
        let request = Request {
            key: key.into(),
            source: source.clone(),
            context: self.context.clone(),
            reader,
            stored: stored.clone(),
            more_files: more_files.clone(),
        };
        let Reading { result, problems } = match &mut self.fetching {
            Fetching::Afresh(previews) => request.read(previews),
            Fetching::Reusing(kept) => kept.read(request),
        };
        self.problems.append(problems);
        let (contents, summary) = self.problems.take(result)?;
        self.summaries.push(summary);
        source.file = self.keep_copy(key, stored);
        source.more_files =
            (2..).zip(more_files).map(|(number, file)| self.keep_copy(&format!("{key}-{number}"), file)).collect();
        Some(contents)
    }

    /// A file that the table under `key` names in its key `step`.
    fn fetch(&mut self, key: &str, step: &str, file: &str) -> Option<StoredTable> {
        let stored = self.files.read_table(&self.document.folder_of(&format!("{key}.{step}")), file);
        self.problems.take(stored.map_err(|error| InputError::new(self.document.place(key), error)))
    }

    /// Returns the copy's path.
    fn keep_copy(&mut self, key: &str, StoredTable { path, bytes, parts }: StoredTable) -> String {
        // Sheets of one workbook share one copy.
        if let Some(same) = self.tables.iter().find(|table| table.1 == bytes && parts.is_empty()) {
            return same.0.clone();
        }
        let extension =
            path.extension().and_then(|end| end.to_str()).filter(|end| end.chars().all(char::is_alphanumeric));
        let extension = if parts.is_empty() { extension.unwrap_or_else(|| usual_extension(&bytes)) } else { "parts" };
        let mut steps = key.rsplit('.');
        let stem = steps.next().unwrap_or(key);
        // Each entry of a list may have a table under the same key.
        let entry = steps.next().filter(|step| step.parse::<usize>().is_ok()).map(|index| format!("{index}-"));
        let prefix = entry.or(key.starts_with("quote.").then(|| "quote-".into()));
        let name = format!("inputs/{}{stem}.{extension}", prefix.unwrap_or_default());
        if parts.is_empty() {
            self.tables.push((name.clone(), bytes));
        }
        self.tables.extend(parts.into_iter().map(|(within, bytes)| (format!("{name}/{within}"), bytes)));
        name
    }
}
