//! The sites table.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use super::coordinates::{self, Axis};
use super::kinds::{Certainty, is_key_for, kind_of};
use super::reader::Reader;
use super::roads::Unit;
use super::schema::DistanceUnit;
use super::towns::address::{self, Address};
use super::vocabulary::{SITES, SITES_ON_REQUEST, with_requested};
use super::{labels, opening_hours, statuses};
use crate::input::error::suggest;
use crate::input::plausibility::{self, sites::Coordinates, sites::SWAPPED};
use crate::input::rules::AMOUNTS;
use crate::input::table::{Cell, Column, Fit, Input, Record, Summary, Table};
use crate::input::{InputError, Message, Problems, limits};
use crate::model::{Position, Site, SiteKind};
use crate::scenario::SiteFacts;
use crate::scenario::present::SiteLabel;

const PAIR: &str = "coordinates";
const UNIT_KEY: &str = "network.coordinate_unit";

#[derive(Clone)]
pub struct Sites {
    pub sites: Vec<Site>,
    pub facts: Vec<SiteFacts>,
    /// Of each site's kind.
    pub certainties: Vec<Certainty>,
    /// What the table's other columns of codes and names call each site.
    pub aliases: Vec<Vec<String>>,
    /// Empty unless some sites are to be placed by their towns.
    pub addresses: Vec<Address>,
    pub labels: Vec<SiteLabel>,
}

/// What the scenario's keys say of the table.
#[derive(PartialEq)]
pub struct SitesReader {
    /// Whether distances come from the coordinates.
    pub positions: bool,
    /// Whether a table of places may give those that are lacking.
    pub has_places: bool,
    /// Whether cars are generated for every site by its share, and not only for those of orders and lanes.
    pub shares: bool,
    pub coordinate_unit: Option<DistanceUnit>,
    pub kinds: BTreeMap<String, SiteKind>,
    /// The ids of the sites whose lat and lon change places.
    pub swapped: BTreeSet<String>,
}

impl Reader for SitesReader {
    type Contents = Sites;

    fn read(&self, input: Input, problems: &mut Problems) -> Result<(Sites, Summary), InputError> {
        read(input, self, problems)
    }
}

fn read(input: Input, reader: &SitesReader, problems: &mut Problems) -> Result<(Sites, Summary), InputError> {
    let mut table = Table::with_fields(input, &with_requested(&SITES, &SITES_ON_REQUEST, input.source), problems)?;
    look_for_pairs(&mut table, input, reader, problems);
    opening_hours::look_for(&mut table, input, problems);
    let goes_by_towns = look_for_towns(&mut table, input, reader);
    let fault = |message: Message| InputError::new(table.place(&table.header), message);
    if !(2..=limits::SITES).contains(&table.rows.len()) {
        return Err(fault(format!("there are {} sites; list 2 to {}", table.rows.len(), limits::SITES).into()));
    }
    let mut questions = Problems::default();
    let axes = questions.take(axes(&table, input, reader, goes_by_towns).map_err(|why| fault(why.into())));
    questions.take(check_kinds(&table, input, reader).map_err(fault));
    let axes = questions.finish(axes)?;
    if reader.shares {
        statuses::warn(&table, input, &statuses::OF_SITES, problems);
    }

    let mut sites = Vec::new();
    let mut facts = Vec::new();
    let mut certainties = Vec::new();
    let mut lines = HashMap::new();
    for row in &table.rows {
        let mut record = table.record(row, problems);
        let id = record.text("id").unwrap_or_default().into_owned();
        let first = *lines.entry(id.clone()).or_insert(row.line);
        if first != row.line && !id.is_empty() {
            record.fault("id", "repeated", || {
                format!("{id:?} is on {} too; rename or remove one", table.spot(first.to_owned()))
            });
        }
        let (kind, certainty) = kind(&mut record, &id, &table, input, reader);
        let may_lack_it = reader.has_places || (goes_by_towns && record.optional_text("town").is_some());
        let position = axes.and_then(|axes| {
            let is_needed = reader.positions && !(may_lack_it && axes.are_blank(&record));
            position(&mut record, &table, axes, is_needed)
        });
        let position = position.map(|position| match position {
            Position::Globe { lat, lon } if reader.swapped.contains(&id) && lon.abs() <= 90.0 => {
                Position::Globe { lat: lon, lon: lat }
            }
            other => other,
        });
        sites.push(Site { id, kind, position });
        certainties.push(certainty);
        let yard_capacity = record.whole("yard_capacity", 0..=limits::CARS);
        let region = record.optional_text("region").map(|region| region.into());
        facts.push(SiteFacts { share: 1.0, hours: opening_hours::of_site(&mut record), yard_capacity, region });
    }
    read_shares(&table, &sites, &mut facts, problems);
    question_places(&table, &sites, axes, input, reader, problems);

    let is_kept: Vec<bool> = table.rows.iter().map(|row| !problems.is_left_out(row.line)).collect();
    if is_kept.iter().filter(|&&is_kept| is_kept).count() < 2 {
        return Err(fault("fewer than 2 sites are left without the bad rows; mend those".into()));
    }
    let names = table.columns_like(&SITES[0]);
    let aliases = table.rows.iter().map(|row| names.iter().map(|&column| row.cell(column).text().into()).collect());
    let sites = Sites {
        labels: kept(labels::of_sites(&table), &is_kept),
        sites: kept(sites, &is_kept),
        facts: kept(facts, &is_kept),
        certainties: kept(certainties, &is_kept),
        aliases: kept(aliases, &is_kept),
        addresses: kept(if goes_by_towns { Address::of_all(&table) } else { Vec::new() }, &is_kept),
    };
    Ok((sites, table.conclude(problems)))
}

fn kept<T>(rows: impl IntoIterator<Item = T>, is_kept: &[bool]) -> Vec<T> {
    rows.into_iter().zip(is_kept).filter(|row| *row.1).map(|row| row.0).collect()
}

/// Finds a column that has both coordinates in each cell, where they are needed and have no columns of their own.
fn look_for_pairs(table: &mut Table, input: Input, reader: &SitesReader, problems: &mut Problems) {
    if let Some(column) = table.column("lat").filter(|&column| table.column("lon") == Some(column)) {
        table.overrule(PAIR, Some(column));
    }
    let has_both = |fields: [&str; 2]| fields.iter().all(|field| table.has(field));
    if reader.positions && !has_both(["lat", "lon"]) && !has_both(["x", "y"]) {
        let fit = |column: &Column| {
            // A plain number with a decimal comma could be cut in two as well.
            let is_a_pair = |cell: &&Cell| {
                cell.text().replace(',', ".").parse::<f64>().is_err()
                    && coordinates::pair(&cell.text(), column.heading).is_some()
            };
            if 2 * column.values().filter(is_a_pair).count() > column.values().count() { Fit::Surely } else { Fit::No }
        };
        table.look_for(PAIR, "pairs of latitude and longitude", input, problems, fit);
    }
}

/// Whether some sites lack coordinates that their towns can give. A scenario that has distances needs none, so only
/// `init` looks for them there.
fn look_for_towns(table: &mut Table, input: Input, reader: &SitesReader) -> bool {
    let columns: Vec<usize> = ["lat", "lon", PAIR].into_iter().filter_map(|field| table.column(field)).collect();
    let are_lacking = !table.has("x") && table.rows.iter().any(|row| columns.iter().all(|&at| row.cell(at).is_blank()));
    let are_to_be_skipped = input.source.skip_bad_rows && !columns.is_empty();
    let are_wanted = reader.has_places || ((reader.positions || input.context.is_draft) && !are_to_be_skipped);
    if are_lacking && are_wanted {
        address::look_for(table, input);
    }
    are_lacking && are_wanted && table.has("town")
}

/// The two columns of coordinates.
#[derive(Clone, Copy)]
struct Axes {
    fields: [&'static str; 2],
    /// Of x and y, if the file or a key says.
    unit: Option<DistanceUnit>,
}

impl Axes {
    fn are_blank(self, record: &Record) -> bool {
        self.fields.iter().all(|field| record.optional_text(field).is_none())
    }
}

fn axes(table: &Table, input: Input, reader: &SitesReader, goes_by_towns: bool) -> Result<Option<Axes>, String> {
    let fields = match ["lat", "lon", "x", "y"].map(|field| table.has(field)) {
        _ if table.has(PAIR) => [PAIR, PAIR],
        [true, true, ..] => ["lat", "lon"],
        [.., true, true] => ["x", "y"],
        [false, false, false, false] if !reader.positions || reader.has_places || goes_by_towns => return Ok(None),
        _ => {
            let naming = input.how_to_name("lat");
            return Err(format!(
                "add the columns lat and lon, or town, or x and y in km, or give network.distances; if they have other headers, \
                 {naming}, and the same for lon, or name one column with both as {PAIR}"
            ));
        }
    };
    if let Some(refusal) =
        table.heading("x").and_then(|heading| DistanceUnit::refusal(&heading)).filter(|_| fields[0] == "x")
    {
        return Err(refusal);
    }
    let named = table.heading("x").and_then(|heading| DistanceUnit::named_in(&heading));
    if named.zip(reader.coordinate_unit).is_some_and(|(named, stated)| named != stated) {
        return Err(format!("the header of x names another unit than {UNIT_KEY}; mend one of the two"));
    }
    Ok(Some(Axes { fields, unit: named.or(reader.coordinate_unit) }))
}

fn kind_flag(name: &str, kind: &str) -> Message {
    // A dot would part the key.
    match name.contains(['.', '=']) {
        true => Message::flag("network.kinds", format!("{{{} = {kind:?}}}", toml::Value::from(name))),
        false => Message::flag(&format!("network.kinds.{name}"), kind),
    }
}

/// Makes sure that something gives the kinds, and that each of the key's entries is about some site.
fn check_kinds(table: &Table, input: Input, reader: &SitesReader) -> Result<(), Message> {
    let texts = |field: &str| {
        let column = table.column(field);
        table.rows.iter().filter_map(move |row| Some(row.cell(column?).text())).collect::<Vec<_>>()
    };
    let names = [texts("id"), texts("kind")].concat();
    if !table.has("kind") && reader.kinds.is_empty() && !input.context.is_draft {
        let naming = input.how_to_name("kind");
        let lack =
            "there is no column \"kind\"; add it with warehouse or dc for each site, or name each warehouse as with ";
        let rest = format!(", which makes the others DCs. If the column has another header, {naming}");
        return Err(kind_flag(&names[0], "warehouse").after(lack).then(rest));
    }
    match reader.kinds.keys().find(|key| !names.iter().any(|name| is_key_for(key, name))) {
        Some(key) => {
            let mend = suggest(key, names.iter().map(AsRef::as_ref));
            Err(format!("network.kinds has {key:?}, which is neither a site nor a word for a kind here; {mend}").into())
        }
        None => Ok(()),
    }
}

fn kind(record: &mut Record, id: &str, table: &Table, input: Input, reader: &SitesReader) -> (SiteKind, Certainty) {
    let word = record.optional_text("kind");
    if let Some(known) = kind_of(id, word.as_deref(), &reader.kinds) {
        return known;
    }
    // For `init`, the orders settle it.
    if table.has("kind") && !input.context.is_draft {
        let unknown = |word: &str| {
            kind_flag(word, "dc").after(format!(
                "{word:?} is no kind of site; write warehouse or dc, or say which it is in network.kinds, as with "
            ))
        };
        record.named("kind", |_| None::<()>, unknown);
    }
    (SiteKind::Dc, Certainty::Unknown)
}

/// A blank is an error where another site of the kind has a share.
fn read_shares(table: &Table, sites: &[Site], facts: &mut [SiteFacts], problems: &mut Problems) {
    let shares: Vec<_> = table.rows.iter().map(|row| table.record(row, problems).number("share", AMOUNTS)).collect();
    for (index, row) in table.rows.iter().enumerate() {
        let is_given_for_its_kind =
            || sites.iter().zip(&shares).any(|(other, share)| other.kind == sites[index].kind && share.is_some());
        match shares[index] {
            Some(share) => facts[index].share = share,
            None if table.has("share") && is_given_for_its_kind() => _ = table.record(row, problems).require("share"),
            None => {}
        }
    }
    table.doubt_marks("share", problems);
}

fn question_places(
    table: &Table,
    sites: &[Site],
    axes: Option<Axes>,
    input: Input,
    reader: &SitesReader,
    problems: &mut Problems,
) {
    let Some(Axes { fields, unit }) = axes else { return };
    let coordinates = Coordinates {
        give_distances: reader.positions,
        have_a_unit: unit.is_some(),
        metres_mend: Message::flag(UNIT_KEY, "m").after(format!("write {UNIT_KEY} = \"m\" or add ")),
        degrees_mend: &format!("name the columns lon and lat if they are, or else set {UNIT_KEY} to \"km\""),
    };
    let doubts = plausibility::sites::check(sites, &coordinates);
    // One that is listed already, and looks swapped, has been mended in the table since.
    let seem_swapped = doubts.iter().filter(|doubt| doubt.kind == SWAPPED).map(|doubt| sites[doubt.about].id.clone());
    let to_swap: Vec<String> = (&seem_swapped.collect::<BTreeSet<_>>() ^ &reader.swapped).into_iter().collect();
    let swapping = Message::flag("network.swap_lat_and_lon", toml::Value::from(to_swap)).after(", or add ");
    for doubt in doubts {
        let message =
            if doubt.kind == SWAPPED { doubt.message.clone().then(swapping.clone()) } else { doubt.message.clone() };
        table.record(&table.rows[doubt.about], problems).question(fields[0], &doubt, message, input.context);
    }
}

fn position(record: &mut Record, table: &Table, Axes { fields, unit }: Axes, is_needed: bool) -> Option<Position> {
    if is_needed {
        let distinct = if fields[0] == PAIR { &fields[..1] } else { &fields };
        distinct.iter().for_each(|field| _ = record.require(field));
    }
    let [lat, lon] = match fields[0] {
        "x" => {
            let unit = unit.unwrap_or(DistanceUnit::Km);
            let limit = limits::KM / unit.convert(1.0);
            let [x, y] = fields.map(|axis| record.number(axis, -limit..=limit));
            return Some(Position::Plane { x: unit.convert(x?), y: unit.convert(y?) });
        }
        PAIR => {
            let header = table.heading(PAIR)?;
            let unreadable =
                |cell: &Cell| format!("{:?} is no pair of coordinates; write it like 52.42, 10.78", cell.text());
            record.parsed(PAIR, |cell| coordinates::pair(&cell.text(), &header).ok_or_else(|| unreadable(cell)))?
        }
        _ => {
            let [lat, lon] =
                [("lat", Axis::Lat), ("lon", Axis::Lon)].map(|(field, axis)| coordinates::in_cell(record, field, axis));
            [lat?, lon?]
        }
    };
    let lat = coordinates::latitude(record, fields[0], lat)?;
    Some(Position::Globe { lat, lon })
}
