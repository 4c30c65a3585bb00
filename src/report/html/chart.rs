//! A Plotly figure, as JSON inside the page.

use maud::{Markup, PreEscaped, Render, html};
use serde_json::{Value, json};

use crate::kpi::{Kpi, Unit};
use crate::report::figure::Ends;

/// Okabe and Ito's palette, which colour-blind readers can tell apart. Shapes differ too.
pub const COLOURS: [&str; 7] = ["#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#000000"];
pub const BLUE: &str = COLOURS[0];
pub const ORANGE: &str = COLOURS[1];
pub const VERMILION: &str = COLOURS[5];
pub const INK: &str = "#1c2430";
const SYMBOLS: [&str; 7] = ["circle", "square", "diamond", "triangle-up", "cross", "triangle-down", "x"];

/// Plotly reads some HTML in labels, so users' text is escaped for it.
pub fn label(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}

/// Keeps a page small: no screen shows more digits.
pub fn rounded(value: f64) -> f64 {
    format!("{value:.5e}").parse().unwrap_or(value)
}

/// JSON that cannot end the script element that it stands in.
pub fn embedded(value: &Value) -> Markup {
    html! { script type="application/json" { (PreEscaped(value.to_string().replace('<', "\\u003c"))) } }
}

/// A series of means with their intervals, in the colour and shape of its place.
pub fn series(place: usize, name: &str, x: Value, y: &[Ends]) -> Value {
    let (colour, means) = (COLOURS[place % COLOURS.len()], y.iter().map(|ends| ends.mean));
    json!({
        "name": label(name), "x": x, "y": means.collect::<Vec<_>>(), "error_y": error_bars(y),
        "mode": "lines+markers", "line": {"color": colour},
        "marker": {"color": colour, "symbol": SYMBOLS[place % SYMBOLS.len()], "size": 8},
    })
}

pub fn error_bars(estimates: &[Ends]) -> Value {
    let reach: Vec<_> = estimates.iter().map(|ends| Some(ends.high? - ends.mean?)).collect();
    json!({"type": "data", "array": reach, "thickness": 1.2, "width": 3})
}

/// Rings around points that need a caution or are an answer.
pub fn highlight(name: &str, symbol: &str, points: Vec<(Value, Option<f64>)>) -> Option<Value> {
    let (x, y): (Vec<_>, Vec<_>) = points.into_iter().unzip();
    let marker = json!({"symbol": symbol, "size": 17, "color": INK, "line": {"width": 1.5, "color": INK}});
    (!x.is_empty())
        .then(|| json!({"name": name, "x": x, "y": y, "mode": "markers", "marker": marker, "hoverinfo": "skip"}))
}

pub struct Chart {
    title: String,
    traces: Vec<Value>,
    pub layout: Value,
}

impl Chart {
    pub fn new(title: impl Into<String>, traces: impl IntoIterator<Item = Value>) -> Self {
        let layout = json!({"xaxis": {}, "yaxis": {}, "shapes": [], "annotations": [], "height": 300});
        Self { title: title.into(), traces: traces.into_iter().collect(), layout }
    }

    /// A chart with a KPI up its side.
    pub fn of_kpi(kpi: Kpi, currency: &str, traces: impl IntoIterator<Item = Value>) -> Self {
        Self::new(kpi.heading(currency), traces).in_unit("yaxis", kpi.unit())
    }

    pub fn in_unit(mut self, axis: &str, unit: Unit) -> Self {
        let [ticks, hover] = if unit == Unit::Rate { [".3~%", ".1%"] } else { [",.6~r", ",.2~f"] };
        self.layout[axis]["tickformat"] = json!(ticks);
        self.layout[axis]["hoverformat"] = json!(hover);
        if unit == Unit::Rate {
            // The interval of a few runs can reach past what a rate can be.
            self.layout[axis]["autorangeoptions"] = json!({"clipmin": 0, "clipmax": 1.02});
        }
        self
    }

    pub fn titled(mut self, axis: &str, title: &str) -> Self {
        self.layout[axis]["title"] = json!({"text": label(title), "standoff": 8});
        self
    }

    /// Names at the places 0, 1, 2 and so on. Plotly would take a name like a date for one.
    pub fn named(mut self, axis: &str, names: &[impl AsRef<str>]) -> Self {
        let shown = || names.iter().enumerate().step_by(names.len().div_ceil(25).max(1));
        self.layout[axis]["tickvals"] = shown().map(|(place, _)| place).collect();
        self.layout[axis]["ticktext"] = shown().map(|(_, name)| label(name.as_ref())).collect();
        self.layout[axis]["zeroline"] = json!(false);
        self.layout[axis]["showgrid"] = json!(false);
        self
    }

    /// Sets the layout's keys, such as `yaxis.range`.
    pub fn with(mut self, key: &str, value: Value) -> Self {
        *key.split('.').fold(&mut self.layout, |part, step| &mut part[step]) = value;
        self
    }

    /// A labelled dashed line across the chart, at a value of the axis `x` or `y`.
    pub fn ruled(self, axis: &str, at: f64, text: &str) -> Self {
        let across = if axis == "x" { "y" } else { "x" };
        let line = json!({
            "type": "line", format!("{axis}0"): at, format!("{axis}1"): at,
            format!("{across}ref"): "paper", format!("{across}0"): 0, format!("{across}1"): 1,
            "line": {"color": INK, "width": 1.2, "dash": "dash"},
        });
        let note = json!({
            "text": text, axis: at, format!("{across}ref"): "paper", across: 1, "showarrow": false,
            "xanchor": if axis == "x" { "center" } else { "right" }, "yanchor": if axis == "x" { "bottom" } else { "top" },
        });
        self.adding(line, note)
    }

    pub fn adding(mut self, shape: Value, annotation: Value) -> Self {
        for (key, item) in [("shapes", shape), ("annotations", annotation)] {
            self.layout[key].as_array_mut().into_iter().for_each(|items| items.push(item.clone()));
        }
        self
    }
}

impl Render for Chart {
    fn render(&self) -> Markup {
        html! {
            figure {
                @if !self.title.is_empty() { figcaption { (self.title) } }
                div.chart role="img" aria-label=(self.title) style={"min-height:" (self.layout["height"]) "px"} {}
                (embedded(&json!({"data": self.traces, "layout": self.layout})))
            }
        }
    }
}
