//! Leaves out the rows of a table that do not count.

use std::collections::BTreeSet;

use super::selection::{DROP, KEEP, Selection, Values};
use super::{Cell, Input, Table, fold};
use crate::input::error::{nearest, suggest};
use crate::input::names::without_zero_fraction;
use crate::input::text::caseless;
use crate::input::{InputError, Problems};
use crate::words::counted;

/// The form in which a cell and a listed value are compared.
fn comparable(text: &str) -> String {
    caseless(without_zero_fraction(text.trim()))
}

/// The column that a key of a selection names.
fn column_named(header: &[Cell], name: &str) -> Option<usize> {
    let exact = header.iter().position(|cell| cell.text() == name);
    exact.or_else(|| header.iter().position(|cell| !fold(name).is_empty() && fold(&cell.text()) == fold(name)))
}

impl Table {
    /// Comes before anything else looks at the rows, as those that go are often incomplete.
    pub(super) fn select_rows(&mut self, input: Input, problems: &mut Problems) -> Result<(), InputError> {
        let had_rows = !self.rows.is_empty();
        for (key, selection) in [(KEEP, &input.source.keep_rows), (DROP, &input.source.drop_rows)] {
            for (name, values) in selection {
                let column = self.selecting_column(&format!("{}.{key}", input.key), name)?;
                self.warn_of_slips(key, column, values, problems);
                let listed: BTreeSet<String> = values.0.iter().map(|value| comparable(value)).collect();
                let before = self.rows.len();
                self.rows.retain(|row| listed.contains(&comparable(&row.cell(column).text())) == (key == KEEP));
                let left_out = counted(before - self.rows.len(), "row");
                self.remarks.push(format!("{key} leaves out {left_out} by {name:?}"));
            }
        }
        if had_rows && self.rows.is_empty() {
            return Err(InputError::new(&self.name, format!("{KEEP} and {DROP} leave no row; check their values")));
        }
        Ok(())
    }

    /// A filter may be part of what the user means, or only have been left on.
    pub(super) fn settle_hidden_rows(&mut self, lines: &BTreeSet<usize>, input: Input, problems: &mut Problems) {
        let hidden = self.rows.iter().filter(|row| lines.contains(&row.line)).count();
        match input.source.skip_hidden_rows {
            Some(true) => {
                self.rows.retain(|row| !lines.contains(&row.line));
                self.remarks.push(format!("skip_hidden_rows leaves out {}", counted(hidden, "row")));
            }
            None if hidden > 0 => problems.notice(input.setting("skip_hidden_rows", true).after(format!(
                "{}: the sheet hides {hidden} of its {} rows, as a filter does, and they are read like the others. To \
                 leave them out, or with false to keep them, ",
                self.name,
                self.rows.len()
            ))),
            _ => {}
        }
    }

    /// The values that a selection lists for a column, if it names it.
    pub fn listed_for<'s>(&self, selection: &'s Selection, column: usize) -> Option<&'s [String]> {
        let rule = selection.iter().find(|rule| column_named(&self.header.cells, rule.0) == Some(column));
        rule.map(|(_, values)| values.0.as_slice())
    }

    fn selecting_column(&self, key: &str, name: &str) -> Result<usize, InputError> {
        column_named(&self.header.cells, name).ok_or_else(|| {
            let headers: Vec<_> = self.header.cells.iter().map(Cell::text).collect();
            let mend = suggest(name, headers.iter().map(AsRef::as_ref));
            InputError::new(self.place(&self.header), format!("there is no column {name:?} for {key}; {mend}"))
        })
    }

    /// A value that no row has is no fault, as next month's export may have it. But it may be misspelt.
    fn warn_of_slips(&self, key: &str, column: usize, values: &Values, problems: &mut Problems) {
        let column = self.at(column);
        let Some(counts) = column.few_values() else { return };
        let are_same = |one: &str, other: &str| comparable(one) == comparable(other);
        let present = || counts.keys().map(AsRef::as_ref);
        let unlisted = || present().filter(|value| !values.0.iter().any(|listed| are_same(listed, value)));
        for listed in values.0.iter().filter(|listed| !present().any(|value| are_same(listed, value))) {
            if let Some(near) = nearest(listed, unlisted()) {
                problems.notice(format!(
                    "{}: {key} lists {listed:?} for {:?}, which no row has; did you mean {near:?}?",
                    self.place(&self.header),
                    column.heading.text
                ));
            }
        }
    }
}
