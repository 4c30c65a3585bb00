//! Where a comparison's difference comes from, as tables and on a map.

use std::collections::HashMap;

use maud::{Markup, html};

use super::map::map_of_amounts;
use super::widgets::{Cell, table};
use crate::kpi::{ARROW, By, Cars, Kpi, Unit};
use crate::report::Results;
use crate::report::canvas::places;
use crate::report::figure::Ends;
use crate::report::tables::Columns;
use crate::report::units::Units;
use crate::report::wording::phrases::capitalised;
use crate::study::compare::groups::TABLE;

const MOST_ROWS: usize = 8;
const KPIS: [Kpi; 3] = [Kpi::FullCostPerCar, Kpi::KmPerCar, Kpi::OnTimeRate(Cars::All)];

struct Group<'t> {
    by: &'t str,
    name: &'t str,
    cars: f64,
    part: Ends,
    figures: [Ends; 3],
}

fn is_unclear(difference: Ends) -> bool {
    difference.low.zip(difference.high).is_some_and(|(low, high)| low <= 0.0 && 0.0 <= high)
}

/// Those against one baseline, with the largest parts first.
fn groups<'t>(table: Columns<'t>, baseline: &str) -> Result<Vec<Group<'t>>, String> {
    let (baselines, groupings, names) = (table.texts("baseline")?, table.texts("by")?, table.texts("name")?);
    let (cars, parts) = (table.numbers("cars")?, table.estimates_of("part")?);
    let figures = KPIS.iter().map(|&kpi| table.estimates(kpi)).collect::<Result<Vec<_>, _>>()?;
    let group = |row: usize| Group {
        by: groupings[row],
        name: names[row],
        cars: cars[row],
        part: parts[row],
        figures: [0, 1, 2].map(|kpi| figures[kpi][row]),
    };
    let mut groups: Vec<Group> = (0..names.len()).filter(|&row| baselines[row] == baseline).map(group).collect();
    let size = |group: &Group| group.part.mean.unwrap_or(0.0).abs();
    groups.sort_by(|a, b| size(b).total_cmp(&size(a)));
    groups.retain(|group| size(group) > 0.0);
    Ok(groups)
}

/// A stored comparison of an earlier release lacks the table, and goes without.
pub fn section(subject: &str, baseline: &str, results: &Results) -> Result<Markup, String> {
    let groups = results.table(TABLE).map_or(Ok(Vec::new()), |table| groups(table, baseline))?;
    Ok(html! {
        @if !groups.is_empty() {
            section #groups {
                h2 { "Where the difference comes from" }
                p.note {
                    "Each figure is “" (subject) "” less “" (baseline) "”, so a saving is negative. A group's part is what it adds to "
                    "the difference per car of all cars. Trips and owning are shared among cars by their direct distances, so a "
                    "lane's part is not what changing that lane alone would save. The intervals allow for the number of groups. "
                    "Each table has the " (MOST_ROWS) " largest parts, at most."
                }
                @for by in [By::Demand, By::Origin, By::Region, By::Lane] { (largest(by, &groups, results.units())) }
            }
            (lanes_on_a_map(&groups, results)?)
        }
    })
}

fn largest(by: By, groups: &[Group], units: Units) -> Markup {
    let cell = |difference: Ends, unit: Unit| {
        let shown = difference.mean.map_or("n/a".into(), |mean| unit.change(mean));
        let reach = difference.low.zip(difference.high).map(|(low, high)| unit.digits((high - low) / 2.0));
        let reach = reach.filter(|digits| digits.contains(|digit| ('1'..='9').contains(&digit)));
        let remark = reach.map(|reach| {
            if is_unclear(difference) { "may be chance".into() } else { format!("± {}", reach.trim_end_matches('%')) }
        });
        Cell::figure(shown, difference.mean).remarking(remark.unwrap_or_default())
    };
    let row = |group: &Group| {
        let first = [
            Cell::text(group.name),
            Cell::number(Some(group.cars.round()), Unit::Count),
            cell(group.part, Unit::Money),
        ];
        first
            .into_iter()
            .chain(KPIS.into_iter().zip(group.figures).map(|(kpi, ends)| cell(ends, units.of(kpi))))
            .collect()
    };
    let rows: Vec<Vec<Cell>> = groups.iter().filter(|group| group.by == by.name()).take(MOST_ROWS).map(row).collect();
    let heading = if by == By::Demand { "Kind of car".into() } else { capitalised(by.name()) };
    let first = [&*heading, "Cars", &Unit::Money.after("Part", units.currency)];
    html! { @if rows.len() > 1 { (table(&units.headings(&first, &[Kpi::CostPerCar, KPIS[1], KPIS[2]]), &rows, false)) } }
}

fn lanes_on_a_map(groups: &[Group], results: &Results) -> Result<Markup, String> {
    let places = places(results)?;
    let index: HashMap<&str, usize> = places.iter().map(|place| place.name.as_str()).zip(0..).collect();
    // A site's own name may have an arrow in it.
    let ends = |name: &str| {
        let mut cuts = name.match_indices(ARROW).map(|(at, _)| (&name[..at], &name[at + ARROW.len()..]));
        cuts.find_map(|(from, to)| Some([*index.get(from)?, *index.get(to)?]))
    };
    let clear = groups.iter().filter(|group| group.by == By::Lane.name() && !is_unclear(group.part));
    let amounts: Vec<([usize; 2], f64)> = clear.filter_map(|lane| ends(lane.name).zip(lane.part.mean)).collect();
    Ok(html! {
        @if !amounts.is_empty() {
            section {
                h2 { "The lanes with a clear part in it" }
                p.note { "A wider line has a larger part." }
                (map_of_amounts(&places, &amounts, ["Cheaper", "Dearer"]))
            }
        }
    })
}
