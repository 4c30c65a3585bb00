//! What people call the sites and the cars. Only the drivers' sheets use it.

use super::counts::{holds_vins, is_headed_as_vins};
use super::vocabulary::{ADDRESS, SITE_NAME};
use crate::input::table::{Column, Field, Row, Table};
use crate::scenario::present::{CarLabel, SiteLabel};

fn text(row: &Row, column: Option<usize>) -> String {
    column.map(|column| row.cell(column).text().into_owned()).unwrap_or_default()
}

/// For each row.
pub fn of_sites(table: &Table) -> Vec<SiteLabel> {
    let column = |field: &Field| table.column(field.name).or_else(|| table.columns_like(field).first().copied());
    let [name, town, postcode] = [&SITE_NAME, &ADDRESS[0], &ADDRESS[1]].map(column);
    let label = |row: &Row| {
        let town = format!("{} {}", text(row, town), text(row, postcode));
        SiteLabel { name: text(row, name), town: town.trim().into() }
    };
    table.rows.iter().map(label).collect()
}

/// Gives the label of a row of these orders.
pub fn of_cars(table: &Table) -> impl Fn(&Row) -> CarLabel + use<> {
    let names_cars = |column: &Column| is_headed_as_vins(column) || holds_vins(column);
    let found = table.unused_columns().chain(table.column("id").map(|id| table.at(id))).find(names_cars);
    let (vin, model) = (table.column("vin").or(found.map(|column| column.index)), table.column("model"));
    move |row| CarLabel { vin: text(row, vin), model: text(row, model) }
}
