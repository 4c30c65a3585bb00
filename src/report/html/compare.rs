//! The page of a comparison.

use maud::{Markup, html};
use serde_json::{Value, json};

use super::chart::{Chart, INK, error_bars, highlight, series};
use super::widgets::{Cell, Tile, ends, table};
use crate::kpi::{COMPARED, Cars, Kpi, Unit};
use crate::report::Results;

const LEADS: [Kpi; 2] = [Kpi::LeadTimeMeanDays(Cars::Outbound), Kpi::LeadTimeMeanDays(Cars::Transfer)];

pub fn content(results: &Results) -> Result<(Vec<Tile>, Markup), String> {
    let subject = results.entries("sides").next().ok_or("the summary has no sides")?.0;
    let pairs = results.json["differences"].as_array().into_iter().flatten();
    let pairs: Vec<&Value> = pairs.filter(|pair| pair["side"] == subject).collect();
    let is_equalised = results.json["equal_service"].is_object();
    let sections = html! {
        section {
            h2 { "What differs" }
            p.note {
                "Each difference is taken between runs with the same seed, at the scenario's own urgency. "
                "A bar is its 95% interval: if it crosses zero, the difference may be chance."
            }
            (differences(subject, &pairs))
        }
        section {
            h2 { "Cost against service" }
            p.note {
                "Lower is cheaper, and further left is faster. "
                @if is_equalised {
                    "Each point is one setting of the urgencies or of a dedicated split. The dashed line is the service that is held equal, "
                    "and a star is the least cost at which a side gives it for both kinds of demand."
                } @else {
                    "A saving is only free if it does not come with longer lead times."
                }
            }
            div.pair { @for lead in LEADS { @if let Some(chart) = cost_against(lead, results)? { (chart) } } }
        }
        section {
            h2 { "Side by side" }
            p.note { "Means over the replications, each with the reach of its 95% interval. Rates differ in percentage points." }
            (side_by_side(results, &pairs))
        }
    };
    Ok((tiles(results), sections))
}

fn tiles(results: &Results) -> Vec<Tile> {
    let summary = &results.json;
    if let Some(sides) = summary["equal_service"]["sides"].as_array().filter(|sides| !sides.is_empty()) {
        let tile = |(index, side): (usize, &Value)| {
            let (source, name) =
                (format!("/equal_service/sides/{index}/cost_per_car/mean"), side["name"].as_str().unwrap_or_default());
            let remark = if side["reaches"] == true { "at equal service" } else { "does not reach the service" };
            Tile::of(summary, source, format!("Cost per car, {name}"), Unit::Money).remarking(remark.into())
        };
        return sides.iter().enumerate().map(tile).collect();
    }
    let tiles = [Kpi::CostPerCar, Kpi::OnTimeRate(Cars::All)].into_iter().flat_map(|kpi| {
        results.entries("sides").map(move |(name, side)| {
            let source = format!("/sides/{}/kpis/{}/mean", name.replace('~', "~0").replace('/', "~1"), kpi.name());
            let remark = if side["backlog_growing"] == true { "backlog growing" } else { "" };
            Tile::of(summary, source, format!("{}, {name}", kpi.label()), kpi.unit()).remarking(remark.into())
        })
    });
    tiles.collect()
}

fn differences(subject: &str, pairs: &[&Value]) -> Chart {
    const SHOWN: [(Kpi, &str); 6] = [
        (Kpi::CostPerCar, "Cost per car"),
        (Kpi::KmPerCar, "Distance per car"),
        (Kpi::EmptyKm, "Empty distance"),
        (LEADS[0], "Outbound lead time"),
        (LEADS[1], "Transfer lead time"),
        (Kpi::BacklogMean(Cars::All), "Mean backlog"),
    ];
    let traces = pairs.iter().enumerate().map(|(place, pair)| {
        let relative = SHOWN.map(|(kpi, _)| ends(&pair["kpis"][kpi.name()]["relative"]));
        let name = format!("against {}", pair["baseline"].as_str().unwrap_or_default());
        let mut trace = series(place + 1, &name, json!(relative.map(|ends| ends[0])), &[]);
        let offset = 0.3 * (place as f64 - (pairs.len() - 1) as f64 / 2.0);
        trace["y"] = (0..SHOWN.len()).map(|row| row as f64 + offset).collect();
        (trace["mode"], trace["error_x"], trace["hoverinfo"]) =
            (json!("markers"), error_bars(&relative), json!("x+name"));
        trace
    });
    Chart::new(format!("Change with {subject}"), traces)
        .named("yaxis", &SHOWN.map(|row| row.1))
        .with("yaxis.range", json!([SHOWN.len() as f64 - 0.4, -0.6]))
        .with(
            "xaxis",
            json!({"tickformat": ".3~%", "hoverformat": "+.1%", "rangemode": "tozero", "zerolinecolor": INK}),
        )
        .with("showlegend", json!(true))
        .with("height", json!(340))
}

/// None if there is no such demand.
fn cost_against(lead: Kpi, results: &Results) -> Result<Option<Chart>, String> {
    let equal = &results.json["equal_service"];
    let (mut traces, mut growing) = (Vec::new(), Vec::new());
    for (place, (name, side)) in results.entries("sides").enumerate() {
        let mut points = vec![(
            ends(&side["kpis"][lead.name()]),
            ends(&side["kpis"][Kpi::CostPerCar.name()]),
            side["backlog_growing"] == true,
        )];
        if equal.is_object() {
            let curve = results.table("curve")?;
            let (names, grows) =
                (curve.texts("scenario").or_else(|_| curve.texts("policy"))?, curve.numbers("backlog_growing")?);
            let (leads, costs) = (curve.estimates(lead)?, curve.estimates(Kpi::CostPerCar)?);
            points = (0..names.len())
                .filter(|&row| names[row] == name)
                .map(|row| (leads[row], costs[row], grows[row] > 0.0))
                .collect();
        }
        points.retain(|point| point.0[0].is_some());
        growing.extend(points.iter().filter(|point| point.2).map(|point| (json!(point.0[0]), point.1[0])));
        let (leads, costs): (Vec<_>, Vec<_>) = points.into_iter().map(|point| (point.0, point.1)).unzip();
        let mut trace = series(place, name, leads.iter().map(|ends| ends[0]).collect(), &costs);
        (trace["mode"], trace["error_x"]) = (json!("markers"), error_bars(&leads));
        if equal.is_object() {
            let (blend, mut star) = (&equal["sides"][place], trace.clone());
            (trace["error_x"], trace["error_y"], trace["opacity"]) = (json!({}), json!({}), json!(0.6));
            (star["x"], star["y"]) = (json!([blend[lead.name()]]), json!([blend[Kpi::CostPerCar.name()]["mean"]]));
            (star["error_x"], star["error_y"], star["showlegend"]) = (json!({}), json!({}), json!(false));
            star["marker"] = json!({"symbol": "star", "size": 18, "color": trace["line"]["color"], "line": {"color": INK, "width": 1}});
            traces.extend((!leads.is_empty()).then_some(star));
        }
        traces.extend((!leads.is_empty()).then_some(trace));
    }
    if traces.is_empty() {
        return Ok(None);
    }
    traces.extend(highlight("backlog growing", "circle-open", growing));
    let chart = Chart::of_kpi(Kpi::CostPerCar, results.currency(), traces).with("height", json!(360));
    let chart = chart.titled("xaxis", &lead.heading("")).in_unit("xaxis", Unit::Days);
    Ok(Some(
        equal["target"][lead.name()]
            .as_f64()
            .into_iter()
            .fold(chart, |chart, target| chart.ruled("x", target, "equal service")),
    ))
}

fn side_by_side(results: &Results, pairs: &[&Value]) -> Markup {
    let mut headings = vec![String::new()];
    headings.extend(results.entries("sides").map(|side| side.0.to_owned()));
    headings.extend(
        pairs.iter().map(|pair| ["side", "baseline"].map(|key| pair[key].as_str().unwrap_or_default()).join(" − ")),
    );
    let shown = COMPARED
        .into_iter()
        .filter(|kpi| kpi.is_telling(results.entries("sides").map(|side| side.1["kpis"][kpi.name()]["mean"].as_f64())));
    let rows = shown.map(|kpi| {
        let means = results.entries("sides").map(|(_, side)| match side[kpi.name()].as_bool() {
            Some(verdict) => Cell::number(Some(verdict.into()), kpi.unit()),
            None => Cell::estimate(ends(&side["kpis"][kpi.name()]), kpi.unit()),
        });
        let differences =
            pairs.iter().map(|pair| &pair["kpis"][kpi.name()]).map(|paired| match ends(&paired["difference"]) {
                _ if kpi.unit() == Unit::Flag => Cell::figure(String::new(), None),
                [_, Some(0.0), Some(0.0)] => Cell::figure(String::new(), None).remarking("the same"),
                [_, Some(_), _] if paired["clear"] == false => {
                    Cell::figure(String::new(), None).remarking("no clear difference")
                }
                ends => Cell::estimate(ends, kpi.unit()),
            });
        std::iter::once(Cell::text(kpi.heading(results.currency()))).chain(means).chain(differences).collect()
    });
    table(&headings, &rows.collect::<Vec<_>>(), false)
}
