//! Merged cells. A file has their value in the first one only, and a reader sees it in all.

use super::cell::Unusable;
use super::grid::Merge;
use super::{Cell, Row, Table};
use crate::input::limits;

impl Merge {
    /// Its rows among these, which are in order. An empty row is none, even with a merged cell over it.
    fn rows_in<'r>(&self, rows: &'r mut [Row]) -> &'r mut [Row] {
        let first = rows.partition_point(|row| row.line < *self.lines.start());
        let count = rows[first..].partition_point(|row| row.line <= *self.lines.end());
        &mut rows[first..first + count]
    }

    fn spread_over(&self, rows: &mut [Row], width: usize) {
        let rows = self.rows_in(rows);
        let Some(first) = rows.first().filter(|row| row.line == *self.lines.start()) else { return };
        let value = first.cell(*self.columns.start()).clone();
        for row in rows.iter_mut().filter(|_| value != Cell::Empty) {
            self.columns.clone().take_while(|&column| column < width).for_each(|column| row.put(column, value.clone()));
        }
    }
}

impl Table {
    pub(super) fn spread_merges(&mut self) {
        self.join_header_rows();
        let width = self.header.cells.len();
        // Real merges never overlap, so this bounds the work for a damaged file only.
        let mut cells = 0;
        for merge in &self.merges {
            cells += merge.rows_in(&mut self.rows).len() * merge.columns.clone().take(width).count();
            if cells <= limits::TABLE_CELLS {
                merge.spread_over(&mut self.rows, width);
            }
        }
    }

    /// A header of two rows, such as "Ready" over "Date" and "Time", has its other cells merged over both.
    fn join_header_rows(&mut self) {
        let line = self.header.line;
        let is_merged = |upper: usize| self.merges.iter().any(|merge| merge.lines == (upper..=upper + 1));
        let mut both = if is_merged(line) && self.rows.first().is_some_and(|row| row.line == line + 1) {
            [std::mem::replace(&mut self.header, Row::empty(line)), self.rows.remove(0)]
        } else if let Some(upper) = self.titles.pop_if(|row| row.line + 1 == line && is_merged(row.line)) {
            [upper, std::mem::replace(&mut self.header, Row::empty(line))]
        } else {
            return;
        };
        let width = both[0].cells.len().max(both[1].cells.len());
        self.merges.iter().for_each(|merge| merge.spread_over(&mut both[..1], width));
        for column in 0..width {
            let joined = format!("{} {}", both[0].cell(column).text(), both[1].cell(column).text());
            self.header.put(column, Cell::from_text(&joined));
        }
    }

    /// For a column whose numbers add up, where one that is merged over rows may be their sum.
    pub fn refuse_merges(&mut self, field: &str) {
        let Some(column) = self.column(field) else { return };
        for merge in self.merges.iter().filter(|merge| merge.columns.contains(&column)) {
            let rows = merge.rows_in(&mut self.rows);
            if rows.len() > 1 {
                rows.iter_mut()
                    .for_each(|row| row.put(column, Cell::unusable(Unusable::Shared(row.cell(column).text().into()))));
            }
        }
    }
}
