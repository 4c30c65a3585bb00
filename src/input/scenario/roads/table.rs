//! One table of roads: whether it is a matrix, and else its list of pairs.

use super::matrix;
use super::pairs::{Pairs, Places};
use super::units::{Reading, Unit};
use super::values::{Column, Given, Wanted, given_twice, value_in};
use crate::input::rules::SiteNames;
use crate::input::scenario::reader::Reader;
use crate::input::scenario::schema::{DistanceUnit, TimeUnit};
use crate::input::scenario::vocabulary::ROADS;
use crate::input::table::{Cell, Heading, Input, Row, Summary, Table, header_score};
use crate::input::{InputError, Problems};

#[derive(PartialEq)]
pub struct RoadsReader {
    pub wanted: Wanted,
    pub places: Places,
}

impl Reader for RoadsReader {
    /// The places now include those that only this table names.
    type Contents = (Given, Places);

    fn read(&self, input: Input, problems: &mut Problems) -> Result<(Self::Contents, Summary), InputError> {
        let mut places = self.places.clone();
        let (given, summary) = read(input, self.wanted, &mut places, problems)?;
        Ok(((given, places), summary))
    }
}

fn read(
    input: Input,
    wanted: Wanted,
    places: &mut Places,
    problems: &mut Problems,
) -> Result<(Given, Summary), InputError> {
    let names = &places.sites;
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
        true => matrix::read(&mut table, input, wanted, places, problems)?,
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
        let naming = input.how_to_name(field);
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
