//! A table's columns, each with its meaning and its first values, and its faulty rows with their problems.

use maud::{Markup, html};

use crate::input::Message;
use crate::input::scenario::fields_of;
use crate::input::table::{DROP, KEEP, Preview, Row, categories, selecting_flag};
use crate::serve::draft::NONE;
use crate::words::counted;

const FIRST_ROWS: usize = 3;
const MOST_COLUMNS: usize = 500;
const MOST_LEFT_OUT: usize = 2000;
const LONGEST_TEXT: usize = 60;

/// A problem, a warning or a hint from reading the tables.
pub struct Remark<'r> {
    pub message: &'r Message,
    pub is_error: bool,
}

impl Remark<'_> {
    /// A line begins with its place, such as `orders.csv:7: Due date: …`.
    fn after_table(&self, preview: &Preview) -> Option<&str> {
        self.message.text.trim_start_matches("Left out: ").strip_prefix(&preview.name)?.strip_prefix(':')
    }

    pub fn is_about(&self, preview: &Preview) -> bool {
        self.after_table(preview).is_some()
    }

    /// The line of the table that it is about, and what follows that.
    fn line(&self, preview: &Preview) -> Option<(usize, &str)> {
        let (line, rest) = self.after_table(preview)?.split_once(": ")?;
        Some((line.parse().ok()?, rest))
    }

    fn is_about_column(&self, preview: &Preview, header: &str) -> bool {
        self.line(preview).is_some_and(|(_, rest)| rest.starts_with(&format!("{header}: ")))
    }

    /// With a button for each mend that it offers. `folder` is left out of its paths.
    pub fn shown(&self, folder: &str) -> Markup {
        html! {
            p.problem[self.is_error].warning[!self.is_error] {
                (self.message.text.replace(&format!("{folder}/"), ""))
                @for mend in &self.message.mends { " " button.small name="set" value=(mend) { "Set " code { (mend) } } }
            }
        }
    }
}

pub fn table(title: &str, preview: &Preview, remarks: &[Remark], folder: &str) -> Markup {
    let row_of = |remark: &Remark| {
        let (line, _) = remark.line(preview)?;
        preview.rows.iter().find(|row| row.line == line)
    };
    let remarks = remarks.iter().filter(|remark| remark.is_about(preview));
    let of_rows: Vec<(&Row, &Remark)> = remarks.clone().filter_map(|remark| Some((row_of(remark)?, remark))).collect();
    let of_the_whole: Vec<&Remark> = remarks.filter(|remark| row_of(remark).is_none()).collect();
    let headers: Vec<String> = preview.header.cells.iter().take(MOST_COLUMNS).map(|cell| cell.text().into()).collect();
    html! {
        section.preview data-table=(preview.key) {
            h2 { (title) " " span.note { (preview.name.replace(&format!("{folder}/"), "")) ", " (counted(preview.rows.len(), "row")) } }
            @for remark in &of_the_whole { (remark.shown(folder)) }
            @if !of_rows.is_empty() { (faulty_rows(preview, &headers, &of_rows, folder)) }
            @if !preview.left_out.is_empty() { (rows_left_out(preview, &headers)) }
            (columns(preview, &headers, &of_the_whole))
            (row_choices(preview, &headers))
        }
    }
}

fn shortened(row: &Row, column: usize) -> String {
    row.cell(column).text().chars().take(LONGEST_TEXT).collect()
}

/// Each column is a row here, so that all of a wide table can be seen at once. Those that a remark names are marked.
fn columns(preview: &Preview, headers: &[String], remarks: &[&Remark]) -> Markup {
    let first_rows = &preview.rows[..preview.rows.len().min(FIRST_ROWS)];
    let is_named = |header: &str| remarks.iter().any(|remark| remark.message.text.contains(&format!("{header:?}")));
    html! {
        div.scroll { table.columns {
            thead { tr { th { "Column" } th { "Is read as" } @for row in first_rows { th { "Line " (row.line) } } } }
            @for (column, header) in headers.iter().enumerate() {
                tr {
                    th.marked[is_named(header)] scope="row" { (header) }
                    td { @if !header.is_empty() { (meaning(preview, column, header)) } }
                    @for row in first_rows { td { (shortened(row, column)) } }
                }
            }
        } }
    }
}

/// For each column of a few values, such as a status, the buttons that choose rows by them.
fn row_choices(preview: &Preview, headers: &[String]) -> Markup {
    let columns = headers.iter().enumerate().filter(|(_, header)| !header.is_empty());
    let columns = columns.filter_map(|(column, header)| Some((header, categories(&preview.rows, column)?)));
    html! {
        details.rows {
            summary { "Leave out some rows" }
            @for (header, counts) in columns.filter(|(_, counts)| counts.len() > 1) {
                details {
                    summary { "By " (header) }
                    ul.list { @for (value, rows) in &counts {
                        li { (value_name(value)) ", " (counted(*rows, "row")) " " (row_buttons(preview, header, value)) }
                    } }
                }
            }
        }
    }
}

fn value_name(value: &str) -> &str {
    if value.is_empty() { "Empty" } else { value }
}

fn row_buttons(preview: &Preview, header: &str, value: &str) -> Markup {
    let button = |label: &str, key: &str, values: &[String]| {
        let (key, values) = selecting_flag(&preview.key, key, header, values);
        html! {
            button.small name="set" value={ (key) "=" (values) } aria-label={ (label) " " (header) " " (value_name(value)) } { (label) }
        }
    };
    let mut dropped = preview.dropped.get(header).map(|values| values.0.clone()).unwrap_or_default();
    if dropped.iter().any(|listed| listed == value) {
        dropped.retain(|listed| listed != value);
        return button("Read again", DROP, &dropped);
    }
    dropped.push(value.into());
    html! { (button("Leave out", DROP, &dropped)) " " (button("Keep only", KEEP, &[value.into()])) }
}

fn faulty_rows(preview: &Preview, headers: &[String], rows: &[(&Row, &Remark)], folder: &str) -> Markup {
    html! {
        div.scroll tabindex="0" role="region" aria-label="Rows to look at" { table {
            thead { tr { th.number { "Line" } @for header in headers { th { (header) } } } }
            @for (row, remark) in rows {
                tr {
                    td.number { (row.line) }
                    @for (column, header) in headers.iter().enumerate() {
                        td.marked[remark.is_about_column(preview, header)] { (shortened(row, column)) }
                    }
                }
                tr.remark { td colspan=(headers.len() + 1) { (remark.shown(folder)) } }
            }
        } }
    }
}

fn rows_left_out(preview: &Preview, headers: &[String]) -> Markup {
    let rows = preview.rows.iter().filter(|row| preview.left_out.contains(&row.line)).take(MOST_LEFT_OUT);
    html! {
        details.left-out {
            summary {
                "Left out: " (counted(preview.left_out.len(), "bad row"))
                @if preview.left_out.len() > MOST_LEFT_OUT { ", of which these are the first" }
            }
            div.scroll { table {
                thead { tr { th.number { "Line" } @for header in headers { th { (header) } } } }
                @for row in rows { tr { td.number { (row.line) } @for column in 0..headers.len() { td { (shortened(row, column)) } } } }
            } }
        }
    }
}

/// Each choice is the correction that it stands for, and the present one is none.
fn meaning(preview: &Preview, column: usize, header: &str) -> Markup {
    let current = preview.columns.iter().find(|(_, place)| **place == column).map(|(field, _)| field.as_str());
    let mut fields: Vec<&str> = fields_of(&preview.key);
    fields.extend(current.filter(|current| !fields.contains(current)));
    let correction = |field: &str, header: &str| format!("{}.columns.{field}={header}", preview.key);
    html! {
        select.unused[current.is_none()] name="choose" aria-label={ "Meaning of " (header) } {
            option value=(current.map(|field| correction(field, NONE)).unwrap_or_default()) { "not used" }
            @for field in fields {
                @if current == Some(field) { option value="" selected { (field) } } @else { option value=(correction(field, header)) { (field) } }
            }
        }
    }
}
