//! The page of a run beside hindsight.

use maud::html;

use super::run;
use super::widgets::{Cell, Content, Tile, table};
use crate::kpi::Unit;
use crate::report::Results;
use crate::report::summary::HindsightFinding;

pub fn content(finding: &HindsightFinding, results: &Results) -> Result<Content, String> {
    let (comparison, currency) = (&finding.hindsight, results.currency());
    let sides = comparison.sides();
    let mut tiles = Vec::new();
    for ((name, side), key) in sides.into_iter().zip(["dispatched", "foreseen"]) {
        let tile = Tile::new(format!("Trip cost per car, {name}"), Unit::Money.show(side.trip_cost_per_car, currency));
        tiles.push(tile.stored_at(&["hindsight", key, "trip_cost_per_car"]));
    }
    tiles.push(Tile::new("Above hindsight", Unit::Rate.show(comparison.gap, "")).stored_at(&["hindsight", "gap"]));
    let rows = comparison.telling_kpis().map(|kpi| {
        let figures = sides.map(|(_, side)| Cell::number(side.kpis.number(kpi), results.units().of(kpi)));
        std::iter::once(Cell::text(results.units().heading(kpi))).chain(figures).collect()
    });
    let sections = html! {
        section {
            h2 { "Side by side" }
            p.note { "Both runs have the same cars. All that follows this table is of the plan in hindsight." }
            (table(&["", sides[0].0, sides[1].0], &rows.collect::<Vec<_>>(), false))
        }
        (run::content(&finding.run, results)?.sections)
    };
    Ok(Content { tiles, sections })
}
