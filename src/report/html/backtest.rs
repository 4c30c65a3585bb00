//! The page of a backtest.

use maud::{Markup, html};
use serde_json::{Value, json};

use super::chart::{Chart, series};
use super::pack;
use super::widgets::{Cell, Content, Tile, table};
use crate::kpi::{Kpi, Unit};
use crate::report::Results;
use crate::report::figure::Ends;
use crate::report::tables::Columns;
use crate::report::wording::backtest::CALIBRATED;
use crate::report::wording::keys;
use crate::report::wording::phrases::capitalised;
use crate::study::finding::backtest::{BacktestFinding, Figures, Proposal, Standing};

/// The prefix of each side's columns, and its name.
const SIDES: [(&str, &str); 2] = [("actual", "history"), ("simulated", "replay")];
const MOST_LANES: usize = 40;

pub fn content(finding: &BacktestFinding, results: &Results) -> Result<Content, String> {
    let (currency, weeks) = (results.currency(), results.table("weeks")?);
    let mut tiles = Vec::new();
    for kpi in Figures::KPIS {
        for ((key, name), figures) in SIDES.into_iter().zip([finding.actual, finding.simulated]) {
            let tile = Tile::new(format!("{}, {name}", kpi.label()), kpi.unit().show(figures.of(kpi), currency));
            tiles.push(tile.stored_at(&[key, kpi.name()]));
        }
    }
    let sections = html! {
        section {
            h2 { "What history supports" }
            p.note {
                "These come from the trips that were really driven, so carhaul's planning has no part in them. "
                @if finding.calibrated.is_some() {
                    a href=(CALIBRATED) { (CALIBRATED) } " adopts the proposals. They were fitted to this history, so check them on another month."
                }
            }
            (table(&["", "Scenario", "History", "", "Observations"], &finding.proposals.iter().map(proposal).collect::<Vec<_>>(), false))
        }
        section {
            h2 { "Week by week" }
            p.note { "Cars count in the week in which they became ready. The replay starts with every carrier at home." }
            div.pair { @for kpi in Figures::KPIS { (by_week(kpi, weeks, currency)?) } }
        }
        (pack::sections(results)?)
        section { h2 { "By kind of car" } (groups(results.table("kinds")?, &["demand"], "Kind", currency)?) }
        section {
            h2 { "By lane" }
            p.note {
                "The " (MOST_LANES) " busiest at most. The replay shares a trip's cost by its cars' direct distances. If your "
                "books share it otherwise, lanes differ even where the trips agree."
            }
            (groups(results.table("lanes")?, &["from", "to"], "Lane", currency)?)
        }
    };
    Ok(Content { tiles, sections })
}

fn proposal(proposal: &Proposal) -> Vec<Cell> {
    let interval =
        proposal.low.zip(proposal.high).filter(|(low, high)| low < high).map(|(low, high)| format!("{low} to {high}"));
    let standing = match proposal.standing {
        Standing::Proposed if proposal.withheld.is_some() => "not adopted",
        Standing::Proposed => "proposed",
        Standing::Confirmed => "confirmed",
        Standing::Unknown => "cannot be shown",
    };
    let supported = if proposal.supported.is_null() { String::new() } else { keys::shown(&proposal.supported) };
    let cells = [
        Cell::text(capitalised(&keys::noun(&proposal.key))),
        Cell::text(keys::shown(&proposal.present)),
        Cell::text(supported).remarking(interval.unwrap_or_default()),
        Cell::text(standing),
        Cell::number(Some(proposal.observations as f64), Unit::Count),
    ];
    cells.map(|cell| cell.marked(proposal.standing == Standing::Proposed)).into()
}

fn by_week(kpi: Kpi, weeks: Columns, currency: &str) -> Result<Chart, String> {
    let mut traces: Vec<Value> = Vec::new();
    for (place, (prefix, name)) in SIDES.into_iter().enumerate() {
        let values = weeks.optional_numbers(&format!("{prefix}_{}", kpi.name()))?;
        let values: Vec<Ends> = values.into_iter().map(Ends::without_interval).collect();
        traces.push(series(place, name, json!(weeks.texts("week")?), &values));
    }
    Ok(Chart::of_kpi(kpi, currency, traces).with("xaxis.type", json!("date")).with("yaxis.rangemode", json!("tozero")))
}

fn groups(groups: Columns, names: &[&str], heading: &str, currency: &str) -> Result<Markup, String> {
    let (mut headings, mut columns) = (vec![heading.to_owned(), "Cars".into()], Vec::new());
    for kpi in Figures::KPIS {
        for (prefix, name) in SIDES {
            headings.push(format!("{}, {name}", kpi.heading(currency)));
            columns.push((kpi.unit(), groups.optional_numbers(&format!("{prefix}_{}", kpi.name()))?));
        }
    }
    let (names, cars) =
        (names.iter().map(|name| groups.texts(name)).collect::<Result<Vec<_>, _>>()?, groups.numbers("cars")?);
    let mut busiest: Vec<usize> = (0..cars.len()).collect();
    busiest.sort_by(|&a, &b| cars[b].total_cmp(&cars[a]));
    let rows = busiest.into_iter().take(MOST_LANES).map(|row| {
        let name = names.iter().map(|column| column[row]).collect::<Vec<_>>().join(" → ");
        let figures = columns.iter().map(|(unit, values)| Cell::number(values[row], *unit));
        [Cell::text(name), Cell::number(Some(cars[row]), Unit::Count)].into_iter().chain(figures).collect()
    });
    Ok(table(&headings, &rows.collect::<Vec<_>>(), cars.len() > 2))
}
