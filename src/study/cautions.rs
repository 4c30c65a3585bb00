//! What a reader must know before trusting a study's means.

use super::runner::widest_interval;
use super::{Replications, Sample};
use crate::kpi::MEND_FOR_GROWTH;
use crate::sim::Scenario;

fn some_of(samples: &[&Sample]) -> String {
    const NAMED: usize = 3;
    let names = samples.iter().take(NAMED).map(|sample| sample.name()).collect::<Vec<_>>().join("; ");
    if samples.len() > NAMED { format!("{names}; and {} more", samples.len() - NAMED) } else { names }
}

/// `samples` are those that the study's answer rests on.
pub fn cautions(scenario: &Scenario, samples: &[&Sample], wanted: Replications) -> Vec<String> {
    let mut warnings = Vec::new();
    let growing: Vec<&Sample> = samples.iter().copied().filter(|sample| sample.is_growing()).collect();
    if !growing.is_empty() {
        warnings.push(format!(
            "The backlog is growing under: {}. Those figures describe no steady state, and leave out the cost of the \
             cars that pile up. {MEND_FOR_GROWTH}",
            some_of(&growing)
        ));
    }
    if let Some((present, better)) = samples.iter().filter_map(|sample| sample.short_warmup).max_by_key(|pair| pair.1) {
        warnings.push(format!(
            "A warm-up of {present} days looks too short: the measured days still gain from starting with empty yards \
             and every carrier at home. Try horizon.warmup_days = {better}."
        ));
    }
    let mut obstacles: Vec<&String> = samples.iter().flat_map(|sample| &sample.obstacles).collect();
    obstacles.sort();
    obstacles.dedup();
    warnings.extend(obstacles.iter().take(3).map(|cause| format!("Some cars can never be carried: {cause}")));
    warnings.extend(about_intervals(scenario, samples, wanted));
    warnings.extend(scenario.notices.iter().cloned());
    warnings
}

fn about_intervals(scenario: &Scenario, samples: &[&Sample], wanted: Replications) -> Vec<String> {
    let mut warnings = Vec::new();
    if samples.iter().any(|sample| sample.runs.len() == 1) {
        warnings
            .push("One replication gives no interval, so any difference may be chance. Raise --replications.".into());
    } else if scenario.streams.iter().all(|stream| stream.per_day == 0.0) {
        warnings.push(
            "Every replication replays the same orders, so the intervals do not show how other months would differ. \
             Generate demand for that."
                .into(),
        );
    }
    let widest = widest_interval(samples.iter().copied());
    if let Some(precision) = wanted.precision.filter(|&precision| widest > precision) {
        warnings.push(format!(
            "The interval on cost per car is ±{:.2}%, wider than the ±{:.2}% asked for. Raise --max-replications above {}.",
            100.0 * widest,
            100.0 * precision,
            wanted.most
        ));
    }
    warnings
}
