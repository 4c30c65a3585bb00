//! The page for one customer. It has no script, and names neither the scenario nor a carrier.

use std::collections::BTreeMap;

use maud::html;

use super::document::document;
use super::widgets::{Cell, Tile, table};
use crate::kpi::Unit;
use crate::report::customer::Statement;
use crate::report::results::Results;
use crate::report::summary::Horizon;
use crate::report::tables::Columns;

#[derive(Clone, Copy, Default)]
struct Sums {
    cars: f64,
    due: f64,
    on_time: f64,
    /// Of the cars carried: days, tonne-km, and kg from tank to wheel and from well to wheel.
    amounts: [f64; 4],
}

const HEADINGS: [&str; 7] = [
    "Cars carried",
    "On time",
    "Mean lead time (days)",
    "Tonne-km",
    "CO2e, tank to wheel (kg)",
    "CO2e, well to wheel (kg)",
    "Well to wheel, g per tonne-km",
];

impl Sums {
    /// Under the [`HEADINGS`].
    fn figures(self) -> [(Option<f64>, Unit); 7] {
        let per = |amount: f64, whole: f64| (whole > 0.0).then(|| amount / whole);
        let [days, tonne_km, burnt, in_all] = self.amounts;
        [
            (Some(self.cars), Unit::Count),
            (per(self.on_time, self.due), Unit::Rate),
            (per(days, self.cars), Unit::Days),
            (Some(tonne_km), Unit::Number),
            (Some(burnt), Unit::Kg),
            (Some(in_all), Unit::Kg),
            (per(1000.0 * in_all, tonne_km), Unit::Kg),
        ]
    }
}

/// Of all cars, and by lane.
fn sums<'c>(cars: Columns<'c>) -> Result<(Sums, BTreeMap<[&'c str; 2], Sums>), String> {
    let (from, to, measured, on_time) =
        (cars.texts("from")?, cars.texts("to")?, cars.numbers("measured")?, cars.optional_numbers("on_time")?);
    let amounts = ["lead_time_days", "tonne_km", "co2_kg", "co2_wtw_kg"].map(|name| cars.optional_numbers(name));
    let amounts = amounts.into_iter().collect::<Result<Vec<_>, _>>()?;
    let (mut whole, mut lanes) = (Sums::default(), BTreeMap::new());
    for car in 0..from.len() {
        for sums in [&mut whole, lanes.entry([from[car], to[car]]).or_default()] {
            sums.cars += measured[car];
            sums.due += f64::from(on_time[car].is_some());
            sums.on_time += on_time[car].unwrap_or(0.0);
            sums.amounts
                .iter_mut()
                .zip(&amounts)
                .for_each(|(sum, column)| *sum += measured[car] * column[car].unwrap_or(0.0));
        }
    }
    Ok((whole, lanes))
}

pub fn page(statement: &Statement, results: &Results) -> Result<String, String> {
    let ((whole, lanes), Horizon { start, warmup_days, days }) =
        (sums(statement.cars()?)?, &results.summary.head.horizon);
    let mut lanes = Vec::from_iter(lanes);
    lanes.sort_by(|a, b| b.1.cars.total_cmp(&a.1.cars));
    let row = |(ends, sums): &([&str; 2], Sums)| {
        ends.iter().map(Cell::text).chain(sums.figures().map(|(figure, unit)| Cell::number(figure, unit))).collect()
    };
    let body = html! {
        body data-ready="true" { main {
            header {
                h1 { "Service and emissions for " (statement.customer) }
                p.note { "Simulated for " (days) " days from " (start.plus(*warmup_days)) ". These are no records of real journeys." }
            }
            div.tiles { @for (heading, (figure, unit)) in HEADINGS.into_iter().zip(whole.figures()) {
                (Tile::new(heading, figure.map_or("n/a".into(), |figure| unit.digits(figure))))
            } }
            section {
                h2 { "Lane by lane" }
                (table(&[&["From", "To"], &HEADINGS[..]].concat(), &lanes.iter().map(row).collect::<Vec<_>>(), false))
            }
            section {
                h2 { "How the emissions are worked out" }
                p {
                    "A car's tonne-km are its weight times the direct distance by road. One without a known weight counts as 1.5 tonnes. "
                    "Each trip's emissions, with its empty running, are shared among its cars by their tonne-km. A subcontractor's "
                    "are its tonne-km times a factor. Tank to wheel is the fuel that is burnt, and well to wheel adds making and "
                    "delivering it. Yards are left out."
                }
                p {
                    "This follows the method of ISO 14083 as far as public sources show it. The figures are modelled from factors "
                    "per km, not from measured fuel, and nobody has certified them."
                }
            }
        } }
    };
    Ok(document(&statement.customer, body))
}
