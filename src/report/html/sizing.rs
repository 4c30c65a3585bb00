//! The page of a fleet sizing.

use maud::{Markup, html};
use serde_json::json;

use super::chart::{Chart, highlight, series};
use super::weeks;
use super::widgets::{Cell, Content, Tile, headings, table};
use crate::kpi::{Cars, Kpi, Unit};
use crate::report::Results;
use crate::report::figure::Ends;
use crate::report::tables::Columns;
use crate::report::wording::coping;
use crate::scenario::settings::PolicyMix;
use crate::study::finding::sizing::{Aim, Choice, SizingFinding};
use crate::study::{Coping, Target};

pub fn content(finding: &SizingFinding, results: &Results) -> Result<Content, String> {
    let (curve, currency) = (Curve::new(finding, results.table("curve")?)?, results.currency());
    let mut tiles: Vec<Tile> = finding.answers.keys().map(|&policy| answer_tile(finding, policy, currency)).collect();
    tiles.extend(finding.targets().map(target_tile));
    let sections = html! {
        section {
            h2 { "Service and cost against carriers" }
            p.note {
                "Bars are 95% intervals. A fleet that is too small can look cheap, because the cars that it leaves cost nothing."
            }
            div.pair { @for kpi in curve.kpis() { (curve.chart(kpi, currency)?) } }
        }
        (weeks::section(results, |cars| finding.target(cars).map(|target| target.rate))?)
        section {
            h2 { "The sizes tried" }
            p.note { "A size is not confirmed if it met the target in the search, but it or a larger one failed on fresh seeds." }
            (curve.table(currency)?)
        }
    };
    Ok(Content { tiles, sections })
}

fn answer_tile(finding: &SizingFinding, policy: PolicyMix, currency: &str) -> Tile {
    let choice = finding.answers[&policy].as_ref().map(|answer| answer.choice(finding.headline));
    let remark = |choice: &Choice| {
        let cost = Unit::Money.show(choice.kpis.mean(finding.costs().per_car()), currency);
        match choice.hired_share.filter(|&share| share > 0.0) {
            Some(share) => format!("{cost} per car, with {} on hired trips", Unit::Rate.digits(share)),
            None => format!("{cost} per car"),
        }
    };
    let sizes = if finding.headline == Aim::Fewest { "recommended" } else { "cheapest" };
    Tile::new(format!("Carriers, {}", policy.name()), Unit::Count.show(choice.map(|choice| choice.size as f64), ""))
        .stored_at(&[sizes, policy.name()])
        .remarking(choice.map_or("no answer".into(), remark))
}

fn target_tile(target: Target) -> Tile {
    let key = match target.cars {
        Cars::All => "on_time_target",
        Cars::Outbound => "outbound_on_time_target",
        Cars::Transfer => "transfer_on_time_target",
    };
    Tile::new(format!("Target: {}", target.kpi().label().to_lowercase()), Unit::Rate.digits(target.rate))
        .stored_at(&[key])
}

/// The table `curve`, which has a row for each policy and size.
struct Curve<'r> {
    finding: &'r SizingFinding,
    table: Columns<'r>,
    policies: Vec<&'r str>,
    sizes: Vec<f64>,
    runs: Vec<f64>,
    grows: Vec<f64>,
}

impl<'r> Curve<'r> {
    fn new(finding: &'r SizingFinding, table: Columns<'r>) -> Result<Self, String> {
        Ok(Self {
            finding,
            table,
            policies: table.texts("policy")?,
            sizes: table.numbers("fleet_size")?,
            runs: table.numbers("runs")?,
            grows: table.numbers("backlog_growing")?,
        })
    }

    /// The rates that have a target, and then the costs and the utilisation.
    fn kpis(&self) -> Vec<Kpi> {
        let costs = self.finding.costs();
        self.finding.targets().map(Target::kpi).chain([costs.total(), costs.per_car(), Kpi::Utilisation]).collect()
    }

    fn target(&self, kpi: Kpi) -> Option<f64> {
        self.finding.targets().find(|target| target.kpi() == kpi).map(|target| target.rate)
    }

    fn rows(&self) -> std::ops::Range<usize> {
        0..self.sizes.len()
    }

    /// The size that was found under this row's policy.
    fn found(&self, row: usize, aim: Aim) -> Option<f64> {
        let (_, answer) = self.finding.answered().find(|(policy, _)| policy.name() == self.policies[row])?;
        Some(answer.choice(aim).size as f64)
    }

    fn is_answer(&self, row: usize) -> bool {
        self.found(row, self.finding.headline) == Some(self.sizes[row])
    }

    fn chart(&self, kpi: Kpi, currency: &str) -> Result<Chart, String> {
        let values = self.table.estimates(kpi)?;
        let mut traces = Vec::new();
        for (place, policy) in self.finding.answers.keys().enumerate() {
            let rows: Vec<usize> = self.rows().filter(|&row| self.policies[row] == policy.name()).collect();
            let most_runs = rows.iter().map(|&row| self.runs[row]).fold(0.0, f64::max);
            // The interval of a scout's few runs would swamp the chart.
            let shown = |&row: &usize| match self.runs[row] < most_runs {
                true => Ends::without_interval(values[row].mean),
                false => values[row],
            };
            let sizes = rows.iter().map(|&row| self.sizes[row]).collect();
            traces.push(series(place, policy.name(), sizes, &rows.iter().map(shown).collect::<Vec<_>>()));
        }
        let point = |row: usize| (json!(self.sizes[row]), values[row].mean);
        let legend = match self.finding.headline {
            Aim::Fewest => "fewest that meet the target",
            Aim::Cheapest => "cheapest that meet the target",
        };
        let answers = self.rows().filter(|&row| self.is_answer(row));
        traces.extend(highlight(legend, "star-open", answers.map(point).collect()));
        let growing = self.rows().filter(|&row| self.grows[row] > 0.0);
        traces.extend(highlight("backlog growing", "circle-open", growing.map(point).collect()));

        let mut chart = Chart::of_kpi(kpi, currency, traces).titled("xaxis", "Carriers").with("height", json!(360));
        if self.sizes.iter().all(|size| (size - self.sizes[0]).abs() < 8.0) {
            chart = chart.with("xaxis.dtick", json!(1));
        }
        if let Some(target) = self.target(kpi) {
            chart = chart.ruled("y", target, "target");
        }
        Ok(chart)
    }

    fn table(&self, currency: &str) -> Result<Markup, String> {
        let (kpis, meets) = (self.kpis(), self.table.numbers("meets_target")?);
        let columns = kpis.iter().map(|&kpi| self.table.estimates(kpi)).collect::<Result<Vec<_>, _>>()?;
        // Results of earlier releases have no such columns.
        let [verdicts, setbacks] = ["verdict", "lost_because"].map(|name| self.table.texts(name).unwrap_or_default());
        let rows = self.rows().map(|row| {
            let is_punctual = kpis.iter().zip(&columns).all(|(&kpi, column)| column[row].mean >= self.target(kpi));
            let verdict = match () {
                () if self.is_answer(row) => "the answer",
                () if verdicts.get(row) == Some(&Coping::StrandedCars.name()) => coping::in_brief(Coping::StrandedCars),
                () if self.grows[row] > 0.0 => "backlog growing",
                () if meets[row] > 0.0 && self.found(row, Aim::Fewest) > Some(self.sizes[row]) => "not confirmed",
                () if meets[row] > 0.0 => "meets the target",
                () if is_punctual => "too close to be sure",
                () => "misses the target",
            };
            let setback = setbacks.get(row).and_then(|name| coping::setback_of_column(name)).unwrap_or_default();
            let verdict = Cell::text(verdict).remarking(setback);
            let count = |value: f64| Cell::number(Some(value), Unit::Count);
            let first = [Cell::text(self.policies[row]), count(self.sizes[row]), verdict, count(self.runs[row])];
            let figures = kpis.iter().zip(&columns).map(|(kpi, column)| Cell::estimate(column[row], kpi.unit()));
            first.into_iter().chain(figures).map(|cell| cell.marked(self.is_answer(row))).collect()
        });
        let headings = headings(&["Policy", "Carriers", "Verdict", "Runs"], &kpis, currency);
        Ok(table(&headings, &rows.collect::<Vec<_>>(), true))
    }
}
