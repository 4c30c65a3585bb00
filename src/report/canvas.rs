//! Where sites, coasts and borders lie on a flat map.

use super::results::Results;
use crate::model::land::{self, Point};
use crate::model::{Position, Site, SiteKind};

/// In degrees.
const FULL_TURN: f64 = 360.0;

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
    /// On the globe, by how much a degree of longitude is drawn shorter than one of latitude.
    pub narrowing: Option<f64>,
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

/// With western longitudes counted on past 180, if the sites lie closer together that way.
fn across_the_date_line(points: &[Point]) -> Option<Vec<Point>> {
    let turned: Vec<Point> = points.iter().map(|&[lon, lat]| [lon.rem_euclid(FULL_TURN), lat]).collect();
    let [as_given, across] =
        [points, &turned].map(|points| bounds(points, 0.0, 0.0)).map(|[low, high]| high[0] - low[0]);
    (as_given > FULL_TURN / 2.0 && across < as_given).then_some(turned)
}

pub fn canvas(places: &[Place]) -> Canvas {
    let all = |point: fn(Position) -> Option<Point>| {
        places.iter().map(|place| point(place.position?)).collect::<Option<Vec<_>>>()
    };
    if let Some(points) =
        all(|position| if let Position::Globe { lat, lon } = position { Some([lon, lat]) } else { None })
    {
        let points = across_the_date_line(&points).unwrap_or(points);
        // Wide screens show more than the view, so the land reaches well past it.
        let [low, high] = bounds(&points, 0.8, 3.0);
        let narrowing = low[1].midpoint(high[1]).to_radians().cos().max(0.2);
        let project =
            |points: Vec<Point>| points.into_iter().map(|[lon, lat]| [lon * narrowing, lat]).collect::<Vec<_>>();
        let (low, high) = ([low[0] - 10.0, low[1]], [high[0] + 10.0, high[1]]);
        let [land, borders] = [land::outlines_within, land::borders_within].map(|within| {
            let is_in_view = |turn: &f64| low[0] - turn <= FULL_TURN / 2.0 && high[0] - turn >= -FULL_TURN / 2.0;
            let turns = [-FULL_TURN, 0.0, FULL_TURN].into_iter().filter(is_in_view).flat_map(|turn| {
                let lines = within([low[0] - turn, low[1]], [high[0] - turn, high[1]]).into_iter();
                lines.map(move |line| line.into_iter().map(|[lon, lat]| [lon + turn, lat]).collect())
            });
            turns.map(project).collect()
        });
        let points = project(points);
        let note = "Coasts and borders are Natural Earth's, and take no side in any dispute.";
        return Canvas { view: bounds(&points, 0.08, 1.0), points, land, borders, narrowing: Some(narrowing), note };
    }
    let on_plane = all(|position| if let Position::Plane { x, y } = position { Some([x, y]) } else { None });
    let note = if on_plane.is_some() { "" } else { "The sites have no coordinates, so they stand in a ring." };
    let angle = |index: usize| std::f64::consts::TAU * index as f64 / places.len() as f64;
    let points =
        on_plane.unwrap_or_else(|| (0..places.len()).map(|index| [angle(index).sin(), angle(index).cos()]).collect());
    Canvas { view: bounds(&points, 0.1, 1.0), points, land: Vec::new(), borders: Vec::new(), narrowing: None, note }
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

#[cfg(test)]
mod tests {
    use super::{Place, Position, canvas};

    #[test]
    fn sites_on_both_sides_of_the_date_line_lie_side_by_side() {
        let place =
            |lon| Place { name: String::new(), is_warehouse: false, position: Some(Position::Globe { lat: 0.0, lon }) };
        for (west, east) in [(179.0, -178.0), (-1.0, 2.0)] {
            let points = canvas(&[place(west), place(east)]).points;
            assert!((points[1][0] - points[0][0] - 3.0).abs() < 1e-9, "{points:?}");
        }
    }
}
