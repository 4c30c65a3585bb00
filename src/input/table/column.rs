//! What one column holds, which tells what it is where its header does not.

use std::borrow::Cow;
use std::collections::{BTreeMap, HashSet};

use super::{Cell, Heading, Row, Table};

/// A column with more different values, or with longer ones, is no status or category.
const MOST_CATEGORIES: usize = 40;
const LONGEST_CATEGORY: usize = 120;

/// The number of rows with each value. An empty cell is the value "".
pub type Categories<'r> = BTreeMap<Cow<'r, str>, usize>;

/// None if the column has many different values or long ones, as ids and remarks do.
pub fn categories(rows: &[Row], column: usize) -> Option<Categories<'_>> {
    let mut counts = Categories::new();
    for row in rows {
        let text = Some(row.cell(column).text()).filter(|text| text.len() <= LONGEST_CATEGORY)?;
        *counts.entry(text).or_default() += 1;
        if counts.len() > MOST_CATEGORIES {
            return None;
        }
    }
    Some(counts)
}

pub struct Column<'t> {
    rows: &'t [Row],
    pub index: usize,
    pub heading: &'t Heading,
}

impl<'t> Column<'t> {
    pub fn cells(&self) -> impl Iterator<Item = &'t Cell> + use<'t> {
        let index = self.index;
        self.rows.iter().map(move |row| row.cell(index))
    }

    /// The cells that are not blank.
    pub fn values(&self) -> impl Iterator<Item = &'t Cell> + use<'t> {
        self.cells().filter(|cell| !cell.is_blank())
    }

    /// Whether each row has a value of its own.
    pub fn has_no_repeats(&self) -> bool {
        let mut seen = HashSet::new();
        self.cells().all(|cell| !cell.is_blank() && seen.insert(cell.text()))
    }

    pub fn few_values(&self) -> Option<Categories<'t>> {
        categories(self.rows, self.index)
    }
}

impl Table {
    pub fn at(&self, index: usize) -> Column<'_> {
        Column { rows: &self.rows, index, heading: &self.headings[index] }
    }

    /// Those with a header that no field is read from.
    pub fn unused_columns(&self) -> impl Iterator<Item = Column<'_>> {
        let is_unused = |index: &usize| self.columns.values().all(|used| used != index);
        let unused = (0..self.header.cells.len()).filter(is_unused).map(|index| self.at(index));
        unused.filter(|column| !column.heading.text.is_empty())
    }
}
