//! Parquet files.

use std::io::Cursor;

use chrono::DateTime;
use polars::prelude::{AnyValue, Column, DataType, ParquetReader, PolarsResult, SerReader, TimeUnit};

use super::{Cell, Grid, Input, Row};
use crate::input::{InputError, limits};

pub fn read(input: Input) -> Result<Grid, InputError> {
    let damaged = |error| input.error(format!("cannot be read as Parquet ({error}); export it again"));
    let mut reader = ParquetReader::new(Cursor::new(input.bytes.to_vec()));
    if reader.num_rows().map_err(damaged)?.saturating_mul(reader.schema().map_err(damaged)?.len()) > limits::TABLE_CELLS
    {
        return Err(super::too_many_cells(input));
    }
    let frame = reader.finish().map_err(damaged)?;
    if let Some(zoned) = frame.columns().iter().find(|column| matches!(column.dtype(), DataType::Datetime(_, Some(_))))
    {
        return Err(input.error(format!(
            "the column {:?} has a time zone; export it as local times without one",
            zoned.name().as_str()
        )));
    }
    let columns: PolarsResult<Vec<_>> = frame.columns().iter().map(|column| Ok(cells(column)?.into_iter())).collect();
    let mut columns = columns.map_err(damaged)?;
    let header = Row::new(1, frame.columns().iter().map(|column| Cell::from_text(column.name())));
    let rows = (0..frame.height()).filter_map(|row| Row::new(row + 2, columns.iter_mut().filter_map(Iterator::next)));
    Ok(Grid { rows: header.into_iter().chain(rows).collect(), delimiter: None, sheet: None })
}

fn cells(column: &Column) -> PolarsResult<Vec<Cell>> {
    let moment = |seconds: i64, has_time: bool| {
        DateTime::from_timestamp(seconds, 0)
            .map_or(Cell::Number(seconds as f64), |moment| Cell::Moment(moment.naive_utc(), has_time))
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
        AnyValue::Date(days) => moment(i64::from(days) * 86_400, false),
        AnyValue::Datetime(ticks, unit, _) => moment(ticks.div_euclid(per_second(unit)), true),
        // Whole numbers go as text too, as a long id would lose digits in a float.
        other => Cell::from_text(&other.str_value()),
    };
    (0..column.len()).map(|row| column.get(row).map(cell)).collect()
}
