//! Some columns of a stored table, as a table on a page.

use maud::{Markup, html};

use super::widgets::{Cell, table};
use crate::kpi::Unit;
use crate::report::tables::Columns;

/// A page with more rows would be slow, and nobody reads them. The files have all.
const MOST_ROWS: usize = 300;

/// Each column is its name in the table and its heading.
pub struct Listing<'l> {
    pub texts: &'l [(&'l str, &'l str)],
    /// Those that have no value at all are left out.
    pub figures: &'l [(&'l str, &'l str, Unit)],
    /// The rows that are below zero in this column are marked, and the lowest come first.
    pub worst_first: Option<&'l str>,
}

impl Listing<'_> {
    pub fn of(&self, stored: Columns, currency: &str) -> Result<Markup, String> {
        let texts = self.texts.iter().map(|column| stored.texts(column.0)).collect::<Result<Vec<_>, _>>()?;
        let (mut headings, mut figures) =
            (Vec::from_iter(self.texts.iter().map(|column| column.1.to_owned())), Vec::new());
        for &(name, heading, unit) in self.figures {
            let values = stored.optional_numbers(name)?;
            if values.iter().any(Option::is_some) {
                headings.push(unit.after(heading, currency));
                figures.push((values, unit));
            }
        }
        let keys = self.worst_first.map(|name| stored.optional_numbers(name)).transpose()?;
        let key = |row: usize| keys.as_ref().and_then(|keys| keys[row]).unwrap_or(f64::MAX);
        let mut order: Vec<usize> = (0..stored.frame.height()).collect();
        order.sort_by(|&a, &b| key(a).total_cmp(&key(b)));
        let row = |&row: &usize| {
            let numbers = figures.iter().map(|(values, unit)| Cell::number(values[row], *unit));
            texts
                .iter()
                .map(|column| Cell::text(column[row]))
                .chain(numbers)
                .map(|cell| cell.marked(key(row) < 0.0))
                .collect()
        };
        Ok(html! {
            (table(&headings, &order.iter().take(MOST_ROWS).map(row).collect::<Vec<_>>(), true))
            @if order.len() > MOST_ROWS { p.note { "These are the first " (MOST_ROWS) " of " (order.len()) ". The workbook has all." } }
        })
    }
}
