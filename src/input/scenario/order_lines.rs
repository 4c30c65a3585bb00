//! Ids for the rows of an order that has several lines, all under its one number.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use crate::input::Problems;
use crate::input::names::is_a_vin;
use crate::input::table::{Column, Input, Row, Table, lists};

const LINE_WORDS: &str = "line item pos position posnr positionsnummer ligne poste linea leg seq 行号 行项目 项次";
/// Two rows of one order that differ in any of these are for different cars.
const PARTICULARS: [&str; 4] = ["from", "to", "class", "model"];

/// The new id of each row whose own is repeated, by its line in the file. Empty if the repeats are no lines of an
/// order, and so are faults.
pub fn ids(table: &Table, input: Input, problems: &mut Problems) -> HashMap<usize, Arc<str>> {
    let Some(ids) = table.column("id").map(|column| table.at(column)) else { return HashMap::new() };
    if ids.has_no_repeats() {
        return HashMap::new();
    }
    let mut by_id: HashMap<_, Vec<&Row>> = HashMap::new();
    ids.cells().zip(&table.rows).for_each(|(id, row)| by_id.entry(id.text()).or_default().push(row));
    by_id.retain(|id, rows| !id.is_empty() && rows.len() > 1);
    let differ_in = |columns: &[usize], rows: &[&Row]| {
        let values =
            |row: &&Row| columns.iter().map(|&column| row.cell(column).text().into_owned()).collect::<Vec<_>>();
        rows.iter().map(values).collect::<HashSet<_>>().len() == rows.len()
    };

    let is_named = |column: &Column| column.heading.words.iter().any(|word| lists(LINE_WORDS, word));
    let parts_all = |column: &Column| by_id.values().all(|rows| differ_in(&[column.index], rows));
    let likely = table.unused_columns().find(|column| is_named(column) && parts_all(column));
    // carhaul's own header promises an id for each row, and one who skips bad rows has asked to lose the repeats.
    let may_infer =
        ids.heading.plain != "id" && !input.source.skip_bad_rows && !input.source.columns.contains_key("line");
    let line_column = table.column("line").or(likely.as_ref().map(|column| column.index).filter(|_| may_infer));
    let are_other_cars = |id: &str, rows: &[&Row]| {
        // One car is on two rows only if it starts from two places.
        let fields = if is_a_vin(id) { &PARTICULARS[..1] } else { &PARTICULARS };
        differ_in(&fields.iter().filter_map(|field| table.column(field)).collect::<Vec<_>>(), rows)
    };
    let Some(example) = by_id.keys().min() else { return HashMap::new() };
    if line_column.is_none() {
        if !may_infer || !by_id.iter().all(|(id, rows)| are_other_cars(id, rows)) {
            if may_infer || likely.is_some() {
                let mend = match likely {
                    Some(column) => input.naming("line", &column.heading.text),
                    None => input.how_to_name("line").into(),
                };
                problems.hint(mend.after("If a column numbers the lines of one order, "));
            }
            return HashMap::new();
        }
        problems.notice(format!(
            "{}: some ids, such as {example:?}, are on several rows with other sites or cars, and each of those rows counts. If \
             they replace each other, remove the old ones.",
            table.name
        ));
    }
    let numbered = by_id.iter().flat_map(|(id, rows)| {
        (1..).zip(rows).map(move |(place, row): (usize, _)| {
            let line = line_column.map_or(place.to_string().into(), |column| row.cell(column).text());
            (row.line, format!("{id}/{line}").into())
        })
    });
    numbered.collect()
}
