//! The page of a sweep: lines along the first key, or a heat map if the others make too many.

use maud::{Markup, html};
use serde_json::{Value, json};

use super::chart::{Chart, highlight, label, series};
use super::widgets::{Cell, Content, Tile, headings, table};
use crate::kpi::{Cars, Kpi, Unit};
use crate::report::Results;
use crate::report::tables::Columns;
use crate::report::wording::coping;
use crate::report::wording::phrases::target;
use crate::study::finding::sweep::SweepFinding;

const MOST_LINES: usize = 4;
const MOST_ROWS: usize = 1000;

/// The curve's rows go through the other keys for each value of the first.
struct Grid<'r> {
    curve: Columns<'r>,
    keys: &'r [String],
    /// Per key and row.
    values: Vec<Vec<String>>,
    /// The first key's values, and each setting of the others.
    across: Vec<String>,
    others: Vec<String>,
    grows: Vec<f64>,
}

pub fn content(finding: &SweepFinding, results: &Results) -> Result<Content, String> {
    let grid = Grid::new(results.table("curve")?, &finding.varied)?;
    let kpis =
        [finding.costs().per_car(), Kpi::OnTimeRate(Cars::All), Kpi::LeadTimeMeanDays(Cars::All), Kpi::Utilisation];
    let tiles = kpis.map(|kpi| {
        let mean = finding.cheapest.as_ref().and_then(|cheapest| cheapest.kpis.mean(kpi));
        Tile::new(kpi.label(), kpi.unit().show(mean, results.currency()))
            .stored_at(&["cheapest", "kpis", kpi.name(), "mean"])
            .remarking("at the cheapest setting".into())
    });
    let is_lines = grid.others.len() <= MOST_LINES;
    let sections = html! {
        section {
            h2 { "How the results change" }
            p.note {
                @if is_lines { "Bars are 95% intervals. A ring" } @else { "Cells are means. An asterisk" }
                " marks a setting whose backlog is growing: it looks better than it is."
            }
            div.pair { @for kpi in kpis { (if is_lines { grid.lines(kpi, results)? } else { grid.heat_map(kpi, results)? }) } }
        }
        section {
            h2 { "All settings" }
            @if grid.grows.len() > MOST_ROWS { p.note { "These are the first " (MOST_ROWS) ". The table curve has them all." } }
            (grid.table(&kpis, finding.on_time_target, results)?)
        }
    };
    Ok(Content { tiles: tiles.into(), sections })
}

impl<'r> Grid<'r> {
    fn new(curve: Columns<'r>, keys: &'r [String]) -> Result<Self, String> {
        let values = keys.iter().map(|key| curve.shown(key)).collect::<Result<Vec<_>, _>>()?;
        let first = values.first().ok_or("the summary names no varied key")?;
        let across: Vec<String> = first.chunk_by(|a, b| a == b).map(|same| same[0].clone()).collect();
        let other = |row: usize| values[1..].iter().map(|column| column[row].as_str()).collect::<Vec<_>>().join(", ");
        let others = (0..first.len() / across.len().max(1)).map(other).collect();
        Ok(Self { grows: curve.numbers("backlog_growing")?, curve, keys, values, across, others })
    }

    fn rows_of(&self, other: usize) -> impl Iterator<Item = usize> {
        (0..self.across.len()).map(move |column| column * self.others.len() + other)
    }

    fn lines(&self, kpi: Kpi, results: &Results) -> Result<Chart, String> {
        let values = self.curve.estimates(kpi)?;
        let numbers = self.across.iter().map(|text| text.parse().ok()).collect::<Option<Vec<f64>>>();
        let x = |row: usize| {
            numbers.as_ref().map_or((row / self.others.len()) as f64, |numbers| numbers[row / self.others.len()])
        };
        let mut traces: Vec<Value> = Vec::new();
        for (place, name) in self.others.iter().enumerate() {
            let mut rows: Vec<usize> = self.rows_of(place).collect();
            rows.sort_by(|&a, &b| x(a).total_cmp(&x(b)));
            let ends: Vec<_> = rows.iter().map(|&row| values[row]).collect();
            traces.push(series(place, name, rows.iter().map(|&row| x(row)).collect(), &ends));
            traces[place]["showlegend"] = json!(self.keys.len() > 1);
        }
        let growing = (0..self.others.len()).flat_map(|other| self.rows_of(other)).filter(|&row| self.grows[row] > 0.0);
        traces.extend(highlight(
            "backlog growing",
            "circle-open",
            growing.map(|row| (json!(x(row)), values[row].mean)).collect(),
        ));
        let chart =
            Chart::of_kpi(kpi, results.currency(), traces).titled("xaxis", &self.keys[0]).with("height", json!(340));
        let chart = chart.with("legend.title.text", json!(label(&self.keys[1..].join(", "))));
        Ok(if numbers.is_some() { chart } else { chart.named("xaxis", &self.across) })
    }

    fn heat_map(&self, kpi: Kpi, results: &Results) -> Result<Chart, String> {
        let means = self.curve.optional_numbers(kpi.name())?;
        let cells = |cell: &dyn Fn(usize) -> Value| -> Value {
            (0..self.others.len()).map(|other| self.rows_of(other).map(cell).collect::<Value>()).collect()
        };
        let text = |row: usize| {
            json!(kpi.unit().show(means[row], "").replace(" days", "") + if self.grows[row] > 0.0 { "*" } else { "" })
        };
        let trace = json!({
            "type": "heatmap", "z": cells(&|row| json!(means[row])), "text": cells(&text), "hoverinfo": "text",
            "texttemplate": if self.across.len() <= 10 && self.others.len() <= 20 { "%{text}" } else { "" },
            "colorscale": "Cividis", "xgap": 1, "ygap": 1,
            "colorbar": {"thickness": 10, "tickformat": if kpi.unit() == Unit::Rate { ".3~%" } else { "" }},
        });
        let chart = Chart::new(kpi.heading(results.currency()), [trace])
            .named("xaxis", &self.across)
            .named("yaxis", &self.others);
        let chart = chart.titled("xaxis", &self.keys[0]).titled("yaxis", &self.keys[1..].join(", "));
        Ok(chart.with("height", json!((120 + 26 * self.others.len()).clamp(300, 700))))
    }

    fn table(&self, kpis: &[Kpi], on_time: Option<f64>, results: &Results) -> Result<Markup, String> {
        let columns = kpis.iter().map(|&kpi| self.curve.estimates(kpi)).collect::<Result<Vec<_>, _>>()?;
        // Results of earlier releases had no target, and only say whether the backlog grows.
        let verdicts = self.curve.texts("verdict").unwrap_or_default();
        let rows = (0..self.grows.len().min(MOST_ROWS)).map(|row| {
            let keys = self.values.iter().map(|column| &column[row]).map(|text| match text.parse() {
                Ok(number) => Cell::figure(text.clone(), Some(number)),
                Err(_) => Cell::text(text),
            });
            let figures = kpis.iter().zip(&columns).map(|(kpi, column)| Cell::estimate(column[row], kpi.unit()));
            let verdict = verdicts.get(row).and_then(|name| coping::of_column(name)).map(Cell::text);
            keys.chain(figures).chain([verdict.unwrap_or(Cell::number(Some(self.grows[row]), Unit::Flag))]).collect()
        });
        let keys: Vec<&str> = self.keys.iter().map(String::as_str).collect();
        let mut headings = headings(&keys, kpis, results.currency());
        headings.push(match on_time {
            Some(rate) => format!("Verdict at {} on time", target(rate)),
            None => Kpi::BacklogGrowing(Cars::All).label(),
        });
        Ok(table(&headings, &rows.collect::<Vec<_>>(), true))
    }
}
