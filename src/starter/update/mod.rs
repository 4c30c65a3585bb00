//! Gives a scenario new tables. All is worked out in memory and read as a scenario first, so a refusal changes nothing.

mod copies;
mod history;
mod horizon;
mod keys;
mod refit;
mod sources;

use std::path::{Path, PathBuf};

use super::document::Document;
use crate::input::scenario::{load, scenario_file};
use crate::input::{Files, InputError, Override, texts};
use crate::storage::{OutputError, create_files, write_atomically};
use copies::Copies;
use history::PlainHistory;
pub use sources::NewTables;

const GENERATED: &str = "generated.toml";

/// An update that has been checked, and is not yet written.
pub struct Update {
    copies: Copies,
    /// Each file with its new text. The scenario's own is the last, as the update counts once that is written.
    rewritten: Vec<(PathBuf, String)>,
    /// What changes, in sentences.
    pub news: Vec<String>,
    pub readings: Vec<String>,
    pub warnings: Vec<String>,
}

impl Update {
    /// The overrides say how to read the new tables, and are written into the scenario.
    pub fn prepare(path: &Path, new: &NewTables, overrides: &[Override], files: Files) -> Result<Self, InputError> {
        keys::refuse_others(overrides)?;
        let file = scenario_file(path);
        let copies = Copies::beside(&file);
        let mut update =
            Self { copies, rewritten: Vec::new(), news: Vec::new(), readings: Vec::new(), warnings: Vec::new() };
        match update.work_out(&file, new, overrides, files) {
            Ok(()) => Ok(update),
            Err(error) => Err(error.reworded(|text| update.copies.as_given(text))),
        }
    }

    fn work_out(
        &mut self,
        file: &Path,
        new: &NewTables,
        overrides: &[Override],
        mut files: Files,
    ) -> Result<(), InputError> {
        let refuse = |why: String| InputError::new(file.display(), why);
        let old_text = files.read_text(file)?;
        let mut document = Document::parse(&file.to_string_lossy(), &old_text)?;
        if document.item("extends").is_some() {
            return Err(refuse("is a variant; update the scenario that it extends, and it follows".into()));
        }
        let written = load(file, &[], &mut files)?.resolved;
        if written.demand.orders.is_none() {
            return Err(refuse("has no table of orders; make a scenario from yours with carhaul init".into()));
        }
        let before = PlainHistory::read(file, &[], &mut files)?;

        let of_tables = sources::point_at(new, &written, &mut document, &mut self.copies, &mut files)?;
        files.provide(file, document.text().as_bytes());
        let after = PlainHistory::read(file, overrides, &mut files)?;
        keys::write(overrides, &after.loaded.resolved, &mut document).map_err(refuse)?;
        self.news = after.news_since(&before);
        self.news.extend(of_tables);
        self.news.extend(horizon::follow(&written, &before, &after, new.append, &mut document).map_err(refuse)?);
        self.news.extend(refit::streams(&before, &after, &mut document));
        files.provide(file, document.text().as_bytes());
        let result = load(file, &[], &mut files)?;
        self.readings = result.readings;
        self.warnings = texts(&result.notices);
        self.warnings.extend(after.new_gap_since(&before));

        let generated = file.with_file_name(GENERATED);
        if file.ends_with("scenario.toml") && generated.is_file() {
            let mut variant = Document::parse(&generated.to_string_lossy(), &files.read_text(&generated)?)?;
            refit::volumes(&before, &after, &mut variant);
            self.rewritten.push((generated, variant.text()));
        }
        self.rewritten.push((file.into(), document.text()));
        let earlier = self.copies.add("before-update.toml", old_text.as_bytes());
        self.news.push(format!("The scenario as it was is {earlier}, and its tables stay where they are."));
        Ok(())
    }

    /// The new files come first and replace nothing, so the scenario is whole at every moment.
    pub fn write(&self) -> Result<(), OutputError> {
        create_files(&self.copies.folder, &self.copies.files)?;
        self.rewritten.iter().try_for_each(|(path, text)| write_atomically(path, text.as_bytes()))
    }
}
