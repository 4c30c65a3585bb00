//! Plays a run on the map, from its tables. `assets/play.js` moves the carriers.

use std::collections::{BTreeMap, HashMap};

use maud::html;
use serde::Serialize;

use crate::api::Error;
use crate::model::land::Point;
use crate::report::canvas::{Place, places};
use crate::report::html::embedded;
use crate::report::{Results, measured_days};
use crate::serve::exchange::{Answer, App, Parameters, shown};
use crate::serve::layout::{address, document, steps};
use crate::serve::map::Map;
use crate::storage::OutputError;

const MILLISECONDS_A_MINUTE: f64 = 60_000.0;
const MINUTES_A_DAY: f64 = 1440.0;

/// All times are minutes since 1970.
#[derive(Serialize)]
struct Film {
    start: f64,
    /// The end of the warm-up.
    measured_from: f64,
    end: f64,
    names: Vec<String>,
    points: Vec<Point>,
    trips: Vec<Trip>,
    /// For each site, the times at which its number of waiting cars changes, each with the new number.
    yards: Vec<Vec<(i64, i64)>>,
}

#[derive(Serialize)]
struct Trip {
    carrier: String,
    legs: Vec<Leg>,
    /// If it leaves its carrier away from home, when that drives on.
    #[serde(skip_serializing_if = "Option::is_none")]
    stays_until: Option<i64>,
}

#[derive(Serialize)]
struct Leg {
    from: usize,
    to: usize,
    departs: i64,
    arrives: i64,
    cars: usize,
}

fn minutes(milliseconds: f64) -> i64 {
    (milliseconds / MILLISECONDS_A_MINUTE).round() as i64
}

impl Film {
    /// The error says what the result lacks.
    fn of(results: &Results, places: &[Place], points: &[Point]) -> Result<Self, String> {
        let index: HashMap<&str, usize> = places.iter().map(|place| place.name.as_str()).zip(0..).collect();
        let sites = |table: &str, column: &str| -> Result<Vec<usize>, String> {
            let place =
                |name| index.get(name).copied().ok_or_else(|| format!("the table {table} does not match the sites"));
            results.table(table)?.texts(column)?.into_iter().map(place).collect()
        };
        let carriers = results.table("trips")?.texts("carrier")?;
        let mut trips: Vec<Trip> = carriers
            .into_iter()
            .map(|name| Trip { carrier: name.into(), legs: Vec::new(), stays_until: None })
            .collect();
        let (legs, from, to) = (results.table("legs")?, sites("legs", "from")?, sites("legs", "to")?);
        let (departs, arrives, cars) =
            (legs.numbers("departed_at")?, legs.numbers("arrived_at")?, legs.numbers("cars")?);
        for (row, trip) in legs.numbers("trip")?.into_iter().enumerate() {
            let trip = trips.get_mut((trip - 1.0) as usize).ok_or("the table legs does not match the trips")?;
            let (departs, arrives) = (minutes(departs[row]), minutes(arrives[row]));
            trip.legs.push(Leg { from: from[row], to: to[row], departs, arrives, cars: cars[row] as usize });
        }
        trips.retain(|trip| !trip.legs.is_empty());
        note_stays(&mut trips);
        let days = results.table("days")?.numbers("date")?;
        let start = days.first().ok_or("the table days is empty")? * MINUTES_A_DAY;
        Ok(Self {
            start,
            measured_from: measured_days(&results.tables)?.start * MINUTES_A_DAY,
            end: start + days.len() as f64 * MINUTES_A_DAY,
            names: places.iter().map(|place| place.name.clone()).collect(),
            points: points.into(),
            trips,
            yards: yards(results, &sites("cars", "from")?, places.len())?,
        })
    }
}

/// A carrier's first trip starts at its home.
fn note_stays(trips: &mut [Trip]) {
    let mut home_and_last_trip: HashMap<String, (usize, usize)> = HashMap::new();
    for trip in 0..trips.len() {
        let Leg { from, departs, .. } = trips[trip].legs[0];
        let (home, last) = home_and_last_trip.entry(trips[trip].carrier.clone()).or_insert((from, trip));
        trips[*last].stays_until = (from != *home).then_some(departs);
        *last = trip;
    }
}

/// As in the reports, a car waits from when it is ready until it is given a trip.
fn yards(results: &Results, origins: &[usize], sites: usize) -> Result<Vec<Vec<(i64, i64)>>, String> {
    let cars = results.table("cars")?;
    let mut changes = vec![BTreeMap::<i64, i64>::new(); sites];
    let dispatches = results.table("trips")?.numbers("dispatched_at")?;
    let dispatch_of = |trip: Option<f64>| dispatches.get((trip? - 1.0) as usize).copied();
    let dispatched = cars.optional_numbers("trip")?.into_iter().map(dispatch_of).collect();
    for (times, change) in [(cars.optional_numbers("ready_at")?, 1), (dispatched, -1)] {
        for (&site, time) in origins.iter().zip(times) {
            time.into_iter().for_each(|time| *changes[site].entry(minutes(time)).or_default() += change);
        }
    }
    let running_sums = |changes: BTreeMap<i64, i64>| {
        let mut waiting = 0;
        let sums = changes.into_iter().map(|(time, change)| {
            waiting += change;
            (time, waiting)
        });
        sums.collect()
    };
    Ok(changes.into_iter().map(running_sums).collect())
}

pub fn show(app: &App, parameters: &Parameters) -> Answer {
    let name = parameters.get("name");
    let results = Results::read(&app.workspace.results(name)?)?;
    let lacking = |why: String| Error::from(OutputError::Incomplete(why));
    let places = places(&results).map_err(lacking)?;
    let map = Map::new(&places);
    let film = Film::of(&results, &places, &map.points).map_err(lacking)?;
    let weights: Vec<usize> = film.yards.iter().map(Vec::len).collect();
    let body = html! {
        div.player {
            button #play.primary type="button" { "Play" }
            input #time type="range" min=(film.start) max=(film.end) step="30" value=(film.start) aria-label="Time" autocomplete="off";
            label { "Speed " select #speed { option value="120" { "2 hours a second" } option value="480" selected { "8 hours a second" } option value="1440" { "A day a second" } } }
        }
        p { strong #clock {} " " span #tally {} }
        (map.draw("The carriers and the yards at the chosen time", &weights, html! { g #yards {} g #roads {} }, html! { g #carriers {} }))
        p.note {
            "A blue dot is a loaded carrier, with its number of cars, and a red ring an empty one, which may be waiting for its next job. A yellow disc grows with the cars "
            "that wait at a site for a trip. Carriers move evenly along straight lines here, and so do not stand still for their rests."
        }
        p { a.button href=(address("results", name)) { "Back to the report" } }
        (embedded(&serde_json::json!(film)))
        script src="/assets/play.js" defer {}
    };
    let navigation = app.board.entry(name).map(|entry| steps(&entry.request.scenario, None)).unwrap_or_default();
    shown(document("The run on the map", navigation, body))
}
