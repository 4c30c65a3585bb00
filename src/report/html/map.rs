//! Sites, lanes and trips on land outlines, or on a plain plane.

use std::collections::BTreeMap;

use maud::{Markup, html};
use serde_json::{Value, json};

use super::chart::{BLUE, Chart, INK, VERMILION, embedded, label, rounded};
use crate::model::land::Point;
use crate::report::canvas::{Canvas, Place, canvas};

/// More lanes than this are a blur.
const MOST_LANES: usize = 120;

/// A drive between two places, by their indices.
#[derive(Clone, Copy)]
pub struct Leg {
    pub from: usize,
    pub to: usize,
    pub cars: usize,
}

/// What one notch of the slider shows.
pub struct Frame {
    pub caption: String,
    /// Each with its carrier's name.
    pub trips: Vec<(String, Vec<Leg>)>,
}

/// One trace for many lines, with gaps between them.
fn lines(paths: impl Iterator<Item = Vec<Point>>, mut trace: Value) -> Value {
    let points: Vec<Option<Point>> = paths.flat_map(|path| path.into_iter().map(Some).chain([None])).collect();
    for (axis, name) in ["x", "y"].into_iter().enumerate() {
        trace[name] = points.iter().map(|point| point.map(|point| rounded(point[axis]))).collect();
    }
    (trace["mode"], trace["hoverinfo"]) = (json!("lines"), json!("skip"));
    trace
}

/// Lanes in a few widths. `volumes` are by pair of places.
fn lanes(volumes: BTreeMap<[usize; 2], usize>, points: &[Point], name: &str, line: &Value, widest: f64) -> Vec<Value> {
    const WIDTHS: usize = 5;
    let mut volumes: Vec<_> = volumes.into_iter().collect();
    volumes.sort_by_key(|lane| std::cmp::Reverse(lane.1));
    volumes.truncate(MOST_LANES);
    let most = volumes.first().map_or(1, |lane| lane.1) as f64;
    let grade = |volume: usize| ((volume as f64 / most).sqrt() * WIDTHS as f64).ceil() as usize;
    let traces = volumes.chunk_by(|a, b| grade(a.1) == grade(b.1)).enumerate().map(|(rank, alike)| {
        let (share, mut line) = (grade(alike[0].1) as f64 / WIDTHS as f64, line.clone());
        line["width"] = json!((widest * share * share).max(0.7));
        let style = json!({"name": name, "legendgroup": name, "showlegend": rank == 0, "line": line, "opacity": 0.3 + 0.55 * share, "meta": "lanes"});
        lines(alike.iter().map(|lane| lane.0.map(|place| points[place]).to_vec()), style)
    });
    traces.collect()
}

/// The page names the sites in the order of their ranks, as only it knows how large a name is drawn.
fn sites(places: &[Place], canvas: &Canvas, legs: &[Leg]) -> [Value; 2] {
    let mut calls = vec![0; places.len()];
    legs.iter().for_each(|leg| calls[leg.to] += 1);
    let mut ranked: Vec<usize> = (0..places.len()).collect();
    ranked.sort_by_key(|&place| std::cmp::Reverse((places[place].is_warehouse, calls[place])));
    let mut ranks = vec![0; places.len()];
    ranked.into_iter().enumerate().for_each(|(rank, place)| ranks[place] = rank);
    [(false, "DC", "circle", 7), (true, "Warehouse", "square", 13)].map(|(is_warehouse, kind, symbol, size)| {
        let each = |value: &dyn Fn(usize) -> Value| -> Value {
            (0..places.len()).filter(|&place| places[place].is_warehouse == is_warehouse).map(value).collect()
        };
        json!({
            "name": kind, "mode": "markers+text", "textposition": "top center", "hoverinfo": "text",
            "x": each(&|place| json!(canvas.points[place][0])), "y": each(&|place| json!(canvas.points[place][1])),
            "hovertext": each(&|place| json!(label(&places[place].name))),
            "meta": "sites", "customdata": each(&|place| json!([ranks[place], places[place].name])),
            "textfont": {"color": INK, "shadow": "0 0 3px white, 0 0 3px white, 0 0 3px white"},
            "marker": {"symbol": symbol, "size": size, "color": INK, "line": {"color": "white", "width": 1}},
        })
    })
}

/// The chart of some traces, over the land and its borders.
fn on_land(canvas: &Canvas, others: Vec<Value>) -> Chart {
    let land = json!({"fill": "toself", "fillcolor": "#f6f4ee", "line": {"color": "#b9c4cc", "width": 0.6}, "showlegend": false});
    let mut traces = vec![lines(canvas.land.iter().cloned(), land)];
    let borders = json!({"line": {"color": "#b3aa9c", "width": 0.9}, "showlegend": false});
    traces.push(lines(canvas.borders.iter().cloned(), borders));
    traces.extend(others);
    let [low, high] = canvas.view;
    Chart::new("", traces)
        .with("height", json!(560))
        .with("plot_bgcolor", json!(if canvas.land.is_empty() { "#f6f4ee" } else { "#dfeaf2" }))
        .with("xaxis", json!({"visible": false, "range": [low[0], high[0]]}))
        .with("yaxis", json!({"visible": false, "range": [low[1], high[1]], "scaleanchor": "x"}))
}

/// Lanes whose width follows an amount, in one colour if that is negative and in another if it is positive.
pub fn map_of_amounts(places: &[Place], amounts: &[([usize; 2], f64)], [below, above]: [&str; 2]) -> Markup {
    let canvas = canvas(places);
    let largest = amounts.iter().map(|(_, amount)| amount.abs()).fold(f64::MIN_POSITIVE, f64::max);
    let mut traces = Vec::new();
    for (sign, name, line) in
        [(-1.0, below, json!({"color": BLUE})), (1.0, above, json!({"color": VERMILION, "dash": "dot"}))]
    {
        let own = amounts.iter().filter(|(_, amount)| sign * amount > 0.0);
        let thousandths: BTreeMap<_, _> =
            own.map(|&(ends, amount)| (ends, (1000.0 * amount.abs() / largest).ceil() as usize)).collect();
        let widest = 9.0 * thousandths.values().copied().max().unwrap_or(0) as f64 / 1000.0;
        traces.extend(lanes(thousandths, &canvas.points, name, &line, widest));
    }
    let ends = amounts.iter().flat_map(|&(ends, _)| ends).map(|to| Leg { from: to, to, cars: 0 });
    traces.extend(sites(places, &canvas, &ends.collect::<Vec<_>>()));
    html! { div.map { (on_land(&canvas, traces)) p.note { (canvas.note) } } }
}

/// The slider starts at `overall`, the lanes of these legs, and goes on through the frames.
pub fn map(places: &[Place], (overall, legs): (&str, &[Leg]), frames: &[Frame], slider: &str) -> Markup {
    let canvas = canvas(places);
    let (mut loaded, mut empty) = (BTreeMap::new(), BTreeMap::new());
    for &Leg { from, to, cars } in legs {
        *(if cars > 0 { &mut loaded } else { &mut empty }).entry([from.min(to), from.max(to)]).or_default() +=
            cars.max(1);
    }
    let is_cut = loaded.len().max(empty.len()) > MOST_LANES;
    let mut traces = Vec::new();
    let styles = [("Loaded", json!({"color": BLUE})), ("Empty", json!({"color": VERMILION, "dash": "dot"}))];
    traces.extend(lanes(loaded, &canvas.points, styles[0].0, &styles[0].1, 8.0));
    traces.extend(lanes(empty, &canvas.points, styles[1].0, &styles[1].1, 3.5));
    traces.extend(styles.map(|(name, line)| json!({"name": name, "mode": "lines", "line": line, "meta": name, "visible": false, "hoverinfo": "skip"})));
    traces.extend(sites(places, &canvas, legs));
    let chart = on_land(&canvas, traces);
    // A trip is its name, its first place, and then the cars on board and the end of each leg.
    let trip = |(name, legs): &(String, Vec<Leg>)| {
        let path = legs.first().map(|leg| leg.from).into_iter().chain(legs.iter().flat_map(|leg| [leg.cars, leg.to]));
        json!([name, path.collect::<Vec<_>>()])
    };
    let shown: Vec<_> = frames
        .iter()
        .map(|Frame { caption, trips }| json!([caption, trips.iter().map(trip).collect::<Value>()]))
        .collect();
    let names: Vec<&String> = places.iter().map(|place| &place.name).collect();
    html! {
        div.map {
            p.note {
                "Straight lines are loaded legs, wider for more cars. Dotted curves are empty ones, wider for more drives. "
                @if is_cut { "The overview has the " (MOST_LANES) " busiest of each. " }
                (canvas.note)
            }
            label.slider { (slider) input type="range" min="0" max=(frames.len()) value="0" autocomplete="off"; output { (overall) } }
            (chart)
            ol.trips {}
            (embedded(&json!({"overall": overall, "names": names, "points": canvas.points, "frames": shown})))
        }
    }
}
