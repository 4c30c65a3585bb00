//! What it means for a study's answer that its cars are drawn from a history.

use crate::kpi::counted;
use crate::sim::Scenario;
use crate::study::History;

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
