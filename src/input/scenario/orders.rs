//! The orders table.

use std::collections::HashMap;
use std::sync::Arc;

use chrono::{NaiveDateTime, NaiveTime, TimeDelta};

use super::Loader;
use super::schema::ScenarioFile;
use super::sizes::{Classifier, SIZE_FIELDS};
use crate::input::rules::{AMOUNTS, SiteNames};
use crate::input::table::{Field, Input, Kind, Record, Table};
use crate::input::{InputError, Problems, limits};
use crate::model::SiteId;

pub const FROM: &str = "origin fromsite originsite origincode orig pickup pickupsite shipfrom von 起点 始发地 | source";
pub const TO: &str =
    "destination tosite destinationsite destinationcode dest dropoff shipto nach 终点 目的地 | delivery target";
const FIELDS: [Field; 7] = [
    Field::required(
        "id",
        Kind::Text,
        "vin vinno vinnumber car carid vehicleid chassis chassisno 车架号 | orderid order orderno ordernumber 订单号",
    ),
    Field::required(
        "ready_at",
        Kind::Date,
        "ready readydate readytime availableat availablefrom releasedat releasedate | orderdate createdat date 日期",
    ),
    Field::required("from", Kind::Text, FROM),
    Field::required("to", Kind::Text, TO),
    Field::optional(
        "promised_at",
        Kind::Date,
        "promised promise promiseddate promisedate promisedby promiseddelivery promiseddeliverydate \
         due dueat duedate deadline liefertermin",
    )
    .hinted("promis due deadline deliver termin latest 交付"),
    Field::optional("value", Kind::Number, "urgency"),
    Field::optional("count", Kind::Whole, "quantity qty numberofcars noofcars anzahl 数量 | cars units")
        .hinted("cars vehicles quantity menge stück"),
];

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
}

pub(super) fn read(file: &mut ScenarioFile, sites: &SiteNames, loader: &mut Loader) -> Option<Vec<Listed>> {
    let sizes = file.sizes.clone();
    let mut classifier = Classifier::new(&file.classes, &sizes);
    if let Some(source) = &mut file.sizes.models {
        loader.table("sizes.models", source, |input, problems| Ok(((), classifier.learn_models(input, problems)?)))?;
    }
    let Some(source) = &mut file.demand.orders else { return Some(Vec::new()) };
    loader.table("demand.orders", source, |input, problems| read_with(input, sites, &classifier, problems))
}

pub fn read_with(
    input: Input,
    sites: &SiteNames,
    classifier: &Classifier,
    problems: &mut Problems,
) -> Result<(Vec<Listed>, String), InputError> {
    let table = Table::with_fields(input, &[&FIELDS[..], &SIZE_FIELDS].concat(), problems)?;
    classifier.check_columns(&table, input)?;
    let (mut rows, mut uncounted) = (Vec::new(), 0);
    for row in &table.rows {
        let mut record = table.record(row, problems);
        let count = record.whole("count", 1..=limits::CARS);
        uncounted += usize::from(count.is_none() && table.has("count"));
        rows.extend(order(&mut record, sites, classifier).map(|order| (row, order, count.unwrap_or(1))));
    }
    if uncounted > 0 {
        problems.notice(format!(
            "{}: the count is blank in {uncounted} of the rows, so each of those is one car.",
            table.name
        ));
    }
    let total: usize = rows.iter().map(|row| row.2).sum();
    if total > limits::CARS {
        return Err(InputError::new(
            &table.name,
            format!("lists {total} cars, and the limit is {}; list fewer", limits::CARS),
        ));
    }
    let promises = rows.iter().filter_map(|row| Some((row.1.0.promised_at?, row.1.1)));
    let are_whole_days = settle_bare_promises(promises, &table, problems);
    let (mut orders, mut lines) = (Vec::with_capacity(total), HashMap::with_capacity(total));
    for (row, (mut order, has_time), count) in rows {
        let mut record = table.record(row, problems);
        order.promised_at =
            order.promised_at.map(|at| if are_whole_days && !has_time { at + TimeDelta::seconds(86_399) } else { at });
        if let Some(promised) = order.promised_at.filter(|&promised| promised < order.ready_at) {
            record.fault("promised_at", || {
                format!("{promised} is before the car is ready, at {}; mend one of the two", order.ready_at)
            });
        }
        for number in 1..=count {
            let id: Arc<str> = if count == 1 { order.id.clone() } else { format!("{}#{number}", order.id).into() };
            if let Some(first) = lines.insert(id.clone(), row.line) {
                record.fault("id", || {
                    format!(
                        "{:?} is on line {first} too; give each car its own id, or use one row with a count",
                        order.id
                    )
                });
                break;
            }
            orders.push(Listed { id, ..order.clone() });
        }
    }
    Ok((orders, table.describe()))
}

/// Whether a promise without a time of day holds until the end of its date. Where most have a time,
/// it is more likely a midnight that a spreadsheet left out.
fn settle_bare_promises(
    promises: impl Iterator<Item = (NaiveDateTime, bool)>,
    table: &Table,
    problems: &mut Problems,
) -> bool {
    let (mut all, mut bare, mut midnights) = (0, 0, 0);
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
fn order(record: &mut Record, sites: &SiteNames, classifier: &Classifier) -> Option<(Listed, bool)> {
    let id = record.text("id");
    let [from, to] = ["from", "to"].map(|end| record.named(end, |name| sites.find(name), |name| sites.unknown(name)));
    if let Some(site) = from.filter(|_| from == to) {
        record.fault("to", || {
            format!("the car is at {:?} already; change its destination, or remove the row", sites.name(site))
        });
    }
    let class = classifier.class_of(record);
    let (ready, promised) = (record.require("ready_at").moment("ready_at"), record.moment("promised_at"));
    let value = record.number("value", AMOUNTS);
    let order = Listed {
        id: id?.into(),
        from: from?,
        to: to?,
        class: class?,
        ready_at: ready?.at,
        promised_at: promised.map(|promised| promised.at),
        value,
    };
    Some((order, promised.is_some_and(|promised| promised.has_time)))
}
