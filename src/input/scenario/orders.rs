//! The orders table.

use std::collections::HashMap;
use std::sync::Arc;

use chrono::{NaiveDateTime, NaiveTime, TimeDelta};

use super::actuals::{self, ReadHistory, RowCars};
use super::legs::{self, Leg};
use super::loader::Loader;
use super::reader::Reader;
use super::schema::ScenarioFile;
use super::sizes::{Classifier, Measures, Weighing};
use super::vocabulary::{MODELS, ORDERS, ORDERS_ON_REQUEST, TERMS, with_requested};
use super::{counts, order_lines, statuses, weights};
use crate::input::names::site_key;
use crate::input::plausibility::dates;
use crate::input::rules::{AMOUNTS, SiteNames};
use crate::input::table::{End, Field, Input, Kind, Record, Row, Source, Summary, Table};
use crate::input::{InputError, Problems, limits, memory};
use crate::model::SiteId;

/// One car of the table.
#[derive(Clone)]
pub struct Listed {
    pub id: Arc<str>,
    pub from: SiteId,
    pub to: SiteId,
    pub class: u8,
    pub ready_at: NaiveDateTime,
    pub promised_at: Option<NaiveDateTime>,
    pub value: Option<f64>,
    pub kg: Option<f64>,
    /// The id of the order that brings the car to its origin.
    pub after: Option<Arc<str>>,
    pub customer: Option<Arc<str>>,
    pub price: Option<f64>,
}

/// A row that stands for one car or more.
struct OrderRow<'t> {
    row: &'t Row,
    order: Listed,
    promise_has_time: bool,
    count: usize,
}

/// Each customer under its first spelling, as exports mix cases and spaces.
#[derive(Default)]
struct CustomerNames(HashMap<String, Arc<str>>);

impl CustomerNames {
    fn of(&mut self, record: &Record) -> Option<Arc<str>> {
        let name = record.optional_text("customer")?;
        Some(self.0.entry(site_key(&name)).or_insert_with(|| name.into()).clone())
    }
}

#[derive(PartialEq)]
struct OrdersReader {
    sites: SiteNames,
    classifier: Classifier,
    is_for_tomorrow: bool,
}

impl Reader for OrdersReader {
    type Contents = (Vec<Listed>, ReadHistory);

    fn read(&self, input: Input, problems: &mut Problems) -> Result<(Self::Contents, Summary), InputError> {
        let classifier = &self.classifier;
        let (mut of_all, mut of_the_rest) = (Problems::default(), Problems::default());
        let with_all = read_with(input, self, &classifier.sampling_weights(), &TERMS, &mut of_all);
        let Some(trouble) = with_all.as_ref().err().map(InputError::to_string).or(of_all.first()) else {
            *problems = of_all;
            return with_all;
        };
        // A table that earlier releases took must not be refused for the columns that they passed over.
        let the_rest = read_with(input, self, classifier, &[], &mut of_the_rest);
        if the_rest.is_ok() && of_the_rest.count() == 0 {
            let (table, trouble) = (input.name, trouble.lines().next().unwrap_or_default());
            of_the_rest.notice(format!("{table} is read without customers and prices, because of this: {trouble}."));
        }
        *problems = of_the_rest;
        the_rest
    }
}

/// Looks for these fields' columns, and reads no row.
#[derive(PartialEq)]
struct LayoutReader(Vec<Field<'static>>);

impl Reader for LayoutReader {
    type Contents = ();

    fn read(&self, input: Input, problems: &mut Problems) -> Result<((), Summary), InputError> {
        Table::with_fields(input, &self.0, problems)?;
        Ok(((), Summary::default()))
    }
}

/// Those of the demand, and those of a quote.
pub(super) fn read(file: &mut ScenarioFile, sites: &SiteNames, loader: &mut Loader) -> Option<[Vec<Listed>; 2]> {
    let mut classifier = Classifier::new(&file.classes, &file.sizes, weighing(file, loader));
    if let Some(source) = &mut file.sizes.models {
        let Some(with_models) = loader.table("sizes.models", source, classifier) else {
            file.sizes.models = None;
            check_layout(file, loader);
            return None;
        };
        classifier = with_models;
    }
    let is_for_tomorrow = file.tomorrow.at.is_some();
    let mut table = |key: &str, source: &mut Option<Source>| match source {
        Some(source) => loader.table(
            key,
            source,
            OrdersReader { sites: sites.clone(), classifier: classifier.clone(), is_for_tomorrow },
        ),
        None => Some((Vec::new(), Ok(None))),
    };
    let (orders, history) = table("demand.orders", &mut file.demand.orders)?;
    let (quoted, _) = table("quote.orders", &mut file.quote.orders)?;
    loader.history = history;
    Some([orders, quoted])
}

fn order_fields(source: &Source) -> Vec<Field<'static>> {
    let on_request = [&ORDERS_ON_REQUEST[..], &TERMS].concat();
    with_requested(&ORDERS, &on_request, source).into_iter().chain(actuals::named_fields(source)).collect()
}

fn weighing(file: &ScenarioFile, loader: &Loader) -> Weighing {
    match file.fleet.iter().any(|entry| entry.payload_kg.is_some()) {
        true => Weighing::Counted,
        false if loader.context.is_draft || file.sizes.kg.is_some() => Weighing::Sampled,
        false => Weighing::Unused,
    }
}

/// Asks what the tables of models and orders leave open, where an earlier error keeps their rows from being read.
pub(super) fn check_layout(file: &mut ScenarioFile, loader: &mut Loader) {
    let (weighing, lacks_sites) = (weighing(file, loader), loader.context.sites.is_empty());
    let mut check = |key: &'static str, source: &mut Option<Source>, fields: &[Field<'static>]| {
        let Some(source) = source else { return };
        let reader = LayoutReader(weighing.fields(fields, source));
        loader.table(key, source, reader);
    };
    check("sizes.models", &mut file.sizes.models, &MODELS);
    let mut fields = file.demand.orders.as_ref().map(order_fields).unwrap_or_default();
    if lacks_sites {
        // Without the sites, their columns cannot be known by what they hold.
        fields.iter_mut().filter(|field| field.kind == Kind::Site).for_each(|field| field.is_required = false);
    }
    check("demand.orders", &mut file.demand.orders, &fields);
}

fn read_with(
    input: Input,
    &OrdersReader { ref sites, is_for_tomorrow, .. }: &OrdersReader,
    classifier: &Classifier,
    further_fields: &[Field<'static>],
    problems: &mut Problems,
) -> Result<((Vec<Listed>, ReadHistory), Summary), InputError> {
    let mut fields = classifier.weighing.fields(&order_fields(input.source), input.source);
    fields.extend(further_fields.iter().filter(|field| !input.source.columns.contains_key(field.name)));
    let mut table = Table::with_fields(input, &fields, problems)?;
    check_room(&table, table.rows.len(), memory::PER_ORDER_ROW + memory::PER_LISTED_CAR)?;
    weights::look_for_units(&mut table);
    counts::settle(&mut table, input, problems);
    table.refuse_merges("count");
    let measures = classifier.prepare(&mut table, input, problems)?;
    statuses::warn(&table, input, &statuses::OF_ORDERS, problems);
    let ids_of_lines = order_lines::ids(&table, input, problems);
    let (mut rows, mut customers) = (Vec::new(), CustomerNames::default());
    let (mut uncounted, mut cancelled) = (0, 0);
    for row in &table.rows {
        let mut record = table.record(row, problems);
        let count = counts::of_row(&mut record);
        uncounted += usize::from(count.is_none() && table.has("count"));
        // A cancelled order has a count of 0, and often nothing else that is worth reading.
        if count == Some(0) {
            cancelled += 1;
            continue;
        }
        let order = order(&mut record, sites, classifier, &measures);
        let (customer, price) = (customers.of(&record), record.leniently(|record| record.money("price")));
        let kg = classifier.kg_of(&table, row, count.unwrap_or(1), problems);
        if let Some((order, promise_has_time)) = order.filter(|_| !problems.is_left_out(row.line)) {
            let id = ids_of_lines.get(&row.line).cloned().unwrap_or(order.id);
            let order = Listed { id, kg, customer, price, ..order };
            rows.push(OrderRow { row, order, promise_has_time, count: count.unwrap_or(1) });
        }
    }
    if uncounted > 0 {
        problems.notice(format!(
            "{}: the count is blank in {uncounted} of the rows, so each of those is one car.",
            table.name
        ));
    }
    let total: usize = rows.iter().map(|row| row.count).sum();
    if total > limits::CARS {
        return Err(InputError::new(
            &table.name,
            format!("lists {total} cars, and the limit is {}; list fewer", limits::CARS),
        ));
    }
    check_room(&table, total, memory::PER_LISTED_CAR)?;
    ["count", "value", "price"].into_iter().for_each(|field| table.doubt_marks(field, problems));
    question_dates(&rows, &table, input, problems);
    if let Some(vins) = legs::column_of_vins(&table, !ids_of_lines.is_empty(), input) {
        link_legs(&mut rows, vins, &table, input, problems);
    }
    let promises = rows.iter().filter_map(|row| Some((row.order.promised_at?, row.promise_has_time)));
    let are_whole_days = settle_bare_promises(promises, &table, problems);
    let (mut orders, mut lines) = (Vec::with_capacity(total), HashMap::with_capacity(total));
    let mut cars_by_line = HashMap::with_capacity(rows.len());
    for OrderRow { row, mut order, promise_has_time, count } in rows {
        let mut record = table.record(row, problems);
        if are_whole_days && !promise_has_time {
            order.promised_at = order.promised_at.map(|at| at + TimeDelta::seconds(86_399));
        }
        if let Some(promised) = order.promised_at.filter(|&promised| promised < order.ready_at) {
            record.fault("promised_at", "early", || {
                format!("{promised} is before the car is ready, at {}; mend one of the two", order.ready_at)
            });
        }
        let id_of = |number: usize| if count == 1 { order.id.clone() } else { format!("{}#{number}", order.id).into() };
        let ids: Vec<Arc<str>> = (1..=count).map(id_of).collect();
        if let Some(first) = ids.iter().find_map(|id| lines.get(id)) {
            record.fault("id", "repeated", || {
                let first = table.spot(*first);
                format!("{:?} is on {first} too; give each car its own id, or use one row with a count", order.id)
            });
        }
        if record.is_left_out() {
            continue;
        }
        for id in &ids {
            lines.insert(id.clone(), row.line);
            orders.push(Listed { id: id.clone(), ..order.clone() });
        }
        cars_by_line.insert(row.line, RowCars { ids, ready: order.ready_at });
    }
    let history = actuals::read(&mut table, input, &fields, &cars_by_line, is_for_tomorrow);
    let mut summary = table.conclude(problems);
    if cancelled > 0 {
        summary.text += &format!("; a count of 0 in {cancelled} of the rows is no car");
    }
    Ok(((orders, history), summary))
}

fn check_room(table: &Table, count: usize, bytes_for_each: u64) -> Result<(), InputError> {
    let refuse = |lack| InputError::new(&table.name, format!("these orders {lack}; list fewer"));
    memory::check_room(count as u64 * bytes_for_each).map_err(refuse)
}

fn link_legs(rows: &mut [OrderRow], vins: usize, table: &Table, input: Input, problems: &mut Problems) {
    let single_cars = rows.iter().filter(|row| row.count == 1).map(|OrderRow { row, order, .. }| Leg {
        row,
        id: order.id.clone(),
        from: order.from,
        to: order.to,
        ready_at: order.ready_at,
    });
    let mut earlier = legs::earlier_legs(single_cars, table.at(vins), table, input, problems);
    rows.iter_mut().for_each(|row| row.order.after = earlier.remove(&row.row.line));
}

fn question_dates(rows: &[OrderRow], table: &Table, input: Input, problems: &mut Problems) {
    let ready: Vec<NaiveDateTime> = rows.iter().map(|row| row.order.ready_at).collect();
    let days_allowed = |order: &Listed| Some((order.promised_at? - order.ready_at).num_hours() as f64 / 24.0);
    let mut allowed: Vec<Option<f64>> = rows.iter().map(|row| days_allowed(&row.order)).collect();
    let strays = dates::strays(&ready);
    // A slip in the one date is no second slip in the other.
    strays.iter().for_each(|stray| allowed[stray.about] = None);
    for (field, doubts) in [("ready_at", strays), ("promised_at", dates::lax_promises(&allowed))] {
        for doubt in doubts {
            let OrderRow { row, order, .. } = &rows[doubt.about];
            let message = doubt.message.clone().after(format!("for {:?}, ", order.id));
            table.record(row, problems).question(field, &doubt, message, input.context);
        }
    }
}

/// Whether a promise without a time of day holds until the end of its date. Where most have a time,
/// it is more likely a midnight that a spreadsheet left out.
fn settle_bare_promises(
    promises: impl Iterator<Item = (NaiveDateTime, bool)>,
    table: &Table,
    problems: &mut Problems,
) -> bool {
    let mut all = 0;
    let mut bare = 0;
    let mut midnights = 0;
    for (at, has_time) in promises {
        all += 1;
        bare += usize::from(!has_time);
        midnights += usize::from(at.time() == NaiveTime::MIN);
    }
    let are_whole_days = 2 * bare > all;
    let reading = if are_whole_days { "holds until the end of its date" } else { "falls due at 00:00" };
    if bare > 0 {
        let which = if bare == all { "the promises".into() } else { format!("{bare} of the {all} promises") };
        problems.notice(format!("{}: there is no time of day in {which}, so each of those {reading}.", table.name));
    } else if all > 1 && midnights == all {
        problems.notice(format!(
            "{}: every promise is at 00:00. If they hold until the end of their date, leave the times out.",
            table.name
        ));
    }
    are_whole_days
}

/// The row's car, and whether its promise has a time of day.
fn order(
    record: &mut Record,
    sites: &SiteNames,
    classifier: &Classifier,
    measures: &Measures,
) -> Option<(Listed, bool)> {
    let id = record.text("id");
    let [from, to] = ["from", "to"].map(|end| record.named(end, |name| sites.find(name), |name| sites.unknown(name)));
    if let Some(site) = from.filter(|_| from == to) {
        record.fault("to", "same site", || {
            format!("the car is at {:?} already; change its destination, or remove the row", sites.name(site))
        });
    }
    let class = classifier.class_of(record, measures);
    let ready = record.require("ready_at").moment("ready_at", "ready_time", End::First);
    let promised = record.moment("promised_at", "promised_time", End::Last);
    if let Some(text) = ready.is_none().then(|| record.date_placeholder("ready_at")).flatten() {
        record.fault("ready_at", "none", || format!("{text} stands for no date; give the real one, or remove the row"));
    }
    if let Some(text) = promised.is_none().then(|| record.date_placeholder("promised_at")).flatten() {
        record.doubt("promised_at", "none", || {
            format!("{text} stands for no date, so this car gets the usual promise_days.")
        });
    }
    let value = record.number("value", AMOUNTS);
    let order = Listed {
        id: id?.into(),
        from: from?,
        to: to?,
        class: class?,
        ready_at: ready?.at,
        promised_at: promised.map(|promised| promised.at),
        value,
        kg: None,
        after: None,
        customer: None,
        price: None,
    };
    Some((order, promised.is_some_and(|promised| promised.has_time)))
}
