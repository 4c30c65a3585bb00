//! The sections in which a run explains itself: its late cars, its depots and its lanes.
//!
//! A stored run of an earlier release lacks their tables, and goes without them.

use std::collections::HashMap;

use maud::{Markup, html};

use super::widgets::{Cell, table};
use crate::kpi::{Cars, Kpi, LateReason, Unit};
use crate::report::Results;
use crate::report::late_cars::LateCars;
use crate::report::tables::{Columns, DAY_MS, measured_days};

const MOST_ROWS: usize = 8;
/// A lane with fewer cars says more about one trip than about the lane.
const FEWEST_CARS: f64 = 5.0;

pub fn late_cars(late: Option<&LateCars>, results: &Results) -> Result<Markup, String> {
    let reasons: Vec<_> = late.into_iter().flat_map(LateCars::reasons).collect();
    if reasons.is_empty() {
        return Ok(html! {});
    }
    let row = |&(reason, count): &(LateReason, usize)| {
        vec![Cell::text(reason.words()), Cell::number(Some(count as f64), Unit::Count), Cell::text(reason.mend())]
    };
    let groupings: [(&str, &[&str]); 4] = [
        ("Origin", &["from"]),
        ("Class", &["class"]),
        ("Origin and class", &["from", "class"]),
        ("Lane", &["from", "to"]),
    ];
    Ok(html! {
        section #late {
            h2 { "Where cars were late, and why" }
            (table(&["Reason", "Late cars", "What would help"], &reasons.iter().map(row).collect::<Vec<_>>(), false))
            p.note { "Each table has the " (MOST_ROWS) " groups with the most late cars, at most." }
            div.pair { @for (heading, columns) in groupings { (late_by(heading, columns, results)?) } }
        }
    })
}

#[derive(Default)]
struct Tally {
    due: usize,
    /// In the order of [`LateReason::ALL`].
    late: [usize; LateReason::ALL.len()],
}

fn late_by(heading: &str, columns: &[&str], results: &Results) -> Result<Markup, String> {
    let (cars, measured) = (results.table("cars")?, measured_days(&results.tables)?);
    let texts = columns.iter().map(|column| cars.texts(column)).collect::<Result<Vec<_>, _>>()?;
    let mut groups: HashMap<Vec<&str>, Tally> = HashMap::new();
    for (car, (promised, reason)) in
        cars.numbers("promised_at")?.into_iter().zip(cars.texts("late_reason")?).enumerate()
    {
        let tally = groups.entry(texts.iter().map(|column| column[car]).collect()).or_default();
        tally.due += usize::from(measured.contains(&(promised / DAY_MS)));
        if let Some(place) = LateReason::ALL.iter().position(|known| known.name() == reason) {
            tally.late[place] += 1;
        }
    }
    let late = |tally: &Tally| tally.late.iter().sum::<usize>();
    let mut groups: Vec<_> = groups.into_iter().filter(|(_, tally)| late(tally) > 0).collect();
    groups.sort_by(|a, b| (late(&b.1), &a.0).cmp(&(late(&a.1), &b.0)));
    let rows = groups.iter().take(MOST_ROWS).map(|(names, tally)| {
        let main = LateReason::ALL.into_iter().zip(tally.late).max_by_key(|reason| reason.1);
        vec![
            Cell::text(names.join(if columns.contains(&"to") { " → " } else { ", " })),
            Cell::number(Some(late(tally) as f64), Unit::Count),
            Cell::number(Some(late(tally) as f64 / tally.due as f64), Unit::Rate),
            Cell::text(main.map_or("", |main| main.0.words())),
        ]
    });
    Ok(table(&[heading, "Late", "Of those due", "Main reason"], &rows.collect::<Vec<_>>(), false))
}

pub fn depots(results: &Results) -> Result<Markup, String> {
    const KPIS: [Kpi; 6] =
        [Kpi::Utilisation, Kpi::Trips, Kpi::CarsCarried(Cars::All), Kpi::Km, Kpi::EmptyRate, Kpi::Cost];
    let Ok(depots) = results.table("depots") else { return Ok(html! {}) };
    let (homes, types, hired) = (depots.texts("home")?, depots.texts("fleet")?, depots.numbers("hired")?);
    let (carriers, idle) = (depots.numbers("carriers")?, depots.optional_numbers("idle_carriers")?);
    let columns = KPIS.iter().map(|kpi| depots.optional_numbers(kpi.name())).collect::<Result<Vec<_>, _>>()?;
    let rows = (0..homes.len()).map(|row| {
        let first = [
            Cell::text(homes[row]),
            Cell::text(types[row]).remarking(if hired[row] > 0.0 { "hired" } else { "" }),
            Cell::number(Some(carriers[row]), Unit::Count),
            Cell::number(idle[row], Unit::Count),
        ];
        let figures =
            KPIS.iter().zip(&columns).map(|(&kpi, column)| Cell::number(column[row], results.units().of(kpi)));
        first.into_iter().chain(figures).map(|cell| cell.marked(idle[row] > Some(0.0))).collect()
    });
    let headings = results.units().headings(&["Home", "Type", "Carriers", "Never moved"], &KPIS);
    Ok(html! {
        section #depots {
            h2 { "Use by depot and type" }
            p.note { "Carriers with the same home, slots and costs are one type, named after the first. It is marked if some never moved." }
            (table(&headings, &rows.collect::<Vec<_>>(), false))
        }
    })
}

pub fn lanes(results: &Results) -> Result<Markup, String> {
    let Ok(lanes) = results.table("lanes") else { return Ok(html! {}) };
    let (cars, direct_km) = (lanes.numbers("cars_carried")?, lanes.numbers("direct_km")?);
    let costs = lanes.optional_numbers("cost_per_car")?;
    let unit = results.units().distance();
    let heading = if unit == Unit::Miles { "Per car and mile" } else { "Per car and km" };
    let per_km =
        costs.iter().zip(direct_km).map(|(cost, km)| cost.filter(|_| km > 0.0).map(|cost| cost / unit.converted(km)));
    let dearest = worst_lanes(lanes, results.currency(), (heading, Unit::Money), per_km.collect())?;
    let emptiest =
        worst_lanes(lanes, results.currency(), ("Empty running", Unit::Rate), lanes.optional_numbers("empty_rate")?)?;
    Ok(html! {
        @if cars.iter().any(|&count| count >= FEWEST_CARS) {
            section #lanes {
                h2 { "The dearest and the emptiest lanes" }
                p.note {
                    "A trip's cost and its empty distance are shared among its cars by their direct distances. Owning the "
                    "fleet is left out, and so are lanes with under " (FEWEST_CARS) " cars."
                }
                div.pair { (dearest) (emptiest) }
            }
        }
    })
}

fn worst_lanes(
    lanes: Columns,
    currency: &str,
    (heading, unit): (&str, Unit),
    badness: Vec<Option<f64>>,
) -> Result<Markup, String> {
    let (from, to) = (lanes.texts("from")?, lanes.texts("to")?);
    let (cars, costs) = (lanes.numbers("cars_carried")?, lanes.optional_numbers("cost_per_car")?);
    let mut ranked: Vec<usize> = (0..cars.len()).filter(|&lane| cars[lane] >= FEWEST_CARS).collect();
    ranked.sort_by(|&a, &b| badness[b].unwrap_or(0.0).total_cmp(&badness[a].unwrap_or(0.0)));
    let rows = ranked.into_iter().take(MOST_ROWS).map(|lane| {
        vec![
            Cell::text(format!("{} → {}", from[lane], to[lane])),
            Cell::number(badness[lane], unit),
            Cell::number(Some(cars[lane]), Unit::Count),
            Cell::number(costs[lane], Unit::Money),
        ]
    });
    let cost = Kpi::CostPerCar.heading(currency);
    Ok(table(&["Lane", heading, "Cars", &cost], &rows.collect::<Vec<_>>(), false))
}
