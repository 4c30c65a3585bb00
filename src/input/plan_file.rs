//! The JSON form of a plan. Other tools may add keys to it, so unknown ones are passed over.

use std::collections::HashMap;
use std::path::Path;

use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::error::suggest;
use super::{FORMAT, Files, InputError, Instance, Problems, json};
use crate::model::{CarId, CarrierId, Day, Figures, Plan, Reason, SiteId, Stop, StopTimes, Trip, shuffles, times_of};

#[derive(Deserialize)]
struct PlanFile {
    objective: Option<f64>,
    trips: Vec<TripEntry>,
}

#[derive(Deserialize)]
struct TripEntry {
    carrier: String,
    stops: Vec<StopEntry>,
}

#[derive(Serialize, Deserialize)]
struct StopEntry {
    site: String,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    unload: Vec<String>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    load: Vec<String>,
}

/// What is written beside a stop follows from the plan, and so is never read.
#[derive(Serialize)]
struct WrittenStop {
    #[serde(flatten)]
    stop: StopEntry,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    moved: Vec<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    kg: Option<f64>,
    #[serde(flatten)]
    times: Option<StopTimes>,
}

/// Reads a plan file for this day. [`check`](crate::check) then tells whether it keeps the rules.
pub fn read_plan(path: impl AsRef<Path>, day: &Day) -> Result<Plan, InputError> {
    let path = path.as_ref();
    Ok(parse_plan_with_claim(&path.display().to_string(), &Files::default().read_text(path)?, day)?.0)
}

/// As [`read_plan`], from the JSON text of a plan file.
pub fn parse_plan(json: &str, day: &Day) -> Result<Plan, InputError> {
    Ok(parse_plan_with_claim("plan", json, day)?.0)
}

/// The plan, and the objective that the file claims for it.
pub fn parse_plan_with_claim(name: &str, text: &str, day: &Day) -> Result<(Plan, Option<f64>), InputError> {
    let file: PlanFile = json::parse(name, text)?;
    let carriers = Names::new("carrier", day.carriers.iter().map(|carrier| carrier.id.as_str()));
    let sites = Names::new("site", day.network.sites.iter().map(|site| site.id.as_str()));
    let cars = Names::new("car", day.cars.iter().map(|car| &*car.id));
    let mut problems = Problems::default();
    let mut trips = Vec::new();
    for (number, trip) in file.trips.iter().enumerate() {
        let place = format!("{name}: trips[{number}]");
        let carrier = CarrierId::new(carriers.index(&trip.carrier, &place, &mut problems));
        let stops = trip.stops.iter().enumerate().map(|(number, stop)| {
            let place = format!("{place}.stops[{number}]");
            let [unload, load] = [&stop.unload, &stop.load]
                .map(|ids| ids.iter().map(|id| CarId::new(cars.index(id, &place, &mut problems))).collect());
            Stop::new(SiteId::new(sites.index(&stop.site, &place, &mut problems)), unload, load)
        });
        trips.push(Trip::new(carrier, stops.collect()));
    }
    problems.finish(Some((Plan::new(trips), file.objective)))
}

struct Names<'d> {
    noun: &'static str,
    names: Vec<&'d str>,
    indices: HashMap<&'d str, usize>,
}

impl<'d> Names<'d> {
    fn new(noun: &'static str, names: impl Iterator<Item = &'d str>) -> Self {
        let names: Vec<&str> = names.collect();
        Self { noun, indices: names.iter().copied().zip(0..).collect(), names }
    }

    /// Any index will do for an unknown name, as the problem stops the plan from being used.
    fn index(&self, name: &str, place: &str, problems: &mut Problems) -> usize {
        self.indices.get(name).copied().unwrap_or_else(|| {
            problems.add_alike(Instance { kind: self.noun, place: &place, spot: &"the id", value: name }, || {
                format!("the day has no {} {name:?}; {}", self.noun, suggest(name, self.names.iter().copied()))
            });
            0
        })
    }
}

/// The text of a plan file. `search` is an object that says how the plan was found.
pub fn plan_to_json(day: &Day, plan: &Plan, figures: &Figures, left: &[(CarId, Reason)], search: Value) -> String {
    let trips = plan
        .trips
        .iter()
        .map(|trip| json!({"carrier": day.carrier(trip.carrier).id, "stops": written_stops(day, trip)}));
    let left = left.iter().map(|&(car, reason)| {
        json!({"car": day.car(car).id, "reason": reason, "detail": reason.describe(), "required": day.car(car).required})
    });
    let mut file = json!({"format": FORMAT, "day": day.name, "mix": day.mix(), "objective": figures.objective});
    search.as_object().into_iter().flatten().for_each(|(key, value)| file[key] = value.clone());
    file["figures"] = json!(figures);
    file["trips"] = json!(trips.collect::<Vec<_>>());
    file["left"] = left.collect();
    json::one_entry_per_line(&file)
}

fn written_stops(day: &Day, trip: &Trip) -> Vec<WrittenStop> {
    let ids = |cars: &[CarId]| cars.iter().map(|&car| day.car(car).id.to_string()).collect();
    let shuffles = shuffles(trip);
    let times = times_of(day, trip, &shuffles);
    let stops = trip.stops.iter().zip(&shuffles).enumerate().map(|(at, (stop, shuffle))| WrittenStop {
        stop: StopEntry { site: day.network.name(stop.site).into(), unload: ids(&stop.unload), load: ids(&stop.load) },
        moved: ids(&shuffle.moved),
        kg: Some(shuffle.kg(day)).filter(|&kg| kg > 0.0),
        times: times.as_ref().map(|times| times[at]),
    });
    stops.collect()
}
