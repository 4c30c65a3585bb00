//! The workbook: a summary with native charts, then the tables. Text is always written as text.

mod charts;
mod sheets;
mod summary;

use std::io::{Seek, Write};

use rust_xlsxwriter::{DocProperties, ExcelDateTime, Format, Workbook, XlsxError};

use super::Results;
use crate::kpi::Unit;

pub fn write(results: &Results, file: impl Write + Seek + Send) -> Result<(), XlsxError> {
    let mut workbook = Workbook::new();
    // The clock would make each copy of a result a different file.
    workbook.set_properties(&DocProperties::new().set_creation_datetime(&ExcelDateTime::from_ymd(2000, 1, 1)?));
    let notes = results.tables.iter().filter_map(|(name, frame)| sheets::note_on_size(name, frame.height()));
    summary::write(workbook.add_worksheet(), results, &notes.collect::<Vec<_>>())?;
    summary::write_assumptions(workbook.add_worksheet(), results)?;
    for (name, frame) in &results.tables {
        sheets::write(&mut workbook, name, frame, sheets::ROWS_PER_SHEET)?;
    }
    workbook.save_to_writer(file)
}

fn number_format(unit: Unit) -> &'static str {
    match unit {
        Unit::Count => "#,##0",
        Unit::Km | Unit::Kg => "#,##0.0",
        Unit::Rate | Unit::Flag => "0.0%",
        Unit::Money | Unit::Days | Unit::Number => "#,##0.00",
    }
}

fn heading_format() -> Format {
    Format::new().set_bold().set_background_color(0xdf_ea_f2)
}

/// Excel refuses a cell of over 32,767 characters.
fn fitting(text: &str) -> std::borrow::Cow<'_, str> {
    const MOST: usize = 32_000;
    if text.len() <= MOST {
        text.into()
    } else {
        format!("{}… (cut here)", &text[..text.floor_char_boundary(MOST)]).into()
    }
}
