//! The KPI pack, as sections of a page.

use maud::{Markup, html};
use serde_json::json;

use super::chart::{Chart, rounded, series};
use super::widgets::{Cell, table};
use crate::kpi::{Kpi, Unit};
use crate::report::Results;
use crate::report::figure::Ends;
use crate::report::pack::{Line, Pack, Ranking};
use crate::report::tables::date;
use crate::report::units::Units;
use crate::report::wording::phrases::capitalised;

pub fn sections(results: &Results) -> Result<Markup, String> {
    let (Some(pack), units) = (Pack::of(results)?, results.units()) else { return Ok(html! {}) };
    // A backtest has its own charts by week, with the replay beside history.
    let has_trends = !pack.is_history && pack.weeks.iter().filter(|week| week.is_half_covered()).count() > 1;
    Ok(html! {
        section #pack {
            h2 { @if pack.is_history { "What really happened, month by month" } @else { "Week by week and month by month" } }
            p.note {
                "A car is on time or late in the period of its promise, and counts otherwise in that of its trip. "
                @if has_trends { "The charts leave out weeks with under four days." }
            }
            @if has_trends { div.pair { @for kpi in pack.trends() { (trend(&pack, kpi, units)) } } }
            (by_month(&pack, units))
        }
        @if let Some(lines @ [before, last]) = &pack.last_two {
            section #change {
                h2 { (capitalised(&last.period())) " against " (before.period()) }
                (change(&pack, lines, units))
            }
        }
        @if let Some(first) = pack.rankings.first() {
            section #rankings {
                h2 { "Best and worst served in " (first.lines[0].period()) }
                p.note { (Ranking::note()) }
                div.pair { @for ranking in &pack.rankings { (ranked(&pack, ranking, units)) } }
            }
        }
    })
}

fn trend(pack: &Pack, kpi: Kpi, units: Units) -> Chart {
    let weeks = || pack.weeks.iter().filter(|week| week.is_half_covered());
    let figures: Vec<Ends> = weeks().map(|week| Ends::without_interval(pack.figure(week, kpi).map(rounded))).collect();
    let mondays = weeks().map(|week| date(week.starts_on, "%F")).collect();
    let chart = Chart::of_kpi(kpi, units.currency, [series(0, "", mondays, &figures)]);
    chart.with("xaxis", json!({"type": "date", "hoverformat": "Week of %-d %b %Y"})).with("height", json!(240))
}

fn by_month(pack: &Pack, units: Units) -> Markup {
    let row = |month: &Line| {
        let figures = pack.kpis.iter().zip(&month.figures).map(|(&kpi, &figure)| Cell::number(figure, units.of(kpi)));
        [Cell::text(month.period()), Cell::number(Some(month.days), Unit::Count)].into_iter().chain(figures).collect()
    };
    table(&units.headings(&["Month", "Days"], &pack.kpis), &pack.months.iter().map(row).collect::<Vec<_>>(), false)
}

fn change(pack: &Pack, lines: &[Line; 2], units: Units) -> Markup {
    let days = lines.each_ref().map(|line| Cell::number(Some(line.days), Unit::Count));
    let mut rows = vec![[Cell::text("Days covered")].into_iter().chain(days).chain([Cell::text("")]).collect()];
    for &kpi in &pack.kpis {
        let ([before, last], unit) = (lines.each_ref().map(|line| pack.figure(line, kpi)), units.of(kpi));
        let difference = last.zip(before).map(|(last, before)| last - before);
        let shown = difference.map_or("n/a".into(), |difference| unit.change(difference));
        let figures = [Cell::number(before, unit), Cell::number(last, unit), Cell::figure(shown, difference)];
        rows.push([Cell::text(units.heading(kpi))].into_iter().chain(figures).collect());
    }
    let [before, last] = lines.each_ref().map(|line| capitalised(&line.period()));
    table(&["", &before, &last, "Change"], &rows, false)
}

fn ranked(pack: &Pack, ranking: &Ranking, units: Units) -> Markup {
    let row = |(place, line): (usize, &Line)| {
        let figures = Pack::ranked_kpis().map(|kpi| Cell::number(pack.figure(line, kpi), kpi.unit()));
        let first = [Cell::text(format!("{place}. {}", line.name)), Cell::number(Some(line.due), Unit::Count)];
        first.into_iter().chain(figures).collect()
    };
    let heading = format!("{}, of {}", capitalised(ranking.by.name()), ranking.among);
    table(
        &units.headings(&[&heading, "Due"], &Pack::ranked_kpis()),
        &ranking.places().map(row).collect::<Vec<_>>(),
        false,
    )
}
