//! The page of a brief. It fits one sheet, and has no script.

use maud::{Markup, html};

use super::widgets::Tile;
use super::{design, tornado};
use crate::kpi::{Cars, Kpi, Unit};
use crate::report::Results;
use crate::report::units::Units;
use crate::report::wording::design::RECOMMENDED;
use crate::report::wording::phrases::roughly;
use crate::study::Estimate;
use crate::study::finding::brief::BriefFinding;
use crate::study::finding::design::{TypeDesign, owned};

const MOST_TYPES: usize = 6;
const MOST_ASSUMPTIONS: usize = 3;
/// Each subfolder with the text of its link.
const PARTS: [(&str, &str); 4] = [
    ("backtest", "the check against history"),
    ("handling", "joint against separate trips"),
    ("fleet", "the fleet and its alternatives"),
    ("proposal", "the plan against today"),
];

/// A longer brief is printed in smaller type.
const LETTERS_ON_A_SHEET: usize = 2400;

pub fn body(finding: &BriefFinding, results: &Results) -> Markup {
    let (head, texts) = (&results.summary.head, &finding.texts);
    let is_changed = |alike: &&TypeDesign| alike.recommended.is_some_and(|count| count != alike.today);
    let types = finding.types.iter().filter(|alike| finding.types.len() <= MOST_TYPES || is_changed(alike));
    let types: Vec<TypeDesign> = types.take(MOST_TYPES).cloned().collect();
    let parts = PARTS.into_iter().filter(|(folder, _)| finding.parts.iter().any(|part| part == folder));
    let paragraphs =
        [&head.headline, &texts.fleet, &texts.make_or_buy, &texts.service, &texts.history, &texts.assumptions];
    let letters: usize = paragraphs.into_iter().chain(&texts.caveats).chain(&head.warnings).map(String::len).sum();
    html! {
        body.brief.long[letters > LETTERS_ON_A_SHEET] data-ready="true" { main {
            header { h1 { (head.name) } p.note { "A brief from simulation · made with carhaul " (head.version) } }
            p #finding { (head.headline) }
            div.tiles { @for tile in tiles(finding, results.units()) { (tile) } }
            @for warning in &head.warnings { p.warning { strong { "Warning: " } (warning) } }
            h2 { "The fleet" }
            p { (texts.fleet) }
            @if !types.is_empty() { (design::fleet(&types)) }
            @if !texts.make_or_buy.is_empty() { h2 { "Make or buy" } p { (texts.make_or_buy) } }
            h2 { "The service" }
            p { (texts.service) }
            h2 { "Does the model match what really happened?" }
            p { (texts.history) }
            @if let Some(sensitivity) = &finding.sensitivity {
                h2 { "The assumptions that matter most" }
                p { (texts.assumptions) }
                (tornado::chart(sensitivity, MOST_ASSUMPTIONS))
            }
            h2 { "Guesses and limits" }
            ul { @for caveat in &texts.caveats { li { (caveat) } } }
            p.note {
                "The detail: "
                @for (folder, text) in parts { a href={ (folder) "/report.html" } { (text) } " · " }
                @if finding.types.iter().any(|alike| alike.recommended.is_some()) { a href=(RECOMMENDED) { "the scenario" } " · " }
                a href="report.xlsx" { "the workbook" }
            }
        } }
    }
}

fn tiles(finding: &BriefFinding, units: Units) -> Vec<Tile> {
    let (currency, distance) = (units.currency, units.distance());
    let saved = |noun: &str, saving: Estimate, per_unit: f64, unit: &str| {
        let label = format!("{noun} {} a year", if saving.mean < 0.0 { "added" } else { "saved" });
        Tile::new(label, format!("{} {unit}", roughly(saving.mean.abs() / per_unit)).trim_end().into())
            .remarking(if saving.is_clear() { "" } else { "may be chance" }.into())
    };
    let mut tiles = Vec::new();
    if let Some(saving) = finding.yearly_saving.filter(|_| !finding.changes_nothing()) {
        // Subcontractors' km are not known.
        let driven = if finding.make_or_buy.is_some() { "Own trucks' distance" } else { "Distance" };
        tiles.extend([
            saved("Cost", saving.cost, 1.0, currency),
            saved(driven, saving.km, 1.0 / distance.converted(1.0), distance.symbol("")),
            saved("Tank-to-wheel CO2e", saving.co2_kg, 1000.0, "t"),
        ]);
    }
    let [today, count] = owned(&finding.types);
    tiles.push(Tile::new("Trucks owned", Unit::Count.digits(count as f64)).remarking(format!("today {today}")));
    tiles.extend([finding.costs().per_car(), Kpi::OnTimeRate(Cars::All)].map(|kpi| {
        let [today, recommended] = finding.sides().map(|(_, side)| kpi.unit().show(side.kpis.mean(kpi), currency));
        Tile::new(kpi.label(), recommended)
            .stored_at(&["recommended", "kpis", kpi.name(), "mean"])
            .remarking(format!("simulated today {today}"))
    }));
    tiles
}
