//! The one reader for tables: CSV, TSV, workbooks and Parquet.
//!
//! Each format gives a grid of [`Cell`]s. [`header`] finds the row that names the columns, and
//! [`numbers`] and [`dates`] read cells in the style that the table as a whole shows.

mod dates;
mod delimited;
mod header;
mod numbers;
mod parquet;
mod workbook;

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use chrono::NaiveDateTime;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

pub use dates::{DateOrder, Moment, read_clock};
pub use header::{Field, Kind, fold, score as header_score};
pub use numbers::Decimal;

use super::rules::out_of_range;
use super::{InputError, Problems};

/// A table in a file, and how to read it where the file does not say.
#[derive(Clone, Debug, Default, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[schemars(transform = or_just_a_path)]
pub struct Source {
    /// CSV, TSV, xlsx or Parquet, relative to the scenario file.
    pub file: String,
    /// The sheet of a workbook.
    pub sheet: Option<String>,
    /// Such as "utf-8", "windows-1252" or "gbk".
    pub encoding: Option<String>,
    /// The order of day, month and year in dates like 03/04/2027.
    pub date_order: Option<DateOrder>,
    /// The decimal sign in numbers like 1,234.
    pub decimal: Option<Decimal>,
    /// The file's own header for a column, such as `{ id = "Chassis" }`.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub columns: BTreeMap<String, String>,
}

fn or_just_a_path(schema: &mut schemars::Schema) {
    schema.insert("type".into(), serde_json::json!(["string", "object"]));
}

#[derive(Clone, Debug, PartialEq)]
pub enum Cell {
    Empty,
    Text(Box<str>),
    Number(f64),
    Moment(NaiveDateTime, bool),
}

impl Cell {
    fn from_text(text: &str) -> Self {
        let text =
            text.trim_matches(|letter: char| letter.is_whitespace() || ['\u{feff}', '\u{200b}'].contains(&letter));
        // Exports write ="007" to make Excel keep the zeros.
        let text = text.strip_prefix("=\"").and_then(|rest| rest.strip_suffix('"')).unwrap_or(text);
        if text.is_empty() { Self::Empty } else { Self::Text(text.into()) }
    }

    pub fn text(&self) -> Cow<'_, str> {
        match self {
            Self::Empty => "".into(),
            Self::Text(text) => Cow::Borrowed(text),
            Self::Number(number) => number.to_string().into(),
            Self::Moment(moment, _) => moment.to_string().into(),
        }
    }

    /// Whether it is one of the usual ways to leave a number or a date out.
    fn is_blank(&self) -> bool {
        let blanks = ["-", "–", "—", "na", "n/a", "#n/a", "null", "none", "\\n"];
        *self == Self::Empty
            || matches!(self, Self::Text(text) if blanks.iter().any(|blank| text.eq_ignore_ascii_case(blank)))
    }
}

/// A row that is not empty.
pub struct Row {
    pub line: usize,
    pub cells: Vec<Cell>,
}

impl Row {
    fn new(line: usize, cells: impl Iterator<Item = Cell>) -> Option<Self> {
        let mut cells: Vec<Cell> = cells.collect();
        cells.truncate(cells.iter().rposition(|cell| *cell != Cell::Empty)? + 1);
        Some(Self { line, cells })
    }

    pub fn cell(&self, column: usize) -> &Cell {
        self.cells.get(column).unwrap_or(&Cell::Empty)
    }
}

/// How much a row looks like the header: 0 for not at all.
pub type HeaderScore<'a> = &'a dyn Fn(&Row) -> usize;

/// A file to be read as a table.
#[derive(Clone, Copy)]
pub struct Input<'a> {
    /// For messages.
    pub name: &'a str,
    pub bytes: &'a [u8],
    /// The scenario's key for it, under which its reading can be settled.
    pub key: &'a str,
    pub source: &'a Source,
}

impl Input<'_> {
    /// The mend that states one setting for this file.
    fn setting(&self, setting: &str) -> String {
        format!("{} = {{ file = {:?}, {setting} }}", self.key, self.source.file)
    }

    fn error(&self, message: impl std::fmt::Display) -> InputError {
        InputError::new(self.name, message)
    }
}

/// What a format's reader gives.
struct Grid {
    rows: Vec<Row>,
    delimiter: Option<u8>,
    sheet: Option<String>,
}

pub struct Table {
    pub name: String,
    pub header: Row,
    pub rows: Vec<Row>,
    /// The column of each field that the table has.
    columns: BTreeMap<String, usize>,
    delimiter: Option<u8>,
    /// Per column.
    decimals: Vec<Decimal>,
    date_order: Option<DateOrder>,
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
        let Grid { mut rows, delimiter, sheet } = match input.bytes {
            [b'P', b'A', b'R', b'1', .., b'P', b'A', b'R', b'1'] => parquet::read(input)?,
            [b'P', b'K', 3, 4, ..] | [0xd0, 0xcf, 0x11, 0xe0, ..] => workbook::read(input, score)?,
            _ => delimited::read(input, score, problems)?,
        };
        let at =
            header::best_row(&rows, score).ok_or_else(|| input.error("is empty; give it a header row and data"))?.0;
        let header = rows.drain(..=at).next_back().unwrap_or(Row { line: 0, cells: Vec::new() });
        let name = sheet.map_or_else(|| input.name.to_owned(), |sheet| format!("{}[{sheet}]", input.name));
        Ok(Self { name, header, rows, columns: BTreeMap::new(), delimiter, decimals: Vec::new(), date_order: None })
    }

    /// Finds each field's column, and the style of the numbers and dates in them.
    pub fn bind(&mut self, input: Input, fields: &[Field], problems: &mut Problems) -> Result<(), InputError> {
        self.columns = header::locate(self, input, fields, problems)?;
        let kinds: Vec<(usize, Kind)> =
            fields.iter().filter_map(|field| Some((self.column(field.name)?, field.kind))).collect();
        self.settle_styles(input, &kinds, problems)
    }

    pub fn settle_styles(
        &mut self,
        input: Input,
        kinds: &[(usize, Kind)],
        problems: &mut Problems,
    ) -> Result<(), InputError> {
        let width = self.header.cells.len();
        if let Some(row) = self.rows.iter().find(|row| self.delimiter.is_some() && row.cells.len() > width) {
            let mend = "put quotes around a value that holds the separator, or name every column";
            return Err(InputError::new(
                self.place(row),
                format!("has {} values under {width} headers; {mend}", row.cells.len()),
            ));
        }
        self.decimals = numbers::settle(self, input, kinds, problems)?;
        self.date_order = dates::settle(self, input, kinds, problems)?;
        Ok(())
    }

    pub fn column(&self, field: &str) -> Option<usize> {
        self.columns.get(field).copied()
    }

    pub fn has(&self, field: &str) -> bool {
        self.columns.contains_key(field)
    }

    /// A line that tells the user what was read, and which header was taken for which field.
    pub fn describe(&self) -> String {
        let mut columns: Vec<_> = self.columns.iter().collect();
        columns.sort_by_key(|column| column.1);
        let columns = columns.into_iter().map(|(field, &column)| match self.header.cell(column).text() {
            header if header == *field => field.to_owned(),
            header => format!("{field} from {header:?}"),
        });
        let columns = if self.columns.is_empty() { "a matrix".into() } else { columns.collect::<Vec<_>>().join(", ") };
        let dates = self.date_order.map(|order| format!("; dates are {}", order.describe())).unwrap_or_default();
        format!("{}: {} rows; {columns}{dates}", self.name, self.rows.len())
    }

    pub fn place(&self, row: &Row) -> String {
        format!("{}:{}", self.name, row.line)
    }

    pub fn record<'t>(&'t self, row: &'t Row, problems: &'t mut Problems) -> Record<'t> {
        Record { table: self, row, problems }
    }
}

/// One row's values by field. Each method notes what is wrong and returns None for it.
pub struct Record<'t> {
    table: &'t Table,
    row: &'t Row,
    problems: &'t mut Problems,
}

impl<'t> Record<'t> {
    pub fn fault(&mut self, field: &str, message: impl FnOnce() -> String) {
        let header = self.table.column(field).map_or(field.into(), |column| self.table.header.cell(column).text());
        self.problems.add_with(format_args!("{}:{}: {header}", self.table.name, self.row.line), message);
    }

    fn cell(&self, field: &str) -> &'t Cell {
        self.table.column(field).map_or(&Cell::Empty, |column| self.row.cell(column))
    }

    /// Notes a problem if the field is blank.
    pub fn require(&mut self, field: &str) -> &mut Self {
        if self.cell(field).is_blank() {
            self.fault(field, || "is empty; fill it in, or remove the row".into());
        }
        self
    }

    pub fn optional_text(&self, field: &str) -> Option<Cow<'t, str>> {
        Some(self.cell(field).text()).filter(|text| !text.is_empty())
    }

    pub fn text(&mut self, field: &str) -> Option<Cow<'t, str>> {
        self.optional_text(field).or_else(|| {
            self.require(field);
            None
        })
    }

    /// Looks a required text up. `unknown` words the problem if it is not found.
    pub fn named<T>(
        &mut self,
        field: &str,
        find: impl FnOnce(&str) -> Option<T>,
        unknown: impl FnOnce(&str) -> String,
    ) -> Option<T> {
        let text = self.text(field)?;
        find(&text).or_else(|| {
            self.fault(field, || unknown(&text));
            None
        })
    }

    /// Reads a cell that is not blank.
    pub fn parsed<T>(&mut self, field: &str, parse: impl FnOnce(&Cell) -> Result<T, String>) -> Option<T> {
        let cell = Some(self.cell(field)).filter(|cell| !cell.is_blank())?;
        parse(cell).map_err(|why| self.fault(field, || why)).ok()
    }

    pub fn number(&mut self, field: &str, range: RangeInclusive<f64>) -> Option<f64> {
        let (table, row, column) = (self.table, self.row, self.table.column(field)?);
        table.number(row, column, &range).map_err(|why| self.fault(field, || why)).ok()?
    }

    pub fn whole(&mut self, field: &str, range: RangeInclusive<usize>) -> Option<usize> {
        let number = self.number(field, *range.start() as f64..=*range.end() as f64)?;
        if number.fract() != 0.0 {
            self.fault(field, || format!("is {number}; make it a whole number"));
        }
        Some(number as usize)
    }

    pub fn moment(&mut self, field: &str) -> Option<Moment> {
        let order = self.table.date_order;
        self.parsed(field, |cell| dates::read(cell, order))
    }
}

impl Table {
    /// The number in a cell, or None for a blank one.
    pub fn number(&self, row: &Row, column: usize, range: &RangeInclusive<f64>) -> Result<Option<f64>, String> {
        if row.cell(column).is_blank() {
            return Ok(None);
        }
        let number = numbers::read(row.cell(column), self.decimals[column])?;
        out_of_range(number, range).map_or(Ok(Some(number)), Err)
    }
}

fn too_many_cells(input: Input) -> InputError {
    input.error(format!("has more than the limit of {} cells; drop rows or columns", super::limits::TABLE_CELLS))
}
