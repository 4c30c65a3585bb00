//! The page of a fleet sizing.

use maud::{Markup, html};
use serde_json::json;

use super::chart::{Chart, highlight, series};
use super::widgets::{Cell, Tile, headings, table};
use crate::kpi::{Cars, Kpi, Unit};
use crate::report::Results;
use crate::study::size_fleet::headline_choice;

/// Each on-time rate, and the summary's key for its target.
const TARGETS: [(Kpi, &str); 3] = [
    (Kpi::OnTimeRate(Cars::All), "on_time_target"),
    (Kpi::OnTimeRate(Cars::Outbound), "outbound_on_time_target"),
    (Kpi::OnTimeRate(Cars::Transfer), "transfer_on_time_target"),
];

fn target_of(kpi: Kpi, results: &Results) -> Option<f64> {
    results.json[TARGETS.iter().find(|target| target.0 == kpi)?.1].as_f64()
}

/// The rates that have a target, and then the costs and the utilisation.
fn kpis(results: &Results) -> Vec<Kpi> {
    let rates = TARGETS.into_iter().map(|target| target.0).filter(|&kpi| target_of(kpi, results).is_some());
    rates.chain([Kpi::Cost, Kpi::CostPerCar, Kpi::Utilisation]).collect()
}

/// The summary's key for the sizes that the headline gives, and what a chart calls them.
fn headline_sizes(results: &Results) -> (&'static str, &'static str) {
    match headline_choice(&results.json) {
        "fewest" => ("recommended", "fewest that meet the target"),
        _ => ("cheapest", "cheapest that meet the target"),
    }
}

pub fn content(results: &Results) -> Result<(Vec<Tile>, Markup), String> {
    let (summary, (key, _)) = (&results.json, headline_sizes(results));
    let tiles = results.entries(key).map(|(policy, size)| {
        let choice = &summary["answers"][policy][headline_choice(summary)];
        let cost = Unit::Money.show(choice["kpis"][Kpi::CostPerCar.name()]["mean"].as_f64(), results.currency());
        let remark = match choice["hired_share"].as_f64().filter(|&share| share > 0.0) {
            _ if size.is_null() => "no answer".into(),
            Some(share) => format!("{cost} per car, with {} on hired trips", Unit::Rate.digits(share)),
            None => format!("{cost} per car"),
        };
        Tile::of(summary, format!("/{key}/{policy}"), format!("Carriers, {policy}"), Unit::Count).remarking(remark)
    });
    let targets = TARGETS.into_iter().filter(|(_, key)| summary[key].is_number()).map(|(kpi, key)| {
        Tile::of(summary, format!("/{key}"), format!("Target: {}", kpi.label().to_lowercase()), Unit::Rate)
    });
    let sections = html! {
        section {
            h2 { "Service and cost against carriers" }
            p.note {
                "Bars are 95% intervals. A fleet that is too small can look cheap, because the cars that it leaves cost nothing."
            }
            div.pair { @for kpi in kpis(results) { (chart(kpi, results)?) } }
        }
        section {
            h2 { "The sizes tried" }
            p.note { "A size is not confirmed if it met the target in the search, but it or a larger one failed on fresh seeds." }
            (sizes(results)?)
        }
    };
    Ok((tiles.chain(targets).collect(), sections))
}

fn chart(kpi: Kpi, results: &Results) -> Result<Chart, String> {
    let curve = results.table("curve")?;
    let (policies, sizes, values) = (curve.texts("policy")?, curve.numbers("fleet_size")?, curve.estimates(kpi)?);
    let (runs, grows) = (curve.numbers("runs")?, curve.numbers("backlog_growing")?);
    let (mut traces, mut answers) = (Vec::new(), Vec::new());
    let (key, legend) = headline_sizes(results);
    for (place, (policy, answer)) in results.entries(key).enumerate() {
        let rows: Vec<usize> = (0..policies.len()).filter(|&row| policies[row] == policy).collect();
        let most_runs = rows.iter().map(|&row| runs[row]).fold(0.0, f64::max);
        // The interval of a scout's few runs would swamp the chart.
        let ends =
            rows.iter().map(|&row| if runs[row] < most_runs { [values[row][0], None, None] } else { values[row] });
        traces.push(series(place, policy, rows.iter().map(|&row| sizes[row]).collect(), &ends.collect::<Vec<_>>()));
        answers.extend(rows.into_iter().filter(|&row| answer.as_f64() == Some(sizes[row])));
    }
    let points = |rows: Vec<usize>| rows.into_iter().map(|row| (json!(sizes[row]), values[row][0])).collect();
    traces.extend(highlight(legend, "star-open", points(answers)));
    traces.extend(highlight(
        "backlog growing",
        "circle-open",
        points((0..grows.len()).filter(|&row| grows[row] > 0.0).collect()),
    ));
    let chart = Chart::of_kpi(kpi, results.currency(), traces).titled("xaxis", "Carriers").with("height", json!(360));
    let chart = if sizes.iter().all(|size| (size - sizes[0]).abs() < 8.0) {
        chart.with("xaxis.dtick", json!(1))
    } else {
        chart
    };
    Ok(target_of(kpi, results).into_iter().fold(chart, |chart, target| chart.ruled("y", target, "target")))
}

fn sizes(results: &Results) -> Result<Markup, String> {
    let curve = results.table("curve")?;
    let (policies, sizes, runs) = (curve.texts("policy")?, curve.numbers("fleet_size")?, curve.numbers("runs")?);
    let (meets, grows) = (curve.numbers("meets_target")?, curve.numbers("backlog_growing")?);
    let kpis = kpis(results);
    let columns = kpis.iter().map(|&kpi| curve.estimates(kpi)).collect::<Result<Vec<_>, _>>()?;
    let rows = (0..policies.len()).map(|row| {
        let [answer, fewest] =
            [headline_sizes(results).0, "recommended"].map(|key| results.json[key][policies[row]].as_f64());
        let is_punctual = kpis.iter().zip(&columns).all(|(&kpi, column)| column[row][0] >= target_of(kpi, results));
        let verdict = match () {
            () if answer == Some(sizes[row]) => "the answer",
            () if grows[row] > 0.0 => "backlog growing",
            () if meets[row] > 0.0 && fewest > Some(sizes[row]) => "not confirmed",
            () if meets[row] > 0.0 => "meets the target",
            () if is_punctual => "too close to be sure",
            () => "misses the target",
        };
        let count = |value: f64| Cell::number(Some(value), Unit::Count);
        let first = [Cell::text(policies[row]), count(sizes[row]), Cell::text(verdict), count(runs[row])];
        let figures = kpis.iter().zip(&columns).map(|(kpi, column)| Cell::estimate(column[row], kpi.unit()));
        first.into_iter().chain(figures).map(|cell| cell.marked(answer == Some(sizes[row]))).collect()
    });
    Ok(table(
        &headings(&["Policy", "Carriers", "Verdict", "Runs"], &kpis, results.currency()),
        &rows.collect::<Vec<_>>(),
        true,
    ))
}
