//! The notes that reporting tools write below a table.

use super::{Cell, Row, Table, plain};
use crate::input::Problems;

/// The starts of Power BI's notes, which need no empty row before them.
const KNOWN_NOTES: [&str; 4] = ["appliedfilters", "nofiltersapplied", "exporteddata", "angewendetefilter"];
/// Parts of a note which says that rows are missing.
const CUT_SHORT: [&str; 7] =
    ["exceeded", "omitted", "truncated", "limitedto", "rowlimit", "uberschritten", "ausgelassen"];
const LONGEST_QUOTED: usize = 200;

/// The row's text, if it has one cell with several words and nothing else.
fn sentence_in(row: &Row) -> Option<&str> {
    let mut filled = row.cells.iter().filter(|cell| **cell != Cell::Empty);
    match (filled.next(), filled.next()) {
        (Some(Cell::Text(text)), None) if text.contains(char::is_whitespace) => Some(text),
        _ => None,
    }
}

fn quoted(note: &str) -> String {
    let words: Vec<&str> = note.split_whitespace().collect();
    format!("{:?}", words.join(" ").chars().take(LONGEST_QUOTED).collect::<String>())
}

impl Table {
    /// A row that lacks all but one value is a fault, unless it stands apart at the end.
    pub(super) fn set_notes_aside(&mut self, problems: &mut Problems) {
        let sentences = self.rows.iter().rev().take_while(|row| sentence_in(row).is_some()).count();
        let opens_the_notes = |&place: &usize| {
            let row = &self.rows[place];
            let is_known =
                sentence_in(row).is_some_and(|text| KNOWN_NOTES.iter().any(|start| plain(text).starts_with(start)));
            place > 0 && (is_known || row.line > self.rows[place - 1].line + 1)
        };
        let first = (self.rows.len() - sentences..self.rows.len()).find(opens_the_notes);
        let notes = first.filter(|_| self.header.cells.len() > 1).map(|first| self.rows.split_off(first));
        let notes = notes.unwrap_or_default();
        for row in self.titles.iter().chain(&notes) {
            let Some(note) = sentence_in(row) else { continue };
            let (place, is_below) = (self.place(row), row.line > self.header.line);
            if CUT_SHORT.iter().any(|part| plain(note).contains(part)) {
                problems.notice(format!(
                    "{place}: this note says that rows may be missing, which no figure would count: {}. Export the table \
                     again in full.",
                    quoted(note)
                ));
            } else if is_below {
                problems.notice(format!(
                    "{place}: {} is taken as a note, and no row. If it is one, fill in its other columns.",
                    quoted(note)
                ));
            }
        }
    }
}
