//! The workbook: a summary with native charts, then the tables. Text is always written as text.

mod charts;
mod formats;
mod layout;
mod pack;
mod sheets;
mod summary;

use rust_xlsxwriter::{DocProperties, ExcelDateTime, Workbook, XlsxError};

use super::Results;
use super::pack::Pack;

pub fn to_bytes(results: &Results) -> Result<Vec<u8>, XlsxError> {
    let mut workbook = Workbook::new();
    // The clock would make each copy of a result a different file.
    workbook.set_properties(&DocProperties::new().set_creation_datetime(&ExcelDateTime::from_ymd(2000, 1, 1)?));
    // The usual level takes over twice as long, for a file that is little smaller.
    workbook.set_zip_compression_level(2);
    let notes = results.tables.iter().filter_map(|(name, frame)| sheets::note_on_size(name, frame.height()));
    summary::write(workbook.add_worksheet(), results, &notes.collect::<Vec<_>>())?;
    // It is the second sheet, as programs may read the summary as the first.
    if let Some(pack) = Pack::of(results).map_err(XlsxError::CustomError)? {
        pack::write(workbook.add_worksheet(), &pack, &results.summary.head.name, results.units())?;
    }
    summary::write_assumptions(workbook.add_worksheet(), results)?;
    for (name, frame) in &results.tables {
        sheets::write(&mut workbook, name, frame, sheets::ROWS_PER_SHEET)?;
    }
    workbook.save_to_buffer()
}
