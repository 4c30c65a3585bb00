//! A fleet given as a table. Its rows become `[[fleet]]` entries of the document.

use std::collections::BTreeSet;

use serde_json::{Map, Value, json};

use super::checks::TRIP_HOURS;
use super::counts::fit_as_count;
use super::loader::Loader;
use super::miles::PER_MILE;
use super::node::{Content, Node, Origin};
use super::reader::Reader;
use super::roads::Unit;
use super::schema::{DistanceUnit, default_classes};
use super::slots::undivided;
use super::statuses;
use super::vocabulary::{COSTS, FLEET};
use super::weights::{look_for_units, payload_kg};
use crate::input::error::plain_words;
use crate::input::names::without_zero_fraction;
use crate::input::rules::{CO2_FACTORS, SiteNames};
use crate::input::table::{
    Cell, Column, DROP, Field, Fit, Input, KEEP, Kind, Record, Source, Summary, Table, fold, header_score,
    selecting_flag, yes_or_no,
};
use crate::input::text::caseless;
use crate::input::{InputError, Message, Problems, limits};
use crate::model::MAX_SLOTS;
use crate::scenario::bans::Moment;
use crate::scenario::settings::FleetEntry;

/// Not even a road train takes many more.
const MOST_USUAL_CARS: usize = 14;
/// A longer table lists single trucks, and so lacks no count.
const MOST_TYPES: usize = 6;

/// Whether a key is about one type of carrier, as `fleet.eight.count` is, and not about the table.
pub fn is_about_an_entry(key: &str) -> bool {
    let first_step = key.strip_prefix("fleet.").and_then(|rest| rest.split_once('.'));
    first_step.is_some_and(|(step, _)| !["columns", KEEP, DROP].contains(&step))
}

/// What a fleet's table gives beyond its entries.
#[derive(Clone, Default)]
pub struct FleetTable {
    /// The rows that have a bare capacity in place of slots, by id.
    pub capacities: Vec<(String, usize)>,
    /// Whether it has each of [`COSTS`].
    pub has_costs: [bool; 4],
    pub says_who_roams: bool,
    pub header_of_homes: Option<String>,
}

impl FleetTable {
    /// The mend that leaves out the rows whose home is no site, if there are any.
    pub(super) fn without_the_homeless(&self, fleet: &[FleetEntry], sites: &SiteNames) -> Option<Message> {
        let homes: BTreeSet<&String> = fleet.iter().map(|entry| &entry.home).collect();
        let unknown: Vec<&String> = homes.into_iter().filter(|home| sites.find(home).is_none()).collect();
        let (key, values) = selecting_flag("fleet", DROP, self.header_of_homes.as_ref()?, &unknown);
        (!unknown.is_empty())
            .then(|| Message::flag(&key, values).after("To leave out the carriers of those homes, add "))
    }
}

#[derive(Clone, Default)]
struct Rows {
    /// Each row's place and keys.
    entries: Vec<(String, Value)>,
    facts: FleetTable,
}

#[derive(PartialEq)]
struct FleetReader {
    classes: Vec<String>,
}

impl Reader for FleetReader {
    type Contents = Rows;

    fn read(&self, input: Input, problems: &mut Problems) -> Result<(Rows, Summary), InputError> {
        read(input, &self.classes, problems)
    }
}

pub(super) fn inline_table(loader: &mut Loader) -> FleetTable {
    let classes = loader.document.node_mut("classes").and_then(|node| serde_json::from_value(node.to_json()).ok());
    let classes: Vec<String> = classes.unwrap_or_else(default_classes);
    let Some(node) = loader.document.node_mut("fleet").filter(|node| matches!(node.content, Content::Table(_))) else {
        return FleetTable::default();
    };
    let later = node.take_later_entries();
    let (keys, origin) = (node.to_json(), node.origin.clone());
    let source = serde_json::from_value::<Source>(keys.clone()).map_err(|error| {
        let message = if keys.get("file").is_some() {
            plain_words(&error.to_string())
        } else {
            "write [[fleet]] with two brackets, or name a file".into()
        };
        InputError::new(loader.document.place("fleet"), message)
    });
    let kept_tables = loader.tables.len();
    let rows =
        loader.problems.take(source).and_then(|mut source| loader.table("fleet", &mut source, FleetReader { classes }));
    loader.tables.truncate(kept_tables);
    // Changes to rows that could not be read would only add follow-on problems.
    let later = later.filter(|_| rows.is_some());
    let Rows { entries, facts } = rows.unwrap_or_default();
    let entries = entries.into_iter().map(|(place, keys)| Node::from_json(keys, &Origin { place, ..origin.clone() }));
    if let Some(node) = loader.document.node_mut("fleet") {
        node.become_entries(entries.collect(), later);
    }
    facts
}

/// A type that lacks a cost which the others have would look like a bargain.
pub(super) fn find_unpriced(fleet: &[FleetEntry], loader: &mut Loader) {
    const MOST_NAMED: usize = 5;
    let costs = |entry: &FleetEntry| [entry.cost_per_km, entry.cost_per_stop, entry.cost_per_trip, entry.cost_per_day];
    let is_written = |index: usize, cost: usize| loader.document.has(&format!("fleet[{index}].{}", COSTS[cost]));
    let written = [0, 1, 2, 3].map(|cost| (0..fleet.len()).find(|&index| is_written(index, cost)));
    let notices = fleet.iter().enumerate().filter_map(|(index, entry)| {
        let differs = |&cost: &usize| written[cost].is_some_and(|other| costs(&fleet[other])[cost] != costs(entry)[cost]);
        let lacking = (0..COSTS.len() - usize::from(entry.hired)).filter(differs).filter(|&cost| !is_written(index, cost));
        let defaults: Vec<String> = lacking.map(|cost| format!("{} = {}", COSTS[cost], costs(entry)[cost])).collect();
        (!defaults.is_empty()).then(|| format!("The carriers {:?} lack costs that others have, and get the defaults: {}. Write their costs in the fleet.", entry.id, defaults.join(", ")))
    });
    let mut notices: Vec<String> = notices.collect();
    for (key, default, is_in_use) in [
        ("cost_per_move", "move cars for nothing", fleet.iter().any(|entry| entry.cost_per_move > 0.0)),
        ("cost_per_hour", "pay nothing for their time", fleet.iter().any(|entry| entry.cost_per_hour > 0.0)),
        ("payload_kg", "have no limit on weight", fleet.iter().any(|entry| entry.payload_kg.is_some())),
    ] {
        let has_key = |index: usize| loader.document.has(&format!("fleet[{index}].{key}"));
        if let Some(index) = (0..fleet.len()).find(|&index| !has_key(index)).filter(|_| is_in_use) {
            notices.push(format!(
                "The carriers {:?} lack the {key} that others have, and so {default}. Write it in the fleet.",
                fleet[index].id
            ));
        }
    }
    notices.into_iter().take(MOST_NAMED).for_each(|notice| loader.problems.notice(notice));
}

fn read(input: Input, classes: &[String], problems: &mut Problems) -> Result<(Rows, Summary), InputError> {
    let names: Vec<[String; 2]> =
        classes.iter().map(|class| [format!("slots_{class}"), format!("{0}slots | {0}", fold(class))]).collect();
    let slot_fields = names.iter().map(|[name, synonyms]| Field::optional(name, Kind::Whole, synonyms));
    let fields: Vec<Field> = FLEET.into_iter().chain(slot_fields).collect();
    let mut table = Table::read(input, &|row| header_score(row, &fields, input.source), problems)?;
    let mut questions = Problems::default();
    questions.take(table.bind(input, &fields, problems));
    let slot_names: Vec<&str> = names.iter().map(|[name, _]| name.as_str()).collect();
    if !table.has("slots") && !table.has("capacity") && !slot_names.iter().all(|name| table.has(name)) {
        let mend = format!(
            "add the columns {}, or one column slots with values like \"3 3 2\"; or if a column has the number of cars, {}",
            slot_names.join(", "),
            input.how_to_name("capacity")
        );
        questions.add(table.place(&table.header), format!("the slots are missing; {mend}"));
    }
    questions.finish(Some(()))?;
    table.refuse_merges("count");
    statuses::warn(&table, input, &statuses::OF_TRUCKS, problems);
    look_for_units(&mut table);
    if table.rows.len() <= MOST_TYPES {
        let fit = |column: &Column| if fit_as_count(column) == Fit::No { Fit::No } else { Fit::Possibly };
        table.look_for("count", "numbers of carriers", input, problems, fit);
    }
    release_truck_numbers(&mut table, input, problems);
    if table.has("slots") || slot_names.iter().all(|name| table.has(name)) {
        table.release("capacity");
    }
    if table.has(COSTS[0]) {
        table.release(PER_MILE);
    }
    COSTS.into_iter().chain(["count", "capacity"]).for_each(|field| table.doubt_marks(field, problems));
    let mut has_costs = COSTS.map(|cost| table.has(cost));
    has_costs[0] |= table.has(PER_MILE);
    let header_of_homes = table.heading("home").map(|heading| heading.text);
    let facts = FleetTable { capacities: Vec::new(), has_costs, says_who_roams: table.has("roams"), header_of_homes };
    let mut rows = Rows { entries: Vec::new(), facts };
    for row in &table.rows {
        let mut record = table.record(row, problems);
        let (keys, slots) = (entry(&mut record, &table), slots(&mut record, &table, &slot_names));
        let Some((mut keys, mut slots)) = keys.zip(slots).filter(|_| !record.is_left_out()) else { continue };
        if let ([capacity], true) = (&slots[..], classes.len() > 1) {
            let capacity = (*capacity).min(MAX_SLOTS as usize + 1);
            if capacity > MOST_USUAL_CARS && table.has("capacity") {
                record.doubt("capacity", "large", || {
                    format!("{capacity} is read as cars. If it is tonnes, give the cars.")
                });
            }
            rows.facts.capacities.push((keys["id"].as_str().unwrap_or_default().into(), capacity));
            slots = undivided(capacity, classes.len()).into_iter().map(|count| count as usize).collect();
        }
        keys.insert("slots".into(), json!(slots));
        rows.entries.push((table.place(row), keys.into()));
    }
    Ok((rows, table.conclude(problems)))
}

/// "Number" may count the carriers of a type, or name each truck. Numbers that run on, as 101, 102 do, are names.
fn release_truck_numbers(table: &mut Table, input: Input, problems: &mut Problems) {
    let Some((heading, column)) = table.heading("count").zip(table.column("count")) else { return };
    let numbers: Option<Vec<usize>> = table.rows.iter().map(|row| row.cell(column).text().parse().ok()).collect();
    let Some(numbers) = numbers.filter(|numbers| numbers.len() >= 2) else { return };
    let run_on = numbers.is_sorted_by(|earlier, later| earlier < later) && (numbers.len() >= 5 || numbers[0] >= 100);
    if run_on && heading.plain == "number" && !input.source.columns.contains_key("count") {
        let (place, mend) = (table.place(&table.header), input.naming("count", &heading.text));
        let warning =
            format!("{place}: {:?} seems to name the trucks, so each row is one. If it counts them, ", heading.text);
        problems.notice(mend.after(warning));
        table.release("count");
    }
}

/// A row's keys, but for its slots.
fn entry(record: &mut Record, table: &Table) -> Option<Map<String, Value>> {
    let (id, home) = (record.text("id"), record.text("home"));
    let mut keys = Map::new();
    // A blank in a column that is there would silently become a default of 1.
    if table.has("count") {
        keys.extend(
            record.require("count").whole("count", 0..=limits::CARRIERS).map(|count| ("count".into(), json!(count))),
        );
    }
    for cost in COSTS {
        keys.extend(money(record, table, cost, 1.0).map(|amount| (cost.into(), json!(amount))));
    }
    keys.extend(money(record, table, "cost_per_move", 1.0).map(|amount| ("cost_per_move".into(), json!(amount))));
    keys.extend(payload_kg(record, table).map(|kg| ("payload_kg".into(), json!(kg))));
    let miles_per_km = 1.0 / DistanceUnit::Miles.convert(1.0);
    keys.extend(money(record, table, PER_MILE, miles_per_km).map(|per_km| (COSTS[0].into(), json!(per_km))));
    let is_hired = record.parsed("hired", is_yes);
    keys.extend(is_hired.map(|is_so| ("hired".into(), json!(is_so))));
    keys.extend(record.leniently(|record| own_terms(record, is_hired == Some(true))));
    keys.extend([("id".into(), json!(id?)), ("home".into(), json!(home?))]);
    Some(keys)
}

/// A blank is no such cost or limit.
fn own_terms(record: &mut Record, is_hired: bool) -> Map<String, Value> {
    let mut keys = Map::new();
    let roams = record.parsed("roams", |cell| match is_yes(cell)? {
        true if is_hired => Err("is yes, but a hire lasts for one round trip; write no".into()),
        roams => Ok(roams),
    });
    keys.extend(roams.map(|is_so| ("roams".into(), json!(is_so))));
    for cost in ["cost_per_hour", "cost_per_night_out"] {
        keys.extend(record.money(cost).map(|amount| (cost.into(), json!(amount))));
    }
    for (limit, range) in [("max_trip_km", 1.0..=limits::AMOUNT), ("max_trip_hours", TRIP_HOURS)] {
        keys.extend(record.number(limit, range).map(|most| (limit.into(), json!(most))));
    }
    for factor in ["co2_kg_per_km", "co2_upstream_kg_per_km"] {
        keys.extend(record.number(factor, CO2_FACTORS).map(|kg| (factor.into(), json!(kg))));
    }
    for (limit, least) in [("max_nights_out", 0), ("max_stops", 1)] {
        keys.extend(record.whole(limit, least..=limits::DAYS).map(|most| (limit.into(), json!(most))));
    }
    let home_by = record.parsed("home_by", |cell| match serde_json::from_value::<Moment>(json!(cell.text())) {
        Ok(moment) if moment.is_weekly() => Ok(json!(moment)),
        _ => Err(format!("{:?} is no time of the week; write it like \"fri 20:00\"", cell.text())),
    });
    keys.extend(home_by.map(|time| ("home_by".into(), time)));
    keys
}

/// A cost times a factor, if the table has the field. It may then not be blank.
fn money(record: &mut Record, table: &Table, field: &str, factor: f64) -> Option<f64> {
    table.column(field)?;
    Some(record.require(field).money(field)? * factor)
}

/// By class, or a single number for a bare capacity.
fn slots(record: &mut Record, table: &Table, slot_names: &[&str]) -> Option<Vec<usize>> {
    if table.has("slots") {
        return record.require("slots").parsed("slots", slot_list);
    }
    let names = if table.has("capacity") { &["capacity"] } else { slot_names };
    let counts: Vec<_> = names.iter().map(|name| record.require(name).whole(name, 0..=MAX_SLOTS as usize)).collect();
    counts.into_iter().collect()
}

fn slot_list(cell: &Cell) -> Result<Vec<usize>, String> {
    let text = caseless(&cell.text());
    let counts =
        text.split(|sign: char| sign.is_whitespace() || "[],;/+|、".contains(sign)).filter(|count| !count.is_empty());
    counts
        .map(|count| without_zero_fraction(count).parse())
        .collect::<Result<_, _>>()
        .map_err(|_| format!("{text:?} is no list of slots; write it like \"3 3 2\""))
}

fn is_yes(cell: &Cell) -> Result<bool, String> {
    yes_or_no(&cell.text()).ok_or_else(|| format!("{:?} is neither yes nor no; write one of the two", cell.text()))
}
