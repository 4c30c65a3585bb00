//! A sweep in sentences.

use super::keys;
use super::phrases::{and_list, on_time_costs, sameness};
use crate::kpi::{Cars, Kpi, Unit, counted};
use crate::study::finding::Means;
use crate::study::finding::sweep::{IdleKey, Lead, Rivals, SweepFinding, SweepNotes};

/// The headline names the keys that changed nothing, as the cheapest of equal settings is no finding.
pub fn sentences(finding: &SweepFinding, notes: &SweepNotes, currency: &str) -> Vec<String> {
    let idle: Vec<String> = notes.idle_keys.iter().map(idle_key).collect();
    if let Some(common) = &notes.common {
        return vec![idle.join(" "), format!("Every setting comes to {}.", figures(common, currency))];
    }
    let headline = [vec![cheapest(finding, notes.steady, currency)], idle].concat();
    let mut sentences = vec![headline.join(" ")];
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

fn cheapest(finding: &SweepFinding, steady: usize, currency: &str) -> String {
    let Some(best) = &finding.cheapest else {
        return format!("None of the {} settings keeps up with the demand.", finding.settings);
    };
    let field = match steady == finding.settings {
        true => format!("Of {}", counted(finding.settings, "setting")),
        false => format!("The backlog is steady in {steady} of {} settings. Of those", finding.settings),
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
