//! The search for one policy's fleet.
//!
//! A few replications scout for the size at which the mean meets the target. All of them then
//! settle the size at which it is met with confidence, and fresh seeds must confirm that.

use std::collections::BTreeMap;

use super::scaling::Scaling;
use super::searched::{FLEET_SIZE, Searched, Sizes};
use crate::input::scenario::Edit;
use crate::kpi::{Cars, Kpi};
use crate::scenario::Scenario;
use crate::scenario::settings::PolicyMix;
use crate::study::reasons::shortfall;
use crate::study::search::{Strides, Verdict, climb, least_passing};
use crate::study::split::best_split;
use crate::study::targets::Targets;
use crate::study::{Case, Replications, Runner, Sample, Seeds, StudyError};

const SCOUTS: usize = 3;

pub struct Sizer<'s> {
    runner: &'s Runner,
    /// Under this policy.
    case: Case,
    wanted: Replications,
    scaling: &'s Scaling,
    targets: &'s Targets,
    policy: PolicyMix,
    /// The split of `dedicated`, once one has been chosen.
    share: Option<f64>,
    replications: usize,
    curve: BTreeMap<usize, Sample>,
    confirmations: BTreeMap<usize, Sample>,
}

impl<'s> Sizer<'s> {
    pub fn new(
        runner: &'s Runner,
        case: &Case,
        wanted: Replications,
        scaling: &'s Scaling,
        targets: &'s Targets,
        policy: PolicyMix,
    ) -> Self {
        let (curve, confirmations) = Default::default();
        Self {
            runner,
            case: case.under(policy),
            wanted,
            scaling,
            targets,
            policy,
            share: None,
            replications: wanted.least,
            curve,
            confirmations,
        }
    }

    pub fn search(mut self, scenario: &Scenario) -> Result<Searched, StudyError> {
        let answer = self.answer()?.ok_or_else(|| {
            let (&size, largest) = self.curve.last_key_value().expect("a search tries a size");
            shortfall(size, largest, self.targets, scenario)
        });
        Ok(Searched { policy: self.policy, answer, curve: self.curve, confirmations: self.confirmations })
    }

    fn unsplit_case(&self, size: usize) -> Case {
        let case = self.case.clone().labelled(FLEET_SIZE, size);
        self.scaling
            .counts(size)
            .into_iter()
            .fold(case, |case, (id, count)| case.varying(Edit::Count(id.into(), count)))
    }

    fn case(&self, size: usize) -> Case {
        self.share.into_iter().fold(self.unsplit_case(size), |case, share| case.varying(Edit::TransferShare(share)))
    }

    /// Runs these sizes, and keeps for the curve the largest sample of each.
    fn measure(&mut self, sizes: &[usize], replications: usize) -> Result<Vec<Sample>, StudyError> {
        let cases: Vec<Case> = sizes.iter().map(|&size| self.case(size)).collect();
        let samples = self.runner.samples(&cases, Seeds::Main(replications))?;
        for (&size, sample) in sizes.iter().zip(&samples) {
            if self.curve.get(&size).is_none_or(|known| known.runs.len() <= replications) {
                self.curve.insert(size, sample.clone());
            }
        }
        Ok(samples)
    }

    fn answer(&mut self) -> Result<Option<Sizes>, StudyError> {
        let Some(mut rough) = self.scout(self.scaling.present())? else { return Ok(None) };
        if self.policy == PolicyMix::Dedicated {
            rough = self.improve_split(rough)?;
        }
        self.replications = self.runner.precise_samples(&[self.case(rough)], self.wanted)?[0].runs.len();
        let (sizes, step) = (self.scaling.sizes(), rough.div_ceil(100).max(1));
        let Some(settled) = least_passing(sizes.clone(), rough, step, |size| self.judge(size))? else {
            return Ok(None);
        };
        let confirmed = least_passing(settled..=*sizes.end(), settled, step, |size| match self.judge(size)? {
            Verdict::Passes if !self.confirm(size)? => Ok::<_, StudyError>(self.failure(size)),
            verdict => Ok(verdict),
        })?;
        let Some(fewest) = confirmed else { return Ok(None) };
        let cheapest =
            if self.scaling.weighs_hiring { self.cheapest_with_hiring(fewest)? } else { self.cheapest(fewest)? };
        let fewest = fewest.min(cheapest);
        self.try_smaller_sizes(fewest)?;
        Ok(Some(Sizes { fewest, cheapest }))
    }

    /// Goes on below the answer until a size clearly fails, so that the curve shows how sharp the answer is.
    fn try_smaller_sizes(&mut self, fewest: usize) -> Result<(), StudyError> {
        least_passing(*self.scaling.sizes().start()..=fewest, fewest, fewest.div_ceil(100).max(1), |size| {
            let sample = self.measure(&[size], self.replications)?.remove(0);
            Ok::<_, StudyError>(if self.targets.may_be_met(&sample) { Verdict::Passes } else { Verdict::Fails })
        })?;
        Ok(())
    }

    fn scout(&mut self, start: usize) -> Result<Option<usize>, StudyError> {
        least_passing(self.scaling.sizes(), start, start.div_ceil(8).max(1), |size| {
            let sample = self.measure(&[size], SCOUTS.min(self.replications))?.remove(0);
            let passes = self.targets.seem_met(&sample);
            Ok(if passes { Verdict::Passes } else { self.failure(size) })
        })
    }

    /// Gives the largest fleet that fails its best split, for as long as that makes it pass.
    fn improve_split(&mut self, mut size: usize) -> Result<usize, StudyError> {
        while size > *self.scaling.sizes().start() {
            let margin = |sample: &Sample| self.targets.tightest(sample).1;
            let split = best_split(self.runner, &self.unsplit_case(size - 1), &margin, 0.0)?;
            let before = (self.share.replace(split.share), std::mem::take(&mut self.curve));
            let sample = self.measure(&[size - 1], SCOUTS.min(self.replications))?.remove(0);
            if split.tried.is_empty() || !self.targets.seem_met(&sample) {
                (self.share, self.curve) = before;
                break;
            }
            size = self.scout(size - 1)?.unwrap_or(size - 1);
        }
        Ok(size)
    }

    fn judge(&mut self, size: usize) -> Result<Verdict, StudyError> {
        let sample = self.measure(&[size], self.replications)?.remove(0);
        Ok(if self.targets.are_met(&sample) { Verdict::Passes } else { self.failure(size) })
    }

    fn confirm(&mut self, size: usize) -> Result<bool, StudyError> {
        let sample = self.runner.sample(self.case(size), Seeds::Confirmation(self.replications))?;
        self.confirmations.insert(size, sample);
        Ok(self.targets.are_met(&self.confirmations[&size]))
    }

    /// A size that fails is hopeless if even direct trips would be late, or if it does no better than half of it.
    fn failure(&self, size: usize) -> Verdict {
        let sample = &self.curve[&size];
        if self.targets.unjudged(sample).is_some() {
            return Verdict::Hopeless;
        }
        let gains = |smaller: &Sample, kpi: Kpi, least: f64| match sample.against(smaller, kpi) {
            Some(paired) => paired.difference.mean > least,
            None => sample.mean(kpi).is_some(),
        };
        // Doubling a type that is a sliver of the fleet shows nothing.
        let half =
            self.curve.range(..=size.saturating_sub(2) / 2).next_back().filter(|_| size >= self.scaling.others.max(4));
        let is_saturated = half.is_some_and(|(_, half)| {
            !self.targets.iter().any(|target| gains(half, target.kpi(), 0.001))
                && !gains(
                    half,
                    Kpi::CarsCarried(Cars::All),
                    0.005 * sample.mean(Kpi::CarsCarried(Cars::All)).unwrap_or(0.0),
                )
        });
        // A small fleet may lack the one type that some cars need.
        let is_promised_too_soon = sample.obstacles.is_empty() && self.targets.low_ceiling(sample).is_some();
        let has_every_type = size >= self.scaling.present().max(1);
        if has_every_type && (is_saturated || is_promised_too_soon) { Verdict::Hopeless } else { Verdict::Fails }
    }

    /// Traces the curve around the fewest, and follows the total cost upward for as long as it clearly falls.
    fn cheapest(&mut self, fewest: usize) -> Result<usize, StudyError> {
        let (step, sizes) = (fewest.div_ceil(20).max(1), self.scaling.sizes());
        let mut around = vec![fewest.saturating_sub(step), fewest.saturating_sub(1), fewest + step, fewest + 2 * step];
        around.dedup();
        around.retain(|size| sizes.contains(size));
        let samples = self.measure(&around, self.replications)?;
        let (base, targets) = (self.curve[&fewest].clone(), self.targets);
        let saving = |sample: &Sample| {
            let paired = base.against(sample, Kpi::FullCost).filter(|paired| paired.clear || base.runs.len() == 1)?;
            Some(paired.difference.mean).filter(|&saving| saving > 0.0 && targets.are_met(sample))
        };
        if !around.iter().zip(&samples).any(|(&size, sample)| size > fewest && saving(sample).is_some()) {
            return Ok(fewest);
        }
        let best_of = |tried: &BTreeMap<usize, Sample>| {
            let savings = tried.iter().rev().map(|(&size, sample)| (size, saving(sample).unwrap_or(0.0)));
            savings.max_by(|a, b| a.1.total_cmp(&b.1)).map(|best| best.0)
        };
        let replications = self.replications;
        let strides = Strides { start: fewest + step, first: step, finest: fewest.div_ceil(100) };
        let (best, _) = climb(fewest..=*sizes.end(), strides, |sizes| self.measure(sizes, replications), best_of)?;
        Ok(if self.confirm(best)? { best } else { fewest })
    }

    /// The size with the least total cost that meets the targets. It can lie far from the fewest,
    /// and a step of one carrier can drown in the noise, so the search starts with long steps.
    fn cheapest_with_hiring(&mut self, fewest: usize) -> Result<usize, StudyError> {
        let (targets, scouts) = (self.targets, SCOUTS.min(self.replications));
        let rough = self.rough_cheapest(fewest)?;
        let finest = rough.div_ceil(40).max(1);
        let seems_best =
            |tried: &BTreeMap<usize, Sample>| by_cost(tried, |sample| targets.seem_met(sample)).first().copied();
        let strides = Strides { start: rough, first: rough / 3, finest };
        climb(self.scaling.sizes(), strides, |sizes| self.measure(sizes, scouts), seems_best)?;
        self.settle_cheapest(fewest, finest)
    }

    /// Gives the cheapest size so far and its two neighbours all replications, until it stays the
    /// cheapest and holds on fresh seeds.
    fn settle_cheapest(&mut self, fewest: usize, step: usize) -> Result<usize, StudyError> {
        let (targets, all, mut refuted) = (self.targets, self.replications, Vec::new());
        let is_settled = |sample: &Sample| sample.runs.len() == all;
        let may_do =
            |sample: &Sample| if is_settled(sample) { targets.are_met(sample) } else { targets.seem_met(sample) };
        while let Some(best) = by_cost(&self.curve, may_do).into_iter().find(|size| !refuted.contains(size)) {
            let mut around = vec![best.saturating_sub(step), best, best + step];
            around.dedup();
            around.retain(|size| self.scaling.sizes().contains(size) && !self.curve.get(size).is_some_and(is_settled));
            if !around.is_empty() {
                self.measure(&around, all)?;
            } else if self.confirm(best)? {
                return Ok(best);
            } else {
                refuted.push(best);
            }
        }
        Ok(fewest)
    }

    /// Scouts the least size, and then upward from the fewest in steps that double, while more could pay.
    fn rough_cheapest(&mut self, fewest: usize) -> Result<usize, StudyError> {
        let (least, most) = self.scaling.sizes().into_inner();
        let scouts = SCOUTS.min(self.replications);
        let mut tried = BTreeMap::from([(least, self.measure(&[least], scouts)?.remove(0))]);
        let (mut size, mut step, mut hired_before) = (fewest, 1, f64::INFINITY);
        loop {
            let sample = self.measure(&[size], scouts)?.remove(0);
            let [operating, hired] = [Kpi::Cost, Kpi::HiredCost].map(|kpi| sample.mean(kpi).unwrap_or(0.0));
            tried.insert(size, sample);
            let best = by_cost(&tried, |sample| self.targets.seem_met(sample)).first().copied().unwrap_or(fewest);
            // More carriers save at most the hires and the cars' time. Some hires stay, as for cars that no owned carrier fits.
            let cannot_pay = operating - hired >= cost(&tried[&best]);
            let hires_stay = hired >= hired_before && size > self.scaling.present().max(8);
            if cannot_pay || hires_stay || size == most {
                return Ok(best);
            }
            (size, step, hired_before) = ((size + step).min(most), 2 * step, hired);
        }
    }
}

fn cost(sample: &Sample) -> f64 {
    sample.mean(Kpi::FullCost).unwrap_or(f64::INFINITY)
}

/// The sizes that pass, cheapest first. Of equal ones the smaller comes first.
fn by_cost(tried: &BTreeMap<usize, Sample>, passes: impl Fn(&Sample) -> bool) -> Vec<usize> {
    let mut sizes: Vec<usize> = tried.keys().copied().filter(|size| passes(&tried[size])).collect();
    sizes.sort_by(|a, b| cost(&tried[a]).total_cmp(&cost(&tried[b])));
    sizes
}
