//! Builds polars frames from lists of rows.

use polars::prelude::{
    Column, DataFrame, Int32Chunked, Int64Chunked, IntoColumn, NamedFrom, NewChunkedArray, StringChunked, TimeUnit,
};

use crate::scenario::{DAY, Date, Time};

/// Tables by name, in the order in which they are shown.
pub type Tables = Vec<(String, DataFrame)>;

/// Builds a frame column by column from a list of rows.
pub struct Builder<'r, R> {
    rows: &'r [R],
    columns: Vec<Column>,
}

impl<'r, R> Builder<'r, R> {
    pub fn new(rows: &'r [R]) -> Self {
        Self { rows, columns: Vec::new() }
    }

    fn with(mut self, column: Column) -> Self {
        self.columns.push(column);
        self
    }

    fn values<T>(&self, value: impl Fn(&'r R) -> T) -> Vec<T> {
        self.rows.iter().map(value).collect()
    }

    pub fn text<T: AsRef<str>>(self, name: &str, value: impl Fn(&'r R) -> T) -> Self {
        let column = StringChunked::from_iter_values(name.into(), self.rows.iter().map(value)).into_column();
        self.with(column)
    }

    pub fn whole<T: Into<Option<usize>>>(self, name: &str, value: impl Fn(&'r R) -> T) -> Self {
        self.signed(name, |row| value(row).into().map(|whole| whole as i64))
    }

    pub fn signed(self, name: &str, value: impl Fn(&'r R) -> Option<i64>) -> Self {
        let values = self.values(value);
        self.with(Column::new(name.into(), values))
    }

    pub fn number<T: Into<Option<f64>>>(self, name: &str, value: impl Fn(&'r R) -> T) -> Self {
        let values = self.values(|row| value(row).into());
        self.with(Column::new(name.into(), values))
    }

    pub fn flag<T: Into<Option<bool>>>(self, name: &str, value: impl Fn(&'r R) -> T) -> Self {
        let values = self.values(|row| value(row).into());
        self.with(Column::new(name.into(), values))
    }

    /// `epoch` is the simulation's time zero in seconds since 1970.
    pub fn time<T: Into<Option<Time>>>(self, name: &str, epoch: Time, value: impl Fn(&'r R) -> T) -> Self {
        let values = self.values(|row| value(row).into().map(|time| (epoch + time).saturating_mul(1000)));
        self.with(Int64Chunked::new(name.into(), values).into_datetime(TimeUnit::Milliseconds, None).into_column())
    }

    pub fn date(self, name: &str, date: impl Fn(&'r R) -> Date) -> Self {
        let values = self.values(|row| (date(row).at(0).and_utc().timestamp() / DAY) as i32);
        self.with(Int32Chunked::new(name.into(), values).into_date().into_column())
    }

    /// Adds the columns of another list with as many rows.
    pub fn beside<O>(mut self, other: Builder<O>) -> Self {
        self.columns.extend(other.columns);
        self
    }

    /// Adds its columns to a frame with as many rows, but for those whose names that frame has.
    pub fn onto(self, frame: &DataFrame) -> DataFrame {
        let new = self.columns.into_iter().filter(|column| frame.get_column_index(column.name()).is_none());
        let columns = frame.columns().iter().cloned().chain(new).collect();
        DataFrame::new(frame.height(), columns).expect("the columns have different names and one row each")
    }

    pub fn finish(self) -> DataFrame {
        DataFrame::new(self.rows.len(), self.columns).expect("the columns have different names and one row each")
    }
}
