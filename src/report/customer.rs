//! One customer's cars of a run. It takes only the columns that the customer may see, so no report made of it can show
//! another's cars, or our costs.

use std::path::Path;

use polars::prelude::{BooleanChunked, DataFrame, NewChunkedArray};

use super::results::Results;
use super::tables::{self, Columns};
use crate::input::{site_key, suggest};
use crate::kpi::frames::Tables;
use crate::kpi::{NO_CUSTOMER, NOBODY};

const SHOWN: [&str; 14] = [
    "car",
    "from",
    "to",
    "class",
    "kg",
    "ready_at",
    "promised_at",
    "loaded_at",
    "delivered_at",
    "lead_time_days",
    "on_time",
    "tonne_km",
    "co2_kg",
    "co2_wtw_kg",
];

pub struct Statement {
    pub customer: String,
    /// Only `cars`, with those that are carried or due in the measured days.
    tables: Tables,
}

impl Statement {
    /// The error says why there is none.
    pub fn of(results: &Results, customer: &str) -> Result<Self, String> {
        let customers = results
            .table("customers")
            .map_err(|_| "this is no run with customers; run a scenario whose cars have them")?;
        let known = customers.texts("customer")?;
        let Some(&name) = known
            .iter()
            .find(|&&name| name == customer)
            .or(known.iter().find(|name| site_key(name) == site_key(customer)))
        else {
            return Err(format!("{customer:?} is no customer of this run; {}", suggest(customer, known)));
        };
        let cars = results.table("cars")?;
        let (owners, measured, due) = (cars.texts("customer")?, cars.numbers("measured")?, cars.numbers("due")?);
        let is_theirs = (0..owners.len()).map(|car| owners[car] == name && measured[car] + due[car] > 0.0);
        let theirs = cars.frame.select(SHOWN.into_iter().chain(["measured"]));
        let theirs = theirs.and_then(|frame| frame.filter(&BooleanChunked::from_iter_values("".into(), is_theirs)));
        Ok(Self { customer: name.into(), tables: vec![("cars".into(), theirs.map_err(|error| error.to_string())?)] })
    }

    pub fn cars(&self) -> Result<Columns<'_>, String> {
        Columns::find(&self.tables, "cars")
    }

    pub fn frame(&self) -> &DataFrame {
        &self.tables[0].1
    }
}

/// The customers of a stored run. There are none if its table cannot be read.
pub fn customers_in(folder: &Path) -> Vec<String> {
    let Ok(frame) = tables::read(&folder.join("customers.parquet")) else { return Vec::new() };
    let tables = vec![("customers".to_owned(), frame)];
    let names = Columns::find(&tables, "customers").and_then(|table| table.texts("customer")).unwrap_or_default();
    names.into_iter().filter(|name| ![NO_CUSTOMER, NOBODY].contains(name)).map(String::from).collect()
}
