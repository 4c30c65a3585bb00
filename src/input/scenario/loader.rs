//! Fetches a scenario's tables for their readers, and gathers what those find.

use std::path::Path;
use std::sync::Arc;

use super::actuals::ReadHistory;
use super::document::Document;
use super::kinds::Certainty;
use crate::input::files::{Part, StoredTable};
use crate::input::rules::Faults;
use crate::input::table::{Context, Input, Source, Summary, usual_extension};
use crate::input::{Files, InputError, Problems};

/// What the readers of a scenario's tables share.
pub(super) struct Loader<'f> {
    pub document: Document,
    files: &'f mut Files,
    pub context: Context,
    pub problems: Problems,
    pub faults: Faults,
    pub tables: Vec<(String, Arc<[u8]>)>,
    pub summaries: Vec<Summary>,
    pub certainties: Vec<Certainty>,
    pub history: ReadHistory,
}

impl<'f> Loader<'f> {
    pub fn new(document: Document, files: &'f mut Files, context: Context) -> Self {
        Self {
            document,
            files,
            context,
            problems: Problems::default(),
            faults: Faults::default(),
            tables: Vec::new(),
            summaries: Vec::new(),
            certainties: Vec::new(),
            history: Ok(None),
        }
    }

    /// Reads the table under a key, and points the source at the copy that goes with the results.
    pub fn table<T>(
        &mut self,
        key: &str,
        source: &mut Source,
        read: impl FnOnce(Input, &mut Problems) -> Result<(T, Summary), InputError>,
    ) -> Option<T> {
        let stored = self.files.read_table(&self.document.folder_of(&format!("{key}.file")), &source.file);
        let stored = stored.map_err(|error| InputError::new(self.document.place(key), error));
        let StoredTable { path, bytes, parts } = self.problems.take(stored)?;
        let name = path.display().to_string();
        let input = Input { name: &name, bytes: &bytes, parts: &parts, key, source, context: &self.context };
        let result = read(input, &mut self.problems);
        // A table that stops at an error must not pass its rows on to the next.
        self.problems.count_left_out(input.name);
        let (value, summary) = self.problems.take(result)?;
        self.summaries.push(summary);
        source.file = self.keep_copy(key, &path, bytes, parts);
        Some(value)
    }

    /// Returns the copy's path.
    fn keep_copy(&mut self, key: &str, path: &Path, bytes: Arc<[u8]>, parts: Vec<Part>) -> String {
        // Sheets of one workbook share one copy.
        if let Some(same) = self.tables.iter().find(|table| table.1 == bytes && parts.is_empty()) {
            return same.0.clone();
        }
        let extension =
            path.extension().and_then(|end| end.to_str()).filter(|end| end.chars().all(char::is_alphanumeric));
        let extension = if parts.is_empty() { extension.unwrap_or_else(|| usual_extension(&bytes)) } else { "parts" };
        let name = format!("inputs/{}.{extension}", key.rsplit('.').next().unwrap_or(key));
        if parts.is_empty() {
            self.tables.push((name.clone(), bytes));
        }
        self.tables.extend(parts.into_iter().map(|(within, bytes)| (format!("{name}/{within}"), bytes)));
        name
    }
}
