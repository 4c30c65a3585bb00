//! A tornado chart and its table. The chart is plain HTML, so it needs no script and prints anywhere.

use maud::{Markup, html};

use super::widgets::{Cell, table};
use crate::kpi::Unit;
use crate::report::figure::Ends;
use crate::report::wording::phrases::capitalised;
use crate::report::wording::sensitivity::{conclusion, signed};
use crate::study::finding::sensitivity::{Conclusion, End, Sensitivity};

/// A bar runs from the difference under the scenario's own assumptions to that under the changed one.
pub fn chart(sensitivity: &Sensitivity, assumptions: usize) -> Markup {
    let (own, shown) = (sensitivity.relative.mean, || sensitivity.assumptions.iter().take(assumptions));
    let means = || shown().flat_map(|one| one.ends()).filter_map(|end| Some(end.relative?.mean)).chain([own, 0.0]);
    let (least, most) = (means().fold(0.0, f64::min), means().fold(0.0, f64::max));
    let place = |share: f64| 2.0 + 96.0 * (share - least) / (most - least).max(1e-9);
    let bar = |mean: f64| format!("left:{:.2}%;width:{:.2}%", place(mean.min(own)), (place(mean) - place(own)).abs());
    html! {
        div.tornado role="img" aria-label="The difference in cost per car under each changed assumption" {
            @for assumption in shown() {
                @for (end, class) in assumption.ends().into_iter().zip(["low", "high"]) {
                    span.setting.(class) { (capitalised(&end.setting)) }
                    span.track.(class) {
                        @if let Some(relative) = end.relative { span.bar.(class) style=(bar(relative.mean)) {} }
                        span.own style={ "left:" (format!("{:.2}", place(own))) "%" } {}
                        span.zero style={ "left:" (format!("{:.2}", place(0.0))) "%" } {}
                    }
                    span.reading.(class) {
                        (end.relative.map_or("n/a".into(), |relative| signed(relative.mean)))
                        @if end.conclusion != Conclusion::Holds { " " strong { (conclusion(end.conclusion)) } }
                    }
                }
            }
        }
        p.note { "The change in cost per car. Bars start at " (signed(own)) ", with the assumptions as they are. The dashed line is no change." }
    }
}

pub fn section(sensitivity: &Sensitivity) -> Markup {
    let row = |end: &End| {
        let cells = [
            Cell::text(capitalised(&end.setting)),
            Cell::estimate(Ends::of(end.relative), Unit::Rate),
            Cell::number(end.on_time_rate, Unit::Rate),
            Cell::text(conclusion(end.conclusion)),
        ];
        cells.map(|cell| cell.marked(end.conclusion != Conclusion::Holds)).into()
    };
    let on_time = format!("On time, worse kind, {}", sensitivity.judged_side);
    let headings = ["Assumption", "Change in cost per car", &on_time, "The conclusion"];
    html! {
        section #sensitivity {
            h2 { "Does the conclusion survive?" }
            p.note { "One assumption at a time is changed on both sides. The one that matters most is at the top. Several together may do more." }
            (chart(sensitivity, usize::MAX))
            (table(&headings, &sensitivity.ends().map(row).collect::<Vec<_>>(), false))
        }
    }
}
