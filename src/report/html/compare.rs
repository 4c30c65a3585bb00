//! The page of a comparison.

use maud::{Markup, html};
use serde_json::{Value, json};

use super::chart::{Chart, INK, error_bars, highlight, series};
use super::widgets::{Cell, Content, Tile, table};
use super::{groups, tornado};
use crate::kpi::{COMPARED, Cars, Kpi, Unit};
use crate::model::Demand;
use crate::report::Results;
use crate::report::figure::{Ends, Figure};
use crate::report::tables::Columns;
use crate::report::units::Units;
use crate::report::wording::{coping, keys};
use crate::study::finding::compare::{CompareFinding, Differences, EqualSide};
use crate::study::finding::{Means, telling};
use crate::study::{Coping, Paired};

pub fn content(finding: &CompareFinding, results: &Results) -> Result<Content, String> {
    let subject = finding.sides.keys().next().ok_or("the summary has no sides")?;
    let pairs: Vec<&Differences> = finding.subject_differences().collect();
    let sections = html! {
        @if let Some(sensitivity) = &finding.sensitivity { (tornado::section(sensitivity)) }
        section {
            h2 { "What differs" }
            @if !finding.changes.is_empty() {
                p { "“" (subject) "” has:" }
                ul { @for change in keys::changes(&finding.changes) { li { (change) } } }
            }
            p.note {
                "Each difference is taken between runs with the same seed, at the scenario's own settings. "
                "A bar is its 95% interval: if it crosses zero, the difference may be chance."
            }
            (differences(subject, &pairs, finding.costs().per_car()))
        }
        @if let Some(pair) = pairs.first() { (groups::section(subject, &pair.baseline, results)?) }
        section {
            h2 { "Cost against service" }
            p.note {
                "Lower is cheaper, and further " (if finding.by_promises { "right keeps more promises. " } else { "left is faster. " })
                @if finding.equal_service.is_some() {
                    "Each point is one setting of the " (if finding.by_promises { "late costs or urgencies" } else { "urgencies" })
                    " or of a dedicated split. The dashed line is the service that is held equal, "
                    "and a star is the least cost at which a side gives it for both kinds of demand."
                } @else {
                    "A saving is only free if it does not come with worse service."
                }
            }
            div.pair { @for demand in Demand::BOTH { @if let Some(chart) = cost_against_service(demand, finding, results)? { (chart) } } }
        }
        section {
            h2 { "Side by side" }
            p.note { "Means over the replications, each with the reach of its 95% interval. Rates differ in percentage points." }
            (side_by_side(finding, &pairs, results.units()))
        }
    };
    Ok(Content { tiles: tiles(finding, results.currency()), sections })
}

fn tiles(finding: &CompareFinding, currency: &str) -> Vec<Tile> {
    if let Some(equal) = finding.equal_service.as_ref().filter(|equal| !equal.sides.is_empty()) {
        let tile = |(index, side): (usize, &EqualSide)| {
            let cost = Unit::Money.show(side.cost_per_car.map(|cost| cost.mean), currency);
            Tile::new(format!("{}, {}", finding.costs().per_car().label(), side.name), cost)
                .stored_at(&["equal_service", "sides", &index.to_string(), "cost_per_car", "mean"])
                .remarking(if side.reaches { "at equal service" } else { "does not reach the service" }.into())
        };
        return equal.sides.iter().enumerate().map(tile).collect();
    }
    let mut tiles = Vec::new();
    for kpi in [finding.costs().per_car(), Kpi::OnTimeRate(Cars::All)] {
        tiles.extend(finding.sides.iter().map(|(name, side)| {
            Tile::new(format!("{}, {name}", kpi.label()), kpi.unit().show(side.kpis.mean(kpi), currency))
                .stored_at(&["sides", name, "kpis", kpi.name(), "mean"])
                .remarking(failure_of(side).map_or("", coping::in_brief).into())
        }));
    }
    tiles
}

fn failure_of(side: &Means) -> Option<Coping> {
    let verdict = side.verdict.or(side.backlog_growing.then_some(Coping::GrowingBacklog));
    verdict.filter(|verdict| verdict.is_plain_failure())
}

fn differences(subject: &str, pairs: &[&Differences], cost: Kpi) -> Chart {
    let shown = [
        (cost, "Cost per car"),
        (Kpi::KmPerCar, "Distance per car"),
        (Kpi::EmptyKm, "Empty distance"),
        (Kpi::LeadTimeMeanDays(Cars::Outbound), "Outbound lead time"),
        (Kpi::LeadTimeMeanDays(Cars::Transfer), "Transfer lead time"),
        (Kpi::BacklogMean(Cars::All), "Mean backlog"),
    ];
    let traces = pairs.iter().enumerate().map(|(place, pair)| {
        let relative = shown.map(|(kpi, _)| Ends::of(pair.kpis.of(kpi).and_then(|paired| paired.relative)));
        let name = format!("against {}", pair.baseline);
        let mut trace = series(place + 1, &name, json!(relative.map(|ends| ends.mean)), &[]);
        let offset = 0.3 * (place as f64 - (pairs.len() - 1) as f64 / 2.0);
        trace["y"] = (0..shown.len()).map(|row| row as f64 + offset).collect();
        (trace["mode"], trace["error_x"], trace["hoverinfo"]) =
            (json!("markers"), error_bars(&relative), json!("x+name"));
        trace
    });
    Chart::new(format!("Change with {subject}"), traces)
        .named("yaxis", &shown.map(|row| row.1))
        .with("yaxis.range", json!([shown.len() as f64 - 0.4, -0.6]))
        .with(
            "xaxis",
            json!({"tickformat": ".3~%", "hoverformat": "+.1%", "rangemode": "tozero", "zerolinecolor": INK}),
        )
        .with("showlegend", json!(true))
        .with("height", json!(340))
}

/// A side at one setting.
struct Point {
    service: Ends,
    cost: Ends,
    is_growing: bool,
}

impl Point {
    fn at_own_setting(side: &Means, measure: Kpi, cost: Kpi) -> Self {
        let (service, cost) = (Ends::of(side.kpis.of(measure)), Ends::of(side.kpis.of(cost)));
        Self { service, cost, is_growing: side.backlog_growing }
    }

    fn at_each_setting(side: &str, curve: Columns, measure: Kpi, cost: Kpi) -> Result<Vec<Self>, String> {
        // Between policies, that column has one name throughout.
        let are_sides = |names: &[&str]| names.iter().any(|name| *name != names[0]);
        let names =
            curve.texts("scenario").ok().filter(|names| are_sides(names)).map_or_else(|| curve.texts("policy"), Ok)?;
        let (services, costs) = (curve.estimates(measure)?, curve.estimates(cost)?);
        let grows = curve.numbers("backlog_growing")?;
        let rows = (0..names.len()).filter(|&row| names[row] == side);
        Ok(rows.map(|row| Self { service: services[row], cost: costs[row], is_growing: grows[row] > 0.0 }).collect())
    }
}

/// None if there is no such demand.
fn cost_against_service(demand: Demand, finding: &CompareFinding, results: &Results) -> Result<Option<Chart>, String> {
    let (measure, cost, equal) =
        (finding.service_kpi(demand), finding.costs().per_car(), finding.equal_service.as_ref());
    let (mut traces, mut growing) = (Vec::new(), Vec::new());
    for (place, (name, side)) in finding.sides.iter().enumerate() {
        let mut points = match equal {
            Some(_) => Point::at_each_setting(name, results.table("curve")?, measure, cost)?,
            None => vec![Point::at_own_setting(side, measure, cost)],
        };
        points.retain(|point| point.service.mean.is_some());
        if points.is_empty() {
            continue;
        }
        let behind = points.iter().filter(|point| point.is_growing);
        growing.extend(behind.map(|point| (json!(point.service.mean), point.cost.mean)));
        let (services, costs): (Vec<Ends>, Vec<Ends>) = points.iter().map(|point| (point.service, point.cost)).unzip();
        let mut trace = series(place, name, services.iter().map(|ends| ends.mean).collect(), &costs);
        (trace["mode"], trace["error_x"]) = (json!("markers"), error_bars(&services));
        if let Some(equal) = equal {
            // The bars of so many points would hide the stars.
            (trace["error_x"], trace["error_y"]) = (json!({}), json!({}));
            traces.push(star(trace.clone(), equal.sides.get(place), measure));
            trace["opacity"] = json!(0.6);
        }
        traces.push(trace);
    }
    if traces.is_empty() {
        return Ok(None);
    }
    traces.extend(highlight("backlog growing", "circle-open", growing));
    let chart = Chart::of_kpi(cost, results.currency(), traces).with("height", json!(360));
    let chart = chart.titled("xaxis", &measure.heading("")).in_unit("xaxis", measure.unit());
    Ok(Some(match equal.and_then(|equal| equal.target?.of(measure)) {
        Some(target) => chart.ruled("x", target, "equal service"),
        None => chart,
    }))
}

/// Turns a side's trace into the one point at which it gives the equal service.
fn star(mut trace: Value, side: Option<&EqualSide>, measure: Kpi) -> Value {
    trace["x"] = json!([side.and_then(|side| side.service.of(measure))]);
    trace["y"] = json!([side.and_then(|side| side.cost_per_car).map(|cost| cost.mean)]);
    trace["showlegend"] = json!(false);
    trace["marker"] =
        json!({"symbol": "star", "size": 18, "color": trace["line"]["color"], "line": {"color": INK, "width": 1}});
    trace
}

fn side_by_side(finding: &CompareFinding, pairs: &[&Differences], units: Units) -> Markup {
    let sides = &finding.sides;
    let mut headings = vec![String::new()];
    headings.extend(sides.keys().cloned());
    headings.extend(pairs.iter().map(|pair| format!("{} − {}", pair.side, pair.baseline)));
    let row = |kpi: Kpi| {
        let mut cells = vec![Cell::text(units.heading(kpi))];
        let figures = sides.values().map(|side| Figure::of_study(kpi, side.kpis.of(kpi), side.backlog_growing));
        cells.extend(figures.map(|figure| Cell::estimate(figure.ends(), units.of(kpi))));
        cells.extend(pairs.iter().map(|pair| difference(pair.kpis.of(kpi), units.of(kpi))));
        cells
    };
    let shown = telling(COMPARED, &finding.kpis()).into_iter();
    table(&headings, &shown.map(row).collect::<Vec<_>>(), false)
}

fn difference(paired: Option<Paired>, unit: Unit) -> Cell {
    let blank = Cell::figure(String::new(), None);
    let difference = paired.map(|paired| paired.difference);
    match difference.and_then(|difference| difference.interval()) {
        _ if unit == Unit::Flag => blank,
        Some((0.0, 0.0)) => blank.remarking("the same"),
        Some(_) if paired.is_some_and(|paired| !paired.clear) => blank.remarking("no clear difference"),
        _ => Cell::estimate(Ends::of(difference), unit),
    }
}
