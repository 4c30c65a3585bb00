//! Self-contained pages. `maud` escapes all text, and Plotly draws the charts from JSON.

mod backtest;
mod brief;
mod chart;
mod compare;
pub(crate) mod customer;
mod design;
mod document;
mod duties;
mod earnings;
mod explanation;
mod groups;
mod hindsight;
mod listing;
mod load_sheet;
mod map;
mod pack;
pub(crate) mod plan;
mod quote;
mod run;
mod run_charts;
mod sizing;
mod sweep;
mod tomorrow;
mod tornado;
mod weeks;
mod widgets;

use maud::{Markup, PreEscaped, html};

pub(crate) use chart::{COLOURS, Chart, embedded};
pub(crate) use document::STYLE;
use document::document;
pub(crate) use tomorrow::sheets::page as sheets;
use widgets::Tile;
pub(crate) use widgets::{Cell, table};

use super::Results;
use super::summary::Finding;
use crate::kpi::Kpi;

/// Plotly's own build with the flat charts only. The whole library is over three times the size.
const PLOTLY: &str = include_str!("../../../assets/plotly-cartesian.min.js");

/// A report: the finding, then the key figures, the warnings and the rest.
#[derive(Default)]
pub struct Page {
    pub title: String,
    pub subtitle: String,
    pub finding: String,
    pub details: Vec<String>,
    pub tiles: Vec<Tile>,
    pub warnings: Vec<String>,
    pub body: Markup,
}

/// The error says what the result lacks.
pub fn page(results: &Results) -> Result<String, String> {
    let (kind, content) = match &results.summary.finding {
        Finding::Run(finding) => ("One simulated run", run::content(finding, results)?),
        Finding::Hindsight(finding) => ("One simulated run beside hindsight", hindsight::content(finding, results)?),
        Finding::Backtest(finding) => ("History beside a simulated replay", backtest::content(finding, results)?),
        Finding::Compare(finding) => ("Simulated comparison", compare::content(finding, results)?),
        Finding::Sizing(finding) => ("Simulated fleet sizing", sizing::content(finding, results)?),
        Finding::Design(finding) => ("Simulated fleet design", design::content(finding, results)?),
        Finding::Brief(finding) => return Ok(document(&results.summary.head.name, brief::body(finding, results))),
        Finding::Quote(finding) => ("Simulated quote", quote::content(finding, results)?),
        Finding::Tomorrow(finding) => {
            ("The next dispatch, planned from the real state", tomorrow::overview::content(finding, results)?)
        }
        Finding::Sweep(finding) => ("Simulated sweep of settings", sweep::content(finding, results)?),
    };
    let head = &results.summary.head;
    let replications = results.replications().map(|runs| format!(" · {runs}")).unwrap_or_default();
    let page = Page {
        title: head.name.clone(),
        subtitle: if has_kpis(results) {
            format!("{kind} · {} measured days{replications}", head.horizon.days)
        } else {
            kind.into()
        },
        finding: head.headline.clone(),
        details: head.details.clone(),
        tiles: content.tiles,
        warnings: head.main_warnings(),
        body: html! { (content.sections) (appendix(results)) },
    };
    Ok(page.render())
}

fn has_kpis(results: &Results) -> bool {
    !matches!(results.summary.finding, Finding::Tomorrow(_))
}

fn appendix(results: &Results) -> Markup {
    let notes = &results.summary.head.notes_on_files;
    html! {
        @if !notes.is_empty() {
            section #files { h2 { "How the files were read" } ul { @for note in notes { li { (note) } } } }
        }
        section {
            h2 { "Assumptions" }
            dl { @for [topic, text] in results.provenance() { dt { (topic) } dd { (text) } } }
            p.note { "The model leaves out axle weights, where each class of slot lies on a carrier, rail, and any rule that is not listed above." }
        }
        @if has_kpis(results) { (definitions(results)) }
    }
}

fn definitions(results: &Results) -> Markup {
    html! {
        section {
            h2 { "What the figures mean" }
            p.note {
                "Outbound cars start at a plant's warehouse, and transfers at a distribution centre (DC). Under joint "
                "handling a trip may carry both; under separate handling it carries one kind; under dedicated handling "
                "each kind has its own carriers. All figures cover the measured days, after the warm-up."
                @if results.replications().is_some() {
                    " A replication is one run with its own random cars. A 95% interval shows how far chance may have "
                    "moved a mean; it does not cover errors in the assumptions."
                }
            }
            dl { @for kpi in Kpi::OVERALL.iter() { dt { (kpi.label()) } dd { (kpi.meaning()) } } }
        }
    }
}

impl Page {
    pub fn render(&self) -> String {
        let body = html! {
            body {
                main {
                    header { h1 { (self.title) } p.note { (self.subtitle) } }
                    p #finding { (self.finding) }
                    div.tiles { @for tile in &self.tiles { (tile) } }
                    @for warning in &self.warnings { p.warning { strong { "Warning: " } (warning) } }
                    @if !self.details.is_empty() { ul.details { @for detail in &self.details { li { (detail) } } } }
                    noscript { p.warning { "The charts need JavaScript. Save this file and open it in a browser." } }
                    (self.body)
                }
                script { (PreEscaped(PLOTLY)) }
                script { (PreEscaped(include_str!("page.js"))) }
            }
        };
        document(&self.title, body)
    }
}
