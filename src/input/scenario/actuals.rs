//! The columns of the orders that say what really happened.
//!
//! Only a backtest and tomorrow's loads need them. So they are read in a pass of their own, whose faults stop nothing else.

use std::collections::HashMap;
use std::sync::Arc;

use chrono::NaiveTime;

use super::labels;
use super::vocabulary::ACTUALS;
use crate::input::rules::AMOUNTS;
use crate::input::table::{End, Field, Input, Kind, Moment, Record, Source, Table};
use crate::input::{InputError, Problems, texts};
use crate::scenario::present::CarLabel;

/// The fields that hold a truck's number and a trip's.
const NUMBERED: [&str; 2] = ["actual_carrier", "actual_trip"];

/// None if no order has a delivery, unless it is read for tomorrow's loads.
pub type ReadHistory = Result<Option<Arc<History>>, InputError>;

pub struct History {
    /// By the car's id. A car whose row was left out as bad is missing.
    pub cars: HashMap<Arc<str>, Actual>,
    /// Empty unless it is read for tomorrow's loads.
    pub labels: HashMap<Arc<str>, CarLabel>,
    pub notices: Vec<String>,
}

#[derive(Clone)]
pub struct Actual {
    pub delivered: Option<Moment>,
    pub loaded: Option<Moment>,
    pub carrier: Option<Arc<str>>,
    pub trip: Option<Arc<str>>,
    pub cost: Option<f64>,
}

/// The cars of one row of the orders.
pub struct RowCars {
    pub ids: Vec<Arc<str>>,
    pub ready: chrono::NaiveDateTime,
}

/// Those that the user has named columns for, as the first pass needs them: known, and not looked into.
pub fn named_fields(source: &Source) -> impl Iterator<Item = Field<'static>> {
    let named = ACTUALS.into_iter().filter(|field| source.columns.contains_key(field.name));
    named.map(|field| Field::optional(field.name, Kind::Text, ""))
}

/// `fields` are those of the first pass, and `cars` are by the line of their row.
pub fn read(
    table: &mut Table,
    input: Input,
    fields: &[Field],
    cars: &HashMap<usize, RowCars>,
    is_for_tomorrow: bool,
) -> ReadHistory {
    let delivery = &ACTUALS[0];
    if !is_for_tomorrow && !table.has(delivery.name) && table.columns_like(delivery).is_empty() {
        return Ok(None);
    }
    let of_orders = fields.iter().filter(|field| ACTUALS.iter().all(|actual| actual.name != field.name));
    let all: Vec<Field> = of_orders.copied().chain(ACTUALS).collect();
    // What the orders' own columns give cause to say has been said.
    let history =
        table.bind(input, &all, &mut Problems::default()).and_then(|()| read_rows(table, cars, is_for_tomorrow));
    if history.is_err() {
        _ = table.bind(input, fields, &mut Problems::default());
    }
    history
}

fn read_rows(table: &Table, cars: &HashMap<usize, RowCars>, is_for_tomorrow: bool) -> ReadHistory {
    if !is_for_tomorrow && !table.has(ACTUALS[0].name) {
        return Ok(None);
    }
    let (mut problems, mut actuals) = (Problems::default(), HashMap::with_capacity(cars.len()));
    let (label_of, mut labels) = (is_for_tomorrow.then(|| labels::of_cars(table)), HashMap::new());
    let rounded = NUMBERED.map(|field| is_rounded_throughout(table, field));
    for (row, RowCars { ids, ready }) in table.rows.iter().filter_map(|row| Some((row, cars.get(&row.line)?))) {
        let mut record = table.record(row, &mut problems);
        let actual = actual(&mut record, rounded);
        let ready = Some(Moment { at: *ready, has_time: true });
        check_order(&mut record, ("actual_delivered_at", actual.delivered), ("ready", ready));
        check_order(&mut record, ("actual_delivered_at", actual.delivered), ("loaded", actual.loaded));
        if ids.len() > 1 && actual.cost.is_some() {
            record.doubt("actual_cost", "count", || "is taken as the cost of each of this row's cars.");
        }
        if !record.is_left_out() {
            actuals.extend(ids.iter().map(|id| (id.clone(), actual.clone())));
            labels.extend(ids.iter().filter_map(|id| Some((id.clone(), label_of.as_ref()?(row)))));
        }
    }
    table.doubt_marks("actual_cost", &mut problems);
    problems.count_left_out(&table.name);
    let is_wanted = is_for_tomorrow || actuals.values().any(|actual: &Actual| actual.delivered.is_some());
    let history = is_wanted.then(|| Arc::new(History { cars: actuals, labels, notices: texts(&problems.notices()) }));
    problems.finish(Some(history))
}

/// `rounded` is for each of [`NUMBERED`].
fn actual(record: &mut Record, rounded: [bool; 2]) -> Actual {
    let [carrier, trip] = [0, 1].map(|at| number(record, NUMBERED[at], rounded[at]));
    Actual {
        delivered: record.moment("actual_delivered_at", "actual_delivered_time", End::Last),
        loaded: record.moment("actual_loaded_at", "actual_loaded_time", End::Last),
        carrier,
        trip,
        cost: record.number("actual_cost", AMOUNTS),
    }
}

/// The number of a truck or a trip. One that has lost its last digits would make many pass for one.
fn number(record: &mut Record, field: &str, is_column_rounded: bool) -> Option<Arc<str>> {
    let text = record.optional_text(field)?;
    // An exponent is no chance, whatever the column's other numbers are.
    if (is_column_rounded || text.contains('+')) && looks_rounded(&text) == Some(true) {
        record.doubt(field, "rounded", || {
            format!(
                "{text} is a number that a spreadsheet has rounded, so it is taken as blank. Export the file again, \
                 with this column as text."
            )
        });
        return None;
    }
    Some(text.into())
}

/// Whether all of a column's long numbers look rounded. One alone may end in zeros by chance.
fn is_rounded_throughout(table: &Table, field: &str) -> bool {
    let Some(column) = table.column(field) else { return false };
    table.rows.iter().filter_map(|row| looks_rounded(&row.cell(column).text())).all(|is_rounded| is_rounded)
}

/// None unless it is a long number. Spreadsheets show those with six digits, as 2.02703E+12, and save what they show.
/// Opened once more, that becomes 2027030000000.
fn looks_rounded(text: &str) -> Option<bool> {
    const LONG: usize = 12;
    const SHOWN: usize = 6;
    let are_digits = |text: &str| !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
    match text.to_ascii_uppercase().split_once("E+") {
        Some((digits, exponent)) => {
            let (digits, exponent) = (digits.replace(['.', ','], ""), exponent.parse::<usize>().ok()?);
            are_digits(&digits).then_some(digits.len() <= exponent)
        }
        None => (are_digits(text) && text.len() >= LONG).then(|| text.trim_end_matches('0').len() <= SHOWN),
    }
}

/// A date alone, which a spreadsheet gives as its midnight, may mean any time of that day.
fn check_order(record: &mut Record, (field, later): (&str, Option<Moment>), (state, earlier): (&str, Option<Moment>)) {
    let Some((later, earlier)) = later.zip(earlier) else { return };
    let is_a_date = later.at.time() == NaiveTime::MIN;
    if later.at < earlier.at && !(is_a_date && later.at.date() == earlier.at.date()) {
        record.fault(field, state, || {
            format!("{} is before the car is {state}, at {}; mend one of the two", later.at, earlier.at)
        });
    }
}
