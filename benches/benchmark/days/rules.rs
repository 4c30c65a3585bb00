//! Small days with the rules that the paper's days lack. HiGHS can prove the optimum of most of them.

use carhaul::SiteKind;

use super::file::{Car, Carrier, DayFile, Distances, Position, Rules, Site, Weights};
use super::random::Random;

const WAREHOUSES: usize = 2;
const DCS: usize = 6;
const OUTBOUND_CARS: usize = 14;
const TRANSFERS: usize = 8;
const MAP_KM: usize = 400;

#[derive(Clone, Copy)]
struct Point {
    x: f64,
    y: f64,
}

/// The number is the seed. It also steps through one to five classes and three kinds of trip limit.
pub fn day(number: u64) -> DayFile {
    let mut random = Random::new(number);
    let class_count = 1 + number % 5;
    let classes: Vec<String> = (1..=class_count).map(|class| format!("size-{class}")).collect();
    let points: Vec<Point> = (0..WAREHOUSES + DCS).map(|_| point(&mut random)).collect();
    let sites: Vec<Site> = points.iter().enumerate().map(|(index, &point)| site(index, point)).collect();
    let distances = one_way_roads(&points, &mut random);
    let carriers =
        vec![carrier(&sites[0], 2, classes.len(), &mut random), carrier(&sites[1], 1, classes.len(), &mut random)];
    let cars = (0..OUTBOUND_CARS + TRANSFERS).map(|index| car(index, &sites, &classes, &mut random)).collect();
    let name = format!("rules-{number:02}");
    DayFile {
        timing: None,
        name,
        classes,
        weights: Weights::EQUAL,
        rules: trip_limits(number),
        sites,
        distances,
        carriers,
        cars,
    }
}

fn trip_limits(number: u64) -> Rules {
    let (max_stops, max_trip_km) = match number % 3 {
        0 => (Some(4), None),
        1 => (None, Some(1000.0)),
        _ => (Some(4), Some(1000.0)),
    };
    Rules { max_stops, max_trip_km, ..Rules::default() }
}

fn point(random: &mut Random) -> Point {
    Point { x: random.between(0, MAP_KM) as f64, y: random.between(0, MAP_KM) as f64 }
}

fn site(index: usize, Point { x, y }: Point) -> Site {
    let position = Position::Plane { x, y };
    if index < WAREHOUSES {
        Site::new(format!("W{}", index + 1), SiteKind::Warehouse, position)
    } else {
        Site::new(format!("D{}", index + 1 - WAREHOUSES), SiteKind::Dc, position)
    }
}

/// Each direction draws its own detour, so the way through a third site may be the shorter one.
fn one_way_roads(points: &[Point], random: &mut Random) -> Distances {
    let mut rows = Vec::new();
    for from in points {
        let road = |to: &Point| {
            let detour = random.between(110, 160) as f64 / 100.0;
            (detour * libm::hypot(from.x - to.x, from.y - to.y)).round()
        };
        rows.push(points.iter().map(road).collect());
    }
    Distances::Matrix(rows)
}

fn carrier(home: &Site, count: usize, class_count: usize, random: &mut Random) -> Carrier {
    // One slot of the top class, so that every car fits some carrier.
    let mut slots = vec![0; class_count];
    slots[class_count - 1] = 1;
    for _ in 0..random.between(4, 7) {
        slots[random.between(0, class_count - 1)] += 1;
    }
    Carrier {
        payload_kg: None,
        id: format!("from-{}", home.id),
        home: home.id.clone(),
        count,
        slots,
        cost_per_km: random.between(10, 15) as f64 / 10.0,
        cost_per_stop: random.between(10, 60) as f64,
        cost_per_trip: random.between(40, 120) as f64,
    }
}

/// A car may go to any other site, so some go between the warehouses or back to one.
fn car(index: usize, sites: &[Site], classes: &[String], random: &mut Random) -> Car {
    let last = sites.len() - 1;
    let from = if index < OUTBOUND_CARS { random.between(0, WAREHOUSES - 1) } else { random.between(WAREHOUSES, last) };
    let to = (from + random.between(1, last)) % sites.len();
    Car {
        kg: None,
        id: format!("car-{}", index + 1),
        from: sites[from].id.clone(),
        to: sites[to].id.clone(),
        class: classes[random.between(0, classes.len() - 1)].clone(),
        value: random.between(100, 600) as f64,
        required: false,
    }
}
