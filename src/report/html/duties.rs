//! A fortnight of what the drivers did, as a chart of carriers against time.

use std::collections::BTreeSet;

use maud::{Markup, html};
use serde_json::json;

use super::chart::{BLUE, COLOURS, Chart, ORANGE, VERMILION};
use super::run_charts::CarrierRow;
use crate::report::Results;
use crate::report::tables::{DAY_MS, date, measured_days};

const DAYS_SHOWN: f64 = 14.0;
const MOST_CARRIERS: usize = 40;
const ROW_HEIGHT: usize = 16;

struct Style {
    activity: &'static str,
    name: &'static str,
    colour: &'static str,
    /// Pauses are thinner, so that they can be told without colour.
    width: u8,
}

const STYLES: [Style; 5] = [
    Style { activity: "drive", name: "Driving", colour: BLUE, width: 11 },
    Style { activity: "work", name: "Loading and unloading", colour: ORANGE, width: 11 },
    Style { activity: "wait", name: "Waiting", colour: VERMILION, width: 6 },
    Style { activity: "break", name: "Break", colour: COLOURS[2], width: 6 },
    Style { activity: "rest", name: "Rest", colour: "#8894a0", width: 2 },
];

/// None if the run has no such table, or no trip in those days.
pub fn section(results: &Results) -> Result<Option<Markup>, String> {
    let Ok(duties) = results.table("duties") else { return Ok(None) };
    let measured = measured_days(&results.tables)?;
    let (first_day, last_day) = (measured.start, measured.end.min(measured.start + DAYS_SHOWN));
    let (names, activities) = (duties.texts("carrier")?, duties.texts("activity")?);
    let (began, ended) = (duties.numbers("began_at")?, duties.numbers("ended_at")?);
    let shown = (0..names.len()).filter(|&duty| ended[duty] > first_day * DAY_MS && began[duty] < last_day * DAY_MS);
    let shown: Vec<usize> = shown.collect();
    // A carrier's name is its entry's id and a number.
    let carrier =
        |duty: usize| CarrierRow::new(names[duty].rsplit_once('-').map_or("", |(fleet, _)| fleet), names[duty]);
    let all: BTreeSet<CarrierRow> = shown.iter().map(|&duty| carrier(duty)).collect();
    if all.is_empty() {
        return Ok(None);
    }
    let rows: Vec<CarrierRow> = all.iter().copied().step_by(all.len().div_ceil(MOST_CARRIERS)).collect();
    let shapes = STYLES.iter().filter_map(|style| {
        let bars = shown.iter().filter(|&&duty| activities[duty] == style.activity).filter_map(|&duty| {
            let [from, to] = [began[duty], ended[duty]].map(|time| date(time / DAY_MS, "%F_%R"));
            rows.binary_search(&carrier(duty)).ok().map(|row| format!("M{from},{row}H{to}"))
        });
        let path = Some(bars.collect::<String>()).filter(|path| !path.is_empty())?;
        let line = json!({"color": style.colour, "width": style.width});
        Some(json!({"type": "path", "path": path, "name": style.name, "showlegend": true, "opacity": 1, "line": line}))
    });
    let chart = Chart::new("", [])
        .with("shapes", shapes.collect())
        .with("showlegend", json!(true))
        .named("yaxis", &rows.iter().map(|row| row.name).collect::<Vec<_>>())
        .with("yaxis.range", json!([rows.len(), -1]))
        .with(
            "xaxis",
            json!({"type": "date", "tickformat": "%a %-d %b", "range": [date(first_day, "%F"), date(last_day, "%F")]}),
        )
        .with("height", json!((rows.len() * ROW_HEIGHT).max(60) + 90));
    Ok(Some(html! {
        section {
            h2 { "The drivers' hours" }
            p.note {
                "These are the first two measured weeks: drag to zoom. A row is a carrier with its driver, and a gap is time between trips. "
                @if rows.len() < all.len() { "Of " (all.len()) " carriers, " (rows.len()) " are shown, evenly chosen. " }
                "The table duties has all trips."
            }
            (chart)
        }
    }))
}
