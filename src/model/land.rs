//! The world's coasts and borders: Natural Earth at 1:50 million, as packed by `world-atlas`.

use std::collections::HashSet;
use std::sync::LazyLock;

use serde::Deserialize;

/// Longitude and latitude.
pub type Point = [f64; 2];

#[derive(Deserialize)]
struct Topology {
    objects: Objects,
    arcs: Vec<Vec<[i32; 2]>>,
    transform: Transform,
}

#[derive(Deserialize)]
struct Objects {
    land: Collection,
}

#[derive(Deserialize)]
struct Collection {
    geometries: Vec<Polygons>,
}

#[derive(Deserialize)]
struct Polygons {
    arcs: Vec<Vec<Vec<i32>>>,
}

#[derive(Deserialize)]
struct Transform {
    scale: Point,
    translate: Point,
}

static TOPOLOGY: LazyLock<Topology> = LazyLock::new(|| {
    serde_json::from_str(include_str!("../../assets/countries-50m.json")).expect("the asset is TopoJSON")
});

/// Coasts and the shores of inland seas. A ring that crosses the date line is there twice, once
/// running past each edge of the map.
static RINGS: LazyLock<Vec<Vec<Point>>> = LazyLock::new(|| {
    let topology = &*TOPOLOGY;
    let rings = topology.objects.land.geometries.iter().flat_map(|polygons| polygons.arcs.iter().flatten());
    let rings = rings.map(|arcs| unwrapped(arcs.iter().flat_map(|&arc| topology.arc(arc))));
    // Antarctica circles the pole and so closes on no flat map.
    let rings = rings.filter(|ring| ring.iter().any(|point| point[1] > -60.0));
    let copies = rings.flat_map(|ring| {
        let overhang = ring.iter().find(|point| point[0].abs() > 180.0).map(|point| 360.0_f64.copysign(point[0]));
        let copy = overhang.map(|shift| ring.iter().map(|&[lon, lat]| [lon - shift, lat]).collect());
        std::iter::once(ring).chain(copy)
    });
    copies.collect()
});

impl Topology {
    /// An arc is a list of steps, and a negative index means its complement, walked backwards.
    fn arc(&self, index: i32) -> Vec<Point> {
        let Transform { scale, translate } = self.transform;
        let mut points: Vec<Point> = Vec::new();
        let mut at = [0, 0];
        for step in &self.arcs[if index < 0 { !index } else { index } as usize] {
            at = [at[0] + step[0], at[1] + step[1]];
            points.push([0, 1].map(|axis| f64::from(at[axis]) * scale[axis] + translate[axis]));
        }
        if index < 0 {
            points.reverse();
        }
        points
    }
}

fn unwrapped(points: impl Iterator<Item = Point>) -> Vec<Point> {
    let mut ring: Vec<Point> = Vec::new();
    for [lon, lat] in points {
        let turns = ring.last().map_or(0.0, |last| ((last[0] - lon) / 360.0).round());
        ring.push([lon + 360.0 * turns, lat]);
    }
    ring
}

pub fn is_land(lat: f64, lon: f64) -> bool {
    let crosses = |edge: &&[Point]| {
        let ([x, y], [x2, y2]) = (edge[0], edge[1]);
        (y > lat) != (y2 > lat) && lon < x + (x2 - x) * (lat - y) / (y2 - y)
    };
    RINGS.iter().flat_map(|ring| ring.windows(2)).filter(crosses).count() % 2 == 1
}

/// The parts of the outlines between a south-west and a north-east corner.
pub fn outlines_within(low: Point, high: Point) -> Vec<Vec<Point>> {
    let sides = [0, 1]
        .map(|axis| [Side { axis, limit: low[axis], inward: 1.0 }, Side { axis, limit: high[axis], inward: -1.0 }]);
    let clipped =
        RINGS.iter().map(|ring| sides.as_flattened().iter().fold(ring.clone(), |ring, &side| clip(&ring, side)));
    clipped.filter(|ring| ring.len() > 2).collect()
}

/// The borders between countries that reach in between a south-west and a north-east corner.
pub fn borders_within(low: Point, high: Point) -> Vec<Vec<Point>> {
    // Each arc outlines some country, so one that is no coast is a border.
    let rings = TOPOLOGY.objects.land.geometries.iter().flat_map(|polygons| polygons.arcs.iter().flatten());
    let coasts: HashSet<i32> = rings.flatten().map(|&arc| arc.max(!arc)).collect();
    let borders = (0..TOPOLOGY.arcs.len() as i32).filter(|arc| !coasts.contains(arc)).map(|arc| TOPOLOGY.arc(arc));
    let is_within = |point: &Point| (0..2).all(|axis| (low[axis]..=high[axis]).contains(&point[axis]));
    borders.filter(|border| border.iter().any(is_within)).collect()
}

/// A side of a box: where it cuts an axis, and the sign of the way in from there.
#[derive(Clone, Copy)]
struct Side {
    axis: usize,
    limit: f64,
    inward: f64,
}

/// One step of Sutherland and Hodgman's clipping: keeps what lies on one side of a line.
fn clip(ring: &[Point], Side { axis, limit, inward }: Side) -> Vec<Point> {
    let is_inside = |point: Point| (point[axis] - limit) * inward >= 0.0;
    let mut kept = Vec::new();
    for (&from, &to) in ring.iter().zip(ring.iter().cycle().skip(1)) {
        if is_inside(from) {
            kept.push(from);
        }
        if is_inside(from) != is_inside(to) {
            let part = (limit - from[axis]) / (to[axis] - from[axis]);
            kept.push([0, 1].map(|axis| from[axis] + part * (to[axis] - from[axis])));
        }
    }
    kept
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_border_runs_between_strasbourg_and_kehl_and_none_through_iceland() {
        assert_eq!(super::borders_within([7.6, 48.4], [8.0, 48.8]).len(), 1);
        assert_eq!(super::borders_within([-25.0, 63.0], [-13.0, 67.0]).len(), 0);
    }

    #[test]
    fn cities_are_on_land_and_oceans_and_the_caspian_are_not() {
        let on_land = [(30.58, 114.27), (52.42, 10.78), (41.88, -93.1), (-23.7, 133.9), (66.0, -175.0)];
        let at_sea = [(0.0, -30.0), (10.78, 52.42), (42.0, 50.5), (30.0, 170.0), (66.0, -5.0)];
        assert_eq!(on_land.map(|(lat, lon)| super::is_land(lat, lon)), [true; 5]);
        assert_eq!(at_sea.map(|(lat, lon)| super::is_land(lat, lon)), [false; 5]);
    }
}
