//! A fleet study's service week by week.

use maud::{Markup, html};
use serde_json::json;

use super::chart::{Chart, series};
use crate::kpi::{Cars, Kpi};
use crate::report::Results;
use crate::report::tables::date;
use crate::report::weeks::WeeklyService;

/// A chart has the line of a target only if its own cars are held to one.
pub fn section(results: &Results, target: impl Fn(Cars) -> Option<f64>) -> Result<Markup, String> {
    let mut charts = Vec::new();
    for cars in target(Cars::All).map(|_| Cars::All).into_iter().chain(Cars::BY_DEMAND) {
        let fleets = WeeklyService::of(&results.tables, cars)?;
        let traces = fleets.iter().enumerate().map(|(place, WeeklyService { fleet, weeks })| {
            let (mondays, rates): (Vec<_>, Vec<_>) = weeks.iter().map(|&(day, rate)| (date(day, "%F"), rate)).unzip();
            let mut trace = series(place, fleet, json!(mondays), &rates);
            // The bars of several fleets would hide their lines.
            trace["error_y"] = json!({});
            trace
        });
        let chart = Chart::of_kpi(Kpi::OnTimeRate(cars), "", traces).with("xaxis.type", json!("date"));
        let mut chart = chart.with("showlegend", json!(true));
        if let Some(rate) = target(cars) {
            chart = chart.ruled("y", rate, "target");
        }
        charts.extend(fleets.iter().any(|fleet| fleet.weeks.len() > 1).then_some(chart));
    }
    Ok(html! {
        @if !charts.is_empty() {
            section #weeks {
                h2 { "Service week by week" }
                p.note { "Cars count in the week of their promise. These are means over the replications, so one run's worst week is often lower." }
                div.pair { @for chart in charts { (chart) } }
            }
        }
    })
}
