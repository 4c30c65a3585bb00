//! The one reader for tables: CSV, TSV, workbooks and Parquet.
//!
//! Each format gives a grid of [`Cell`]s. [`header`] finds the row that names the columns,
//! [`columns`] tells which is which, and [`numbers`] and [`dates`] read cells in the style that the table as a whole shows.

mod cell;
mod columns;
mod dates;
mod decimals;
mod delimited;
mod field;
mod grid;
mod guard;
mod header;
mod heading;
mod merges;
mod numbers;
mod parquet;
mod parquet_cells;
mod record;
mod row;
mod sheet;
mod source;
mod workbook;

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

pub use cell::{Cell, Stamp};
pub use dates::{DateOrder, End, Moment, TimeZone, read_clock};
pub use field::{Field, Kind};
pub use grid::SheetHead;
pub use guard::hide_readers_panics;
pub use header::{HeaderScore, named as named_fields, score as header_score};
pub use heading::{Heading, fold, lists, plain};
pub use numbers::Decimal;
pub use parquet::read_frame;
pub use record::Record;
pub use row::Row;
pub use source::{Context, Input, Source};
pub use workbook::sheet_heads;

use super::plausibility::placeholders::{Marks, is_negative_mark};
use super::rules::out_of_range;
use super::{InputError, Problems};
use crate::kpi::counted;
use grid::{Grid, Merge};

pub struct Table {
    pub name: String,
    /// The rows above the header.
    pub titles: Vec<Row>,
    pub header: Row,
    pub rows: Vec<Row>,
    /// The column of each field that the table has.
    columns: BTreeMap<String, usize>,
    delimiter: Option<u8>,
    /// Per column.
    decimals: Vec<Decimal>,
    dates: dates::Style,
    is_sheet: bool,
    parts: Vec<(usize, String)>,
    merges: Vec<Merge>,
    epoch_shift: i64,
    /// The mend that leaves bad rows out, or None if the user has asked for that.
    skipping_mend: Option<String>,
}

impl Table {
    /// Reads a table whose columns are these fields, in any order and among others.
    pub fn with_fields(input: Input, fields: &[Field], problems: &mut Problems) -> Result<Self, InputError> {
        let mut table = Self::read(input, &|row| header::score(row, fields, input.source), problems)?;
        table.bind(input, fields, problems)?;
        Ok(table)
    }

    /// Reads the rows from the one with the best score on. No column has a meaning yet.
    pub fn read(input: Input, score: HeaderScore, problems: &mut Problems) -> Result<Self, InputError> {
        let Grid { mut rows, delimiter, sheet, parts, merges, epoch_shift } = match input.bytes {
            bytes if parquet::is_parquet(bytes) || !input.parts.is_empty() => parquet::read(input)?,
            bytes if workbook::is_workbook(bytes) => guard::guarded(|| workbook::read(input, score, problems))
                .ok_or_else(|| input.error(workbook::DAMAGED))??,
            [0x1f, 0x8b, ..] => return Err(input.error("is packed with gzip; unpack it")),
            [b'%', b'P', b'D', b'F', ..] => return Err(input.error("is a PDF; export the table as CSV or .xlsx")),
            _ => delimited::read(input, score, problems)?,
        };
        let (at, fields) =
            header::best_row(&rows, score).ok_or_else(|| input.error("is empty; give it a header row and data"))?;
        let mut titles: Vec<Row> = rows.drain(..=at).collect();
        let header = titles.pop().unwrap_or(Row::empty(0));
        // A list that is laid out for printing has its header again on each page.
        rows.retain(|row| row.cells != header.cells);
        let name = sheet.as_ref().map_or_else(|| input.name.to_owned(), |sheet| format!("{}[{sheet}]", input.name));
        let filled = |row: &Row| row.cells.iter().filter(|cell| **cell != Cell::Empty).count();
        if let Some(row) = titles.iter().find(|row| filled(row) >= fields.max(3) && score(row) == 0) {
            problems.notice(format!("{name}:{}: the rows above the header on line {} are taken as titles. If they are data, move the header up.", row.line, header.line));
        }
        let mut table = Self {
            name,
            titles,
            header,
            rows,
            columns: BTreeMap::new(),
            delimiter,
            decimals: Vec::new(),
            dates: dates::Style::default(),
            is_sheet: sheet.is_some(),
            parts,
            merges,
            epoch_shift,
            skipping_mend: (!input.source.skip_bad_rows).then(|| input.setting("skip_bad_rows", true)),
        };
        table.spread_merges();
        Ok(table)
    }

    /// Finds each field's column, and the style of the numbers and dates in them.
    pub fn bind(&mut self, input: Input, fields: &[Field], problems: &mut Problems) -> Result<(), InputError> {
        // All that the table leaves open is asked at once.
        let mut questions = Problems::default();
        self.columns = columns::locate(self, input, fields, &mut questions, problems);
        let kinds: Vec<(usize, Kind)> =
            fields.iter().filter_map(|field| Some((self.column(field.name)?, field.kind))).collect();
        // Without a header, the rows' widths say nothing.
        if !kinds.is_empty() {
            questions.take(self.settle_styles(input, &kinds, problems));
        }
        questions.finish(Some(()))
    }

    pub fn settle_styles(
        &mut self,
        input: Input,
        kinds: &[(usize, Kind)],
        problems: &mut Problems,
    ) -> Result<(), InputError> {
        self.sift_shifted_rows(problems)?;
        let mut questions = Problems::default();
        for &(column, _) in kinds.iter().filter(|(_, kind)| matches!(kind, Kind::TimeOf(_))) {
            questions.take(self.pad_packed_times(column));
        }
        self.decimals = questions.take(decimals::settle(self, input, kinds, problems)).unwrap_or_default();
        self.dates = questions.take(dates::settle(self, input, kinds, problems)).unwrap_or_default();
        questions.finish(Some(()))
    }

    /// Times written as 1430 or 143000 lose their leading zeros when they are stored as numbers.
    fn pad_packed_times(&mut self, column: usize) -> Result<(), InputError> {
        let digits = |row: &Row| Some(row.cell(column).text().into_owned()).filter(|text| text.parse::<u32>().is_ok());
        let widest = self.rows.iter().filter_map(|row| Some((digits(row)?, row))).max_by_key(|found| found.0.len());
        let Some((text, row)) = widest else { return Ok(()) };
        let width = text.len();
        if width == 5 {
            let message =
                format!("{text} may be seconds after midnight, or a time without its colons; write it like 08:00");
            return Err(InputError::new(format!("{}: {}", self.place(row), self.header.cell(column).text()), message));
        }
        for row in self.rows.iter_mut().filter(|_| width >= 4) {
            if let Some(text) = digits(row) {
                row.put(column, Cell::from_text(&format!("{text:0>width$}")));
            }
        }
        Ok(())
    }

    /// Finds the rows of a text file whose values do not stand under their headers.
    fn sift_shifted_rows(&mut self, problems: &mut Problems) -> Result<(), InputError> {
        let Some(delimiter) = self.delimiter else { return Ok(()) };
        let width = self.header.cells.len();
        // A separator too many can hide behind an empty last column, unless every row ends in one.
        let has_plain_rows = self.rows.iter().any(|row| row.width <= self.header.width);
        let has_cut_number =
            |row: &Row| delimiter == b',' && has_plain_rows && row.width > self.header.width && row.has_cut_number();
        let mut errors = Problems::default();
        for row in self.rows.iter().filter(|row| row.cells.len() > width || has_cut_number(row)) {
            let mend =
                "put quotes around a value that holds the separator, remove a separator too many, or name every column";
            let collector = if self.skipping_mend.is_some() { &mut errors } else { &mut *problems };
            let message = || format!("has {} values under {width} headers; {mend}", row.width);
            self.record(row, collector).fault_in_row("shifted", message);
        }
        self.rows.retain(|row| !problems.is_left_out(row.line));
        errors.finish(Some(()))
    }

    pub fn column(&self, field: &str) -> Option<usize> {
        self.columns.get(field).copied()
    }

    pub fn heading(&self, field: &str) -> Option<Heading> {
        Some(Heading::new(&self.header.cell(self.column(field)?).text()))
    }

    /// The unused columns whose headers fit a field too, as a name does beside a code.
    pub fn columns_like(&self, field: &Field) -> Vec<usize> {
        let fits = |column: usize| field.doubt(&Heading::new(&self.header.cell(column).text()), &Source::default());
        let unused = (0..self.header.cells.len()).filter(|column| self.columns.values().all(|used| used != column));
        unused.filter(|&column| fits(column).is_some()).collect()
    }

    /// Leaves a column unused after all.
    pub fn release(&mut self, field: &str) {
        self.columns.remove(field);
    }

    pub fn has(&self, field: &str) -> bool {
        self.columns.contains_key(field)
    }

    /// Ends the reading, and returns a line that tells the user which header was taken for which field.
    pub fn conclude(&self, problems: &mut Problems) -> String {
        let kept = self.rows.iter().filter(|row| !problems.is_left_out(row.line)).count();
        let left_out = match problems.count_left_out(&self.name) {
            0 => String::new(),
            rows => format!(", and {rows} left out"),
        };
        let mut columns: Vec<_> = self.columns.iter().collect();
        columns.sort_by_key(|column| column.1);
        let columns = columns.into_iter().map(|(field, &column)| match self.header.cell(column).text() {
            header if header == *field => field.to_owned(),
            header => format!("{field} from {header:?}"),
        });
        let columns = if self.columns.is_empty() { "a matrix".into() } else { columns.collect::<Vec<_>>().join(", ") };
        let dates = self.dates.describe();
        let is_unused = |column: &usize| !self.columns.is_empty() && self.columns.values().all(|used| used != column);
        let unused = (0..self.header.cells.len()).filter(is_unused).map(|column| self.header.cell(column).text());
        let unused: Vec<String> =
            unused.filter(|header| !header.is_empty()).map(|header| format!("{header:?}")).collect();
        let unused = if unused.is_empty() { String::new() } else { format!("; not used: {}", unused.join(", ")) };
        format!("{}: {}{left_out}; {columns}{dates}{unused}", self.name, counted(kept, "row"))
    }

    pub fn place(&self, row: &Row) -> String {
        match self.parts.iter().rfind(|part| part.0 < row.line) {
            Some((before, name)) => format!("{name}:{}", row.line - before + 1),
            None => format!("{}:{}", self.name, row.line),
        }
    }

    /// Such as F2, in a workbook.
    fn address(&self, row: &Row, column: usize) -> Option<String> {
        self.is_sheet.then(|| format!("{}{}", rust_xlsxwriter::utility::column_number_to_name(column as u16), row.line))
    }

    pub fn record<'t>(&'t self, row: &'t Row, problems: &'t mut Problems) -> Record<'t> {
        Record { table: self, row, problems }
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

    /// Warns of numbers in a field such as 9999, which stand far above the rest and likely mean "none".
    pub fn doubt_marks(&self, field: &str, problems: &mut Problems) {
        let Some(column) = self.column(field) else { return };
        let number = |row: &Row| numbers::read(row.cell(column), self.decimals[column]).ok();
        let numbers: Vec<(&Row, f64)> = self
            .rows
            .iter()
            .filter(|row| !row.cell(column).is_blank())
            .filter_map(|row| Some((row, number(row)?)))
            .collect();
        let marks = Marks::among_amounts(numbers.iter().map(|number| number.1));
        for (row, number) in numbers.into_iter().filter(|number| marks.contains(number.1)) {
            let mut record = self.record(row, problems);
            let id = record.optional_text("id").unwrap_or_default();
            record.doubt(field, "mark", || {
                format!(
                    "{id:?} has {number}, far above all the others. If that stands for no value, give the real one."
                )
            });
        }
    }
}
