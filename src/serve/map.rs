//! Sites and lanes on land outlines, as a plain SVG that a script can add to.

use std::fmt::Write;

use maud::{Markup, html};
use unicode_width::UnicodeWidthStr;

use crate::model::land::Point;
use crate::report::canvas::{Canvas, Place, canvas};

const WIDTH: f64 = 900.0;
const HEIGHTS: [f64; 2] = [420.0, 600.0];
/// The room that a letter needs, in the picture's units, at the size that `app.css` gives it.
const LETTER: [f64; 2] = [7.8, 16.0];
const MOST_NAMES: usize = 60;
/// A narrow window shows only so many, in larger letters.
const MAIN_NAMES: usize = 5;

pub struct Map<'p> {
    places: &'p [Place],
    canvas: Canvas,
    height: f64,
    /// Of each place, in the picture.
    pub points: Vec<Point>,
}

impl<'p> Map<'p> {
    pub fn new(places: &'p [Place]) -> Self {
        let canvas = canvas(places);
        let [low, high] = canvas.view;
        let height = (WIDTH * (high[1] - low[1]) / (high[0] - low[0])).clamp(HEIGHTS[0], HEIGHTS[1]).round();
        let mut map = Self { places, canvas, height, points: Vec::new() };
        map.points = map.canvas.points.iter().map(|&point| map.in_picture(point)).collect();
        map
    }

    fn scale(&self) -> f64 {
        let [low, high] = self.canvas.view;
        (WIDTH / (high[0] - low[0])).min(self.height / (high[1] - low[1]))
    }

    /// The longitude and the latitude of the top left corner, and the degrees in a unit across and down.
    fn degrees(&self) -> Option<[f64; 4]> {
        let ([low, high], scale, narrowing) = (self.canvas.view, self.scale(), self.canvas.narrowing?);
        let (west, north) =
            (low[0].midpoint(high[0]) - WIDTH / 2.0 / scale, low[1].midpoint(high[1]) + self.height / 2.0 / scale);
        Some([west / narrowing, north, 1.0 / scale / narrowing, 1.0 / scale])
    }

    fn in_picture(&self, [x, y]: Point) -> Point {
        let ([low, high], scale) = (self.canvas.view, self.scale());
        let point = [
            WIDTH / 2.0 + scale * (x - low[0].midpoint(high[0])),
            self.height / 2.0 - scale * (y - low[1].midpoint(high[1])),
        ];
        point.map(|length| (10.0 * length).round() / 10.0)
    }

    fn path(&self, lines: &[Vec<Point>]) -> String {
        let mut path = String::new();
        for line in lines {
            for (index, &point) in line.iter().enumerate() {
                let [x, y] = self.in_picture(point);
                _ = write!(path, "{}{x} {y}", if index == 0 { 'M' } else { 'L' });
            }
        }
        path
    }

    /// `below` lies under the sites, and `above` over them. The places with the highest `weights` are named first.
    pub fn draw(&self, description: &str, weights: &[usize], below: Markup, above: Markup) -> Markup {
        html! {
            svg.map.at-sea[!self.canvas.land.is_empty()] viewBox={ "0 0 " (WIDTH) " " (self.height) } data-degrees=[self.degrees().map(|degrees| serde_json::json!(degrees))] role="img" aria-label=(description) {
                path.land d=(self.path(&self.canvas.land)) {}
                path.border d=(self.path(&self.canvas.borders)) {}
                (below)
                @for (place, [x, y]) in self.places.iter().zip(&self.points) {
                    @if place.is_warehouse {
                        rect.site x=(x - 6.0) y=(y - 6.0) width="12" height="12" { title { (place.name) } }
                    } @else {
                        circle.site cx=(x) cy=(y) r="4" { title { (place.name) } }
                    }
                }
                @for (rank, (place, [x, y])) in self.names(weights).into_iter().enumerate() {
                    text.minor[rank >= MAIN_NAMES] x=(x) y=(y) { (self.places[place].name) }
                }
                (above)
            }
            p.note { "Squares are warehouses, and dots are distribution centres. " (self.canvas.note) }
        }
    }

    /// Places with the centres of their names, above or below them. A name that would cover another is left out.
    fn names(&self, weights: &[usize]) -> Vec<(usize, Point)> {
        let mut ranked: Vec<usize> = (0..self.places.len()).collect();
        ranked.sort_by_key(|&place| std::cmp::Reverse((self.places[place].is_warehouse, weights[place])));
        let half_width = |place: usize| LETTER[0] * self.places[place].name.width() as f64 / 2.0;
        let mut named: Vec<(usize, Point)> = Vec::new();
        for place in ranked.into_iter().take(MOST_NAMES) {
            let [x, y] = self.points[place];
            let x = x.min(WIDTH - half_width(place)).max(half_width(place));
            let is_free = |spot: &Point| {
                named.iter().all(|&(other, at)| {
                    (spot[0] - at[0]).abs() > half_width(place) + half_width(other)
                        || (spot[1] - at[1]).abs() > LETTER[1]
                })
            };
            let spot = [[x, y - LETTER[1]], [x, y + LETTER[1]]].into_iter().find(is_free);
            named.extend(spot.map(|spot| (place, spot)));
        }
        named
    }
}
