//! Whether a case copes, in words that name the target.

use super::phrases::{and_list, in_each, in_the_worst, target};
use crate::kpi::{Kpi, Unit};
use crate::model::Demand;
use crate::study::Coping;
use crate::study::finding::Means;
use crate::study::finding::rivals::Setback;
use crate::words::grouped;

/// For a table's cell.
pub fn in_brief(coping: Coping) -> &'static str {
    match coping {
        Coping::StrandedCars => "strands cars",
        Coping::GrowingBacklog => "backlog growing",
        Coping::Late => "misses the target",
        Coping::TooNear => "too close to be sure",
        Coping::Unjudged => "no promise to judge by",
        Coping::MeetsTarget => "meets the target",
    }
}

/// The same for a name in a table's column `verdict`.
pub fn of_column(name: &str) -> Option<&'static str> {
    Coping::ALL.into_iter().find(|coping| coping.name() == name).map(in_brief)
}

/// What follows the case's name in a sentence. None unless it fails.
pub fn failure(means: &Means, on_time: f64) -> Option<String> {
    let (goal, worst) = (target(on_time) + &in_each(means.on_time_each), in_the_worst(means.on_time_each));
    let rates = Demand::BOTH
        .into_iter()
        .filter_map(|kind| Some((means.kpis.mean(Kpi::on_time(kind.into(), means.on_time_each))?, kind)));
    let share = |(rate, kind): (f64, Demand)| {
        // 94.96% must not be shown as the 95.0% that it misses.
        let is_rounded_up = rate < on_time && (1000.0 * rate).round() >= 1000.0 * on_time;
        let digits =
            if is_rounded_up { grouped((1e4 * rate).floor() / 100.0, 2) + "%" } else { Unit::Rate.digits(rate) };
        format!("{digits} of its {} cars", kind.name())
    };
    let missed: Vec<String> = rates.clone().filter(|rate| rate.0 < on_time).map(share).collect();
    let only =
        if missed.is_empty() { String::new() } else { format!(", and only {} are on time{worst}", and_list(&missed)) };
    Some(match means.verdict? {
        Coping::StrandedCars => "strands some cars, which none of its carriers can take".into(),
        Coping::GrowingBacklog => format!("falls behind: its backlog keeps growing{only}"),
        Coping::Late => {
            format!("does not keep the promises to the target of {goal}: only {} are on time{worst}", and_list(&missed))
        }
        Coping::TooNear => {
            let all: Vec<String> = rates.map(share).collect();
            format!(
                "has {} on time{worst}, but its runs differ too much to be sure of the target of {goal}",
                and_list(&all)
            )
        }
        Coping::Unjudged | Coping::MeetsTarget => return None,
    })
}

/// What follows "it".
pub fn setback(setback: Setback) -> &'static str {
    match setback {
        Setback::FailedOnFreshSeeds => "failed on fresh seeds",
        Setback::ScoutsFailed => "missed the target in its first replications",
        Setback::FewRuns => "had too few replications to rely on",
        Setback::LargerOneFailed => "passed by luck, as a larger fleet failed",
        Setback::NotTheFewest => "is the cheapest, but not the fewest",
        Setback::AsCloseAsOneThatFailed => "had too little margin, as a similar fleet failed on fresh seeds",
        Setback::NotClearlyCheaper => "is not clearly cheaper",
    }
}

/// The same for a name in a table's column `lost_because`.
pub fn setback_of_column(name: &str) -> Option<&'static str> {
    Setback::ALL.into_iter().find(|known| known.name() == name).map(setback)
}

/// Such as "89 to 94". None unless it has more than one count.
pub fn range(range: Option<[usize; 2]>) -> Option<String> {
    range.filter(|[least, most]| least < most).map(|[least, most]| format!("{least} to {most}"))
}
