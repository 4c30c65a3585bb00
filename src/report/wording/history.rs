//! What it means for a study's answer that its cars are drawn from a history.

use super::phrases::and_list;
use crate::scenario::Scenario;
use crate::study::History;
use crate::words::counted;

/// What the intervals cover, and how to narrow them. None without a history or without intervals.
pub fn on_intervals(scenario: &Scenario, replications: usize) -> Option<String> {
    let history = History::of(scenario)?;
    let [by_runs, by_weeks] = history.gains(replications)?.map(|gain| (100.0 * gain).round());
    let advice = match by_runs < by_weeks {
        true => format!(
            "More history would help most: twice the weeks would narrow them by about {by_weeks}%, and no number of \
             replications by more than {by_runs}%."
        ),
        false => format!(
            "More replications could narrow them by up to {by_runs}%, and twice the weeks by about {by_weeks}%."
        ),
    };
    Some(format!(
        "Each replication draws its weeks at random from {} of your orders, and the intervals allow for those having \
         been unusual. {advice}",
        counted(history.weeks, "week")
    ))
}

/// For a headline, as a reader would take two lists of orders to have been replayed. None if both sides have the same cars.
pub fn on_sides(scenario: &Scenario, other: &Scenario) -> Option<String> {
    let histories = [scenario, other].map(History::of);
    match histories {
        [None, None] => return None,
        [Some(one), Some(other)] if one.is_same_as(other) => return None,
        _ => {}
    }
    let drawing = [scenario, other].into_iter().zip(histories).filter_map(|(side, history)| {
        let history = history?;
        Some(format!("“{}” from its {} since {}", side.name, counted(history.weeks, "week"), history.first_day))
    });
    Some(format!(
        " These are no replays: each replication draws weeks at random, for {}. To replay the orders as they came, add \
         --set demand.draw_weeks=never.",
        and_list(&drawing.collect::<Vec<_>>())
    ))
}
