//! One sheet's cells, as a spreadsheet shows them.

use std::collections::{BTreeSet, HashSet};
use std::io::Cursor;

use calamine::{Data, DataRef, Dimensions, ExcelDateTime, Reader, Sheets, Xlsx, XlsxError};
use chrono::Datelike;

use super::cell::{Formatted, SharedTexts, Unusable};
use super::glance::Glance;
use super::grid::{Grid, Merge};
use super::sheet_xml::SheetXml;
use super::source::{check_size, too_many_cells};
use super::{Cell, Input, Row, Stamp, dates};
use crate::input::{InputError, limits};

pub type Workbook<'b> = Sheets<Cursor<&'b [u8]>>;

/// Old Macs count their days from 1904.
const DAYS_FROM_1900_TO_1904: i64 = 1462;

pub fn damaged(input: Input, error: impl std::fmt::Display) -> InputError {
    input.error(format!("cannot be read as a workbook ({error}); save it again as .xlsx, without a password"))
}

/// Gathers cells, which come row by row.
struct Rows<'a> {
    input: Input<'a>,
    rows: Vec<Row>,
    cells: usize,
    most_rows: usize,
}

impl Rows<'_> {
    /// Returns whether more cells are wanted. The position counts from 0.
    fn add(&mut self, (line, column): (u32, u32), cell: Cell) -> Result<bool, InputError> {
        let (line, column) = (line as usize + 1, column as usize);
        if cell == Cell::Empty {
            return Ok(true);
        }
        if let Some(finished) = self.rows.last_mut().filter(|row| row.line != line) {
            finished.cells.shrink_to_fit();
        }
        let mut row = self.rows.pop_if(|row| row.line == line).unwrap_or(Row::empty(line));
        self.cells += (column + 1).saturating_sub(row.cells.len());
        if self.cells > limits::TABLE_CELLS {
            return Err(too_many_cells(self.input));
        }
        row.put(column, cell);
        self.rows.push(row);
        Ok(self.rows.len() <= self.most_rows)
    }
}

pub fn first_rows(input: Input, workbook: &mut Workbook, name: &str, count: usize) -> Result<Vec<Row>, InputError> {
    let mut rows = Rows { input, rows: Vec::new(), cells: 0, most_rows: count };
    gather(workbook, name, &HashSet::new(), &mut rows)?;
    Ok(rows.rows)
}

/// What a workbook says of a sheet beside its values, as far as its format does.
#[derive(Default)]
struct Extras {
    uncalculated: HashSet<(u32, u32)>,
    merges: Vec<Dimensions>,
    hidden_lines: BTreeSet<usize>,
    is_1904: bool,
}

fn extras(input: Input, workbook: &mut Workbook, name: &str) -> Result<Extras, InputError> {
    let damaged = |error: XlsxError| damaged(input, error);
    Ok(match workbook {
        Sheets::Xlsx(xlsx) => {
            let glance = Glance::at(input.bytes, name);
            check_size(input, glance.rows, glance.values)?;
            let hidden_lines = || SheetXml::open(input.bytes, name)?.hidden_lines();
            Extras {
                uncalculated: if glance.may_have_formulas {
                    uncalculated(xlsx, name).map_err(damaged)?
                } else {
                    HashSet::new()
                },
                merges: if glance.may_have_merges {
                    xlsx.merge_cells_by_sheet_name(name).map_err(damaged)?
                } else {
                    Vec::new()
                },
                // A sheet that is too damaged for this is refused by the reader of its cells.
                hidden_lines: glance.may_hide_rows.then(hidden_lines).and_then(Result::ok).unwrap_or_default(),
                is_1904: xlsx.has_1904_epoch(),
            }
        }
        Sheets::Xls(xls) => Extras {
            merges: xls.merge_cells_by_sheet_name(name).unwrap_or_default(),
            is_1904: xls.has_1904_epoch(),
            ..Extras::default()
        },
        _ => Extras::default(),
    })
}

pub fn read(input: Input, workbook: &mut Workbook, name: &str) -> Result<Grid, InputError> {
    let Extras { uncalculated, merges, hidden_lines, is_1904 } = extras(input, workbook, name)?;
    let mut rows = Rows { input, rows: Vec::new(), cells: 0, most_rows: usize::MAX };
    gather(workbook, name, &uncalculated, &mut rows)?;
    let merge = |Dimensions { start, end }| Merge {
        lines: start.0 as usize + 1..=end.0 as usize + 1,
        columns: start.1 as usize..=end.1 as usize,
    };
    Ok(Grid {
        rows: rows.rows,
        sheet: Some(name.into()),
        merges: merges.into_iter().map(merge).collect(),
        hidden_lines,
        epoch_shift: if is_1904 { DAYS_FROM_1900_TO_1904 } else { 0 },
        ..Grid::default()
    })
}

/// The formulas that no spreadsheet has worked out. Programs that write formulas store no value, or 0 for all.
fn uncalculated(xlsx: &mut Xlsx<Cursor<&[u8]>>, name: &str) -> Result<HashSet<(u32, u32)>, XlsxError> {
    let mut empty = HashSet::new();
    let mut zeros = HashSet::new();
    let mut has_results = false;
    let mut reader = xlsx.worksheet_cells_reader(name)?;
    while let Some(found) = reader.next_cell_with_formula_metadata()? {
        match found.value {
            _ if found.formula.is_none() => {}
            DataRef::Empty => _ = empty.insert(found.pos),
            DataRef::Float(0.0) => _ = zeros.insert(found.pos),
            DataRef::DateTime(date) if date.as_f64() == 0.0 => _ = zeros.insert(found.pos),
            _ => has_results = true,
        }
    }
    if !has_results && zeros.len() > 1 {
        empty.extend(zeros);
    }
    Ok(empty)
}

fn gather(
    workbook: &mut Workbook,
    name: &str,
    uncalculated: &HashSet<(u32, u32)>,
    rows: &mut Rows,
) -> Result<(), InputError> {
    let input = rows.input;
    let Sheets::Xlsx(xlsx) = workbook else {
        let range = workbook.worksheet_range(name).map_err(|error| damaged(input, error))?;
        let (top, left) = range.start().unwrap_or_default();
        for (line, column, data) in range.used_cells() {
            if !rows.add((top + line as u32, left + column as u32), cell(data, None))? {
                break;
            }
        }
        return Ok(());
    };
    // Cell by cell, because one stray cell far away makes the sheet's rectangle vast.
    let mut reader = match xlsx.worksheet_cells_reader(name) {
        Err(XlsxError::NotAWorksheet(_)) => return Ok(()),
        reader => reader.map_err(|error| damaged(input, error))?,
    };
    let codes = reader.styles().iter().map(|style| style.number_format.as_ref().map(|format| &format.format_code));
    let formats: Vec<Option<ssfmt::NumberFormat>> = codes.map(|code| telling_format(code?)).collect();
    let mut shared = SharedTexts::default();
    while let Some((found, style)) = reader.next_cell_with_style_id().map_err(|error| damaged(input, error))? {
        let value = match found.get_value() {
            _ if uncalculated.contains(&found.get_position()) => Cell::unusable(Unusable::Uncalculated),
            DataRef::SharedString(text) => shared.cell(text),
            value => cell(&value.clone().into(), formats.get(style).and_then(Option::as_ref)),
        };
        if !rows.add(found.get_position(), value)? {
            break;
        }
    }
    Ok(())
}

/// A number format that pads with zeros or adds words, and so is part of an id or gives a unit.
fn telling_format(code: &str) -> Option<ssfmt::NumberFormat> {
    let for_positives = code.split(';').next()?;
    let whole_part = for_positives.split('.').next()?;
    let has_words = for_positives.contains(['"', '\\']) && !for_positives.contains(['_', '*']);
    (whole_part.matches('0').count() > 1 || has_words).then(|| ssfmt::NumberFormat::parse(code).ok())?
}

fn cell(data: &Data, format: Option<&ssfmt::NumberFormat>) -> Cell {
    let number = |number: f64| match format {
        Some(format) => {
            let shown = format.format(number, &ssfmt::FormatOptions::default()).trim().to_owned();
            Cell::Formatted(Box::new(Formatted { number, shown }))
        }
        None => Cell::Number(number),
    };
    match data {
        Data::Empty => Cell::Empty,
        Data::Int(whole) => number(*whole as f64),
        Data::Float(value) => number(*value),
        Data::DateTime(stamp) => date_or_span(stamp),
        Data::DurationIso(text) => iso_span(text).map_or_else(|| Cell::from_text(text), Cell::Span),
        Data::Error(error) => Cell::unusable(Unusable::Error(error.to_string())),
        other => Cell::from_text(&other.to_string()),
    }
}

fn date_or_span(stamp: &ExcelDateTime) -> Cell {
    /// Nobody means a date in the first weeks of the calendar: this is a duration under a clock's format.
    const LONGEST_SPAN_DAYS: f64 = 60.0;
    let days = stamp.as_f64();
    if days >= 0.0 && (stamp.is_duration() || days < LONGEST_SPAN_DAYS) {
        return Cell::Span((days * 86_400.0).round() as i64);
    }
    // Calamine moves the days before March 1900 by one, for a leap day that only Excel has.
    let is_before_1900 = |at: &chrono::NaiveDateTime| at.year() < 1900;
    let at =
        stamp.as_datetime().and_then(|at| if is_before_1900(&at) { dates::from_day_number(days) } else { Some(at) });
    let at = at.map(|at| chrono::SubsecRound::round_subsecs(at, 0));
    at.map_or(Cell::Number(days), |at| Cell::Stamp(Stamp { at, has_time: days.fract() != 0.0, offset: None }))
}

/// OpenDocument writes 2:30 as PT02H30M00S.
fn iso_span(text: &str) -> Option<i64> {
    let parts = text.strip_prefix("PT")?.strip_suffix('S')?.split(['H', 'M']).map(|part| part.parse::<f64>().ok());
    let [hours, minutes, seconds] = parts.collect::<Option<Vec<_>>>()?[..] else { return None };
    Some((hours * 3600.0 + minutes * 60.0 + seconds).round() as i64)
}
