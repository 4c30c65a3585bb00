//! The charts of one run.

use std::collections::BTreeSet;

use maud::{Markup, html};
use serde_json::json;

use super::chart::{BLUE, Chart, INK, ORANGE, VERMILION, label, rounded};
use crate::kpi::{ByKpi, COST_PARTS, Cars, Kpi, Reading, Unit};
use crate::report::Results;
use crate::report::tables::{DAY_MS, date};

fn with_warmup(chart: Chart, results: &Results) -> Result<Chart, String> {
    let days = results.table("days")?;
    let (first, length) =
        (days.numbers("date")?.first().copied().unwrap_or(0.0), days.numbers("warmup")?.iter().sum::<f64>());
    let chart = chart.with("xaxis.type", json!("date")).with("xaxis.hoverformat", json!("%a %-d %b %Y"));
    let [from, to] = [first, first + length - 0.5].map(|day| date(day, "%F %R"));
    let shade = json!({"type": "rect", "x0": from, "x1": to, "yref": "paper", "y0": 0, "y1": 1, "fillcolor": "#8894a0", "opacity": 0.18, "line": {"width": 0}});
    let note = json!({"text": "warm-up", "x": from, "yref": "paper", "y": 1, "xanchor": "left", "yanchor": "bottom", "showarrow": false});
    Ok(if length > 0.0 { chart.adding(shade, note) } else { chart })
}

pub fn by_day(results: &Results) -> Result<Vec<Chart>, String> {
    let days = results.table("days")?;
    let dates: Vec<String> = days.numbers("date")?.into_iter().map(|day| date(day, "%F")).collect();
    let line = |kpi: Kpi, name: &str, colour: &str| {
        let values: Vec<_> = days.optional_numbers(kpi.name())?.into_iter().map(|value| value.map(rounded)).collect();
        // A day between two without a dispatch would have no line.
        let mode = if values.len() < 40 || values.contains(&None) { "lines+markers" } else { "lines" };
        Ok::<_, String>(
            json!({"name": name, "x": dates, "y": values, "mode": mode, "line": {"color": colour, "width": 1.6}, "marker": {"size": 4}}),
        )
    };
    let backlog = [
        line(Kpi::CarsWaiting(Cars::Outbound), "Outbound", BLUE)?,
        line(Kpi::CarsWaiting(Cars::Transfer), "Transfer", ORANGE)?,
    ];
    let mut charts = vec![Chart::new("Backlog: cars waiting at the day's end", backlog).in_unit("yaxis", Unit::Count)];
    for kpi in [Kpi::EmptyRate, Kpi::Utilisation, Kpi::Cost] {
        charts.push(Chart::of_kpi(kpi, results.currency(), [line(kpi, "", BLUE)?]));
    }
    charts.into_iter().map(|chart| with_warmup(chart.with("yaxis.rangemode", json!("tozero")), results)).collect()
}

/// A histogram for each kind of demand that was carried.
pub fn lead_times(results: &Results) -> Result<Vec<Chart>, String> {
    let (cars, is_warmup) = (results.table("cars")?, results.table("trips")?.numbers("warmup")?);
    let (demands, trips) = (cars.texts("demand")?, cars.optional_numbers("trip")?);
    let (ready, promised, delivered) =
        (cars.numbers("ready_at")?, cars.numbers("promised_at")?, cars.optional_numbers("delivered_at")?);
    let is_measured = |&car: &usize| trips[car].is_some_and(|trip| is_warmup.get((trip - 1.0) as usize) == Some(&0.0));
    let charts =
        [("outbound", "Outbound cars"), ("transfer", "Transfer cars")].into_iter().filter_map(|(demand, title)| {
            let carried = (0..demands.len()).filter(|&car| demands[car] == demand).filter(is_measured);
            let days = carried
                .filter_map(|car| Some([delivered[car]?, promised[car]].map(|time| (time - ready[car]) / DAY_MS)));
            histogram(title, days.collect())
        });
    Ok(charts.collect())
}

/// Each car is its lead time and its promise, in days.
fn histogram(title: &str, mut cars: Vec<[f64; 2]>) -> Option<Chart> {
    let longest = cars.iter().map(|car| car[0]).reduce(f64::max)?;
    let width = (longest / 48.0).log2().ceil().exp2().max(0.125);
    let mut counts = [(); 2].map(|()| vec![0; (longest / width) as usize + 1]);
    cars.iter().for_each(|&[lead, promise]| counts[usize::from(lead > promise)][(lead / width) as usize] += 1);
    let bars = counts.into_iter().zip([("On time", BLUE, ""), ("Late", VERMILION, "/")]).map(|(counts, (name, colour, hatch))| {
        json!({"type": "bar", "name": name, "x0": width / 2.0, "dx": width, "y": counts, "marker": {"color": colour, "pattern": {"shape": hatch}}})
    });
    cars.sort_unstable_by(|a, b| a[1].total_cmp(&b[1]));
    let (promise, is_uniform) = (cars[cars.len() / 2][1], cars[0][1] == cars[cars.len() - 1][1]);
    let chart = Chart::new(title, bars).with("barmode", json!("stack")).with("bargap", json!(0.08));
    let chart = chart
        .with("xaxis.range", json!([0.0, 1.12 * longest.max(promise)]))
        .titled("xaxis", "Days")
        .titled("yaxis", "Cars");
    Some(chart.in_unit("yaxis", Unit::Count).ruled("x", promise, if is_uniform { "promise" } else { "median promise" }))
}

pub fn cost_split(kpis: &ByKpi<Reading>, currency: &str) -> Chart {
    let parts = COST_PARTS.into_iter().filter_map(|kpi| Some((kpi, kpis.number(kpi)?)));
    let mut parts: Vec<(Kpi, f64)> = parts.filter(|&(kpi, cost)| cost > 0.0 || kpi == Kpi::DistanceCost).collect();
    parts.sort_by(|(_, one), (_, other)| one.total_cmp(other));
    let costs: Vec<f64> = parts.iter().map(|&(_, cost)| cost).collect();
    let total: f64 = costs.iter().sum();
    let texts = costs.iter().map(|&cost| {
        label(&format!("{} · {}", Unit::Money.show(Some(cost), currency), Unit::Rate.digits(cost / total.max(1e-9))))
    });
    let bars = json!({"type": "bar", "orientation": "h", "x": costs, "text": texts.collect::<Vec<_>>(), "hoverinfo": "skip", "marker": {"color": BLUE}, "cliponaxis": false, "constraintext": "none"});
    let names: Vec<String> = parts.iter().map(|(kpi, _)| kpi.label().replace("Cost of ", "")).collect();
    Chart::new(format!("Of {} in all", Unit::Money.show(Some(total), currency)), [bars])
        .named("yaxis", &names)
        .with("xaxis.visible", json!(false))
        .with("height", json!(40 + 40 * parts.len()))
}

/// In the order of the timeline. Shorter names come first, so that carrier 9 stands before carrier 10.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct CarrierRow<'t> {
    fleet: &'t str,
    name_length: usize,
    pub name: &'t str,
}

impl<'t> CarrierRow<'t> {
    pub fn new(fleet: &'t str, name: &'t str) -> Self {
        Self { fleet, name_length: name.len(), name }
    }
}

pub fn timeline(results: &Results) -> Result<Markup, String> {
    const MOST_CARRIERS: usize = 100;
    const FIRST_VIEW_DAYS: f64 = 42.0;
    let trips = results.table("trips")?;
    let (names, fleets, hired) = (trips.texts("carrier")?, trips.texts("fleet")?, trips.numbers("hired")?);
    let (left, back) = (trips.numbers("dispatched_at")?, trips.numbers("returned_at")?);
    let (outbound, transfer) = (trips.numbers("outbound_cars")?, trips.numbers("transfer_cars")?);
    // Each hire is another carrier, so those of a type share a row.
    let carrier = |trip: usize| {
        let name = if hired[trip] > 0.0 { fleets[trip] } else { names[trip] };
        CarrierRow::new(fleets[trip], name)
    };
    let all: BTreeSet<_> = (0..names.len()).map(carrier).collect();
    let rows: Vec<_> = all.iter().copied().step_by(all.len().div_ceil(MOST_CARRIERS).max(1)).collect();
    let height = (rows.len() * 18).clamp(60, 560);
    let kinds = [
        ("Outbound only", BLUE, [true, false]),
        ("Both", ORANGE, [true, true]),
        ("Transfers only", INK, [false, true]),
        ("Home empty", "#8894a0", [false, false]),
    ];
    // One path for each kind draws ten times as fast as a trace, which has an element for each trip.
    let shapes = kinds.into_iter().filter_map(|(name, colour, kind)| {
        let bars = (0..names.len()).filter(|&trip| [outbound[trip] > 0.0, transfer[trip] > 0.0] == kind).filter_map(|trip| {
            let [from, to] = [left[trip], back[trip]].map(|time| date(time / DAY_MS, "%F_%R"));
            rows.binary_search(&carrier(trip)).ok().map(|row| format!("M{from},{row}H{to}"))
        });
        let path = Some(bars.collect::<String>()).filter(|path| !path.is_empty())?;
        let width = (0.7 * height as f64 / rows.len() as f64).min(14.0);
        Some(json!({"type": "path", "path": path, "name": name, "showlegend": true, "opacity": 1, "line": {"color": colour, "width": width}}))
    });
    let days = results.table("days")?;
    let (dates, warmup) = (days.numbers("date")?, days.numbers("warmup")?.iter().sum::<f64>());
    let (start, length) = (dates.first().unwrap_or(&0.0) + warmup, dates.len() as f64 - warmup);
    let chart = Chart::new("", [])
        .with("shapes", shapes.collect())
        .with("showlegend", json!(true))
        .named("yaxis", &rows.iter().map(|row| row.name).collect::<Vec<_>>())
        .with("yaxis.range", json!([rows.len(), -1]))
        .with("xaxis.range", json!([date(start, "%F"), date(start + length.min(FIRST_VIEW_DAYS), "%F")]))
        .with("height", json!(height + 90));
    Ok(html! {
        p.note {
            "A row is a carrier that made a trip, and a bar is its time away. "
            @if rows.len() < all.len() { "Of " (all.len()) " such carriers, " (rows.len()) " are shown, evenly chosen. " }
            @if length > FIRST_VIEW_DAYS { "These are the first six weeks: double-click for the whole run, and drag to zoom." }
        }
        (with_warmup(chart, results)?)
    })
}
