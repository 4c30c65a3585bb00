//! One car on several orders, of which each starts where the one before ends.

use std::collections::HashMap;
use std::sync::Arc;

use chrono::{NaiveDateTime, TimeDelta};

use super::counts::{holds_vins, is_headed_as_vins};
use crate::input::Problems;
use crate::input::table::{Column, Input, Row, Table};
use crate::model::SiteId;
use crate::words::counted;

/// A value on more rows stands for an unknown VIN.
const MOST_LEGS: usize = 12;
/// Orders for one journey may be placed in any order, but not further apart than this.
const LATEST_FIRST_LEG: TimeDelta = TimeDelta::days(14);

/// A row of the orders that stands for one car.
pub struct Leg<'t> {
    pub row: &'t Row,
    pub id: Arc<str>,
    pub from: SiteId,
    pub to: SiteId,
    pub ready_at: NaiveDateTime,
}

/// The column of VINs, if some are repeated. That of the ids is looked at only if `ids_repeat`.
pub fn column_of_vins(table: &Table, ids_repeat: bool, input: Input) -> Option<usize> {
    if input.source.columns.contains_key("vin") {
        return table.column("vin");
    }
    let names_cars = |column: &Column| is_headed_as_vins(column) || holds_vins(column);
    let columns =
        table.unused_columns().chain(table.column("id").filter(|_| ids_repeat).map(|column| table.at(column)));
    columns.filter(names_cars).find(|column| !column.has_no_repeats()).map(|column| column.index)
}

/// By the line of its row, the id of the order that each later leg waits for.
pub fn earlier_legs<'t>(
    legs: impl Iterator<Item = Leg<'t>>,
    vins: Column,
    table: &Table,
    input: Input,
    problems: &mut Problems,
) -> HashMap<usize, Arc<str>> {
    let mut by_vin: HashMap<_, Vec<Leg>> = HashMap::new();
    for leg in legs.filter(|leg| !leg.row.cell(vins.index).is_blank()) {
        by_vin.entry(leg.row.cell(vins.index).text()).or_default().push(leg);
    }
    let mut earlier = HashMap::new();
    by_vin.into_values().filter(|legs| legs.len() <= MOST_LEGS).for_each(|legs| link(legs, &mut earlier));
    if !earlier.is_empty() && !input.source.columns.contains_key("vin") {
        let header = &vins.heading.text;
        let warning = format!(
            "{}: by {header:?}, a car goes on from where another order takes it in {}, and each of those waits until it is \
             there. To confirm that, or with \"none\" to treat them as other cars, ",
            table.place(&table.header),
            counted(earlier.len(), "order")
        );
        problems.notice(input.naming("vin", header).after(warning));
    }
    earlier
}

/// Follows one car's orders from site to site.
fn link(mut legs: Vec<Leg>, earlier: &mut HashMap<usize, Arc<str>>) {
    legs.sort_by_key(|leg| (leg.ready_at, leg.row.line));
    let leads_to =
        |first: &Leg, next: &Leg| first.to == next.from && first.ready_at <= next.ready_at + LATEST_FIRST_LEG;
    while !legs.is_empty() {
        // A round trip has no first leg but its earliest.
        let first = legs.iter().position(|leg| !legs.iter().any(|other| leads_to(other, leg))).unwrap_or(0);
        let mut last = legs.remove(first);
        while let Some(next) = legs.iter().position(|next| leads_to(&last, next)) {
            let next = legs.remove(next);
            earlier.insert(next.row.line, last.id);
            last = next;
        }
    }
}
