//! A table that has been read: its rows, and what is known of its columns.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use super::grid::Merge;
use super::seams::Seams;
use super::{Cell, Decimal, Field, Heading, Row, Source, dates, numbers, plain};
use crate::input::plausibility::placeholders::is_negative_mark;
use crate::input::rules::out_of_range;
use crate::input::{Message, Problems};
use crate::words::counted;

/// How a table was understood.
#[derive(Clone, Default)]
pub struct Summary {
    /// The table's name, such as `export.xlsx[Orders]`.
    pub table: String,
    /// A line that tells the user which header was taken for which field.
    pub text: String,
}

pub struct Table {
    pub name: String,
    /// The rows above the header.
    pub titles: Vec<Row>,
    pub header: Row,
    /// Per column.
    pub(super) headings: Vec<Heading>,
    pub rows: Vec<Row>,
    /// The column of each field that the table has.
    pub(super) columns: BTreeMap<String, usize>,
    /// The fields whose column was settled by what it holds.
    pub(super) overruled: BTreeMap<String, Option<usize>>,
    pub(super) delimiter: Option<u8>,
    /// Per column.
    pub(super) decimals: Vec<Decimal>,
    pub(super) dates: dates::Style,
    pub(super) is_sheet: bool,
    pub(super) parts: Vec<(usize, String)>,
    pub(super) seams: Seams,
    pub(super) merges: Vec<Merge>,
    pub(super) epoch_shift: i64,
    /// The mend that leaves bad rows out, or None if the user has asked for that.
    pub(super) skipping_mend: Option<Message>,
    /// For the line that says how it was read.
    pub remarks: Vec<String>,
}

impl Table {
    pub fn column(&self, field: &str) -> Option<usize> {
        self.columns.get(field).copied()
    }

    pub fn heading(&self, field: &str) -> Option<Heading> {
        Some(self.headings[self.column(field)?].clone())
    }

    /// The unused columns whose headers fit a field too, as a name does beside a code.
    pub fn columns_like(&self, field: &Field) -> Vec<usize> {
        let fits = |column: usize| field.doubt(&self.headings[column], &Source::default());
        let unused = (0..self.header.cells.len()).filter(|column| self.columns.values().all(|used| used != column));
        unused.filter(|&column| fits(column).is_some()).collect()
    }

    /// Leaves a column unused after all.
    pub fn release(&mut self, field: &str) {
        self.overrule(field, None);
    }

    /// Gives a field another column than its header did, or none. That holds if the table is bound again.
    pub fn overrule(&mut self, field: &str, column: Option<usize>) {
        self.overruled.insert(field.into(), column);
        match column {
            Some(column) => self.columns.insert(field.into(), column),
            None => self.columns.remove(field),
        };
    }

    pub fn has(&self, field: &str) -> bool {
        self.columns.contains_key(field)
    }

    /// Ends the reading.
    pub fn conclude(&self, problems: &mut Problems) -> Summary {
        let kept = self.rows.iter().filter(|row| !problems.is_left_out(row.line)).count();
        let left_out = match problems.count_left_out(&self.name) {
            0 => String::new(),
            rows => format!(", and {rows} left out"),
        };
        let columns = self.describe_columns();
        let dates = self.dates.describe();
        let unused = self.describe_unused_columns();
        let remarks: String = self.remarks.iter().map(|remark| format!("; {remark}")).collect();
        let text = format!("{}: {}{left_out}; {columns}{dates}{unused}{remarks}", self.name, counted(kept, "row"));
        Summary { table: self.name.clone(), text }
    }

    fn describe_columns(&self) -> String {
        if self.columns.is_empty() {
            return "a matrix".into();
        }
        let mut columns: Vec<_> = self.columns.iter().collect();
        columns.sort_by_key(|column| column.1);
        let columns = columns.into_iter().map(|(field, &column)| match self.header.cell(column).text() {
            header if header == *field => field.to_owned(),
            header => format!("{field} from {header:?}"),
        });
        columns.collect::<Vec<_>>().join(", ")
    }

    /// After a semicolon, if there are any.
    fn describe_unused_columns(&self) -> String {
        let is_unused = |column: &usize| !self.columns.is_empty() && self.columns.values().all(|used| used != column);
        let unused = (0..self.header.cells.len()).filter(is_unused).map(|column| self.header.cell(column).text());
        let unused: Vec<String> =
            unused.filter(|header| !header.is_empty()).map(|header| format!("{header:?}")).collect();
        if unused.is_empty() { String::new() } else { format!("; not used: {}", unused.join(", ")) }
    }

    /// If the table has several files, the one that a line lies in, and its number there.
    fn part_with(&self, line: usize) -> Option<(&str, usize)> {
        self.parts.iter().rfind(|part| part.0 < line).map(|(before, name)| (name.as_str(), line - before + 1))
    }

    pub fn place(&self, row: &Row) -> String {
        let (name, line) = self.part_with(row.line).unwrap_or((&self.name, row.line));
        format!("{name}:{line}")
    }

    /// A line's place within a sentence, such as "line 7".
    pub fn spot(&self, line: usize) -> String {
        self.part_with(line).map_or(format!("line {line}"), |(name, line)| format!("line {line} of {name}"))
    }

    /// Such as F2, in a workbook.
    pub(super) fn address(&self, row: &Row, column: usize) -> Option<String> {
        (self.is_sheet && self.parts.is_empty())
            .then(|| format!("{}{}", rust_xlsxwriter::utility::column_number_to_name(column as u16), row.line))
    }

    /// The numbers of a cell that names its own units, each with its unit in plain form. A last one may have none.
    pub fn quantities(&self, row: &Row, column: usize) -> Option<Vec<(f64, String)>> {
        let Cell::Text(text) = row.cell(column) else { return None };
        let has_units = text.contains(char::is_alphabetic) && text.parse::<f64>().is_err();
        let read = |(number, unit)| Some((numbers::parse(number, self.decimals[column])?, plain(unit)));
        has_units.then(|| numbers::quantities(text).into_iter().map(read).collect())?
    }

    /// The number in a cell, or None for a blank one.
    pub fn number(&self, row: &Row, column: usize, range: &RangeInclusive<f64>) -> Result<Option<f64>, String> {
        if row.cell(column).is_blank() {
            return Ok(None);
        }
        let number = numbers::read(row.cell(column), self.decimals[column])?;
        match out_of_range(number, range) {
            Some(_) if is_negative_mark(number) => Err(format!("{number} stands for no value; give the real one")),
            Some(why) => Err(why),
            None => Ok(Some(number)),
        }
    }
}
