//! Weights of cars and payloads, from the tables and by class.

use std::ops::RangeInclusive;

use super::schema::ScenarioFile;
use crate::input::Problems;
use crate::input::rules::Faults;
use crate::input::table::{Heading, Record, Row, Table};
use crate::sim::Scenario;

/// From a moped to a coach. A weight in tonnes falls outside.
const CAR_KG: RangeInclusive<f64> = 50.0..=20_000.0;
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

/// To the gram, so that 1.45 t is not a hair over 1,450 kg.
fn in_kg(record: &mut Record, table: &Table, field: &str) -> Option<f64> {
    let written = record.number(field, f64::MIN..=f64::MAX).filter(|number| !NO_WEIGHT.contains(number))?;
    Some((written * unit_of(&table.heading(field)?) * 1000.0).round() / 1000.0)
}

/// A row's weight, if it has one. A faulty one is an error only where weights count.
pub fn car_kg(table: &Table, row: &Row, counts: bool, problems: &mut Problems) -> Option<f64> {
    table.heading("kg")?;
    let mut unheard = Problems::default();
    let mut record = table.record(row, if counts { problems } else { &mut unheard });
    let kg = in_kg(&mut record, table, "kg")?;
    if !CAR_KG.contains(&kg) {
        record.fault("kg", "unit", || {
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
