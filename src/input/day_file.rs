//! The JSON form of a day.

use std::path::Path;
use std::sync::Arc;

use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::error::suggest;
use super::plausibility::day::doubts;
use super::plausibility::placeholders::is_negative_mark;
use super::rules::{AMOUNTS, Faults, SiteNames, out_of_range};
use super::{FORMAT, Files, InputError, Instance, Problems, json, limits};
use crate::model::{Car, Carrier, Day, Demand, Network, Position, Rules, Site, SiteId, SiteKind, Weights};

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct DayFile {
    format: Option<u64>,
    #[serde(default)]
    name: String,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    allow_implausible: bool,
    classes: Vec<String>,
    #[serde(default)]
    weights: Weights,
    #[serde(default)]
    rules: Rules,
    sites: Vec<SiteEntry>,
    distances: Value,
    carriers: Vec<CarrierEntry>,
    cars: Vec<CarEntry>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct SiteEntry {
    id: String,
    kind: SiteKind,
    #[serde(skip_serializing_if = "Option::is_none")]
    x: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    y: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    lat: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    lon: Option<f64>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct CarrierEntry {
    id: String,
    home: String,
    count: Option<usize>,
    slots: Vec<u32>,
    cost_per_km: Option<f64>,
    cost_per_stop: Option<f64>,
    cost_per_trip: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    serves: Option<Demand>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct CarEntry {
    id: Arc<str>,
    from: String,
    to: String,
    class: String,
    #[serde(default)]
    value: f64,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    required: bool,
}

/// Reads a day file.
pub fn read_day(path: impl AsRef<Path>) -> Result<Day, InputError> {
    let path = path.as_ref();
    parse_named(&path.display().to_string(), &Files::default().read_text(path)?)
}

/// Reads a day from the JSON text of a day file.
pub fn parse_day(json: &str) -> Result<Day, InputError> {
    parse_named("day", json)
}

fn parse_named(name: &str, text: &str) -> Result<Day, InputError> {
    let file: DayFile = json::parse(name, text)?;
    if file.sites.len() > limits::SITES {
        return Err(InputError::new(
            format!("{name}: sites"),
            format!("has {}; the limit is {}", file.sites.len(), limits::SITES),
        ));
    }
    let (mut faults, mut problems) = (Faults::default(), Problems::default());
    faults.classes(&file.classes);
    faults.weights("weights", file.weights);
    faults.trip_limits("rules", file.rules.max_stops, file.rules.max_trip_km);
    faults.unique("sites", ".id", file.sites.iter().map(|site| site.id.as_str()));
    faults.unique("carriers", ".id", file.carriers.iter().map(|carrier| carrier.id.as_str()));
    faults.unique("cars", ".id", file.cars.iter().map(|car| &*car.id));
    faults.fleet_size("carriers", file.carriers.iter().map(|carrier| carrier.count.unwrap_or(1).min(file.cars.len())));
    let sites: Vec<Site> =
        file.sites.iter().enumerate().map(|(index, entry)| site(index, entry, &mut faults)).collect();
    let names = SiteNames::new(&sites);
    let carriers =
        file.carriers.iter().enumerate().filter_map(|(index, entry)| carrier(index, entry, &file, &names, &mut faults));
    let carriers = carriers.collect();
    let cars = file.cars.iter().enumerate().filter_map(|(index, entry)| {
        let mut fault = |key: &str, kind: &str, message: &dyn Fn() -> String| {
            let place = format!("{name}: cars[{index}].{key} (car {:?})", entry.id);
            let spot = format!("cars[{index}]");
            problems.add_alike(Instance { kind, place: &place, spot: &spot, value: &entry.id }, message);
        };
        car(entry, &file.classes, &names, &mut fault)
    });
    let cars = cars.collect();
    let network = network(sites.clone(), &file.distances, &mut faults);
    faults.0.into_iter().for_each(|(key, message)| problems.add_for_key(&key, format_args!("{name}: {key}"), message));
    let sound_network = network.as_ref().filter(|_| problems.count() == 0);
    for doubt in sound_network.map(|network| doubts(network, file.distances.is_array())).unwrap_or_default() {
        let (key, id) = &doubt.about;
        doubt.report(&format!("{name}: {key}"), key, id, file.allow_implausible, &mut problems);
    }
    problems.notices().iter().for_each(|notice| tracing::warn!("{notice}"));
    let DayFile { name, classes, weights, rules, .. } = file;
    problems.finish(network.map(|network| Day {
        name,
        classes,
        weights,
        rules,
        network: network.into(),
        timing: None,
        carriers,
        cars,
    }))
}

fn site(index: usize, entry: &SiteEntry, faults: &mut Faults) -> Site {
    let mut within = |name: &str, value: f64, limit: f64| {
        faults.range(format!("sites[{index}].{name}"), value, -limit..=limit);
        value
    };
    let position = match (entry.x, entry.y, entry.lat, entry.lon) {
        (Some(x), Some(y), None, None) => {
            Some(Position::Plane { x: within("x", x, limits::KM), y: within("y", y, limits::KM) })
        }
        (None, None, Some(lat), Some(lon)) => {
            Some(Position::Globe { lat: within("lat", lat, 90.0), lon: within("lon", lon, 180.0) })
        }
        (None, None, None, None) => None,
        _ => {
            faults.add(format!("sites[{index}]"), "give either x and y, or lat and lon");
            None
        }
    };
    Site { id: entry.id.clone(), kind: entry.kind, position }
}

fn carrier(
    index: usize,
    entry: &CarrierEntry,
    file: &DayFile,
    sites: &SiteNames,
    faults: &mut Faults,
) -> Option<Carrier> {
    let costs =
        [entry.cost_per_km.unwrap_or(1.0), entry.cost_per_stop.unwrap_or(0.0), entry.cost_per_trip.unwrap_or(1.0)];
    faults.carrier(&format!("carriers[{index}]"), &entry.slots, costs, &file.classes);
    let [cost_per_km, cost_per_stop, cost_per_trip] = costs;
    Some(Carrier {
        id: entry.id.clone(),
        home: faults.site(format!("carriers[{index}].home"), &entry.home, sites)?,
        count: entry.count.unwrap_or(1),
        slots: entry.slots.clone(),
        cost_per_km,
        cost_per_stop,
        cost_per_trip,
        serves: entry.serves,
        payload_kg: None,
        cost_per_move: 0.0,
    })
}

/// Takes a car's key, the kind of its fault, and what words it.
type NoteFault<'f> = dyn FnMut(&str, &str, &dyn Fn() -> String) + 'f;

fn car(entry: &CarEntry, classes: &[String], sites: &SiteNames, fault: &mut NoteFault) -> Option<Car> {
    let [from, to] = [("from", &entry.from), ("to", &entry.to)].map(|(key, name)| {
        sites.find(name).or_else(|| {
            fault(key, key, &|| sites.unknown(name));
            None
        })
    });
    if entry.from == entry.to {
        fault("to", "same site", &|| {
            format!("the car is at {:?} already; change its destination or remove it", entry.to)
        });
    }
    let class = classes.iter().position(|class| *class == entry.class);
    if class.is_none() {
        fault("class", "class", &|| {
            format!("{:?} is no class; {}", entry.class, suggest(&entry.class, classes.iter().map(String::as_str)))
        });
    }
    if let Some(message) = out_of_range(entry.value, &AMOUNTS) {
        fault("value", "value", &|| message.clone());
    }
    Some(Car {
        id: entry.id.clone(),
        from: from?,
        to: to?,
        class: class? as u8,
        value: entry.value,
        required: entry.required,
        kg: 0.0,
        promise: None,
    })
}

fn network(sites: Vec<Site>, distances: &Value, faults: &mut Faults) -> Option<Network> {
    let size = sites.len();
    let metric = match distances {
        Value::Array(rows) => {
            let km = matrix(rows, size).map_err(|(key, why)| faults.add(key, why)).ok()?;
            return Some(Network::new(sites, |from, to| km[from * size + to]));
        }
        other => other.as_str().unwrap_or_default(),
    };
    if !["euclidean", "euclidean-rounded"].contains(&metric) {
        faults.add("distances", "write \"euclidean\", \"euclidean-rounded\", or a matrix with one row per site");
        return None;
    }
    // With lat and lon the straight line is the great circle.
    let positions: Vec<Option<Position>> = sites.iter().map(|site| site.position).collect();
    let straight = |from: usize, to: usize| positions[from]?.straight_km(positions[to]?);
    if let Some(odd) = (0..size).find(|&index| straight(0, index).is_none()) {
        faults.add(format!("sites[{odd}]"), format!("{metric:?} needs x and y, or lat and lon, alike on every site"));
        return None;
    }
    let round = |km: f64| if metric == "euclidean" { km } else { (km + 0.5).floor() };
    Some(Network::new(sites, |from, to| round(straight(from, to).unwrap_or_default())))
}

fn matrix(rows: &[Value], size: usize) -> Result<Vec<f64>, (String, String)> {
    if rows.len() != size {
        return Err(("distances".into(), format!("has {} rows; give one for each of the {size} sites", rows.len())));
    }
    let mut km = Vec::new();
    for (from, row) in rows.iter().enumerate() {
        let row = row.as_array().filter(|row| row.len() == size);
        let row = row.ok_or_else(|| {
            (format!("distances[{from}]"), format!("give a list of {size} numbers, one for each site"))
        })?;
        for (to, cell) in row.iter().enumerate() {
            let fault = match cell.as_f64() {
                Some(km) if !is_negative_mark(km) => out_of_range(km, &(0.0..=limits::AMOUNT)),
                None if !cell.is_null() => Some(format!("is {cell}; give a number")),
                _ => Some(format!("is {cell}, which stands for no road; give the km of the way round")),
            };
            fault.map_or(Ok(()), |why| Err((format!("distances[{from}][{to}]"), why)))?;
            km.push(cell.as_f64().unwrap_or_default());
        }
    }
    Ok(km)
}

/// The text of a day file that reads back as this day.
pub fn day_to_json(day: &Day) -> String {
    let name = |site: SiteId| day.network.name(site).to_owned();
    let sites = day.network.sites.iter().map(|site| {
        let [x, y, lat, lon] = match site.position {
            Some(Position::Plane { x, y }) => [Some(x), Some(y), None, None],
            Some(Position::Globe { lat, lon }) => [None, None, Some(lat), Some(lon)],
            None => [None; 4],
        };
        SiteEntry { id: site.id.clone(), kind: site.kind, x, y, lat, lon }
    });
    let carriers = day.carriers.iter().map(|carrier| CarrierEntry {
        id: carrier.id.clone(),
        home: name(carrier.home),
        count: Some(carrier.count),
        slots: carrier.slots.clone(),
        cost_per_km: Some(carrier.cost_per_km),
        cost_per_stop: Some(carrier.cost_per_stop),
        cost_per_trip: Some(carrier.cost_per_trip),
        serves: carrier.serves,
    });
    let cars = day.cars.iter().map(|car| CarEntry {
        id: car.id.clone(),
        from: name(car.from),
        to: name(car.to),
        class: day.classes[usize::from(car.class)].clone(),
        value: car.value,
        required: car.required,
    });
    let file = DayFile {
        format: Some(FORMAT),
        name: day.name.clone(),
        allow_implausible: doubts(&day.network, true).iter().any(|doubt| doubt.is_error),
        classes: day.classes.clone(),
        weights: day.weights,
        rules: day.rules,
        sites: sites.collect(),
        distances: day.network.km.chunks(day.network.sites.len().max(1)).collect(),
        carriers: carriers.collect(),
        cars: cars.collect(),
    };
    json::one_entry_per_line(&file)
}
