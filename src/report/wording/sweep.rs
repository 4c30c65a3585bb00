//! A sweep in sentences.

use super::phrases::{and_list, on_time_costs, sameness, target};
use super::{coping, keys};
use crate::kpi::{Cars, Kpi, Unit};
use crate::study::Coping;
use crate::study::finding::Means;
use crate::study::finding::sweep::{IdleKey, Lead, Rivals, SweepFinding, SweepNotes};
use crate::words::counted;

/// The headline names the keys that changed nothing, as the cheapest of equal settings is no finding.
pub fn sentences(finding: &SweepFinding, notes: &SweepNotes, currency: &str) -> Vec<String> {
    let idle: Vec<String> = notes.idle_keys.iter().map(idle_key).collect();
    if let Some(common) = &notes.common {
        return vec![idle.join(" "), format!("Every setting comes to {}.", figures(common, currency))];
    }
    let headline = [vec![cheapest(finding, notes, currency)], idle].concat();
    let mut sentences = vec![headline.join(" ")];
    sentences.extend(notes.cheaper_but_late.as_ref().and_then(|other| {
        let (failure, cost) = (coping::failure(other, notes.on_time_target)?, other.kpis.mean(Kpi::FullCostPerCar));
        Some(format!(
            "The setting with {} costs only {} per car, but it {failure}.",
            setting(other),
            Unit::Money.show(cost, currency)
        ))
    }));
    if let Some(Rivals { second, lead, dearest }) = &notes.rivals {
        sentences.extend(near_tie(lead, &setting(second)));
        sentences.push(format!("The dearest of them has {}, at {}.", setting(dearest), figures(dearest, currency)));
    }
    sentences
}

fn idle_key(IdleKey { key, cause }: &IdleKey) -> String {
    let cause = cause.map(|cause| format!(" {}", sameness(cause))).unwrap_or_default();
    format!("Nothing changed with {} ({key}): each value gives exactly the same results.{cause}", keys::noun(key))
}

fn cheapest(finding: &SweepFinding, notes: &SweepNotes, currency: &str) -> String {
    let Some(best) = &finding.cheapest else {
        return format!("None of the {} settings keeps up with the demand.", finding.settings);
    };
    let (all, goal) = (counted(finding.settings, "setting"), target(notes.on_time_target));
    let field = match notes.coping {
        _ if best.verdict == Some(Coping::Unjudged) => {
            format!("No promise can be judged in these days. Of the {} in {all} that keep up", notes.steady)
        }
        0 => format!(
            "None of {all} is sure to have {goal} of each kind of car on time. Of the {} that keep up with the demand",
            notes.steady
        ),
        coping if coping == finding.settings => format!("Of {all}, which all meet the target of {goal} on time"),
        coping => format!("The target of {goal} on time with a steady backlog is met in {coping} of {all}. Of those"),
    };
    format!(
        "{field}, the cheapest has {}, at {}.{}",
        setting(best),
        figures(best, currency),
        on_time_costs(finding.costs())
    )
}

fn near_tie(lead: &Lead, second: &str) -> Option<String> {
    match lead {
        Lead::SameResults => Some(format!("The results are exactly the same with {second}.")),
        Lead::SameCost => Some(format!("The cost per car is exactly the same with {second}.")),
        Lead::Unclear => Some(format!("There is no clear difference between that and the next, with {second}.")),
        Lead::Clear => None,
    }
}

/// Such as "90 carriers “eight” and joint handling".
fn setting(means: &Means) -> String {
    and_list(&means.varied.iter().map(|(key, value)| keys::setting(key, value)).collect::<Vec<_>>())
}

fn figures(Means { kpis, .. }: &Means, currency: &str) -> String {
    let on_time =
        kpis.mean(Kpi::OnTimeRate(Cars::All)).map(|rate| format!(" with {} on time", Unit::Rate.digits(rate)));
    format!("{} per car{}", Unit::Money.show(kpis.mean(Kpi::FullCostPerCar), currency), on_time.unwrap_or_default())
}
