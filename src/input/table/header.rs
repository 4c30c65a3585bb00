//! Finds the row that names the columns.

use super::{Cell, Field, Heading, Row, Source};

/// Title rows are looked past for this far.
pub const ROWS_SEARCHED: usize = 50;

/// How much a row looks like the header: 0 for not at all.
pub type HeaderScore<'a> = &'a dyn Fn(&Row) -> usize;

/// The cells of a row that may be headers.
fn headings(row: &Row, source: &Source) -> Vec<Heading> {
    let may_be_a_header = |text: &str| text.contains(char::is_alphabetic) || !source.columns.is_empty();
    let texts: Vec<_> = row.cells.iter().map(Cell::text).filter(|text| may_be_a_header(text)).collect();
    Heading::of_row(&texts)
}

/// The fields that a row names.
pub fn named<'f>(row: &Row, fields: &'f [Field<'f>], source: &Source) -> Vec<&'f Field<'f>> {
    let headings = headings(row, source);
    fields.iter().filter(|field| headings.iter().any(|heading| field.doubt(heading, source).is_some())).collect()
}

pub fn score(row: &Row, fields: &[Field], source: &Source) -> usize {
    let named = named(row, fields, source).len();
    // Most rows are data, and need no second look.
    if named <= 1 {
        return named;
    }
    // One header may fit two fields, as "Distance (km)" does, and is still one header.
    let is_named = |heading: &&Heading| fields.iter().any(|field| field.doubt(heading, source).is_some());
    headings(row, source).iter().filter(is_named).take(named).count()
}

/// The index and score of the first row that is most like a header. Failing any, a wide one is taken.
pub fn best_row(rows: &[Row], score: HeaderScore) -> Option<(usize, usize)> {
    let scores: Vec<usize> = rows.iter().take(ROWS_SEARCHED).map(score).collect();
    let best = (0..scores.len()).rev().max_by_key(|&index| (scores[index], rows[index].cells.len().min(2)))?;
    // Of two tables pasted together the second may have the fuller header, but the first must not pass for a title.
    let is_as_good = |&index: &usize| scores[index] >= 3 && 4 * scores[index] >= 3 * scores[best];
    let first = (0..best.saturating_sub(1)).find(is_as_good).unwrap_or(best);
    Some((first, scores[first]))
}
