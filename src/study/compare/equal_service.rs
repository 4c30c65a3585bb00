//! Cost at equal service. The urgency or the late cost of each kind of demand is varied, which
//! trades cost against service, and each side is priced at the service of the baseline.

use super::side::Side;
use super::trace::{Setting, Trace};
use crate::kpi::Kpi;
use crate::model::Demand;
use crate::scenario::policy::Dispatching;
use crate::study::finding::compare::{BlendedSetting, EqualService, EqualSide, SAME_SERVICE, Service};
use crate::study::statistics::Estimate;
use crate::study::{Case, Runner, Sample, Seeds, StudyError};

const REFINEMENTS: usize = 3;

/// About this many settings are run for each side.
pub fn usual_settings(dispatch: Dispatching) -> usize {
    if dispatch == Dispatching::Promises { 7 } else { 13 }
}

pub struct Equalised {
    pub finding: EqualService,
    /// The baseline's factors, if they are not the scenario's own.
    pub other_factors: Option<[f64; 2]>,
    pub samples: Vec<Sample>,
}

/// `sides` are the subject, then the baseline, then any others. The subject is set against each.
pub fn compare(
    runner: &Runner,
    sides: &[Side],
    replications: usize,
    matches_on_time: bool,
) -> Result<Equalised, StudyError> {
    let mut traces = Vec::new();
    for side in sides {
        traces.push(Trace { side, scenario: side.case.load()?.scenario, matches_on_time, samples: Vec::new() });
    }
    extend(runner, &mut traces, replications, |trace| trace.first_settings())?;
    // The baseline's own settings, or failing that the first at which it keeps up.
    let Some(reference) = traces[1].steady().first().map(|&sample| sample.clone()) else {
        let finding = EqualService { target: None, reason: None, sides: Vec::new() };
        return Ok(Equalised { finding, other_factors: None, samples: all_samples(traces) });
    };
    let target = target_of(&traces[1], &reference, None).unwrap_or_default();
    for _ in 0..REFINEMENTS {
        extend(runner, &mut traces, replications, |trace| trace.next_settings(target))?;
    }
    let pricing = Pricing { traces: &traces, reference: &reference, target };
    let finding = EqualService {
        target: Some(service_to_give(&traces[1], &reference)),
        reason: None,
        sides: (0..sides.len()).map(|side| pricing.side(side)).collect(),
    };
    let other_factors = Some(Setting::of(&reference).factors).filter(|&factors| factors != [1.0; 2]);
    Ok(Equalised { finding, other_factors, samples: all_samples(traces) })
}

fn all_samples(traces: Vec<Trace>) -> Vec<Sample> {
    traces.into_iter().flat_map(|trace| trace.samples).collect()
}

/// How far the service may fall short. No side is asked for the last few late cars, which are a matter of chance.
fn target_of(baseline: &Trace, reference: &Sample, without: Option<usize>) -> Option<[f64; 2]> {
    let least = if baseline.matches_on_time { SAME_SERVICE } else { 0.0 };
    Some(baseline.point(reference, without)?.lags.map(|lag| lag.max(least)))
}

fn service_to_give(baseline: &Trace, reference: &Sample) -> Service {
    service(baseline, |kpi| match kpi {
        Kpi::OnTimeRate(_) if baseline.matches_on_time => Some(reference.mean(kpi)?.min(1.0 - SAME_SERVICE)),
        _ => reference.mean(kpi),
    })
}

fn service(trace: &Trace, figure: impl Fn(Kpi) -> Option<f64>) -> Service {
    let has_cars = |demand: Demand| trace.has(demand as usize);
    Service::new(|kpi| figure(kpi).filter(|_| kpi.cars().demand().is_some_and(has_cars)))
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

/// Prices the sides at the service of the baseline's reference sample, which is the target.
struct Pricing<'p> {
    traces: &'p [Trace<'p>],
    reference: &'p Sample,
    target: [f64; 2],
}

impl Pricing<'_> {
    /// A side's cost per car, perhaps without one replication. The target then moves too.
    fn cost(&self, side: usize, without: Option<usize>) -> Option<f64> {
        let target = target_of(&self.traces[1], self.reference, without)?;
        Some(self.traces[side].blend(target, without)?.point.cost).filter(|&cost| cost > 0.0)
    }

    fn estimate(&self, figure: impl Fn(Option<usize>) -> Option<f64>) -> Option<Estimate> {
        let runs = self.reference.runs.len();
        let without_each = (0..runs).map(|run| figure(Some(run))).collect();
        Some(Estimate::jackknife(figure(None)?, without_each, runs, self.reference.history))
    }

    fn side(&self, side: usize) -> EqualSide {
        let trace = &self.traces[side];
        let (blend, steady) = (trace.blend(self.target, None), trace.steady());
        let saving = self.estimate(|without| Some(1.0 - self.cost(0, without)? / self.cost(side, without)?));
        let parts = blend.iter().flat_map(|blend| &blend.parts).filter(|(_, share)| *share > 0.0);
        let blended = |kpi: Kpi| parts.clone().map(|&(at, share)| Some(share * steady[at].mean(kpi)?)).sum();
        let service = if blend.is_some() { service(trace, blended) } else { Service::default() };
        let settings = parts.map(|&(at, share)| {
            let Setting { factors, on_transfers } = Setting::of(steady[at]);
            let late_costs = trace.is_by_promises().then_some(factors);
            let [outbound_urgency, transfer_urgency] = if late_costs.is_some() { [1.0; 2] } else { factors };
            BlendedSetting {
                outbound_urgency,
                transfer_urgency,
                outbound_late_cost_factor: late_costs.map(|factors| factors[0]),
                transfer_late_cost_factor: late_costs.map(|factors| factors[1]),
                transfer_carriers: on_transfers,
                share,
            }
        });
        EqualSide {
            name: trace.side.name.clone(),
            reaches: blend.is_some(),
            cost_per_car: self.estimate(|without| self.cost(side, without)),
            service,
            saving_against_it: saving.filter(|_| side > 0),
            settings: settings.collect(),
        }
    }
}
