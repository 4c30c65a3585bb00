//! Parquet files.

use std::io::Cursor;

use chrono::DateTime;
use polars::prelude::{AnyValue, Column, DataFrame, DataType, ParquetReader, PolarsResult, SerReader, TimeUnit};
use polars_buffer::Buffer;
use polars_parquet::parquet::compression::DecompressionContext;
use polars_parquet::parquet::error::{ParquetError, ParquetResult};
use polars_parquet::parquet::page::{CompressedPage, Page};
use polars_parquet::parquet::read::{decompress, get_page_iterator, read_metadata};

use super::guard::guarded;
use super::{Cell, Grid, Input, Row};
use crate::input::{InputError, limits};

/// Any Parquet file as a frame, or why it cannot be read.
pub fn read_frame(bytes: Vec<u8>) -> Result<DataFrame, String> {
    let read = || {
        let bytes = Buffer::from(bytes);
        check_counts(&bytes).map_err(|error| error.to_string())?;
        ParquetReader::new(Cursor::new(bytes)).finish().map_err(|error| error.to_string())
    };
    guarded(read).unwrap_or_else(|| Err("it is damaged".into()))
}

/// Polars sets memory aside for whatever count a page claims, and an absurd one ends the process.
fn check_counts(bytes: &Buffer<u8>) -> ParquetResult<()> {
    let metadata = read_metadata(&mut Cursor::new(bytes.as_slice()))?;
    let within = |count: usize, most: usize| (count <= most).then_some(()).ok_or(ParquetError::WouldOverAllocate);
    within(metadata.num_rows, limits::TABLE_CELLS)?;
    for group in &metadata.row_groups {
        within(group.num_rows(), metadata.num_rows)?;
        for column in group.parquet_columns() {
            within(column.num_values() as usize, limits::TABLE_CELLS)?;
            let mut pages = get_page_iterator(column, Cursor::new(bytes.clone()), Vec::new(), bytes.len())?;
            if let Some(dictionary) = pages.read_dict()?
                && let Page::Dict(words) =
                    decompress(CompressedPage::Dict(dictionary), &mut Vec::new(), &mut DecompressionContext::Unset)?
            {
                within(words.num_values, words.buffer.len())?;
            }
            for page in pages {
                if let CompressedPage::Data(page) = page? {
                    within(page.num_values(), column.num_values() as usize)?;
                }
            }
        }
    }
    Ok(())
}

pub fn read(input: Input) -> Result<Grid, InputError> {
    let damaged = |why: String| input.error(format!("cannot be read as Parquet ({why}); export it again"));
    let size = read_metadata(&mut Cursor::new(input.bytes))
        .map(|file| file.num_rows.saturating_mul(file.schema().fields().len()));
    if size.is_ok_and(|cells| cells > limits::TABLE_CELLS) {
        return Err(super::too_many_cells(input));
    }
    let frame = read_frame(input.bytes.to_vec()).map_err(damaged)?;
    if let Some(zoned) = frame.columns().iter().find(|column| matches!(column.dtype(), DataType::Datetime(_, Some(_))))
    {
        return Err(input.error(format!(
            "the column {:?} has a time zone; export it as local times without one",
            zoned.name().as_str()
        )));
    }
    let columns: PolarsResult<Vec<_>> = frame.columns().iter().map(|column| Ok(cells(column)?.into_iter())).collect();
    let mut columns = columns.map_err(|error| damaged(error.to_string()))?;
    let header = Row::new(1, frame.columns().iter().map(|column| Cell::from_text(column.name())));
    let rows = (0..frame.height()).filter_map(|row| Row::new(row + 2, columns.iter_mut().filter_map(Iterator::next)));
    Ok(Grid { rows: header.into_iter().chain(rows).collect(), delimiter: None, sheet: None })
}

fn cells(column: &Column) -> PolarsResult<Vec<Cell>> {
    // As in a workbook, midnight cannot be told from a date alone.
    let moment = |seconds: i64| {
        DateTime::from_timestamp(seconds, 0)
            .map_or(Cell::Number(seconds as f64), |moment| Cell::Moment(moment.naive_utc(), seconds % 86_400 != 0))
    };
    let per_second = |unit: TimeUnit| match unit {
        TimeUnit::Nanoseconds => 1_000_000_000,
        TimeUnit::Microseconds => 1_000_000,
        TimeUnit::Milliseconds => 1_000,
    };
    let cell = |value: AnyValue| match value {
        AnyValue::Null => Cell::Empty,
        AnyValue::Float64(number) => Cell::Number(number),
        // By way of text, so that 0.1 does not come out as 0.10000000149.
        AnyValue::Float32(number) => Cell::Number(number.to_string().parse().unwrap_or(f64::NAN)),
        AnyValue::Date(days) => moment(i64::from(days) * 86_400),
        AnyValue::Datetime(ticks, unit, _) | AnyValue::DatetimeOwned(ticks, unit, _) => {
            moment(ticks.div_euclid(per_second(unit)))
        }
        // Whole numbers go as text too, as a long id would lose digits in a float.
        other => Cell::from_text(&other.str_value()),
    };
    (0..column.len()).map(|row| column.get(row).map(cell)).collect()
}
