//! The JSON form of a day.

use std::path::Path;
use std::sync::Arc;

use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::day_carrier::{CarrierEntry, Setting};
use super::day_timing::{NEEDS_TIMING, SiteKeys, TimingEntry};
use super::error::suggest;
use super::matrix::matrix;
use super::plausibility::day::doubts;
use super::rules::{AMOUNTS, Faults, SiteNames, out_of_range};
use super::{FORMAT, Files, InputError, Instance, Problems, json, limits};
use crate::model::{Car, Day, Demand, Network, Position, Promise, Rules, Site, SiteId, SiteKind, Timing, Weights};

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
    #[serde(skip_serializing_if = "Option::is_none")]
    timing: Option<TimingEntry>,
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
    #[serde(skip_serializing_if = "Option::is_none")]
    open: Option<Vec<[f64; 2]>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    minutes_per_stop: Option<f64>,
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
    #[serde(skip_serializing_if = "Option::is_none")]
    kg: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    due: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    late_cost: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    late_cost_per_day: Option<f64>,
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
    let setting = Setting { classes: &file.classes, sites: &names, has_timing: file.timing.is_some() };
    let carriers = file.carriers.iter().enumerate();
    let carriers =
        carriers.filter_map(|(index, entry)| entry.read(&format!("carriers[{index}]"), &setting, &mut faults));
    let carriers = carriers.collect();
    let cars = file.cars.iter().enumerate().filter_map(|(index, entry)| {
        let mut fault = |key: &str, kind: &str, message: &dyn Fn() -> String| {
            let place = format!("{name}: cars[{index}].{key} (car {:?})", entry.id);
            let spot = format!("cars[{index}]");
            problems.add_alike(Instance { kind, place: &place, spot: &spot, value: &entry.id }, message);
        };
        car(entry, &file, &names, &mut fault)
    });
    let cars = cars.collect();
    let network = network(sites.clone(), &file.distances, &mut faults);
    let timing = timing(&file, &mut faults).map(Arc::new);
    faults.0.into_iter().for_each(|(key, message)| problems.add_for_key(&key, format_args!("{name}: {key}"), message));
    let sound_network = network.as_ref().filter(|_| problems.count() == 0);
    for doubt in sound_network.map(|network| doubts(network, file.distances.is_array())).unwrap_or_default() {
        let (key, id) = &doubt.about;
        doubt.report(&format!("{name}: {key}"), key, id, file.allow_implausible, &mut problems);
    }
    problems.notices().iter().for_each(|notice| tracing::warn!("{}", notice.text));
    let DayFile { name, classes, weights, rules, .. } = file;
    problems.finish(network.map(|network| Day {
        name,
        classes,
        weights,
        rules,
        network: network.into(),
        timing,
        carriers,
        cars,
    }))
}

/// Without `timing`, the keys that need it are refused.
fn timing(file: &DayFile, faults: &mut Faults) -> Option<Timing> {
    let sites =
        file.sites.iter().map(|site| SiteKeys { open: site.open.clone(), minutes_per_stop: site.minutes_per_stop });
    let sites: Vec<SiteKeys> = sites.collect();
    if let Some(hours) = file.rules.max_trip_hours {
        faults.range("rules.max_trip_hours", hours, AMOUNTS);
        faults.unless(file.timing.is_some(), "rules.max_trip_hours", NEEDS_TIMING);
    }
    let Some(entry) = &file.timing else {
        let stray = sites.iter().enumerate().find_map(|(index, site)| Some((index, site.first_key()?)));
        stray.into_iter().for_each(|(index, key)| faults.add(format!("sites[{index}].{key}"), NEEDS_TIMING));
        return None;
    };
    Some(entry.read(&sites, faults))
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

/// Takes a car's key, the kind of its fault, and what words it.
type NoteFault<'f> = dyn FnMut(&str, &str, &dyn Fn() -> String) + 'f;

fn car(entry: &CarEntry, file: &DayFile, sites: &SiteNames, fault: &mut NoteFault) -> Option<Car> {
    let classes = &file.classes;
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
    for (key, amount) in [("value", Some(entry.value)), ("kg", entry.kg)] {
        if let Some(message) = amount.and_then(|amount| out_of_range(amount, &AMOUNTS)) {
            fault(key, key, &|| message.clone());
        }
    }
    let promise = promise(entry, file.timing.is_some(), fault);
    Some(Car {
        id: entry.id.clone(),
        from: from?,
        to: to?,
        class: class? as u8,
        demand: Demand::starting_at(sites.kind(from?)),
        value: entry.value,
        required: entry.required,
        kg: entry.kg.unwrap_or(0.0),
        promise,
    })
}

fn promise(entry: &CarEntry, has_timing: bool, fault: &mut NoteFault) -> Option<Promise> {
    for (key, cost) in [("late_cost", entry.late_cost), ("late_cost_per_day", entry.late_cost_per_day)] {
        if let Some(message) = cost.and_then(|cost| out_of_range(cost, &AMOUNTS)) {
            fault(key, key, &|| message.clone());
        } else if cost > Some(0.0) && entry.due.is_none() {
            fault(key, "no due", &|| "the car cannot be late; give it a due, or remove this key".into());
        }
    }
    let due = entry.due?;
    // A car may be overdue before the dispatch.
    if let Some(message) = out_of_range(due, &(-limits::AMOUNT..=limits::AMOUNT)) {
        fault("due", "due", &|| message.clone());
    } else if !has_timing {
        fault("due", "due", &|| NEEDS_TIMING.into());
    }
    let (late_cost, late_cost_per_day) = (entry.late_cost.unwrap_or(0.0), entry.late_cost_per_day.unwrap_or(0.0));
    Some(Promise { due, late_cost, late_cost_per_day })
}

fn network(sites: Vec<Site>, distances: &Value, faults: &mut Faults) -> Option<Network> {
    let size = sites.len();
    let metric = match distances {
        Value::Array(rows) => {
            let km = matrix("distances", "km", rows, size, faults)?;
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

/// The text of a day file that reads back as this day.
pub fn day_to_json(day: &Day) -> String {
    let name = |site: SiteId| day.network.name(site).to_owned();
    let sites = day.network.sites.iter().enumerate().map(|(index, site)| {
        let [x, y, lat, lon] = match site.position {
            Some(Position::Plane { x, y }) => [Some(x), Some(y), None, None],
            Some(Position::Globe { lat, lon }) => [None, None, Some(lat), Some(lon)],
            None => [None; 4],
        };
        let SiteKeys { open, minutes_per_stop } =
            day.timing.as_ref().map(|timing| SiteKeys::of(timing, index)).unwrap_or_default();
        SiteEntry { id: site.id.clone(), kind: site.kind, x, y, lat, lon, open, minutes_per_stop }
    });
    let carriers = day.carriers.iter().map(|carrier| CarrierEntry::of(carrier, &day.network));
    let cars = day.cars.iter().map(|car| CarEntry {
        id: car.id.clone(),
        from: name(car.from),
        to: name(car.to),
        class: day.classes[usize::from(car.class)].clone(),
        value: car.value,
        required: car.required,
        kg: Some(car.kg).filter(|&kg| kg > 0.0),
        due: car.promise.map(|promise| promise.due),
        late_cost: car.promise.map(|promise| promise.late_cost),
        late_cost_per_day: car.promise.map(|promise| promise.late_cost_per_day),
    });
    let file = DayFile {
        format: Some(FORMAT),
        name: day.name.clone(),
        allow_implausible: doubts(&day.network, true).iter().any(|doubt| doubt.is_error),
        classes: day.classes.clone(),
        weights: day.weights,
        rules: day.rules,
        timing: day.timing.as_ref().map(|timing| TimingEntry::of(timing, &day.network)),
        sites: sites.collect(),
        distances: day.network.km.chunks(day.network.sites.len().max(1)).collect(),
        carriers: carriers.collect(),
        cars: cars.collect(),
    };
    json::one_entry_per_line(&file)
}
