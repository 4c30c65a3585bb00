//! Days of the size that a plant plans: generated cars between real cities, and too few carriers for them.
//!
//! The carriers, the class mix and the road factor are those of `scenarios/central-china`.

use carhaul::SiteKind;
use serde::Deserialize;

use super::file::{Car, Carrier, DayFile, Distances, Position, Rules, Site, Weights};
use super::random::Random;

const CLASSES: [&str; 3] = ["small", "medium", "large"];
const CLASS_MIX: [u64; 3] = [2, 2, 1];
const ROAD_FACTOR: f64 = 1.25;
const EARTH_RADIUS_KM: f64 = 6371.0088;

#[derive(Clone, Copy)]
pub struct Region {
    /// A scenario's `sites.csv`. Its first warehouse is the plant, and a DC's `share` is its population.
    pub sites_csv: &'static str,
    /// How many of the DCs to use, from the top.
    pub dcs: usize,
    pub max_trip_km: f64,
}

#[derive(Deserialize)]
struct City {
    id: String,
    kind: SiteKind,
    lat: f64,
    lon: f64,
    share: f64,
}

/// What a car is worth: an amount per km of its lane, and one for each day that it has waited, today included.
struct Worth {
    per_km: f64,
    per_day: f64,
}

const OUTBOUND_WORTH: Worth = Worth { per_km: 0.5, per_day: 60.0 };
const TRANSFER_WORTH: Worth = Worth { per_km: 1.0, per_day: 150.0 };

/// Four cars in five are outbound, and the fleet has 64 slots for every 100 cars.
pub fn day(region: Region, car_count: usize, seed: u64) -> Result<DayFile, String> {
    let cities = cities(region)?;
    let km: Vec<Vec<f64>> = cities.iter().map(|from| cities.iter().map(|to| road_km(from, to)).collect()).collect();
    let plant = &cities[0].id;
    Ok(DayFile {
        timing: None,
        name: format!("{}-{car_count}", plant.to_lowercase()),
        classes: CLASSES.map(String::from).into(),
        weights: Weights::EQUAL,
        // General solvers cannot forbid a second stop at a site, so these days allow it.
        rules: Rules { revisit: true, max_trip_km: Some(region.max_trip_km), ..Rules::default() },
        sites: cities.iter().map(site).collect(),
        carriers: fleet(plant, car_count),
        cars: cars(&cities, &km, car_count, &mut Random::new(seed)),
        distances: Distances::Matrix(km),
    })
}

/// The plant, and then the DCs.
fn cities(region: Region) -> Result<Vec<City>, String> {
    let rows = csv::Reader::from_reader(region.sites_csv.as_bytes()).into_deserialize();
    let all: Vec<City> = rows.collect::<Result<_, _>>().map_err(|error| format!("a scenario's sites.csv: {error}"))?;
    let (warehouses, dcs): (Vec<City>, Vec<City>) = all.into_iter().partition(|city| city.kind == SiteKind::Warehouse);
    if warehouses.is_empty() || dcs.len() < region.dcs {
        return Err(format!("a scenario's sites.csv: an operations day needs a warehouse and {} DCs", region.dcs));
    }
    Ok(warehouses.into_iter().take(1).chain(dcs.into_iter().take(region.dcs)).collect())
}

fn site(city: &City) -> Site {
    Site::new(city.id.clone(), city.kind, Position::Globe { lat: city.lat, lon: city.lon })
}

/// Whole km, which solvers that work in integers can take without rounding.
fn road_km(from: &City, to: &City) -> f64 {
    let haversine = |degrees: f64| (1.0 - libm::cos(degrees.to_radians())) / 2.0;
    let narrowing = libm::cos(from.lat.to_radians()) * libm::cos(to.lat.to_radians());
    let of_angle = haversine(to.lat - from.lat) + narrowing * haversine(to.lon - from.lon);
    let great_circle = 2.0 * EARTH_RADIUS_KM * libm::asin(of_angle.sqrt());
    (ROAD_FACTOR * great_circle).round()
}

fn fleet(plant: &str, car_count: usize) -> Vec<Carrier> {
    let carrier = |id: &str, per_hundred_cars: usize, slots: [usize; 3], cost_per_km, cost_per_trip| Carrier {
        payload_kg: None,
        id: id.into(),
        home: plant.into(),
        count: car_count * per_hundred_cars / 100,
        slots: slots.into(),
        cost_per_km,
        cost_per_stop: 0.0,
        cost_per_trip,
    };
    vec![
        carrier("six", 2, [2, 2, 2], 1.0, 80.0),
        carrier("eight", 4, [3, 3, 2], 1.2, 100.0),
        carrier("ten", 2, [5, 4, 1], 1.4, 120.0),
    ]
}

fn cars(cities: &[City], km: &[Vec<f64>], count: usize, random: &mut Random) -> Vec<Car> {
    let mut populations: Vec<u64> = cities.iter().map(|city| city.share as u64).collect();
    // No car goes to the plant, and no transfer starts there.
    populations[0] = 0;
    let mut cars = Vec::new();
    for number in 1..=count {
        let is_transfer = number % 5 == 0;
        let (from, worth) =
            if is_transfer { (random.weighted(&populations), TRANSFER_WORTH) } else { (0, OUTBOUND_WORTH) };
        let mut elsewhere = populations.clone();
        elsewhere[from] = 0;
        let to = random.weighted(&elsewhere);
        let days_waited = random.between(1, 4) as f64;
        cars.push(Car {
            kg: None,
            id: format!("car-{number}"),
            from: cities[from].id.clone(),
            to: cities[to].id.clone(),
            class: CLASSES[random.weighted(&CLASS_MIX)].into(),
            value: (worth.per_km * km[from][to] + worth.per_day * days_waited).round(),
            required: false,
        });
    }
    cars
}
