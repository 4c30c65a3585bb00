//! Finds a column whose header is not known by what it holds.

use std::collections::{BTreeMap, HashSet};

use chrono::NaiveDateTime;

use super::{Cell, Column, DateOrder, Field, Heading, Input, Kind, Table, dates, lists};
use crate::input::Problems;
use crate::input::names::site_key;

/// Parts of a header that mark what happened, as against what was promised.
const HISTORY_WORDS: &str = "actual delivered despatched dispatched collected tatsachlich geliefert reel real 实际";
/// Parts of a header that mark a step of the transport or of its paperwork, which need not be its promise.
const STEP_WORDS: &str = "load lddat wadat dispatch despatch ship depart arriv deliver pod eta liefer livr entreg 发运 到达 \
                          invoic bill pay paid updat modif chang rechnung factur";
const ORIGIN_WORDS: &str =
    "from ex von ab de desde collect collection pick pickup load loading sender shipper consignor";
const DESTINATION_WORDS: &str = "to nach an vers a deliver delivery drop unload unloading receiver consignee dealer";
const ID_WORDS: &str = "id no nr num number code ref key";
/// So many rows show which dates come first.
const ROWS_COMPARED: usize = 1000;

/// Comes before the mend that names a column which was found by what it holds.
pub const TO_CONFIRM: &str = "To confirm that, or to name another header,";

pub fn is_of_history(heading: &Heading) -> bool {
    heading.has_any_part(HISTORY_WORDS)
}

/// A column that is taken for a field, and the evidence.
pub struct Inferred<'f> {
    pub field: &'f Field<'f>,
    pub column: usize,
    pub because: &'static str,
}

/// Columns for the required fields among `missing`. `free` are those whose headers mean no field.
pub fn infer<'f>(
    table: &Table,
    input: Input,
    missing: &[&'f Field<'f>],
    found: &BTreeMap<String, usize>,
    mut free: Vec<Column>,
) -> Vec<Inferred<'f>> {
    let missing = || missing.iter().copied().filter(|field| !input.source.columns.contains_key(field.name));
    let of_kind = |kind: Kind| missing().filter(|field| field.kind == kind).collect::<Vec<_>>();
    let mut inferred = ends(&of_kind(Kind::Site), &free, input);
    let promised = found.get("promised_at").map(|&column| table.at(column));
    inferred.extend(in_sequence(&of_kind(Kind::Date), &free, promised, input));
    free.retain(|column| inferred.iter().all(|taken| taken.column != column.index));
    let id = missing().find(|field| field.name == "id").zip(ids(&free));
    inferred.extend(id.map(|(field, column)| Inferred { field, column, because: "each row has its own value there" }));
    inferred
}

/// The share of a column's rows that name one of these sites.
fn share_among(column: &Column, sites: &HashSet<String>) -> f64 {
    let cells = || column.cells().take(ROWS_COMPARED);
    cells().filter(|cell| sites.contains(&site_key(&cell.text()))).count() as f64 / cells().count().max(1) as f64
}

/// The origin and the destination, if there are just as many columns of sites as are missing.
fn ends<'f>(fields: &[&'f Field<'f>], free: &[Column], input: Input) -> Vec<Inferred<'f>> {
    let mut columns: Vec<&Column> =
        free.iter().filter(|column| share_among(column, &input.context.sites) > 0.5).collect();
    if columns.len() != fields.len() {
        return Vec::new();
    }
    let mut because = "it holds sites";
    if let [first, second] = columns[..] {
        let by_header = |column: &Column| {
            let has = |words: &str| column.heading.words.iter().any(|word| lists(words, word));
            i32::from(has(ORIGIN_WORDS)) - i32::from(has(DESTINATION_WORDS))
        };
        let plants = |column: &Column| share_among(column, &input.context.warehouses);
        let is_in_order;
        (is_in_order, because) = if by_header(first) != by_header(second) {
            (by_header(first) > by_header(second), "it holds sites, and its header tells which end they are")
        } else if (plants(first) - plants(second)).abs() > 0.25 {
            (
                plants(first) > plants(second),
                "it holds sites, and cars start at warehouses more often than they end there",
            )
        } else {
            (true, "it holds sites, and an origin usually stands before its destination")
        };
        if !is_in_order {
            columns.reverse();
        }
    }
    fields.iter().zip(columns).map(|(field, column)| Inferred { field, column: column.index, because }).collect()
}

/// A column's first dates, if it holds little else. A bare number could be anything, and counts as none.
fn dates_in(column: &Column, order: DateOrder) -> Option<Vec<Option<NaiveDateTime>>> {
    let date = |cell: &Cell| match cell {
        _ if cell.is_blank() => Some(None),
        _ if cell.text().len() < "20270301".len() => None,
        _ => dates::in_stated_order(cell, order),
    };
    let read: Vec<_> = column.cells().take(ROWS_COMPARED).map(date).collect();
    is_most(read.iter().flatten().count(), read.len()).then(|| read.into_iter().map(Option::flatten).collect())
}

/// The others may be a row of totals or a slip, and then get an error of their own.
fn is_most(rows: usize, all: usize) -> bool {
    5 * rows >= 4 * all
}

/// Whether the first comes no later than the second in most of the rows that have both.
fn precedes(first: &[Option<NaiveDateTime>], second: &[Option<NaiveDateTime>]) -> bool {
    let pairs = first.iter().zip(second).filter_map(|(first, second)| first.zip(*second));
    let order: i64 = pairs.map(|(first, second)| second.cmp(&first) as i64).sum();
    order >= 0
}

/// Whether a column's dates come no later than another's, in every order of day and month in which both can be read.
pub fn comes_first(one: &Column, other: &Column) -> bool {
    let in_order = |order| Some(precedes(&dates_in(one, order)?, &dates_in(other, order)?));
    let readings: Vec<bool> = [DateOrder::Dmy, DateOrder::Mdy].into_iter().filter_map(in_order).collect();
    !readings.is_empty() && !readings.contains(&false)
}

/// An order is ready before anything else happens to it, and its promise comes after that.
fn in_sequence<'f>(
    fields: &[&'f Field<'f>],
    free: &[Column],
    promised: Option<Column>,
    input: Input,
) -> Vec<Inferred<'f>> {
    let Some(&ready) = fields.iter().find(|field| field.is_required) else { return Vec::new() };
    let readable = |order: &DateOrder| {
        free.iter().chain(&promised).filter_map(|one| dates_in(one, *order)).flatten().flatten().count()
    };
    let likeliest = [DateOrder::Mdy, DateOrder::Dmy].into_iter().max_by_key(readable);
    let Some(order) = input.source.date_order.or(likeliest) else { return Vec::new() };
    let promises = promised.and_then(|column| dates_in(&column, order)).unwrap_or_default();
    let mut complete: Vec<(&Column, Vec<_>)> = (free.iter())
        .filter(|column| !is_of_history(column.heading))
        .filter_map(|column| Some((column, dates_in(column, order)?)))
        .filter(|(_, dates)| !dates.is_empty() && is_most(dates.iter().flatten().count(), dates.len()))
        .collect();

    let hinted = complete.iter().position(|(column, _)| column.heading.has_any_part(ready.hints));
    let earliest = complete.iter().position(|one| complete.iter().all(|other| precedes(&one.1, &other.1)));
    let Some((column, ready_dates)) = hinted.or(earliest).map(|place| complete.remove(place)) else {
        return Vec::new();
    };
    if !precedes(&ready_dates, &promises) {
        return Vec::new();
    }
    let because = match hinted {
        Some(_) => "it holds dates, and its header is the likeliest",
        None => "it holds each order's earliest date",
    };
    let mut inferred = vec![Inferred { field: ready, column: column.index, because }];

    complete.retain(|(_, dates)| !precedes(dates, &ready_dates));
    if let ([(later, _)], Some(field)) = (&complete[..], fields.iter().find(|field| !field.is_required))
        && !later.heading.has_any_part(STEP_WORDS)
    {
        inferred.push(Inferred { field, column: later.index, because: "it holds each order's only later date" });
    }
    inferred
}

/// The first column that names each row. Small numbers under a header of their own more likely count something.
fn ids(free: &[Column]) -> Option<usize> {
    let is_labelled = |column: &Column| {
        column.heading.text.is_empty() || column.heading.words.iter().any(|word| lists(ID_WORDS, word))
    };
    let is_a_name = |cell: &Cell, column: &Column| match cell.text().parse::<f64>() {
        Ok(number) => number.fract() == 0.0 && (number >= 1000.0 || is_labelled(column)),
        Err(_) => cell.text().contains(char::is_alphanumeric) && dates::any_date(cell).is_none(),
    };
    let names_rows = |column: &&Column| {
        column.cells().take(ROWS_COMPARED).all(|cell| is_a_name(cell, column)) && column.has_no_repeats()
    };
    // A column without a header often has row numbers, which are the last resort.
    let (blank, headed): (Vec<&Column>, Vec<&Column>) = free.iter().partition(|column| column.heading.text.is_empty());
    headed.into_iter().chain(blank).find(names_rows).map(|column| column.index)
}

/// How well a column's header and values fit a field that no header names.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Fit {
    No,
    Possibly,
    Surely,
}

impl Table {
    /// Judges the unused columns for a field that has none. The only one that surely fits is read, and otherwise the
    /// first that may fit is warned of. `holds` says what a fitting column holds.
    pub fn look_for(
        &mut self,
        field: &str,
        holds: &str,
        input: Input,
        problems: &mut Problems,
        judge: impl Fn(&Column) -> Fit,
    ) {
        if self.has(field) || input.source.columns.contains_key(field) {
            return;
        }
        let filled = self.unused_columns().filter(|column| column.values().next().is_some());
        let mut fits: Vec<(Fit, usize)> = filled.map(|column| (judge(&column), column.index)).collect();
        fits.retain(|fit| fit.0 != Fit::No);
        fits.sort_by_key(|fit| fit.0 != Fit::Surely);
        let Some(&(fit, column)) = fits.first() else { return };
        let (place, header) = (self.place(&self.header), &self.headings[column].text);
        let mend = input.naming(field, header);
        if fit == Fit::Surely && fits.get(1).is_none_or(|second| second.0 != Fit::Surely) {
            let warning = format!("{place}: {field} is read from {header:?}, as it holds {holds}. {TO_CONFIRM} ");
            problems.notice(mend.after(warning));
            self.overrule(field, Some(column));
            input.previews.note_columns(input.key, &self.columns);
        } else {
            let rival = fits.get(1).filter(|second| second.0 == Fit::Surely);
            let rival = rival.map_or(String::new(), |rival| format!(", nor is {:?}", self.headings[rival.1].text));
            let subject = if rival.is_empty() { "it" } else { "the first" };
            let warning = format!("{place}: the column {header:?} is not used{rival}. If {subject} is {field}, ");
            problems.notice(mend.after(warning));
        }
    }
}
