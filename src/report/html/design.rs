//! The page of a fleet design.

use maud::{Markup, html};
use serde_json::{Value, json};

use super::chart::{Chart, highlight, series};
use super::listing::Listing;
use super::weeks;
use super::widgets::{Cell, Content, Tile, table};
use crate::kpi::{COMPARED, Cars, Kpi, Unit};
use crate::report::Results;
use crate::report::figure::{Ends, Figure};
use crate::report::tables::Columns;
use crate::report::units::Units;
use crate::report::wording::coping;
use crate::report::wording::design::{RECOMMENDED, beside_recommended};
use crate::report::wording::phrases::target;
use crate::study::finding::design::{Alternative, DesignFinding, TypeDesign, one_point_less};
use crate::study::finding::{Means, telling};

const LANES: Listing = Listing {
    texts: &[("from", "From"), ("to", "To"), ("choice", "Choice")],
    figures: &[
        ("cars_a_year", "Cars a year", Unit::Count),
        ("subcontracted_rate", "Given away", Unit::Rate),
        ("cost_per_car", "Cost", Unit::Money),
        ("cost_per_car_if_all_kept", "If all is kept", Unit::Money),
        ("cost_per_car_if_all_given", "If all is given away", Unit::Money),
        ("worth_a_year", "Worth a year", Unit::Money),
    ],
    worst_first: None,
};

pub fn content(finding: &DesignFinding, results: &Results) -> Result<Content, String> {
    let (currency, curve) = (results.currency(), results.table("curve")?);
    let mut tiles = Vec::new();
    for kpi in [Kpi::Carriers, finding.costs().per_car(), Kpi::OnTimeRate(Cars::All)] {
        tiles.extend(finding.sides().map(|(name, side)| {
            let unit = if kpi == Kpi::Carriers { Unit::Count } else { kpi.unit() };
            Tile::new(format!("{}, {name}", kpi.label()), unit.show(side.kpis.mean(kpi), currency)).stored_at(&[
                name,
                "kpis",
                kpi.name(),
                "mean",
            ])
        }));
    }
    let sections = html! {
        section {
            h2 { "The fleet" }
            (fleet(&finding.types))
            @if finding.recommended.is_some() { p.note { a href=(RECOMMENDED) { (RECOMMENDED) } " is the scenario with this fleet." } }
        }
        @if finding.recommended.is_some() {
            section {
                h2 { "Nearly as good" }
                p.note { "Each fleet is given by how it differs from the recommended one. The figures are from four or more seeds of the search, with 95% intervals." }
                (alternatives(finding, currency))
            }
        }
        @if let Ok(lanes) = results.table("make_or_buy") {
            section #make-or-buy {
                h2 { "Which lanes to keep" }
                p.note {
                    "Costs are per car, with a share of owning. A choice is worth what the lane would cost if all lanes went "
                    "the other way, less what it costs now. One lane alone may differ, as it shares trips with others."
                }
                (LANES.of(lanes, currency)?)
            }
        }
        (weeks::section(results, |cars| (cars != Cars::All).then_some(finding.on_time_target))?)
        section {
            h2 { "The fleets tried" }
            p.note { "Each point is a fleet. Most had only one or two replications, often the hardest, which is enough to rule them out. So read single points with care." }
            div.pair { @for cars in Cars::BY_DEMAND { @if let Some(chart) = tried(cars, finding, curve, currency)? { (chart) } } }
        }
        section { h2 { "Side by side" } (side_by_side(finding.sides().collect(), results.units())) }
    };
    Ok(Content { tiles, sections })
}

pub fn fleet(types: &[TypeDesign]) -> Markup {
    let row = |alike: &TypeDesign| {
        let change = alike.recommended.map(|count| count as f64 - alike.today as f64);
        let name = if alike.ids[0] == alike.home { String::new() } else { format!("“{}”, ", alike.ids[0]) };
        let hiring = if alike.hired { ", hired: the most a day" } else { "" };
        let cells = [
            Cell::text(&alike.home).remarking(format!("{name}{} slots{hiring}", alike.slots.iter().sum::<u32>())),
            Cell::number(Some(alike.today as f64), Unit::Count),
            Cell::number(alike.recommended.map(|count| count as f64), Unit::Count)
                .remarking(coping::range(alike.range).map(|range| format!("or {range}")).unwrap_or_default()),
            Cell::figure(
                change.filter(|&change| change != 0.0).map(|change| format!("{change:+}")).unwrap_or_default(),
                change,
            ),
        ];
        Vec::from(cells)
    };
    table(&["Home and type", "Today", "Proposed", "Change"], &types.iter().map(row).collect::<Vec<_>>(), false)
}

fn alternatives(finding: &DesignFinding, currency: &str) -> Markup {
    let row = |other: &Alternative, goal: f64, remark: &str| {
        let changes = beside_recommended(&other.counts, &finding.types);
        vec![
            Cell::text(if changes.is_empty() { "the same" } else { &changes }).remarking(remark),
            Cell::figure(target(goal), Some(goal)),
            Cell::estimate(Ends::of(other.on_time_rate), Unit::Rate),
            Cell::estimate(Ends::of(other.full_cost_per_car.or(other.cost_per_car)), Unit::Money),
            Cell::estimate(Ends::of(other.yearly_difference), Unit::Money),
        ]
    };
    let goal = finding.on_time_target;
    let mut rows: Vec<_> =
        finding.cheaper.iter().map(|other| row(&other.fleet, goal, coping::setback(other.lost_because))).collect();
    rows.extend(finding.alternatives.iter().map(|other| row(other, goal, "")));
    rows.extend(finding.one_point_less.iter().map(|other| row(other, one_point_less(goal), "")));
    table(&["Fleet", "Meets", "On time", &finding.costs().per_car().heading(currency), "More a year"], &rows, false)
}

/// None if there are no such cars.
fn tried(cars: Cars, finding: &DesignFinding, curve: Columns, currency: &str) -> Result<Option<Chart>, String> {
    let (service, costs) = (
        curve.optional_numbers(Kpi::on_time(cars, finding.on_time_each).name())?,
        curve.optional_numbers(finding.costs().per_car().name())?,
    );
    if service.iter().all(Option::is_none) {
        return Ok(None);
    }
    let counts = finding.types.iter().map(|alike| curve.numbers(&format!("fleet.{}.count", alike.ids[0])));
    let (counts, meets) = (counts.collect::<Result<Vec<_>, _>>()?, curve.numbers("meets_target")?);
    let mut traces: Vec<Value> = Vec::new();
    for (place, (name, flag)) in
        [("meets the target", 1.0), ("fails, or too dear to test further", 0.0)].into_iter().enumerate()
    {
        let rows = || (0..meets.len()).filter(|&row| meets[row] == flag);
        let ends: Vec<Ends> = rows().map(|row| Ends::without_interval(costs[row])).collect();
        let mut trace = series(place, name, rows().map(|row| service[row]).collect(), &ends);
        let text = |row: usize| counts.iter().map(|column| column[row].to_string()).collect::<Vec<_>>().join(", ");
        (trace["mode"], trace["text"]) = (json!("markers"), rows().map(text).collect());
        traces.push(trace);
    }
    let point = |count: fn(&TypeDesign) -> Option<usize>| {
        let is_it = |&row: &usize| {
            finding.types.iter().zip(&counts).all(|(alike, column)| count(alike) == Some(column[row] as usize))
        };
        (0..meets.len()).filter(is_it).map(|row| (json!(service[row]), costs[row])).collect()
    };
    traces.extend(highlight("recommended", "star-open", point(|alike| alike.recommended)));
    traces.extend(highlight("today", "circle-open", point(|alike| Some(alike.today))));
    let chart = Chart::of_kpi(finding.costs().per_car(), currency, traces)
        .titled("xaxis", &Kpi::on_time(cars, finding.on_time_each).label());
    Ok(Some(chart.in_unit("xaxis", Unit::Rate).ruled("x", finding.on_time_target, "target").with("height", json!(360))))
}

pub fn side_by_side(sides: Vec<(&str, &Means)>, units: Units) -> Markup {
    let row = |kpi: Kpi| {
        let figures = sides.iter().map(|(_, side)| Figure::of_study(kpi, side.kpis.of(kpi), side.backlog_growing));
        std::iter::once(Cell::text(units.heading(kpi)))
            .chain(figures.map(|figure| Cell::estimate(figure.ends(), units.of(kpi))))
            .collect()
    };
    let shown = telling(COMPARED, &sides.iter().map(|(_, side)| &side.kpis).collect::<Vec<_>>()).into_iter();
    let headings: Vec<&str> = std::iter::once("").chain(sides.iter().map(|side| side.0)).collect();
    table(&headings, &shown.map(row).collect::<Vec<_>>(), false)
}
