//! A table of roads with sites down its side and across its top.

use std::collections::BTreeSet;

use super::pairs::{Pairs, Places};
use super::units::{Reading, Unit};
use super::values::{Column, Given, Wanted, given_twice, value_in};
use crate::input::rules::SiteNames;
use crate::input::scenario::vocabulary::ROADS;
use crate::input::table::{Field, Heading, Input, Kind, Row, Table, fold};
use crate::input::{InputError, Instance, Problems};
use crate::model::SiteId;

/// The column of the rows' names, and those of the values. A column of remarks is neither.
fn layout(table: &Table, names: &SiteNames) -> (usize, Vec<usize>) {
    let is_site = |row: &Row, column: usize| names.find(&row.cell(column).text()).is_some();
    let sites_in = |column: usize| table.rows.iter().filter(|row| is_site(row, column)).count();
    let columns = 0..table.header.cells.len();
    // Where the sites are numbers, a column of distances may name some by chance.
    let labels = columns.clone().rev().filter(|&column| !is_site(&table.header, column));
    let origins = labels.max_by_key(|&column| sites_in(column)).filter(|&column| sites_in(column) > 0).unwrap_or(0);
    let has_number = |row: &Row, column: usize| {
        let text = row.cell(column).text();
        text.contains(char::is_numeric) && !text.contains(char::is_alphabetic)
    };
    let is_destination =
        |&column: &usize| is_site(&table.header, column) || table.rows.iter().any(|row| has_number(row, column));
    (origins, columns.filter(|&column| column != origins).filter(is_destination).collect())
}

pub fn read(
    table: &mut Table,
    input: Input,
    wanted: Wanted,
    places: &mut Places,
    problems: &mut Problems,
) -> Result<Given, InputError> {
    let (names, values) = layout(table, &places.sites);
    let kinds: Vec<_> = values.iter().map(|&column| (column, Kind::Number)).collect();
    table.settle_styles(input, &kinds, problems)?;
    let labels = (0..table.header.cells.len()).filter(|column| !values.contains(column));
    let corner = labels.map(|column| table.header.cell(column).text()).collect::<Vec<_>>().join(" ");
    let corner = Heading::new(corner.trim());
    let is_turned = has_destinations_down(table, names, input, problems);
    if is_turned {
        table.remarks.push("its rows are destinations".into());
    }
    let matrix = Matrix { table, names, values: &values, is_turned };
    let mut given = Given::default();
    if wanted.km {
        let reading = Reading::settle(table, &corner, &values, wanted.distance_unit)?;
        given.km = Some(Column { pairs: matrix.pairs(reading.unit, places, problems), reading });
    } else {
        let reading = Reading::settle(table, &corner, &values, wanted.time_unit)?;
        given.hours = Some(Column { pairs: matrix.pairs(reading.unit, places, problems), reading });
    }
    Ok(given)
}

/// Whether the header over the rows' names calls them destinations, as that of a pivot may.
fn has_destinations_down(table: &Table, names: usize, input: Input, problems: &mut Problems) -> bool {
    let heading = table.at(names).heading;
    let is_stated = |end: &str| input.source.columns.get(end).is_some_and(|stated| fold(stated) == heading.folded);
    if is_stated("from") || is_stated("to") {
        return is_stated("to");
    }
    let place_of = |end: &Field| heading.words.iter().position(|word| end.is_meant_by(word));
    let (header, place) = (&heading.text, table.place(&table.header));
    let naming = |end: &str| input.naming(end, header);
    match [&ROADS[0], &ROADS[1]].map(place_of) {
        [None, Some(_)] => {
            let mend = naming("from");
            let warning = format!("{place}: the rows under {header:?} are read as destinations. If they are origins, ");
            problems.notice(mend.after(warning));
            true
        }
        [Some(from), Some(to)] if to < from => {
            let mend = naming("to");
            let warning = format!("{place}: the rows under {header:?} are read as origins. If they are destinations, ");
            problems.notice(mend.after(warning));
            false
        }
        _ => false,
    }
}

struct Matrix<'t> {
    table: &'t Table,
    /// The column with each row's site.
    names: usize,
    values: &'t [usize],
    /// Whether the origins are across the top.
    is_turned: bool,
}

impl Matrix<'_> {
    fn pairs<U: Unit>(&self, unit: U, places: &mut Places, problems: &mut Problems) -> Pairs {
        let Self { table, names, values, is_turned } = *self;
        let mut pairs = Pairs::new(&table.name, places.site_count);
        let across: Vec<usize> =
            values.iter().map(|&column| places.number(&table.header.cell(column).text())).collect();
        let down: Vec<usize> = table.rows.iter().map(|row| places.number(&row.cell(names).text())).collect();
        if let Some(slip) = slip_on_one_side(&down, &across, places) {
            problems.add(table.place(&table.header), slip);
        }
        for (row, &of_row) in table.rows.iter().zip(&down) {
            for (&column, &of_column) in values.iter().zip(&across) {
                let [from, to] = if is_turned { [of_column, of_row] } else { [of_row, of_column] };
                let set = |value: f64| pairs.set([from, to], value, row.line).map_err(given_twice);
                let result = value_in(table, row, column, unit).and_then(|value| value.map_or(Ok(()), set));
                // Matrices mark their diagonal in many ways, and other places' cells do not matter.
                if let Some(why) = result.err().filter(|_| from != to && from.max(to) < places.site_count) {
                    let mut ends = [row.cell(names).text(), table.header.cell(column).text()];
                    ends.rotate_left(usize::from(is_turned));
                    let name = ends.join(" to ");
                    let (place, spot) = (format!("{}: {name}", table.place(row)), format!("line {}", row.line));
                    problems
                        .add_alike(Instance { kind: &table.name, place: &place, spot: &spot, value: &name }, || why);
                }
            }
        }
        pairs
    }
}

/// In a square matrix, a site that has a row and no column, or the reverse, while an unknown name takes its place.
fn slip_on_one_side(starts: &[usize], ends: &[usize], places: &Places) -> Option<String> {
    let [starts, ends] = [starts, ends].map(|side| side.iter().copied().collect::<BTreeSet<usize>>());
    let unmatched: Vec<usize> = starts.symmetric_difference(&ends).copied().collect();
    let [site, other] = unmatched[..] else { return None };
    let is_a_slip = starts.len() == ends.len() && starts.len() > 2 && site < places.site_count;
    let name = places.others.get(other.checked_sub(places.site_count).filter(|_| is_a_slip)?)?;
    let site = places.sites.name(SiteId::new(site));
    Some(format!(
        "{name:?} is not among the sites, and stands where the matrix's other side has {site:?}; spell the two alike"
    ))
}
