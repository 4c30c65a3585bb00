//! Frames to CSV and Parquet, and back.

use std::io;
use std::ops::Range;
use std::path::Path;

use chrono::DateTime;
use polars::prelude::{
    ChunkApply, Column, CsvWriter, DataFrame, DataType, IntoColumn, ParquetCompression, ParquetWriter, PolarsResult,
    SerWriter,
};

use super::figure::Ends;
use crate::input::InputError;
use crate::input::table::read_frame;
use crate::kpi::Kpi;
use crate::kpi::frames::Tables;
use crate::storage::{Folder, OutputError};
use crate::words::{as_plain_text, looks_like_formula};

pub fn write(folder: &mut Folder, name: &str, frame: &DataFrame) -> Result<(), OutputError> {
    folder.write_with(&format!("{name}.csv"), |file| write_csv(file, frame))?;
    folder.write_with(&format!("{name}.parquet"), |file| write_parquet(file, frame))
}

pub fn write_csv(file: impl io::Write, frame: &DataFrame) -> io::Result<()> {
    let mut writer = CsvWriter::new(file).with_datetime_format(Some("%Y-%m-%dT%H:%M:%S".into()));
    neutralised(frame).and_then(|mut frame| writer.finish(&mut frame)).map_err(io::Error::other)
}

pub fn write_parquet(file: impl io::Write, frame: &DataFrame) -> io::Result<()> {
    let writer = ParquetWriter::new(file).with_compression(ParquetCompression::Snappy);
    writer.finish(&mut frame.clone()).map(drop).map_err(io::Error::other)
}

pub fn read(path: &Path) -> Result<DataFrame, InputError> {
    let fault = |why: &dyn std::fmt::Display| {
        InputError::new(path.display(), format!("cannot be read ({why}); run the scenario again"))
    };
    read_frame(std::fs::read(path).map_err(|error| fault(&error))?).map_err(|why| fault(&why))
}

fn neutralised(frame: &DataFrame) -> PolarsResult<DataFrame> {
    let column = |column: &Column| {
        if *column.dtype() != DataType::String || !column.str()?.iter().flatten().any(looks_like_formula) {
            return Ok(column.clone());
        }
        Ok(column.str()?.apply_values(as_plain_text).into_column())
    };
    DataFrame::new(frame.height(), frame.columns().iter().map(column).collect::<PolarsResult<_>>()?)
}

pub const DAY_MS: f64 = 86_400_000.0;

/// `day` counts from 1970.
pub fn date(day: f64, format: &str) -> String {
    DateTime::from_timestamp_millis((day * DAY_MS) as i64).unwrap_or_default().format(format).to_string()
}

/// A run's measured days, counted from 1970.
pub fn measured_days(tables: &Tables) -> Result<Range<f64>, String> {
    let days = Columns::find(tables, "days")?;
    let (dates, warmup) = (days.numbers("date")?, days.numbers("warmup")?.iter().sum::<f64>());
    let first = dates.first().copied().unwrap_or(0.0);
    Ok(first + warmup..first + dates.len() as f64)
}

/// Reads a frame's columns as plain values. The error says what is missing.
#[derive(Clone, Copy)]
pub struct Columns<'f> {
    pub name: &'f str,
    pub frame: &'f DataFrame,
}

impl<'f> Columns<'f> {
    pub fn find(tables: &'f Tables, name: &str) -> Result<Self, String> {
        let found = tables.iter().find(|(own, _)| own == name);
        found.map(|(name, frame)| Self { name, frame }).ok_or_else(|| format!("there is no table {name}"))
    }

    fn fault(&self, column: &str) -> String {
        format!("the table {} has no usable column {column}", self.name)
    }

    pub fn texts(&self, column: &str) -> Result<Vec<&'f str>, String> {
        let texts = self.frame.column(column).and_then(Column::str).map_err(|_| self.fault(column))?;
        Ok(texts.iter().map(Option::unwrap_or_default).collect())
    }

    pub fn place_of(&self, column: &str) -> Result<usize, String> {
        self.frame.get_column_index(column).ok_or_else(|| self.fault(column))
    }

    /// Texts as they are, and numbers in full.
    pub fn shown(&self, column: &str) -> Result<Vec<String>, String> {
        match self.texts(column) {
            Ok(texts) => Ok(texts.into_iter().map(String::from).collect()),
            Err(_) => Ok(self.numbers(column)?.iter().map(f64::to_string).collect()),
        }
    }

    /// A KPI's means, each with the two ends of its interval.
    pub fn estimates(&self, kpi: Kpi) -> Result<Vec<Ends>, String> {
        self.estimates_of(kpi.name())
    }

    pub fn estimates_of(&self, column: &str) -> Result<Vec<Ends>, String> {
        let [means, lows, highs] = ["", "_low", "_high"].map(|end| self.optional_numbers(&format!("{column}{end}")));
        Ok(means?.into_iter().zip(lows?).zip(highs?).map(|((mean, low), high)| Ends { mean, low, high }).collect())
    }

    /// Flags are 0 or 1, times are milliseconds since 1970 and dates are days since then.
    pub fn optional_numbers(&self, column: &str) -> Result<Vec<Option<f64>>, String> {
        let cast = self.frame.column(column).and_then(|column| column.to_physical_repr().cast(&DataType::Float64));
        cast.and_then(|numbers| Ok(numbers.f64()?.iter().collect())).map_err(|_| self.fault(column))
    }

    pub fn numbers(&self, column: &str) -> Result<Vec<f64>, String> {
        self.optional_numbers(column)?.into_iter().collect::<Option<_>>().ok_or_else(|| self.fault(column))
    }
}
