//! Text with commas, semicolons, tabs or bars between its values.

use super::grid::Grid;
use super::header::{ROWS_SEARCHED, best_row};
use super::source::check_size;
use super::{Cell, HeaderScore, Input, Row};
use crate::input::text;
use crate::input::{InputError, Problems, limits};

const FULL_WIDTH_COMMA: char = '，';

#[derive(Clone, Copy)]
struct Dialect {
    delimiter: u8,
    /// False where a quote is a ditto mark, and opens nothing.
    has_quoting: bool,
}

pub fn read(input: Input, score: HeaderScore, problems: &mut Problems) -> Result<Grid, InputError> {
    let mut text = decode(input, problems)?;
    if let Some(form) = other_form(&text) {
        return Err(input.error(form));
    }
    let (mut delimiter, fit) = delimiter_of(&text, score);
    if text.contains(FULL_WIDTH_COMMA) {
        let narrowed = text.replace(FULL_WIDTH_COMMA, ",");
        if delimiter_of(&narrowed, score).1 > fit {
            (text, delimiter) = (narrowed, b',');
        }
    }
    let dialect = Dialect { delimiter, has_quoting: !has_ditto_marks(&text, delimiter) };
    check_counts(&text, dialect, input)?;
    let mut all = Vec::new();
    for (row, written) in rows(&text, dialect) {
        if swallows_rows(&row, written, all.last(), delimiter) {
            let message = "a quote opens here and runs on over the next rows; close it or remove it";
            return Err(InputError::new(format!("{}:{}", input.name, row.line), message));
        }
        all.extend((!is_rule(&row)).then_some(row));
    }
    Ok(Grid { rows: all, delimiter: Some(delimiter), ..Grid::default() })
}

/// Separators and line ends show quickly how many cells there are at most. Only if those are too many are they counted.
fn check_counts(text: &str, dialect: Dialect, input: Input) -> Result<(), InputError> {
    let count = |byte: u8| memchr::memchr_iter(byte, text.as_bytes()).count();
    let lines = count(b'\n').max(count(b'\r')) + 1;
    check_size(input, lines, lines + count(dialect.delimiter)).or_else(|_| {
        let (mut reader, mut record) = (reader(text, dialect), csv::ByteRecord::new());
        let (mut rows, mut cells) = (0, 0);
        while cells <= limits::TABLE_CELLS && reader.read_byte_record(&mut record).unwrap_or(false) {
            let width = (0..record.len()).rfind(|&column| !record[column].trim_ascii().is_empty());
            (rows, cells) = width.map_or((rows, cells), |last| (rows + 1, cells + last + 1));
        }
        check_size(input, rows, cells)
    })
}

fn reader(text: &str, dialect: Dialect) -> csv::Reader<&[u8]> {
    let mut settings = csv::ReaderBuilder::new();
    settings.has_headers(false).flexible(true).delimiter(dialect.delimiter).quoting(dialect.has_quoting);
    settings.from_reader(text.as_bytes())
}

fn decode(input: Input, problems: &mut Problems) -> Result<String, InputError> {
    let choices = |others: &[text::Alternative]| {
        let Some(first) = others.first() else { return input.setting("encoding", "windows-1252") };
        let rest = others[1..].iter().map(|other| format!("; for {:?} use {}", other.sample, other.encoding));
        input
            .setting("encoding", first.encoding)
            .after(format!("for {:?} ", first.sample))
            .then(rest.collect::<String>())
    };
    let refuse =
        |why: String| input.error(choices(&[]).after(format!("{why}; save it as UTF-8, or name its encoding: ")));
    let decoded = text::decode(input.bytes, input.source.encoding.as_deref(), &input.context.sites).map_err(refuse)?;
    if let Some(guess) = decoded.inferred {
        let read_as = format!("{} is not UTF-8 and was read as {}", input.name, guess.encoding);
        let remark = match decoded.others.is_empty() {
            true => format!("{read_as}. If names look wrong, set {}.encoding.", input.key).into(),
            false => {
                choices(&decoded.others).after(format!("{read_as}, which gives {:?}. If that is wrong: ", guess.sample))
            }
        };
        // Names that are not found later on may be down to this.
        problems.hint(remark.clone());
        problems.notice(remark);
    }
    Ok(decoded.text)
}

/// What to do with a text that is no table, whatever its file is called.
fn other_form(text: &str) -> Option<String> {
    let start = text.trim_start().chars().take(2000).collect::<String>().to_lowercase();
    let form = match start.chars().next()? {
        '<' if start.contains("schemas-microsoft-com:office:spreadsheet") => "an XML spreadsheet of Excel 2003",
        '<' if ["<html", "<table", "<!doctype html", "<meta"].iter().any(|tag| start.contains(tag)) => "an HTML page",
        _ if start.starts_with("mime-version:") => "an HTML archive (MHTML)",
        _ if start.starts_with("<?xml") => return Some("is XML, which is not read; export it as CSV or .xlsx".into()),
        '{' | '[' if start.contains("\":") => {
            return Some("is JSON, which is not read; export it as CSV or .xlsx".into());
        }
        _ => return None,
    };
    Some(format!("is {form}, whatever its name says; open it in Excel or LibreOffice and save it as .xlsx"))
}

/// The separator under which a header appears, and that header's score.
fn delimiter_of(text: &str, score: HeaderScore) -> (u8, usize) {
    let fit = |delimiter: u8| {
        let start = rows(text, Dialect { delimiter, has_quoting: true }).take(ROWS_SEARCHED);
        let start: Vec<Row> = start.map(|row| row.0).collect();
        (best_row(&start, score).map(|(index, score)| (score, start[index].cells.len())), delimiter)
    };
    let best = [b'|', b'\t', b';', b','].map(fit).into_iter().max_by_key(|fit| fit.0);
    best.map_or((b',', 0), |(fit, delimiter)| (delimiter, fit.map_or(0, |fit| fit.0)))
}

/// Each row with its text as written.
fn rows(text: &str, dialect: Dialect) -> impl Iterator<Item = (Row, &str)> {
    let (mut reader, mut record) = (reader(text, dialect), csv::StringRecord::new());
    let records = std::iter::from_fn(move || {
        // A record's position is where the last one ended, before any empty lines.
        let start = reader.position().clone();
        // Valid UTF-8 in memory with rows of any length leaves the reader nothing to fail on.
        reader.read_record(&mut record).ok().filter(|&has_more| has_more)?;
        let written = text.get(start.byte() as usize..reader.position().byte() as usize).unwrap_or_default();
        let empty_lines = written.bytes().take_while(|byte| b"\r\n".contains(byte)).filter(|&byte| byte == b'\n');
        let cells = record.iter().map(|value| unquoted(value, dialect));
        Some(Row::new(start.line() as usize + empty_lines.count(), cells).map(|row| (row, written)))
    });
    records.flatten()
}

/// The reader leaves the quotes on a value that has a space before it.
fn unquoted(value: &str, dialect: Dialect) -> Cell {
    let quoted = if dialect.has_quoting { value.strip_prefix(' ') } else { Some(value) };
    let inner = quoted.and_then(|rest| rest.trim().strip_prefix('"')?.strip_suffix('"'));
    inner.map_or_else(|| Cell::from_text(value), |inner| Cell::from_text(&inner.replace("\"\"", "\"")))
}

/// Whether some values are a lone quote, in rows as wide as the row before, and no quote is needed to hold a value together.
fn has_ditto_marks(text: &str, delimiter: u8) -> bool {
    let (mut has_any, mut width) = (false, 0);
    for line in text.lines().filter(|line| !line.trim().is_empty()) {
        let values = || line.split(char::from(delimiter)).map(str::trim);
        let has_ditto = line.contains('"') && values().any(|value| value == "\"");
        let is_cut = |value: &str| value != "\"" && value.starts_with('"') != value.ends_with('"');
        let own_width = line.bytes().filter(|&byte| byte == delimiter).count();
        if line.contains('"') && values().any(is_cut) || has_ditto && own_width != width {
            return false;
        }
        (has_any, width) = (has_any || has_ditto, own_width);
    }
    has_any
}

/// Whether a row is written on several lines of which a later one looks like a whole row, as after a quote left open.
fn swallows_rows(row: &Row, written: &str, before: Option<&Row>, delimiter: u8) -> bool {
    let width = before.map_or(0, |before| before.cells.len()).max(row.cells.len());
    let is_a_row = |line: &str| line.bytes().filter(|&byte| byte == delimiter).count() >= (width - 1).max(2);
    let mut lines = written.trim_matches(['\r', '\n']).lines();
    // A first value of two lines leaves all the separators to the second, and is no fault.
    let starts_whole = lines.next().is_some_and(is_a_row);
    let holds_a_row = |cell: &Cell| matches!(cell, Cell::Text(text) if text.lines().skip(1).any(is_a_row));
    starts_whole && lines.any(is_a_row) || row.cells.iter().any(holds_a_row)
}

/// A line of dashes, as lists from SAP, SQL clients and Markdown have.
fn is_rule(row: &Row) -> bool {
    let is_drawn = |cell: &Cell| cell.text().chars().all(|sign| "-=+|:_ ".contains(sign));
    row.cells.iter().all(is_drawn) && row.cells.iter().any(|cell| cell.text().len() >= 3)
}
