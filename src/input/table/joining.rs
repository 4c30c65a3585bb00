//! Several files as one table. Columns meet by their headers, and a later file's row replaces the earlier of its id.

use std::collections::{BTreeSet, HashMap};

use super::{Heading, Input, Row, Source, Table, plain, sheet_heads};
use crate::input::files::StoredTable;
use crate::input::names::is_a_vin;
use crate::input::{InputError, Problems};
use crate::words::counted;

/// So many replaced orders are enough to tell corrections from ids that are used again.
const ENOUGH_TO_JUDGE: usize = 10;

/// Lends a further file. It is read from the first file's sheet if it has one of that name, and else from its likeliest.
pub(super) fn with_further_file<T>(first: Input, file: &StoredTable, read: impl FnOnce(Input) -> T) -> T {
    let name = &file.path.display().to_string();
    let input = Input { name, bytes: &file.bytes, parts: &file.parts, more_files: &[], ..first };
    let has_sheet = |sheet: &String| sheet_heads(input).is_ok_and(|all| all.iter().any(|head| head.name == *sheet));
    let source = &Source { sheet: first.source.sheet.clone().filter(has_sheet), ..first.source.clone() };
    read(Input { source, ..input })
}

impl Table {
    /// Puts another file's rows below these. Returns its hidden lines as they are numbered here.
    pub(super) fn append(&mut self, later: Self, hidden_lines: &BTreeSet<usize>) -> Result<Vec<usize>, InputError> {
        if later.is_sheet && self.is_sheet && later.epoch_shift != self.epoch_shift {
            let why = format!("counts its days from another year than {}; save one of the two as CSV", self.name);
            return Err(InputError::new(&later.name, why));
        }
        let end = self.rows.last().unwrap_or(&self.header).line.max(self.seams.ends.last().map_or(0, |end| end + 1));
        let columns = self.take_columns_of(&later);
        self.seams.ends.push(end);
        self.parts.push((end + 1, later.name.clone()));
        self.parts.extend(later.parts.into_iter().map(|(before, name)| (end + before, name)));
        for mut merge in later.merges {
            let Some(&column) = columns.get(*merge.columns.start()) else { continue };
            merge.lines = end + merge.lines.start()..=end + merge.lines.end();
            merge.columns = column..=column;
            self.merges.push(merge);
        }
        for row in later.rows {
            let mut moved = Row::empty(end + row.line);
            row.cells.into_iter().zip(&columns).for_each(|(cell, &column)| moved.put(column, cell));
            moved.width = self.header.width;
            self.rows.push(moved);
        }
        if later.is_sheet && !self.is_sheet {
            (self.is_sheet, self.epoch_shift) = (true, later.epoch_shift);
        }
        self.delimiter = self.delimiter.or(later.delimiter);
        self.remarks.push(format!("with the rows of {}", later.name));
        Ok(hidden_lines.iter().map(|line| end + line).collect())
    }

    /// The place here of each of the other's columns. Those that are new are added.
    fn take_columns_of(&mut self, later: &Self) -> Vec<usize> {
        let own: Vec<String> = self.header.cells.iter().map(|header| plain(&header.text())).collect();
        let mut unmatched: BTreeSet<usize> = (0..own.len()).collect();
        let mut columns = Vec::new();
        for header in &later.header.cells {
            let name = plain(&header.text());
            let same = unmatched.iter().copied().find(|&column| own[column] == name);
            let column = same.unwrap_or(self.header.cells.len());
            if !unmatched.remove(&column) {
                self.header.put(column, header.clone());
                self.seams.lacking.push((column, self.name.clone()));
            }
            columns.push(column);
        }
        self.seams.lacking.extend(unmatched.into_iter().map(|column| (column, later.name.clone())));
        self.header.width = self.header.width.max(self.header.cells.len());
        self.headings = Heading::of_row(&self.header.cells.iter().map(|header| header.text()).collect::<Vec<_>>());
        columns
    }

    pub(super) fn remember_all_rows(&mut self) {
        if !self.seams.ends.is_empty() {
            self.seams.all_rows.clone_from(&self.rows);
        }
    }

    /// A column that one file calls otherwise would be read as blank there.
    pub(super) fn refuse_lacking_columns(&self, problems: &mut Problems) {
        for (column, file) in &self.seams.lacking {
            if let Some((field, _)) = self.columns.iter().find(|(_, used)| *used == column) {
                let header = self.header.cell(*column).text();
                let why = format!("has no column {header:?}, from which the table's other files give {field}");
                problems.add(file, format!("{why}; give it that header in every file"));
            }
        }
    }

    pub(super) fn drop_replaced_rows(&mut self, key: &str) -> Result<(), InputError> {
        let all_rows = std::mem::take(&mut self.seams.all_rows);
        if all_rows.is_empty() {
            return Ok(());
        }
        let Some(ids) = self.column(if key == "sizes.models" { "model" } else { "id" }) else { return Ok(()) };
        let [from, to] = ["from", "to"].map(|end| self.column(end));
        let text = |row: &Row, column: Option<usize>| column.map(|column| row.cell(column).text().into_owned());
        // A car that is known by its VIN may be moved again, from where it was taken.
        let identity = |row: &Row| {
            let id = row.cell(ids).text().into_owned();
            (text(row, from.filter(|_| is_a_vin(&id))), id)
        };
        let latest: HashMap<_, &Row> = all_rows.iter().map(|row| (identity(row), row)).collect();
        let successor = |row: &Row| {
            let later = latest.get(&identity(row)).filter(|_| !row.cell(ids).is_blank())?;
            (self.seams.file_of(later) > self.seams.file_of(row)).then_some(*later)
        };
        let replaced: Vec<(&Row, &Row)> = self.rows.iter().filter_map(|row| Some((row, successor(row)?))).collect();
        let lane = |row: &Row| [from, to].map(|end| text(row, end).map(|site| plain(&site)));
        let rerouted: Vec<_> = replaced.iter().filter(|(old, new)| lane(old) != lane(new)).collect();
        if replaced.len() >= ENOUGH_TO_JUDGE && 2 * rerouted.len() > replaced.len() {
            let (old, new) = rerouted[0];
            let why = format!(
                "{:?} is at {} too, on another lane, as are most ids that the files share. A later row replaces the \
                 earlier of its id; if each file counts anew, give every order an id of its own",
                new.cell(ids).text(),
                self.place(old)
            );
            return Err(InputError::new(self.place(new), why));
        }
        let lines: BTreeSet<usize> = replaced.iter().map(|(old, _)| old.line).collect();
        if !lines.is_empty() {
            self.rows.retain(|row| !lines.contains(&row.line));
            self.remarks.push(format!("later rows of the same id replace {}", counted(lines.len(), "row")));
        }
        Ok(())
    }
}
