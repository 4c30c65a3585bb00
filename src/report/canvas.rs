//! Where sites, coasts and borders lie on a flat map.

use super::results::Results;
use crate::model::land::{self, Point};
use crate::model::{Position, Site, SiteKind};

pub struct Place {
    pub name: String,
    pub is_warehouse: bool,
    pub position: Option<Position>,
}

impl Place {
    pub fn of(site: &Site) -> Self {
        Self { name: site.id.clone(), is_warehouse: site.kind == SiteKind::Warehouse, position: site.position }
    }
}

pub struct Canvas {
    pub points: Vec<Point>,
    pub land: Vec<Vec<Point>>,
    pub borders: Vec<Vec<Point>>,
    /// The south-west and north-east corners.
    pub view: [Point; 2],
    pub note: &'static str,
}

fn bounds(points: &[Point], margin: f64, least: f64) -> [Point; 2] {
    let extreme = |pick: fn(f64, f64) -> f64| {
        [0, 1].map(|axis| points.iter().map(|point| point[axis]).reduce(pick).unwrap_or(0.0))
    };
    let (low, high) = (extreme(f64::min), extreme(f64::max));
    let reach = margin * (high[0] - low[0]).max(high[1] - low[1]).max(least);
    [low.map(|end| end - reach), high.map(|end| end + reach)]
}

pub fn canvas(places: &[Place]) -> Canvas {
    let all = |point: fn(Position) -> Option<Point>| {
        places.iter().map(|place| point(place.position?)).collect::<Option<Vec<_>>>()
    };
    if let Some(points) =
        all(|position| if let Position::Globe { lat, lon } = position { Some([lon, lat]) } else { None })
    {
        // Wide screens show more than the view, so the land reaches well past it.
        let [low, high] = bounds(&points, 0.8, 3.0);
        let narrowing = low[1].midpoint(high[1]).to_radians().cos().max(0.2);
        let project =
            |points: Vec<Point>| points.into_iter().map(|[lon, lat]| [lon * narrowing, lat]).collect::<Vec<_>>();
        let (low, high) = ([low[0] - 10.0, low[1]], [high[0] + 10.0, high[1]]);
        let land = land::outlines_within(low, high).into_iter().map(project).collect();
        let borders = land::borders_within(low, high).into_iter().map(project).collect();
        let points = project(points);
        let note = "Coasts and borders are Natural Earth's, and take no side in any dispute.";
        return Canvas { view: bounds(&points, 0.08, 1.0), points, land, borders, note };
    }
    let on_plane = all(|position| if let Position::Plane { x, y } = position { Some([x, y]) } else { None });
    let note = if on_plane.is_some() { "" } else { "The sites have no coordinates, so they stand in a ring." };
    let angle = |index: usize| std::f64::consts::TAU * index as f64 / places.len() as f64;
    let points =
        on_plane.unwrap_or_else(|| (0..places.len()).map(|index| [angle(index).sin(), angle(index).cos()]).collect());
    Canvas { view: bounds(&points, 0.1, 1.0), points, land: Vec::new(), borders: Vec::new(), note }
}

/// The sites of a run.
pub fn places(results: &Results) -> Result<Vec<Place>, String> {
    let sites = results.table("sites")?;
    let (lat, lon) = (sites.optional_numbers("lat")?, sites.optional_numbers("lon")?);
    let (x, y) = (sites.optional_numbers("x")?, sites.optional_numbers("y")?);
    let places = sites.texts("site")?.into_iter().zip(sites.texts("kind")?).enumerate().map(|(at, (name, kind))| {
        let on_globe = lat[at].zip(lon[at]).map(|(lat, lon)| Position::Globe { lat, lon });
        let position = on_globe.or(x[at].zip(y[at]).map(|(x, y)| Position::Plane { x, y }));
        Place { name: name.into(), is_warehouse: kind == "warehouse", position }
    });
    Ok(places.collect())
}
