//! Cost at equal service. The urgency of each kind of demand is varied, which trades cost against
//! lead time, and each side is priced at the lead times of the baseline.

use serde_json::{Value, json};

use super::side::Side;
use super::trace::{FACTORS, LEADS, Setting, Trace};
use crate::kpi::Unit;
use crate::model::Demand;
use crate::study::split::ON_TRANSFERS;
use crate::study::statistics::Estimate;
use crate::study::wording::{and_list, capitalised, cost_clause};
use crate::study::{Case, Runner, Sample, Seeds, StudyError};

const REFINEMENTS: usize = 3;
/// About this many settings are run for each side.
pub const USUAL_SETTINGS: usize = 13;

pub struct EqualService {
    pub samples: Vec<Sample>,
    pub sentences: Vec<String>,
    pub summary: Value,
}

/// `sides` are the subject, then the baseline, then any others. The subject is set against each.
pub fn compare(runner: &Runner, sides: &[Side], replications: usize) -> Result<EqualService, StudyError> {
    let mut traces = Vec::new();
    for side in sides {
        traces.push(Trace { side, scenario: runner.load(&side.case)?.scenario, samples: Vec::new() });
    }
    extend(runner, &mut traces, replications, |trace| trace.first_settings())?;
    // The baseline's own settings, or failing that the first at which it keeps up.
    let Some(reference) = traces[1].steady().first().map(|&sample| sample.clone()) else {
        let reason = format!("{} keeps up with the demand at none of the urgencies tried", sides[1].phrase);
        let sentences = vec![format!("There is no service to hold equal: {reason}. Add carriers.")];
        let samples = traces.into_iter().flat_map(|trace| trace.samples).collect();
        return Ok(EqualService {
            samples,
            sentences,
            summary: json!({"target": null, "reason": reason, "sides": []}),
        });
    };
    let target = traces[1].point(&reference, None).map_or([0.0; 2], |point| point.leads);
    for _ in 0..REFINEMENTS {
        extend(runner, &mut traces, replications, |trace| trace.next_settings(target))?;
    }
    let (sentences, summary) = conclude(&traces, &reference, target);
    Ok(EqualService { samples: traces.into_iter().flat_map(|trace| trace.samples).collect(), sentences, summary })
}

/// Runs more settings for all sides in one batch.
fn extend(
    runner: &Runner,
    traces: &mut [Trace],
    replications: usize,
    settings: impl Fn(&Trace) -> Vec<Setting>,
) -> Result<(), StudyError> {
    let cases: Vec<Vec<Case>> = traces.iter().map(|trace| trace.new_cases(settings(trace))).collect();
    let mut samples = runner.samples(&cases.concat(), Seeds::Main(replications))?.into_iter();
    traces.iter_mut().zip(cases).for_each(|(trace, cases)| trace.samples.extend(samples.by_ref().take(cases.len())));
    Ok(())
}

fn conclude(traces: &[Trace], reference: &Sample, target: [f64; 2]) -> (Vec<String>, Value) {
    let runs = reference.runs.len();
    let cost = |trace: &Trace, without| {
        Some(trace.blend(traces[1].point(reference, without)?.leads, without)?.point.cost).filter(|&cost| cost > 0.0)
    };
    let estimate = |figure: &dyn Fn(Option<usize>) -> Option<f64>| {
        Some(Estimate::jackknife(figure(None)?, (0..runs).map(|run| figure(Some(run))).collect(), runs))
    };
    let demands = (0..2).filter(|&demand| traces[1].has(demand));
    let leads = demands.map(|demand| {
        format!("{} for {} cars", Unit::Days.show(Some(target[demand]), ""), Demand::BOTH[demand].name())
    });
    let service = format!("a mean lead time of {}", and_list(&leads.collect::<Vec<_>>()));
    let (mut sentences, mut sides) = (Vec::new(), Vec::new());
    for (index, trace) in traces.iter().enumerate() {
        let (blend, phrase) = (trace.blend(target, None), &trace.side.phrase);
        let relative = estimate(&|without| Some(cost(&traces[0], without)? / cost(trace, without)? - 1.0));
        let saving = estimate(&|without| Some(1.0 - cost(&traces[0], without)? / cost(trace, without)?));
        if blend.is_none() {
            let goal = if index == 0 {
                format!("the service of {} ({service})", traces[1].side.phrase)
            } else {
                "that service".into()
            };
            sentences.push(capitalised(&format!(
                "{phrase} reaches {goal} at none of the urgencies tried, so no saving is given."
            )));
        } else if let Some(relative) = relative.filter(|_| index > 0) {
            let opening =
                if index == 1 { format!("At equal service, {service} or less,") } else { "At that service,".into() };
            sentences.push(format!("{opening} {}.", cost_clause(&traces[0].side.phrase, phrase, relative)));
        }
        let steady = trace.steady();
        let settings = blend.iter().flat_map(|blend| &blend.parts).filter(|part| part.1 > 0.0).map(|&(at, share)| {
            let Setting { factors, on_transfers } = Setting::of(steady[at]);
            json!({FACTORS[0]: factors[0], FACTORS[1]: factors[1], ON_TRANSFERS: on_transfers, "share": share})
        });
        sides.push(json!({
            "name": trace.side.name,
            "reaches": blend.is_some(),
            "cost_per_car": estimate(&|without| cost(trace, without)),
            LEADS[0].name(): blend.as_ref().filter(|_| trace.has(0)).map(|blend| blend.point.leads[0]),
            LEADS[1].name(): blend.as_ref().filter(|_| trace.has(1)).map(|blend| blend.point.leads[1]),
            "saving_against_it": saving.filter(|_| index > 0),
            "settings": settings.collect::<Value>(),
        }));
    }
    let [outbound, transfer] = Setting::of(reference).factors;
    if [outbound, transfer] != [1.0; 2] {
        sentences.push(capitalised(&format!(
            "{} does not keep up at the scenario's urgency, so the service is the one that it gives at {outbound} times \
             the outbound and {transfer} times the transfer urgency.",
            traces[1].side.phrase
        )));
    }
    let target = [0, 1].map(|demand| traces[1].has(demand).then_some(target[demand]));
    (sentences, json!({"target": {LEADS[0].name(): target[0], LEADS[1].name(): target[1]}, "sides": sides}))
}
