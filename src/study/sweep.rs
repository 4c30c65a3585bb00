//! A grid of scenario keys.

use super::cautions::{Caution, cautions};
use super::finding::sweep::{IdleKey, Lead, Rivals, SweepFinding, SweepNotes};
use super::finding::{Means, Outcome};
use super::grid::Axis;
use super::tables::{curve, runs_and_means, with_rates_by_demand};
use super::targets::{Coping, coping};
use super::{Case, Replications, Runner, Sample, StudyError, unchanged};
use crate::input::InputError;
use crate::kpi::Kpi;
use crate::scenario::Scenario;

const MOST_NOTICES: usize = 5;

pub struct Sweep {
    pub case: Case,
    pub axes: Vec<Axis>,
    /// The share of each kind of car that must be on time.
    pub on_time: f64,
    pub replications: Replications,
}

impl Sweep {
    /// As a float, because a mistyped step can give more than any integer holds.
    pub fn settings(&self) -> f64 {
        self.axes.iter().map(|axis| axis.count() as f64).product()
    }

    /// The last key varies fastest.
    fn cases(&self) -> Result<Vec<Case>, InputError> {
        let mut cases = vec![self.case.clone()];
        for (index, axis) in self.axes.iter().enumerate() {
            let fault = |mend: &str| Err(InputError::new(format!("--vary {}", axis.key), mend));
            if self.axes[..index].iter().any(|earlier| earlier.key == axis.key) {
                return fault("is given twice; list all its values in one");
            } else if axis.key == "policy" {
                return fault("is a whole section; vary one of its keys, such as policy.mix");
            }
            let values = || (0..axis.count()).map(|index| axis.edit(index));
            let varied =
                |case: Case| values().map(move |(edit, label)| case.clone().with(edit).labelled(&axis.key, label));
            cases = cases.into_iter().flat_map(varied).collect();
        }
        Ok(cases)
    }

    pub fn run(&self, runner: &Runner) -> Result<Outcome<SweepFinding, SweepNotes>, StudyError> {
        let (scenario, cases) = (self.case.load()?.scenario, self.cases()?);
        let notices = load_all(&cases, &scenario)?;
        let samples = runner.precise_samples(&cases, self.replications)?;
        let (steady, means) = (by_cost(&samples), |sample: &Sample| Means::of(sample, self.on_time));
        let copes = |sample: &&Sample| matches!(coping(sample, self.on_time), Coping::MeetsTarget | Coping::Unjudged);
        let coping_ones: Vec<&Sample> = steady.iter().copied().filter(copes).collect();
        // Where none meets the target, the cheapest that keeps up is still worth knowing.
        let ranked = if coping_ones.is_empty() { &steady } else { &coping_ones };
        let finding = SweepFinding {
            replications: samples[0].runs.len(),
            varied: self.axes.iter().map(|axis| axis.key.clone()).collect(),
            settings: samples.len(),
            cheapest: ranked.first().copied().map(means),
            on_time_target: Some(self.on_time),
            counts_time: samples.iter().any(|sample| sample.mean(Kpi::FullCost) > sample.mean(Kpi::Cost)),
        };
        let are_all_the_same = samples.len() > 1 && samples.iter().all(|sample| sample.is_same_as(&samples[0]));
        let notes = SweepNotes {
            idle_keys: self.idle_keys(&samples)?,
            common: are_all_the_same.then(|| means(&samples[0])),
            on_time_target: self.on_time,
            steady: steady.len(),
            coping: coping_ones.len(),
            cheaper_but_late: steady
                .first()
                .filter(|first| !coping_ones.is_empty() && !copes(first))
                .copied()
                .map(means),
            rivals: rivals(ranked, self.on_time),
        };
        let mut cautions = cautions(&scenario, &samples.iter().collect::<Vec<_>>(), self.replications);
        cautions.extend(notices.into_iter().map(Caution::Notice));
        let curve = with_rates_by_demand(curve(&samples), None)
            .flag("meets_target", |sample| coping(sample, self.on_time) == Coping::MeetsTarget)
            .text("verdict", |sample| coping(sample, self.on_time).name());
        let mut tables = vec![("curve".to_owned(), curve.finish())];
        tables.extend(runs_and_means(&samples));
        Ok(Outcome { finding, notes, cautions, tables })
    }

    fn idle_keys(&self, samples: &[Sample]) -> Result<Vec<IdleKey>, InputError> {
        let (mut idle, mut stride) = (Vec::new(), samples.len());
        for axis in &self.axes {
            // Settings that differ in this key alone lie `stride` apart, within blocks of all its values.
            let block = stride;
            stride /= axis.count() as usize;
            let is_idle = |block: &[Sample]| block.iter().zip(&block[stride..]).all(|(one, next)| one.is_same_as(next));
            if axis.count() > 1 && samples.chunks(block).all(is_idle) {
                let scenarios = samples[..block].iter().step_by(stride).map(|one| Ok(one.case.load()?.scenario));
                let scenarios = scenarios.collect::<Result<Vec<_>, InputError>>()?;
                idle.push(IdleKey { key: axis.key.clone(), cause: unchanged::cause(&scenarios) });
            }
        }
        Ok(idle)
    }
}

/// A bad value in the last corner must not show only after hours. Gives the notices that the cases add.
fn load_all(cases: &[Case], base: &Scenario) -> Result<Vec<String>, InputError> {
    let mut notices = Vec::new();
    for case in cases {
        let new = case.load()?.scenario.notices.into_iter().filter(|notice| !base.notices.contains(notice));
        notices.extend(new.take(MOST_NOTICES - notices.len()));
    }
    notices.dedup();
    Ok(notices)
}

/// The settings that keep up with the demand, cheapest per car first. The others only look cheap.
fn by_cost(samples: &[Sample]) -> Vec<&Sample> {
    let priced = samples
        .iter()
        .filter(|sample| sample.keeps_up())
        .filter_map(|sample| Some((sample.mean(Kpi::FullCostPerCar)?, sample)));
    let mut priced: Vec<_> = priced.collect();
    priced.sort_by(|a, b| a.0.total_cmp(&b.0));
    priced.into_iter().map(|entry| entry.1).collect()
}

fn rivals(ranked: &[&Sample], on_time: f64) -> Option<Rivals> {
    let [best, second, ..] = ranked else { return None };
    let lead = match best.against(second, Kpi::FullCostPerCar) {
        _ if best.is_same_as(second) => Lead::SameResults,
        Some(paired) if paired.difference.interval() == Some((0.0, 0.0)) => Lead::SameCost,
        Some(paired) if paired.clear => Lead::Clear,
        _ => Lead::Unclear,
    };
    Some(Rivals { second: Means::of(second, on_time), lead, dearest: Means::of(ranked.last()?, on_time) })
}
