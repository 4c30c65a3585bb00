//! A sensitivity analysis in sentences.

use super::phrases::{and_list, target};
use crate::kpi::Unit;
use crate::study::Coping;
use crate::study::finding::sensitivity::{Conclusion, Sensitivity};
use crate::words::grouped;

/// Such as "-6.4%".
pub fn signed(share: f64) -> String {
    format!("{}{}%", if share > 0.0 { "+" } else { "" }, grouped(100.0 * share, 1))
}

pub fn conclusion(conclusion: Conclusion) -> &'static str {
    match conclusion {
        Conclusion::Holds => "holds",
        Conclusion::Unclear => "no longer clear",
        Conclusion::Changes => "changes",
        Conclusion::ServiceFails => "the service fails",
    }
}

/// Whether the conclusion survives, and where it does not.
pub fn verdict(sensitivity: &Sensitivity) -> String {
    let goal =
        sensitivity.on_time_target.map(|rate| format!(", held to {} on time,", target(rate))).unwrap_or_default();
    let failing = format!("The service of “{}”{goal} fails", sensitivity.judged_side);
    if sensitivity.fails_already {
        return format!("{failing} with the assumptions as they are, so there is no conclusion to test.");
    }
    let is_unclear = sensitivity.relative.interval().is_some() && !sensitivity.relative.is_clear();
    let subject = if is_unclear { "That there is no clear difference" } else { "The conclusion" };
    let failures = [
        (Conclusion::Changes, "It changes"),
        (Conclusion::ServiceFails, failing.as_str()),
        (Conclusion::Unclear, "The difference is no longer clear"),
    ];
    let failures = failures.into_iter().filter_map(|(conclusion, clause)| {
        let ends = sensitivity.ends().filter(|end| end.conclusion == conclusion).map(|end| match end.on_time_rate {
            _ if end.verdict == Some(Coping::GrowingBacklog) => format!("{} (a growing backlog)", end.setting),
            _ if end.verdict == Some(Coping::StrandedCars) => format!("{} (stranded cars)", end.setting),
            Some(rate) if conclusion == Conclusion::ServiceFails => {
                format!("{} ({} on time)", end.setting, Unit::Rate.digits(rate))
            }
            _ => end.setting.clone(),
        });
        let ends: Vec<String> = ends.collect();
        (!ends.is_empty()).then(|| format!(" {clause} with {}.", and_list(&ends)))
    });
    let tried = sensitivity.ends().count();
    match sensitivity.ends().filter(|end| end.conclusion == Conclusion::Holds).count() {
        held if held == tried => {
            format!("{subject} survives all {tried} changes to the assumptions that were tried.")
        }
        held => {
            format!("{subject} survives {held} of {tried} changes to the assumptions.{}", failures.collect::<String>())
        }
    }
}

/// How far the difference moves, and with what.
pub fn range(sensitivity: &Sensitivity) -> Option<String> {
    let means = || sensitivity.ends().filter_map(|end| Some(end.relative?.mean)).chain([sensitivity.relative.mean]);
    let [least, most] = [means().reduce(f64::min)?, means().reduce(f64::max)?].map(signed);
    if least == most {
        return None;
    }
    let strongest = &sensitivity.assumptions.first()?.name;
    Some(format!(
        "As the assumptions change, the difference in cost per car runs from {least} to {most}, and the {strongest} matters most."
    ))
}
