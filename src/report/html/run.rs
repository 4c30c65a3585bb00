//! The page of one run.

use std::collections::HashMap;

use maud::{Markup, html};

use super::map::{Frame, Leg, map};
use super::run_charts::{by_day, cost_split, lead_times, timeline};
use super::widgets::{Cell, Content, Tile, headings, table};
use super::{duties, earnings, explanation, pack};
use crate::kpi::{ByKpi, Cars, Kpi, Reading};
use crate::report::Results;
use crate::report::canvas::places;
use crate::report::summary::RunFinding;
use crate::report::tables::date;
use crate::report::units::Units;

const TILES: [Kpi; 6] = [
    Kpi::CostPerCar,
    Kpi::OnTimeRate(Cars::All),
    Kpi::EmptyRate,
    Kpi::Utilisation,
    Kpi::CarsCarried(Cars::All),
    Kpi::LeadTimeMeanDays(Cars::All),
];

pub fn content(RunFinding { kpis, late_cars, .. }: &RunFinding, results: &Results) -> Result<Content, String> {
    let currency = results.currency();
    let tile =
        |kpi: Kpi| Tile::new(kpi.label(), kpi.unit().show(kpis.number(kpi), currency)).stored_at(&["kpis", kpi.name()]);
    let sections = html! {
        (pack::sections(results)?)
        (explanation::late_cars(late_cars.as_ref(), results)?)
        (earnings::sections(results, kpis.number(Kpi::Revenue).is_some())?)
        (explanation::depots(results)?)
        section {
            h2 { "Day by day" }
            p.note { "A trip counts whole on the day of its dispatch. Shaded days are warm-up, and are in no figure." }
            div.pair { @for chart in by_day(results)? { (chart) } }
        }
        section {
            h2 { "Lead times against the promise" }
            p.note { "Cars carried, by the days from ready to delivered. Cars that still wait are not in these charts." }
            div.pair { @for chart in lead_times(results)? { (chart) } }
        }
        section { h2 { "Where the cost goes" } (cost_split(kpis, currency)) }
        (explanation::lanes(results)?)
        section { h2 { "Service by destination" } (destinations(kpis, results)?) }
        section { h2 { "What the carriers did" } (timeline(results)?) }
        @if let Some(section) = duties::section(results)? { (section) }
        section { h2 { "Where they drove" } (trip_map(results)?) }
        section { h2 { "All figures" } (all_figures(kpis, results.units())) }
    };
    Ok(Content { tiles: TILES.map(tile).into(), sections })
}

fn destinations(kpis: &ByKpi<Reading>, results: &Results) -> Result<Markup, String> {
    const KPIS: [Kpi; 6] = [
        Kpi::OnTimeRate(Cars::All),
        Kpi::LeadTimeMeanDays(Cars::All),
        Kpi::LeadTimeP95Days(Cars::All),
        Kpi::CarsCarried(Cars::All),
        Kpi::CarsWaiting(Cars::All),
        Kpi::OldestWaitingDays(Cars::All),
    ];
    let sites = results.table("sites")?;
    let names = sites.texts("site")?;
    let columns = KPIS.iter().map(|kpi| sites.optional_numbers(kpi.name())).collect::<Result<Vec<_>, _>>()?;
    let [on_time, lead_days, _, carried, waiting, _] = &columns[..] else { unreachable!("a column for each KPI") };
    let mut served: Vec<usize> =
        (0..names.len()).filter(|&site| carried[site] > Some(0.0) || waiting[site] > Some(0.0)).collect();
    let badness = |site: usize| [-on_time[site].unwrap_or(1.0), lead_days[site].unwrap_or(f64::MAX)];
    served.sort_by(|&a, &b| badness(b).partial_cmp(&badness(a)).unwrap_or(std::cmp::Ordering::Equal));
    let overall = kpis.number(Kpi::OnTimeRate(Cars::All)).unwrap_or(0.0);
    let row = |&site: &usize| {
        let is_bad = on_time[site].is_some_and(|rate| rate < overall - 0.02);
        let figures = KPIS.iter().zip(&columns).map(|(kpi, column)| Cell::number(column[site], kpi.unit()));
        std::iter::once(Cell::text(names[site])).chain(figures).map(|cell| cell.marked(is_bad)).collect()
    };
    Ok(html! {
        p.note { "The worst served come first, and are marked if their on-time rate is two points below the whole. Click a heading to sort." }
        (table(&headings(&["Destination"], &KPIS, ""), &served.iter().map(row).collect::<Vec<_>>(), true))
    })
}

fn trip_map(results: &Results) -> Result<Markup, String> {
    let (places, trips, legs) = (places(results)?, results.table("trips")?, results.table("legs")?);
    let index: HashMap<&str, usize> = places.iter().map(|place| place.name.as_str()).zip(0..).collect();
    let mut routes: Vec<Vec<Leg>> = vec![Vec::new(); trips.frame.height()];
    let ends = legs.texts("from")?.into_iter().zip(legs.texts("to")?);
    for ((trip, cars), (from, to)) in legs.numbers("trip")?.into_iter().zip(legs.numbers("cars")?).zip(ends) {
        let found = routes.get_mut((trip - 1.0) as usize).zip(index.get(from).zip(index.get(to)));
        let (route, (&from, &to)) = found.ok_or("the table legs does not match the trips and the sites")?;
        route.push(Leg { from, to, cars: cars as usize });
    }
    let days = results.table("days")?;
    let dates: Vec<f64> = days
        .numbers("date")?
        .into_iter()
        .zip(days.numbers("warmup")?)
        .filter(|day| day.1 == 0.0)
        .map(|day| day.0)
        .collect();
    let mut frames: Vec<Frame> =
        dates.iter().map(|&day| Frame { caption: date(day, "%a %-d %b %Y"), trips: Vec::new() }).collect();
    let mut measured = Vec::new();
    for ((route, carrier), time) in routes.into_iter().zip(trips.texts("carrier")?).zip(trips.numbers("dispatched_at")?)
    {
        if let Ok(day) = dates.binary_search_by(|day| day.total_cmp(&(time / 86_400_000.0).floor())) {
            measured.extend_from_slice(&route);
            frames[day].trips.push((carrier.into(), route));
        }
    }
    Ok(map(&places, ("All measured days", &measured), &frames, "Slide to see one day's trips"))
}

fn all_figures(kpis: &ByKpi<Reading>, units: Units) -> Markup {
    let row = |kpi: Kpi| {
        let cells = Cars::EACH.map(|cars| match kpi.of(cars) {
            Some(part) if kpis.has(part) => Cell::number(kpis.number(part), units.of(kpi)),
            _ => Cell::text(""),
        });
        std::iter::once(Cell::text(units.heading(kpi))).chain(cells).collect()
    };
    let shown = Kpi::OVERALL.iter().copied().filter(|&kpi| kpi.is_telling([kpis.number(kpi)]));
    table(&["", "All", "Outbound", "Transfer"], &shown.map(row).collect::<Vec<_>>(), false)
}
