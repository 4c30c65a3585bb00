//! Cost at equal service. The urgency of each kind of demand is varied, which trades cost against
//! lead time, and each side is priced at the lead times of the baseline.

use super::side::Side;
use super::trace::{Setting, Trace};
use crate::study::finding::compare::{BlendedSetting, EqualService, EqualSide, LeadTimes};
use crate::study::statistics::Estimate;
use crate::study::{Case, Runner, Sample, Seeds, StudyError};

const REFINEMENTS: usize = 3;
/// About this many settings are run for each side.
pub const USUAL_SETTINGS: usize = 13;

pub struct Equalised {
    pub finding: EqualService,
    /// The baseline's factors on the urgencies, if they are not the scenario's own.
    pub other_urgency: Option<[f64; 2]>,
    pub samples: Vec<Sample>,
}

/// `sides` are the subject, then the baseline, then any others. The subject is set against each.
pub fn compare(runner: &Runner, sides: &[Side], replications: usize) -> Result<Equalised, StudyError> {
    let mut traces = Vec::new();
    for side in sides {
        traces.push(Trace { side, scenario: runner.load(&side.case)?.scenario, samples: Vec::new() });
    }
    extend(runner, &mut traces, replications, |trace| trace.first_settings())?;
    // The baseline's own settings, or failing that the first at which it keeps up.
    let Some(reference) = traces[1].steady().first().map(|&sample| sample.clone()) else {
        let finding = EqualService { target: None, reason: None, sides: Vec::new() };
        return Ok(Equalised { finding, other_urgency: None, samples: all_samples(traces) });
    };
    let target = traces[1].point(&reference, None).map_or([0.0; 2], |point| point.leads);
    for _ in 0..REFINEMENTS {
        extend(runner, &mut traces, replications, |trace| trace.next_settings(target))?;
    }
    let pricing = Pricing { traces: &traces, reference: &reference, target };
    let finding = EqualService {
        target: Some(lead_times(&traces[1], target)),
        reason: None,
        sides: (0..sides.len()).map(|side| pricing.side(side)).collect(),
    };
    let other_urgency = Some(Setting::of(&reference).factors).filter(|&factors| factors != [1.0; 2]);
    Ok(Equalised { finding, other_urgency, samples: all_samples(traces) })
}

fn all_samples(traces: Vec<Trace>) -> Vec<Sample> {
    traces.into_iter().flat_map(|trace| trace.samples).collect()
}

fn lead_times(trace: &Trace, [outbound, transfer]: [f64; 2]) -> LeadTimes {
    LeadTimes {
        outbound_lead_time_mean_days: trace.has(0).then_some(outbound),
        transfer_lead_time_mean_days: trace.has(1).then_some(transfer),
    }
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

/// Prices the sides at the lead times of the baseline's reference sample, which are the target.
struct Pricing<'p> {
    traces: &'p [Trace<'p>],
    reference: &'p Sample,
    target: [f64; 2],
}

impl Pricing<'_> {
    /// A side's cost per car, perhaps without one replication. The target then moves too.
    fn cost(&self, side: usize, without: Option<usize>) -> Option<f64> {
        let target = self.traces[1].point(self.reference, without)?.leads;
        Some(self.traces[side].blend(target, without)?.point.cost).filter(|&cost| cost > 0.0)
    }

    fn estimate(&self, figure: impl Fn(Option<usize>) -> Option<f64>) -> Option<Estimate> {
        let runs = self.reference.runs.len();
        let without_each = (0..runs).map(|run| figure(Some(run))).collect();
        Some(Estimate::jackknife(figure(None)?, without_each, runs))
    }

    fn side(&self, side: usize) -> EqualSide {
        let trace = &self.traces[side];
        let (blend, steady) = (trace.blend(self.target, None), trace.steady());
        let saving = self.estimate(|without| Some(1.0 - self.cost(0, without)? / self.cost(side, without)?));
        let parts = blend.iter().flat_map(|blend| &blend.parts).filter(|(_, share)| *share > 0.0);
        let settings = parts.map(|&(at, share)| {
            let Setting { factors: [outbound_urgency, transfer_urgency], on_transfers } = Setting::of(steady[at]);
            BlendedSetting { outbound_urgency, transfer_urgency, transfer_carriers: on_transfers, share }
        });
        EqualSide {
            name: trace.side.name.clone(),
            reaches: blend.is_some(),
            cost_per_car: self.estimate(|without| self.cost(side, without)),
            lead_times: blend.as_ref().map(|blend| lead_times(trace, blend.point.leads)).unwrap_or_default(),
            saving_against_it: saving.filter(|_| side > 0),
            settings: settings.collect(),
        }
    }
}
