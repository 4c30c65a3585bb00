//! Reads a file line by line, and words errors with the file's name and the line's number.

use std::path::{Path, PathBuf};
use std::str::FromStr;

/// The lines of a file that are not blank.
pub struct Lines {
    file: PathBuf,
    rest: std::vec::IntoIter<Line>,
    last_number: usize,
}

pub struct Line {
    file: PathBuf,
    number: usize,
    pub text: String,
}

impl Lines {
    pub fn read(file: &Path) -> Result<Self, String> {
        let bytes = std::fs::read(file).map_err(|error| {
            format!("{}: {error}; put the original there (docs/benchmarks.md says where to get it)", file.display())
        })?;
        let text = String::from_utf8_lossy(&bytes);
        let mut lines = Vec::new();
        for (index, line) in text.trim_start_matches('\u{feff}').lines().enumerate() {
            if !line.trim().is_empty() {
                lines.push(Line { file: file.into(), number: index + 1, text: line.trim().into() });
            }
        }
        let last_number = lines.last().map_or(1, |line| line.number);
        Ok(Self { file: file.into(), rest: lines.into_iter(), last_number })
    }

    /// The next line, which is to hold what `wanted` says.
    pub fn next_for(&mut self, wanted: &str) -> Result<Line, String> {
        self.rest.next().ok_or_else(|| {
            let place = format!("{}, line {}", self.file.display(), self.last_number);
            format!("{place}: the file ends before {wanted}; get the whole file again")
        })
    }

    /// Refuses any line that is left.
    pub fn finish(mut self) -> Result<(), String> {
        match self.rest.next() {
            Some(line) => Err(line.unexpected("the end of the file")),
            None => Ok(()),
        }
    }
}

impl Line {
    pub fn error(&self, fault_and_mend: &str) -> String {
        format!("{}, line {}: {fault_and_mend}", self.file.display(), self.number)
    }

    pub fn unexpected(&self, wanted: &str) -> String {
        let start: String = self.text.chars().take(40).collect();
        self.error(&format!("expected {wanted}, but found {start:?}; get the original file again"))
    }

    /// All words of the line, of which there must be `count`.
    pub fn numbers<T: FromStr>(&self, count: usize, wanted: &str) -> Result<Vec<T>, String> {
        let numbers: Option<Vec<T>> = self.text.split_whitespace().map(|word| word.parse().ok()).collect();
        numbers.filter(|numbers| numbers.len() == count).ok_or_else(|| self.unexpected(wanted))
    }
}
