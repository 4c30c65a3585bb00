//! Tiles and tables.

use maud::{Markup, Render, html};

use crate::kpi::{Kpi, Unit};
use crate::report::figure::Ends;

/// What a page has for one kind of result.
pub struct Content {
    pub tiles: Vec<Tile>,
    pub sections: Markup,
}

/// A figure with its unit. `source` points to it in `summary.json`.
pub struct Tile {
    pub label: String,
    pub figure: String,
    pub remark: String,
    pub source: String,
}

impl Tile {
    pub fn new(label: impl Into<String>, figure: String) -> Self {
        Self { label: label.into(), figure, remark: String::new(), source: String::new() }
    }

    /// `keys` lead to the figure in `summary.json`.
    pub fn stored_at(self, keys: &[&str]) -> Self {
        let steps = keys.iter().map(|key| format!("/{}", key.replace('~', "~0").replace('/', "~1")));
        Self { source: steps.collect(), ..self }
    }

    pub fn remarking(self, remark: String) -> Self {
        Self { remark, ..self }
    }
}

impl Render for Tile {
    fn render(&self) -> Markup {
        html! {
            div.tile {
                span { (self.label) }
                strong data-source=[Some(&self.source).filter(|source| !source.is_empty())] { (self.figure) }
                @if !self.remark.is_empty() { small { (self.remark) } }
            }
        }
    }
}

#[derive(Default)]
pub struct Cell {
    text: String,
    remark: String,
    /// Some for a number, which is NaN if it is missing.
    order: Option<f64>,
    is_marked: bool,
}

impl Cell {
    pub fn text(text: impl ToString) -> Self {
        Self { text: text.to_string(), ..Self::default() }
    }

    pub fn number(value: Option<f64>, unit: Unit) -> Self {
        Self::figure(value.map_or("n/a".into(), |value| unit.digits(value)), value)
    }

    pub fn figure(text: String, order: Option<f64>) -> Self {
        Self { text, order: Some(order.unwrap_or(f64::NAN)), ..Self::default() }
    }

    /// A mean, with its interval beneath it.
    pub fn estimate(ends: Ends, unit: Unit) -> Self {
        Self::number(ends.mean, unit).remarking(ends.reach(unit).unwrap_or_default())
    }

    pub fn remarking(self, remark: impl Into<String>) -> Self {
        Self { remark: remark.into(), ..self }
    }

    pub fn marked(self, is_marked: bool) -> Self {
        Self { is_marked, ..self }
    }
}

pub fn headings(first: &[&str], kpis: &[Kpi], currency: &str) -> Vec<String> {
    first.iter().map(|&heading| heading.to_owned()).chain(kpis.iter().map(|kpi| kpi.heading(currency))).collect()
}

/// A sortable table has a button in each heading.
pub fn table(headings: &[impl AsRef<str>], rows: &[Vec<Cell>], is_sortable: bool) -> Markup {
    let is_number = |column: usize| rows.iter().filter_map(|row| row.get(column)).any(|cell| cell.order.is_some());
    html! {
        div.scroll { table.sortable[is_sortable] {
            thead { tr { @for (column, heading) in headings.iter().enumerate() {
                th.number[is_number(column)] scope="col" {
                    @if is_sortable { button type="button" { (heading.as_ref()) } } @else { (heading.as_ref()) }
                }
            } } }
            tbody { @for row in rows { tr { @for cell in row {
                td.number[cell.order.is_some()].marked[cell.is_marked] data-order=[cell.order.filter(|_| is_sortable)] {
                    (cell.text)
                    @if !cell.remark.is_empty() { " " small { (cell.remark) } }
                }
            } } } }
        } }
    }
}
