//! Cost at equal service. The urgency of each kind of demand is varied, which trades cost against
//! lead time, and each side is priced at the lead times of the baseline.

use serde_json::{Value, json};

use super::compare::Side;
use super::frontier::{Blend, Point, cheapest_blend};
use super::statistics::Estimate;
use super::wording::{and_list, capitalised, cost_clause};
use super::{Case, Runner, Sample, Seeds, StudyError};
use crate::input::limits;
use crate::kpi::Unit;
use crate::model::Demand;
use crate::sim::Scenario;

pub const FACTORS: [&str; 2] = ["outbound_urgency", "transfer_urgency"];
const LEADS: [&str; 2] = ["outbound_lead_time_mean_days", "transfer_lead_time_mean_days"];
/// The first grid has each urgency as it is, this many times higher, and this many times lower.
const STRIDE: f64 = 4.0;
const REFINEMENTS: usize = 3;
/// About this many settings are run for each side.
pub const USUAL_SETTINGS: usize = 13;

/// One side's samples at all the urgencies that were tried. The first has the scenario's own.
struct Trace<'s> {
    side: &'s Side,
    scenario: Scenario,
    samples: Vec<Sample>,
}

fn factors(sample: &Sample) -> [f64; 2] {
    FACTORS.map(|column| sample.case.label(column).and_then(Value::as_f64).unwrap_or(1.0))
}

impl Trace<'_> {
    fn has(&self, demand: usize) -> bool {
        self.scenario.cars_per_day(Demand::BOTH[demand]) > 0.0
    }

    fn case(&self, factors: [f64; 2]) -> Case {
        let (mut case, urgency) = (self.side.case.clone(), self.scenario.urgency);
        for (demand, ageing) in [urgency.outbound, urgency.transfer].into_iter().enumerate() {
            for (key, amount) in [("base", ageing.base), ("per_day", ageing.per_day)] {
                let key = format!("urgency.{}.{key}", Demand::BOTH[demand].name());
                case = case.setting(&key, (factors[demand] * amount).min(limits::AMOUNT));
            }
            case = case.labelled(FACTORS[demand], factors[demand]);
        }
        case
    }

    /// Those of the settings that have not been run yet.
    fn new_cases(&self, settings: Vec<[f64; 2]>) -> Vec<Case> {
        let mut known: Vec<[f64; 2]> = self.samples.iter().map(factors).collect();
        let first_new = known.len();
        for setting in settings {
            let setting = [0, 1].map(|demand| if self.has(demand) { setting[demand] } else { 1.0 });
            if !known.contains(&setting) {
                known.push(setting);
            }
        }
        known[first_new..].iter().map(|&setting| self.case(setting)).collect()
    }

    /// A sample's means, perhaps without one replication. None if some run carried none of a demand.
    fn point(&self, sample: &Sample, without: Option<usize>) -> Option<Point> {
        let mean = |kpi: &str| {
            let runs = sample.runs.iter().enumerate().filter(|(index, _)| Some(*index) != without);
            Some(Estimate::of(&runs.map(|(_, run)| run.1.get(kpi)).collect::<Option<Vec<_>>>()?)?.mean)
        };
        let [outbound, transfer] = [0, 1].map(|demand| if self.has(demand) { mean(LEADS[demand]) } else { Some(0.0) });
        Some(Point { cost: mean("cost_per_car")?, leads: [outbound?, transfer?] })
    }

    /// Lead times mean nothing while cars pile up, so such settings take no part.
    fn steady(&self) -> Vec<&Sample> {
        self.samples.iter().filter(|sample| !sample.is_growing() && self.point(sample, None).is_some()).collect()
    }

    fn blend(&self, target: [f64; 2], without: Option<usize>) -> Option<Blend> {
        let points = self.steady().into_iter().map(|sample| self.point(sample, without)).collect::<Option<Vec<_>>>()?;
        cheapest_blend(&points, target)
    }

    /// The settings most likely to meet the target for less.
    fn next_settings(&self, target: [f64; 2]) -> Vec<[f64; 2]> {
        let Some(blend) = self.blend(target, None) else {
            let far = STRIDE * STRIDE;
            return vec![[far, far], [far, STRIDE], [STRIDE, far], [1.0, far], [far, 1.0]];
        };
        let steady = self.steady();
        let between = [0, 1].map(|demand| {
            let logarithm =
                blend.parts.iter().map(|&(index, share)| share * libm::log2(factors(steady[index])[demand]));
            // A side that is faster than it need be can save by being less urgent.
            let has_slack = blend.point.leads[demand] < 0.99 * target[demand];
            libm::exp2(logarithm.sum::<f64>() - if has_slack { 2.0 } else { 0.0 })
        });
        vec![between.map(|factor| format!("{factor:.1e}").parse().unwrap_or(factor))]
    }
}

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
    let levels = [1.0, 1.0 / STRIDE, STRIDE];
    let grid: Vec<[f64; 2]> = levels.into_iter().flat_map(|one| levels.map(|other| [one, other])).collect();
    extend(runner, &mut traces, replications, |_| grid.clone())?;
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
    settings: impl Fn(&Trace) -> Vec<[f64; 2]>,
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
            json!({FACTORS[0]: factors(steady[at])[0], FACTORS[1]: factors(steady[at])[1], "share": share})
        });
        sides.push(json!({
            "name": trace.side.name,
            "reaches": blend.is_some(),
            "cost_per_car": estimate(&|without| cost(trace, without)),
            LEADS[0]: blend.as_ref().filter(|_| trace.has(0)).map(|blend| blend.point.leads[0]),
            LEADS[1]: blend.as_ref().filter(|_| trace.has(1)).map(|blend| blend.point.leads[1]),
            "saving_against_it": saving.filter(|_| index > 0),
            "settings": settings.collect::<Value>(),
        }));
    }
    if factors(reference) != [1.0; 2] {
        let [outbound, transfer] = factors(reference);
        sentences.push(capitalised(&format!(
            "{} does not keep up at the scenario's urgency, so the service is the one that it gives at {outbound} times \
             the outbound and {transfer} times the transfer urgency.",
            traces[1].side.phrase
        )));
    }
    let target = [0, 1].map(|demand| traces[1].has(demand).then_some(target[demand]));
    (sentences, json!({"target": {LEADS[0]: target[0], LEADS[1]: target[1]}, "sides": sides}))
}
