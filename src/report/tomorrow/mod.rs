//! The [`tables`] of tomorrow's loads, and those from which the drivers' [`sheets`] are made.

mod sheets;
mod tables;

use super::results::Results;
use crate::kpi::frames::Tables;
use crate::tomorrow::loads::Loads;
use crate::tomorrow::risks::Risks;

/// Those that every such result has.
pub const TABLES: [&str; 8] = ["loads", "given", "waiting", "trips", "trucks", "stops", "deck", "duties"];

pub fn tables(loads: &Loads, risks: Option<&Risks>) -> Tables {
    let frames = [
        tables::loads,
        tables::given,
        tables::waiting,
        tables::trips,
        tables::trucks,
        sheets::stops,
        sheets::deck,
        sheets::duties,
    ];
    let mut all: Tables = TABLES.into_iter().zip(frames).map(|(name, frame)| (name.into(), frame(loads))).collect();
    if let Some(risks) = risks {
        all.insert(3, ("at_risk".into(), tables::at_risk(loads, risks)));
        all.insert(4, ("yards".into(), tables::yards(loads, risks)));
    }
    all.extend((!loads.present.choices.is_empty()).then(|| ("choices".into(), tables::choices(loads))));
    all
}

/// The names that a choice may use. They are empty for another kind of result.
pub fn cars_and_trucks(results: &Results) -> [Vec<&str>; 2] {
    let names =
        |table: &str, column: &str| results.table(table).and_then(|table| table.texts(column)).unwrap_or_default();
    [["loads", "given", "waiting"].map(|table| names(table, "car")).concat(), names("trucks", "carrier")]
}
