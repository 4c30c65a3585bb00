//! Weights of cars and payloads, from the tables and by class.

use std::ops::RangeInclusive;

use super::schema::ScenarioFile;
use crate::input::Problems;
use crate::input::rules::Faults;
use crate::input::table::{Column, Heading, Input, Record, Row, Table, lists, plain};
use crate::scenario::Scenario;

/// From a moped to a coach. A weight in tonnes falls outside.
const CAR_KG: RangeInclusive<f64> = 50.0..=20_000.0;
/// From a city car to a heavy van.
const USUAL_CAR_KG: RangeInclusive<f64> = 750.0..=4_000.0;
/// The field for the weight of a row's cars together.
const TOTAL: &str = "total_kg";
/// The field for the unit of a row's weight.
const UNIT: &str = "weight_unit";
/// From one car to a road train.
const PAYLOAD_KG: RangeInclusive<f64> = 500.0..=150_000.0;
/// What systems write for a weight that they lack.
const NO_WEIGHT: [f64; 3] = [0.0, 9999.0, 99_999.0];
/// The kg in each unit. A bare "ton" is left out, as it is 907 kg in America.
const UNITS: [(f64, &str); 3] =
    [(1.0, "kg kgs 千克 公斤"), (1000.0, "t to tonne tonnes tonnen toneladas 吨"), (0.5, "斤")];
const POUND: f64 = 0.453_592_37;

/// A weight in pounds would pass for one in kg, so any trace of that unit counts.
fn unit_of(heading: &Heading) -> f64 {
    heading.unit(&UNITS).unwrap_or(if heading.has_any_part("lb pound libra # 磅") { POUND } else { 1.0 })
}

fn unit_called(word: &str) -> Option<f64> {
    UNITS.iter().chain(&[(POUND, "lb lbs pound pounds 磅")]).find(|unit| lists(unit.1, word)).map(|unit| unit.0)
}

/// In the unit of its cell, or else of its row or its header. To the gram, so that 1.45 t is not a hair over 1,450 kg.
fn in_kg(record: &mut Record, table: &Table, field: &str) -> Option<f64> {
    let (written, unit) = record.quantity(field, unit_called).or_else(|| {
        let of_row = record.optional_text(UNIT).and_then(|word| unit_called(&plain(&word)));
        Some((record.number(field, f64::MIN..=f64::MAX)?, of_row.unwrap_or(unit_of(&table.heading(field)?))))
    })?;
    (!NO_WEIGHT.contains(&written)).then(|| (written * unit * 1000.0).round() / 1000.0)
}

/// Finds a column that gives each row's weight its unit, as ERP systems have.
pub fn look_for_units(table: &mut Table) {
    let holds_units = |column: &Column| {
        column.heading.has_any_part("unit uom einheit 单位")
            && column.values().next().is_some()
            && column.values().all(|cell| unit_called(&plain(&cell.text())).is_some())
    };
    let has_weights = ["kg", TOTAL, "payload_kg"].iter().any(|field| table.has(field));
    let units = table.unused_columns().find(holds_units).map(|column| column.index);
    if has_weights && units.is_some() {
        table.overrule(UNIT, units);
    }
}

/// Takes the weights for those of whole rows, if they grow with the rows' counts.
pub fn settle_totals(table: &mut Table, counts: &[u32], input: Input, problems: &mut Problems) {
    if table.has(TOTAL) {
        return table.release("kg");
    }
    let Some(column) = table.column("kg") else { return };
    let is_stated = input.source.columns.contains_key("kg");
    let is_called_a_total = table.at(column).heading.has_any_part("total sum gross gesamt brut 总");
    if is_stated && (!is_called_a_total || input.source.columns.contains_key(TOTAL)) {
        return;
    }
    let mut unheard = Problems::default();
    let weighed = table.rows.iter().zip(counts).filter(|(_, count)| **count > 0).filter_map(|(row, &count)| {
        Some((in_kg(&mut table.record(row, &mut unheard), table, "kg")?, f64::from(count)))
    });
    let weighed: Vec<(f64, f64)> = weighed.collect();
    let may_be_totals = weighed.iter().any(|&(_, count)| count > 1.0)
        && weighed.iter().all(|(kg, count)| USUAL_CAR_KG.contains(&(kg / count)));
    if !may_be_totals {
        return;
    }
    let (place, header) = (table.place(&table.header), table.at(column).heading.text.clone());
    if is_stated || weighed.iter().all(|(kg, _)| USUAL_CAR_KG.contains(kg)) {
        let warning =
            format!("{place}: {header:?} is read as the weight of each car. If it is that of a row's cars together, ");
        problems.notice(input.naming(TOTAL, &header).after(warning));
    } else {
        let warning = format!(
            "{place}: {header:?} grows with the count, so it is read as the weight of a row's cars together. If it is \
             each car's, "
        );
        problems.notice(input.naming("kg", &header).after(warning));
        table.overrule(TOTAL, Some(column));
        table.release("kg");
    }
}

/// The weight of each of a row's `cars`, if it has one. A faulty one is an error only where weights count.
pub fn car_kg(table: &Table, row: &Row, cars: usize, counts: bool, problems: &mut Problems) -> Option<f64> {
    let (field, cars) = if table.has(TOTAL) { (TOTAL, cars) } else { ("kg", 1) };
    table.column(field)?;
    let mut unheard = Problems::default();
    let mut record = table.record(row, if counts { problems } else { &mut unheard });
    let kg = in_kg(&mut record, table, field)? / cars as f64;
    if !CAR_KG.contains(&kg) {
        record.fault(field, "unit", || {
            format!("{kg} kg is no car's weight; mend it, or put the unit in the header, as in \"Weight (t)\"")
        });
        return None;
    }
    Some(kg)
}

/// None for no limit, which is warned of if the table has the column.
pub fn payload_kg(record: &mut Record, table: &Table) -> Option<f64> {
    table.heading("payload_kg")?;
    let kg = in_kg(record, table, "payload_kg").filter(|kg| PAYLOAD_KG.contains(kg));
    if kg.is_none() {
        let mend = "Give it in kg, or put the unit in the header, as in \"Payload (t)\"";
        record.doubt("payload_kg", "none", || {
            format!("this is no payload in kg, so this carrier has no limit on weight. {mend}.")
        });
    }
    kg
}

pub fn check_classes(file: &ScenarioFile, faults: &mut Faults) {
    let Some(weights) = &file.sizes.kg else { return };
    let mend = format!("has {} numbers; give one for each class: {}", weights.len(), file.classes.join(", "));
    faults.unless(weights.len() == file.classes.len(), "sizes.kg", mend);
    if let Some(&odd) = weights.iter().find(|kg| !CAR_KG.contains(kg)) {
        faults.range("sizes.kg", odd, CAR_KG);
    }
}

/// A car without a weight fits any payload, which must not go unsaid.
pub fn warn_of_gaps(scenario: &Scenario, problems: &mut Problems) {
    if !scenario.class_kg.is_empty() || scenario.fleet.iter().all(|(entry, _)| entry.payload_kg.is_none()) {
        return;
    }
    let listed = scenario.orders.iter().filter(|order| order.kg.is_none()).count();
    let mut weightless: Vec<String> =
        (listed > 0).then(|| format!("{listed} of the listed cars")).into_iter().collect();
    if scenario.generates_cars() {
        weightless.push("the generated cars".into());
    }
    if !weightless.is_empty() {
        problems.notice(format!(
            "The fleet has payloads, but there is no weight for {}, so those count as 0 kg. Give each class a weight in sizes.kg.",
            weightless.join(" and ")
        ));
    }
}
