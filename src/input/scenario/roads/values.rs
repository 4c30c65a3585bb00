//! What a table of roads gives, whether it is a list or a matrix.

use super::pairs::Pairs;
use super::units::{Reading, Unit};
use crate::input::plausibility::placeholders::is_negative_mark;
use crate::input::scenario::schema::{DistanceUnit, TimeUnit};
use crate::input::table::{Cell, Row, Table, lists, plain};

/// What routing tools write where they find no way.
const NO_ROAD: &str = "nan inf infinity noroute noroad notfound zeroresults unreachable x";
/// Stands for any such word until the marks are taken out.
pub const NO_ROAD_MARK: f64 = f64::INFINITY;

/// A table's values as they are written, and their unit.
#[derive(Clone)]
pub struct Column<U> {
    pub pairs: Pairs,
    pub reading: Reading<U>,
}

#[derive(Clone, Default)]
pub struct Given {
    pub km: Option<Column<DistanceUnit>>,
    pub hours: Option<Column<TimeUnit>>,
}

#[derive(Clone, Copy, PartialEq)]
pub struct Wanted {
    /// False for a table of hours alone.
    pub km: bool,
    /// False if another table gives them.
    pub hours: bool,
    pub distance_unit: Option<DistanceUnit>,
    pub time_unit: Option<TimeUnit>,
}

/// A cell's value in the table's unit.
pub fn value_in<U: Unit>(table: &Table, row: &Row, column: usize, unit: U) -> Result<Option<f64>, String> {
    if let Some(value) = U::in_cell(table, row, column) {
        return Ok(Some(value / unit.convert(1.0)));
    }
    let cell = row.cell(column);
    let is_no_number = matches!(cell, Cell::Number(number) if !number.is_finite());
    if is_no_number || matches!(cell, Cell::Text(text) if text == "∞" || lists(NO_ROAD, &plain(text))) {
        return Ok(Some(NO_ROAD_MARK));
    }
    match table.number(row, column, &(f64::MIN..=f64::MAX))? {
        Some(value) if value < 0.0 && !is_negative_mark(value) => {
            Err(format!("is {value}, which is below 0; give the real figure, or leave the cell blank"))
        }
        value => Ok(value),
    }
}

pub fn given_twice(line: u32) -> String {
    format!("this pair has another value on line {line}; remove one")
}
