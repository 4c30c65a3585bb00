//! One table of roads, as a list of pairs or as a matrix.

use std::collections::BTreeSet;

use super::pairs::{Pairs, Places};
use super::units::{Reading, Unit};
use crate::input::plausibility::placeholders::is_negative_mark;
use crate::input::rules::SiteNames;
use crate::input::scenario::schema::{DistanceUnit, TimeUnit};
use crate::input::scenario::vocabulary::ROADS;
use crate::input::table::{Cell, Heading, Input, Kind, Row, Summary, Table, header_score, lists, plain};
use crate::input::{InputError, Instance, Problems};
use crate::model::SiteId;

/// What routing tools write where they find no way.
const NO_ROAD: &str = "nan inf infinity noroute noroad notfound zeroresults unreachable x";
/// Stands for any such word until the marks are taken out.
pub const NO_ROAD_MARK: f64 = f64::INFINITY;

/// A table's values as they are written, and their unit.
pub struct Column<U> {
    pub pairs: Pairs,
    pub reading: Reading<U>,
}

#[derive(Default)]
pub struct Given {
    pub km: Option<Column<DistanceUnit>>,
    pub hours: Option<Column<TimeUnit>>,
}

#[derive(Clone, Copy)]
pub struct Wanted {
    /// False for a table of hours alone.
    pub km: bool,
    /// False if another table gives them.
    pub hours: bool,
    pub distance_unit: Option<DistanceUnit>,
    pub time_unit: Option<TimeUnit>,
}

pub fn read(
    input: Input,
    wanted: Wanted,
    places: &mut Places,
    problems: &mut Problems,
) -> Result<(Given, Summary), InputError> {
    let names = places.sites;
    let sites_across = |row: &Row| row.cells.iter().filter(|cell| names.find(&cell.text()).is_some()).count();
    let pair_headers = |row: &Row| Some(header_score(row, &ROADS, input.source)).filter(|&fields| fields >= 2);
    // A row of a matrix whose sites are numbers could pass for its header, so the first such row wins.
    let score = |row: &Row| pair_headers(row).map_or(usize::from(sites_across(row) >= 2), |fields| fields + 1);
    let mut table = Table::read(input, &score, problems)?;
    let is_matrix = score(&table.header) == 1 && !has_two_columns_of_sites(&table, names);
    if !is_matrix && score(&table.header) == 1 {
        // The header is then the row above the first pair.
        let first_pair = table.header.line;
        table = Table::read(input, &|row| usize::from(row.line < first_pair) * row.cells.len(), problems)?;
    }
    let known_others = places.others.len();
    let given = match is_matrix {
        true => matrix(&mut table, input, wanted, places, problems)?,
        false => list(&mut table, input, wanted, places, problems)?,
    };
    let mut summary = table.conclude(problems);
    summary.text.extend(given.km.iter().map(|km| km.reading.describe("distances")));
    summary.text.extend(given.hours.iter().map(|hours| hours.reading.describe("times")));
    if let Some(example) = places.others.get(known_others) {
        let count = places.others.len() - known_others;
        summary.text += &format!("; {count} of its places, such as {example:?}, are not among the sites");
    }
    Ok((given, summary))
}

/// Whether it is a list of pairs whose headers are not known.
fn has_two_columns_of_sites(table: &Table, names: &SiteNames) -> bool {
    let is_site = |cell: &Cell| names.find(&cell.text()).is_some() && cell.text().parse::<f64>().is_err();
    let holds_sites =
        |&column: &usize| is_site(table.header.cell(column)) && table.rows.iter().any(|row| is_site(row.cell(column)));
    (0..table.header.cells.len()).filter(holds_sites).count() >= 2
}

/// A cell's value in the table's unit.
fn value_in<U: Unit>(table: &Table, row: &Row, column: usize, unit: U) -> Result<Option<f64>, String> {
    if let Some(value) = U::in_cell(table, row, column) {
        return Ok(Some(value / unit.convert(1.0)));
    }
    let cell = row.cell(column);
    let is_no_number = matches!(cell, Cell::Number(number) if !number.is_finite());
    if is_no_number || matches!(cell, Cell::Text(text) if text.as_ref() == "∞" || lists(NO_ROAD, &plain(text))) {
        return Ok(Some(NO_ROAD_MARK));
    }
    match table.number(row, column, &(f64::MIN..=f64::MAX))? {
        Some(value) if value < 0.0 && !is_negative_mark(value) => {
            Err(format!("is {value}, which is below 0; give the real figure, or leave the cell blank"))
        }
        value => Ok(value),
    }
}

fn given_twice(line: u32) -> String {
    format!("this pair has another value on line {line}; remove one")
}

fn list(
    table: &mut Table,
    input: Input,
    wanted: Wanted,
    places: &mut Places,
    problems: &mut Problems,
) -> Result<Given, InputError> {
    table.bind(input, &ROADS, problems)?;
    let distance = ["km", "miles", "distance"].into_iter().find(|field| table.has(field)).filter(|_| wanted.km);
    if if wanted.km { distance.is_none() } else { !table.has("hours") } {
        let (names, field) = if wanted.km { ("km or miles", "distance") } else { ("hours", "hours") };
        let naming = input.setting(&format!("columns.{field}"), "HEADER");
        let message = format!("there is no column {names}; add it, or if it has another header, {naming}");
        return Err(InputError::new(table.place(&table.header), message));
    }
    if wanted.km {
        release_doubtful_times(table, input, wanted, problems);
    }
    let mut given = Given::default();
    if let Some((field, heading)) = distance.and_then(|field| Some((field, table.heading(field)?))) {
        // A column that the user has named as km or miles is in that unit, unless its header says otherwise.
        let stated = wanted.distance_unit.or_else(|| Heading::new(field).unit(DistanceUnit::WORDS));
        let stated = if DistanceUnit::named_in(&heading).is_some() { wanted.distance_unit } else { stated };
        let reading = Reading::settle(table, &heading, table.column(field).as_slice(), stated)?;
        given.km = Some(Column { pairs: pairs_in(table, field, reading.unit, places, problems), reading });
    }
    if let Some(heading) = table.heading("hours") {
        let reading = Reading::settle(table, &heading, table.column("hours").as_slice(), wanted.time_unit)?;
        given.hours = Some(Column { pairs: pairs_in(table, "hours", reading.unit, places, problems), reading });
    }
    Ok(given)
}

/// Beside the distances, a bare "time" may be in any unit, or no driving time at all.
fn release_doubtful_times(table: &mut Table, input: Input, wanted: Wanted, problems: &mut Problems) {
    let Some((heading, column)) = table.heading("hours").zip(table.column("hours")) else { return };
    let has_a_unit = TimeUnit::named_in(&heading).or(wanted.time_unit).is_some()
        || input.source.columns.contains_key("hours")
        || table.rows.iter().any(|row| TimeUnit::in_cell(table, row, column).is_some());
    let why = match TimeUnit::refusal(&heading) {
        _ if !wanted.hours => "as network.hours gives the driving times".into(),
        Some(refusal) => format!("as {refusal}"),
        None if has_a_unit => return,
        None => {
            "as it names no unit. If it holds driving times, set network.time_unit to \"s\", \"min\" or \"h\"".into()
        }
    };
    problems.notice(format!("{}: the column {:?} is not used, {why}.", table.place(&table.header), heading.text));
    table.release("hours");
}

fn pairs_in<U: Unit>(table: &Table, field: &str, unit: U, places: &mut Places, problems: &mut Problems) -> Pairs {
    let mut pairs = Pairs::new(&table.name, places.site_count);
    let Some(column) = table.column(field) else { return pairs };
    // The ends of a row with km and hours are reported with the km.
    let has_km_too = field == "hours" && ["km", "miles", "distance"].iter().any(|field| table.has(field));
    for row in &table.rows {
        let mut record = table.record(row, problems);
        let names = ["from", "to"].map(|end| if has_km_too { record.optional_text(end) } else { record.text(end) });
        let [Some(from), Some(to)] = names.map(|name| name.map(|name| places.number(&name))) else { continue };
        let value = match from.max(to) < places.site_count {
            true => record.parsed(field, |_| value_in(table, row, column, unit)).flatten(),
            false => value_in(table, row, column, unit).ok().flatten(),
        };
        if let Some(value) = value.filter(|_| !record.is_left_out())
            && let Err(line) = pairs.set([from, to], value, row.line)
        {
            record.fault(field, "repeated", || given_twice(line));
        }
    }
    pairs
}

/// The column of a matrix's origins, and those of its destinations. A column of remarks is neither.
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

fn matrix(
    table: &mut Table,
    input: Input,
    wanted: Wanted,
    places: &mut Places,
    problems: &mut Problems,
) -> Result<Given, InputError> {
    let (origins, destinations) = layout(table, places.sites);
    let kinds: Vec<_> = destinations.iter().map(|&column| (column, Kind::Number)).collect();
    table.settle_styles(input, &kinds, problems)?;
    let labels = (0..table.header.cells.len()).filter(|column| !destinations.contains(column));
    let corner = labels.map(|column| table.header.cell(column).text()).collect::<Vec<_>>().join(" ");
    let corner = Heading::new(corner.trim());
    let mut given = Given::default();
    if wanted.km {
        let reading = Reading::settle(table, &corner, &destinations, wanted.distance_unit)?;
        let pairs = cells_of(table, origins, &destinations, reading.unit, places, problems);
        given.km = Some(Column { pairs, reading });
    } else {
        let reading = Reading::settle(table, &corner, &destinations, wanted.time_unit)?;
        let pairs = cells_of(table, origins, &destinations, reading.unit, places, problems);
        given.hours = Some(Column { pairs, reading });
    }
    Ok(given)
}

fn cells_of<U: Unit>(
    table: &Table,
    origins: usize,
    destinations: &[usize],
    unit: U,
    places: &mut Places,
    problems: &mut Problems,
) -> Pairs {
    let mut pairs = Pairs::new(&table.name, places.site_count);
    let ends: Vec<usize> =
        destinations.iter().map(|&column| places.number(&table.header.cell(column).text())).collect();
    let starts: Vec<usize> = table.rows.iter().map(|row| places.number(&row.cell(origins).text())).collect();
    if let Some(slip) = slip_on_one_side(&starts, &ends, places) {
        problems.add(table.place(&table.header), slip);
    }
    for (row, &from) in table.rows.iter().zip(&starts) {
        for (&column, &to) in destinations.iter().zip(&ends) {
            let set = |value: f64| pairs.set([from, to], value, row.line).map_err(given_twice);
            let result = value_in(table, row, column, unit).and_then(|value| value.map_or(Ok(()), set));
            // Matrices mark their diagonal in many ways, and other places' cells do not matter.
            if let Some(why) = result.err().filter(|_| from != to && from.max(to) < places.site_count) {
                let name = format!("{} to {}", row.cell(origins).text(), table.header.cell(column).text());
                let (place, spot) = (format!("{}: {name}", table.place(row)), format!("line {}", row.line));
                problems.add_alike(Instance { kind: &table.name, place: &place, spot: &spot, value: &name }, || why);
            }
        }
    }
    pairs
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
