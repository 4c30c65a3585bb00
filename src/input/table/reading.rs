//! The steps from a file's bytes to a table whose columns and styles are known.

use std::collections::{BTreeMap, BTreeSet};

use super::grid::Grid;
use super::joining::with_further_file;
use super::seams::Seams;
use super::source::check_size;
use super::{Cell, Field, HeaderScore, Heading, Input, Kind, Row, Table};
use super::{columns, dates, decimals, delimited, guard, header, parquet, workbook};
use crate::input::{InputError, Problems, limits};

/// For the copy of a table whose own name has none.
pub fn usual_extension(bytes: &[u8]) -> &'static str {
    match bytes {
        _ if parquet::is_parquet(bytes) => "parquet",
        _ if workbook::is_workbook(bytes) => "xlsx",
        _ => "csv",
    }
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
        let (mut table, mut hidden_lines) = Self::of_one_file(input, score, problems)?;
        for file in input.more_files {
            let (later, hidden) = with_further_file(input, file, |input| Self::of_one_file(input, score, problems))?;
            // Once the columns are matched, a value too many could no longer be told.
            [&table, &later].into_iter().try_for_each(Self::refuse_shifted_rows)?;
            hidden_lines.extend(table.append(later, &hidden)?);
            check_size(input, table.rows.len(), table.rows.len() * table.header.cells.len())?;
        }
        table.remember_all_rows();
        input.previews.keep(input.key, &table.name, &table.header, &table.rows, &input.source.drop_rows);
        table.select_rows(input, problems)?;
        table.settle_hidden_rows(&hidden_lines, input, problems);
        Ok(table)
    }

    /// With the lines that its sheet hides.
    fn of_one_file(
        input: Input,
        score: HeaderScore,
        problems: &mut Problems,
    ) -> Result<(Self, BTreeSet<usize>), InputError> {
        let Grid { mut rows, delimiter, sheet, parts, merges, hidden_lines, epoch_shift } = match input.bytes {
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
            headings: Vec::new(),
            rows,
            columns: BTreeMap::new(),
            overruled: BTreeMap::new(),
            delimiter,
            decimals: Vec::new(),
            dates: dates::Style::default(),
            is_sheet: sheet.is_some(),
            parts,
            seams: Seams::default(),
            merges,
            epoch_shift,
            skipping_mend: (!input.source.skip_bad_rows).then(|| input.setting("skip_bad_rows", true)),
            remarks: Vec::new(),
        };
        table.spread_merges();
        table.headings = Heading::of_row(&table.header.cells.iter().map(Cell::text).collect::<Vec<_>>());
        table.set_notes_aside(problems);
        Ok((table, hidden_lines))
    }

    /// Finds each field's column, and the style of the numbers and dates in them.
    pub fn bind(&mut self, input: Input, fields: &[Field], problems: &mut Problems) -> Result<(), InputError> {
        // All that the table leaves open is asked at once.
        let mut questions = Problems::default();
        self.columns = columns::locate(self, input, fields, &mut questions, problems);
        self.overruled.clone().into_iter().for_each(|(field, column)| self.overrule(&field, column));
        input.previews.note_columns(input.key, &self.columns);
        self.refuse_lacking_columns(&mut questions);
        questions.take(self.drop_replaced_rows(input.key));
        let kinds: Vec<(usize, Kind)> =
            fields.iter().filter_map(|field| Some((self.column(field.name)?, field.kind))).collect();
        self.check_length_of_text(&kinds)?;
        // Without a header, the rows' widths say nothing.
        if !kinds.is_empty() {
            questions.take(self.settle_styles(input, &kinds, problems));
        }
        questions.finish(Some(()))
    }

    fn check_length_of_text(&self, kinds: &[(usize, Kind)]) -> Result<(), InputError> {
        let length = |cell: &Cell| if let Cell::Text(text) = cell { text.len() } else { 0 };
        let of_column = |&(column, _): &(usize, Kind)| self.rows.iter().map(|row| length(row.cell(column))).sum();
        if kinds.iter().map(of_column).fold(0, usize::saturating_add) <= limits::TABLE_TEXT_BYTES {
            return Ok(());
        }
        let limit = limits::TABLE_TEXT_BYTES >> 30;
        Err(InputError::new(
            &self.name,
            format!("has more than the limit of {limit} GB of text in the columns that are read; shorten it"),
        ))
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
        let width = if text.len() == "630".len() { "0630".len() } else { text.len() };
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

    /// The rows of a text file whose values do not stand under their headers, each with the words for that.
    fn shifted_rows(&self) -> impl Iterator<Item = (&Row, String)> {
        const MEND: &str =
            "put quotes around a value that holds the separator, remove a separator too many, or name every column";
        let width = self.header.cells.len();
        // A separator too many can hide behind an empty last column, unless every row ends in one.
        let may_cut = self.delimiter == Some(b',') && self.rows.iter().any(|row| row.width <= self.header.width);
        let has_cut_number = move |row: &Row| may_cut && row.width > self.header.width && row.has_cut_number();
        let is_shifted = move |row: &&Row| self.delimiter.is_some() && (row.cells.len() > width || has_cut_number(row));
        let rows = self.rows.iter().filter(is_shifted);
        rows.map(move |row| (row, format!("has {} values under {width} headers; {MEND}", row.width)))
    }

    fn refuse_shifted_rows(&self) -> Result<(), InputError> {
        self.shifted_rows().next().map_or(Ok(()), |(row, why)| Err(InputError::new(self.place(row), why)))
    }

    fn sift_shifted_rows(&mut self, problems: &mut Problems) -> Result<(), InputError> {
        if self.delimiter.is_none() {
            return Ok(());
        }
        let mut errors = Problems::default();
        for (row, why) in self.shifted_rows() {
            let collector = if self.skipping_mend.is_some() { &mut errors } else { &mut *problems };
            self.record(row, collector).fault_in_row("shifted", || why);
        }
        self.rows.retain(|row| !problems.is_left_out(row.line));
        errors.finish(Some(()))
    }
}
