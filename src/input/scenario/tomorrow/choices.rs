//! The table of the dispatcher's own choices.

use std::sync::Arc;

use super::trucks::TruckNames;
use crate::input::scenario::reader::Reader;
use crate::input::scenario::vocabulary::CHOICES;
use crate::input::table::{Input, Summary, Table, lists, plain};
use crate::input::{InputError, Problems};
use crate::scenario::present::{Choice, Present, Wish};
use crate::scenario::{Order, Scenario};

/// Each choice, with other words for it.
const WORDS: [(&str, &str); 5] = [
    ("hold", "holdback wait keep"),
    ("insist", "must mustgo send"),
    ("put", "puton assign"),
    ("fix", "fixed lock freeze"),
    ("out", "takeout off"),
];

#[derive(Clone)]
pub struct ChoiceRow {
    place: String,
    word: &'static str,
    car: Option<String>,
    carrier: Option<String>,
}

#[derive(PartialEq)]
pub struct ChoicesReader;

impl Reader for ChoicesReader {
    type Contents = Vec<ChoiceRow>;

    fn read(&self, input: Input, problems: &mut Problems) -> Result<(Vec<ChoiceRow>, Summary), InputError> {
        let (table, mut choices) = (Table::with_fields(input, &CHOICES, problems)?, Vec::new());
        for row in &table.rows {
            let mut record = table.record(row, problems);
            let known =
                |text: &str| WORDS.into_iter().find(|word| word.0 == plain(text) || lists(word.1, &plain(text)));
            let word = record
                .named("choice", known, |text| format!("{text:?} is no choice; write hold, insist, put, fix or out"));
            let [car, carrier] = ["car", "carrier"].map(|field| record.optional_text(field).map(String::from));
            choices.extend(word.map(|(word, _)| ChoiceRow { place: table.place(row), word, car, carrier }));
        }
        Ok((choices, table.conclude(problems)))
    }
}

/// The rows that fix one truck's load make one choice.
pub fn resolved(
    rows: &[ChoiceRow],
    scenario: &Scenario,
    present: &Present,
    trucks: &TruckNames,
    problems: &mut Problems,
) -> Vec<Choice> {
    let mut choices: Vec<Choice> = Vec::new();
    for row in rows {
        let cars = row.car.as_ref().map_or(Ok(Vec::new()), |name| cars_named(name, scenario, present));
        match row.wish(trucks).and_then(|wish| Ok((wish, cars?))) {
            Ok((wish, cars)) => match choices.iter_mut().find(|one| matches!(wish, Wish::Fix(_)) && one.wish == wish) {
                Some(same) => same.cars.extend(cars),
                None => choices.push(Choice { place: row.place.clone(), wish, cars }),
            },
            Err(why) => problems.add(&row.place, why),
        }
    }
    choices
}

impl ChoiceRow {
    fn wish(&self, trucks: &TruckNames) -> Result<Wish, String> {
        let truck =
            self.carrier.as_ref().map(|name| trucks.find(name).ok_or_else(|| trucks.unknown(name))).transpose()?;
        match (self.word, self.car.is_some(), truck) {
            ("hold", true, _) => Ok(Wish::Hold),
            ("insist", true, None) => Ok(Wish::Insist),
            ("insist" | "put", true, Some(truck)) => Ok(Wish::Put(truck)),
            ("fix", _, Some(truck)) => Ok(Wish::Fix(truck)),
            ("out", false, Some(truck)) => Ok(Wish::Out(truck)),
            ("out", true, _) => Err("out is for a truck; remove the car, or write hold to keep that back".into()),
            (word, false, _) if !matches!(word, "fix" | "out") => {
                Err(format!("{word} needs a car; write its id or VIN"))
            }
            (word, ..) => Err(format!("{word} needs a carrier; write the truck's number")),
        }
    }
}

/// By its id or its VIN. The id of an order with a count stands for all its cars.
fn cars_named(name: &str, scenario: &Scenario, present: &Present) -> Result<Vec<Arc<str>>, String> {
    let by_id = |order: &&Order| order.id.eq_ignore_ascii_case(name);
    let otherwise = |order: &&Order| {
        let is_of_the_order = order.id.rsplit_once('#').is_some_and(|(id, _)| id.eq_ignore_ascii_case(name));
        is_of_the_order || present.labels.get(&order.id).is_some_and(|label| label.vin.eq_ignore_ascii_case(name))
    };
    let named: Vec<&Order> = match scenario.orders.iter().find(by_id) {
        Some(order) => vec![order],
        None => scenario.orders.iter().filter(otherwise).collect(),
    };
    let mut waiting: Vec<&Order> = named.iter().copied().filter(|order| present.waits(order)).collect();
    // Of one car's several orders, the first is meant.
    let ids: Vec<Arc<str>> = waiting.iter().map(|order| order.id.clone()).collect();
    waiting.retain(|order| order.after.as_ref().is_none_or(|earlier| !ids.contains(earlier)));
    match named.first() {
        _ if !waiting.is_empty() => Ok(waiting.iter().map(|order| order.id.clone()).collect()),
        Some(order) if present.gone.contains_key(&order.id) => {
            Err(format!("{name:?} has left already; remove the row"))
        }
        Some(order) => Err(format!(
            "{name:?} is ready only at {}, after the dispatch; remove the row",
            scenario.start.at(order.ready_at).format("%Y-%m-%d %H:%M")
        )),
        None => Err(format!("{name:?} is no car of the orders; write its id or VIN")),
    }
}
