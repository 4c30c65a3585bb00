//! The sets of PyVRP/Instances in which weight binds: mixed fleets (`HFVRP`), and prizes with time windows (`PCVRPTW`).
//!
//! Each customer gets one car, which weighs its demand.

use std::collections::HashMap;
use std::path::Path;

use carhaul::SiteKind;

use super::super::file::{Car, Carrier, DayFile, Distances, Position, Rules, Site, Timing, Weights};
use super::instance::MAX_SLOTS;
use super::text::Lines;
use super::{PublicDay, cvrplib};

/// The mixed fleets' files have their costs in hundredths.
const COST_SCALE: f64 = 100.0;
/// The solutions with prizes have theirs in tenths, to which the distances are cut off.
const PRIZE_SCALE: f64 = 10.0;

/// A file's `KEY : VALUE` lines, and the rows of its sections without their numbering.
struct Contents<'c> {
    file: &'c Path,
    keys: HashMap<String, String>,
    sections: HashMap<String, Vec<Vec<f64>>>,
}

/// None if the file is of another set.
pub fn convert(file: &Path, name: &str) -> Result<Option<PublicDay>, String> {
    let has_prizes = match type_of(file)?.as_deref() {
        Some("HFVRP") => false,
        Some("PCVRPTW") => true,
        _ => return Ok(None),
    };
    let (contents, cost) = (Contents::read(file)?, cvrplib::published_length(&file.with_extension("sol"))?);
    Ok(Some(if has_prizes {
        PublicDay { day: with_prizes(&contents, name)?, published_length: cost / PRIZE_SCALE }
    } else {
        PublicDay { day: required_cars(&contents, name, mixed_fleet(&contents)?)?, published_length: cost }
    }))
}

fn type_of(file: &Path) -> Result<Option<String>, String> {
    let mut lines = Lines::read(file)?;
    Ok(std::iter::from_fn(|| lines.next_for("TYPE").ok()).find_map(|line| {
        let (key, value) = line.text.split_once(':')?;
        (key.trim() == "TYPE").then(|| value.trim().into())
    }))
}

impl<'c> Contents<'c> {
    fn read(file: &'c Path) -> Result<Self, String> {
        let mut contents = Self { file, keys: HashMap::new(), sections: HashMap::new() };
        let (mut lines, mut section) = (Lines::read(file)?, String::new());
        loop {
            let line = lines.next_for("EOF")?;
            if line.text == "EOF" {
                return lines.finish().map(|()| contents);
            } else if line.text.ends_with("_SECTION") {
                section = line.text;
            } else if section.is_empty() {
                let (key, value) = line.text.split_once(':').ok_or_else(|| line.unexpected("KEY : VALUE"))?;
                contents.keys.insert(key.trim().into(), value.trim().into());
            } else if section != "DEPOT_SECTION" {
                let width = if ["NODE_COORD_SECTION", "TIME_WINDOW_SECTION"].contains(&&*section) { 3 } else { 2 };
                let row: Vec<f64> = line.numbers(width, &format!("a row of {section}"))?;
                contents.sections.entry(section.clone()).or_default().push(row[1..].into());
            }
        }
    }

    fn lacks(&self, what: &str) -> String {
        format!("{}: {what}; get the original file again", self.file.display())
    }

    fn number(&self, key: &str) -> Result<f64, String> {
        let number = self.keys.get(key).and_then(|value| value.parse().ok()).filter(|&number| number >= 1.0);
        number.ok_or_else(|| self.lacks(&format!("{key} must be a number above 0")))
    }

    /// `count` is the key that says how many rows it must have.
    fn rows(&self, section: &str, count: &str) -> Result<&[Vec<f64>], String> {
        let count = self.number(count)? as usize;
        let rows = self.sections.get(section).filter(|rows| rows.len() == count);
        rows.map(Vec::as_slice).ok_or_else(|| self.lacks(&format!("{section} must have {count} rows")))
    }
}

fn carrier(id: String, count: usize, payload: f64, [cost_per_km, cost_per_trip]: [f64; 2]) -> Carrier {
    let (home, slots, payload_kg) = (site_id(0), vec![MAX_SLOTS], Some(payload));
    Carrier { id, home, count, slots, cost_per_km, cost_per_stop: 0.0, cost_per_trip, payload_kg }
}

fn site_id(node: usize) -> String {
    if node == 0 { "depot".into() } else { format!("customer-{node}") }
}

/// The file lists each vehicle, and leaves out a section of costs that are all as usual.
fn mixed_fleet(contents: &Contents) -> Result<Vec<Carrier>, String> {
    let capacities = contents.rows("CAPACITY_SECTION", "VEHICLES")?;
    let costs = |section: &str, usual: f64| -> Result<Vec<f64>, String> {
        if !contents.sections.contains_key(section) {
            return Ok(vec![usual; capacities.len()]);
        }
        Ok(contents.rows(section, "VEHICLES")?.iter().map(|row| row[0] / COST_SCALE).collect())
    };
    let (per_km, per_trip) =
        (costs("VEHICLES_UNIT_DISTANCE_COST_SECTION", 1.0)?, costs("VEHICLES_FIXED_COST_SECTION", 0.0)?);
    let vehicles: Vec<_> = (0..capacities.len()).map(|at| (capacities[at][0], [per_km[at], per_trip[at]])).collect();
    let types = vehicles.chunk_by(|one, next| one == next).enumerate();
    Ok(types.map(|(number, alike)| carrier(format!("type-{number}"), alike.len(), alike[0].0, alike[0].1)).collect())
}

fn required_cars(contents: &Contents, name: &str, carriers: Vec<Carrier>) -> Result<DayFile, String> {
    let site = |(node, row): (usize, &Vec<f64>)| {
        let kind = if node == 0 { SiteKind::Warehouse } else { SiteKind::Dc };
        Site::new(site_id(node), kind, Position::Plane { x: row[0], y: row[1] })
    };
    let car = |(node, row): (usize, &Vec<f64>)| Car {
        id: format!("car-{node}"),
        from: site_id(0),
        to: site_id(node),
        class: "car".into(),
        value: 0.0,
        required: true,
        kg: Some(row[0]),
    };
    Ok(DayFile {
        name: name.into(),
        classes: vec!["car".into()],
        weights: Weights::EQUAL,
        rules: Rules::default(),
        timing: None,
        sites: contents.rows("NODE_COORD_SECTION", "DIMENSION")?.iter().enumerate().map(site).collect(),
        distances: Distances::Euclidean,
        carriers,
        cars: contents.rows("DEMAND_SECTION", "DIMENSION")?.iter().enumerate().skip(1).map(car).collect(),
    })
}

/// A unit of distance takes an hour, and the depot's window is the limit on a trip.
fn with_prizes(contents: &Contents, name: &str) -> Result<DayFile, String> {
    let fleet =
        carrier("vehicle".into(), contents.number("VEHICLES")? as usize, contents.number("CAPACITY")?, [1.0, 0.0]);
    let mut day = required_cars(contents, name, vec![fleet])?;
    for (car, prize) in day.cars.iter_mut().zip(&contents.rows("PRIZE_SECTION", "DIMENSION")?[1..]) {
        (car.required, car.value) = (false, prize[0]);
    }
    let windows = contents.rows("TIME_WINDOW_SECTION", "DIMENSION")?;
    for (site, window) in day.sites.iter_mut().zip(windows).skip(1) {
        site.open = Some(vec![[window[0], window[1]]]);
    }
    day.rules.max_trip_hours = Some(windows[0][1]);
    day.timing = Some(Timing { speed_kmh: 1.0, minutes_per_stop: 60.0 * contents.number("SERVICE_TIME")? });
    let points = contents.rows("NODE_COORD_SECTION", "DIMENSION")?;
    let km = |from: &[f64], to: &[f64]| (PRIZE_SCALE * (from[0] - to[0]).hypot(from[1] - to[1])).floor() / PRIZE_SCALE;
    day.distances =
        Distances::Matrix(points.iter().map(|from| points.iter().map(|to| km(from, to)).collect()).collect());
    Ok(day)
}
