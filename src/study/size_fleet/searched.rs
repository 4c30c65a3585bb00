//! What the search for one policy's fleet leaves behind.

use std::collections::BTreeMap;

use serde_json::Value;

use super::scaling::Scaling;
use crate::kpi::{ByKpi, Cars, Kpi};
use crate::scenario::settings::PolicyMix;
use crate::study::Sample;
use crate::study::finding::rivals::{Setback, range_of};
use crate::study::finding::shortfall::Shortfall;
use crate::study::finding::sizing::{Aim, Answer, Choice};
use crate::study::split::SHARE;
use crate::study::targets::{Coping, Targets};

/// The column of the tables that has a case's size.
pub const FLEET_SIZE: &str = "fleet_size";

pub struct Searched {
    pub policy: PolicyMix,
    pub answer: Result<Sizes, Shortfall>,
    /// By size.
    pub curve: BTreeMap<usize, Sample>,
    /// By size, on fresh seeds.
    pub confirmations: BTreeMap<usize, Sample>,
}

/// Both are on the curve. They were confirmed, unless the study was cut short.
#[derive(Clone, Copy)]
pub struct Sizes {
    pub fewest: usize,
    pub cheapest: usize,
}

impl Searched {
    pub fn size(&self, aim: Aim) -> Option<usize> {
        let sizes = self.answer.as_ref().ok()?;
        Some(if aim == Aim::Fewest { sizes.fewest } else { sizes.cheapest })
    }

    pub fn sample(&self, aim: Aim) -> Option<&Sample> {
        Some(&self.curve[&self.size(aim)?])
    }

    pub fn to_answer(&self, scaling: &Scaling, targets: &Targets) -> Option<Answer> {
        let sizes = self.answer.as_ref().ok()?;
        let fewest = self.choice(sizes.fewest, self.range_of_fewest(sizes.fewest, targets), scaling);
        let cheapest = self.choice(sizes.cheapest, range_of(self.near_ties(targets)), scaling);
        Some(Answer { fewest, cheapest })
    }

    /// From above the largest size that clearly fails, to the first that clearly passes.
    fn range_of_fewest(&self, fewest: usize, targets: &Targets) -> Option<[usize; 2]> {
        let runs = Some(self.curve[&fewest].runs.len()).filter(|&runs| runs > 1)?;
        let settled = || self.curve.iter().filter(|(_, sample)| sample.runs.len() == runs);
        let failing = settled().rfind(|&(&size, sample)| size < fewest && !targets.may_be_met(sample));
        let least = failing.map(|(size, _)| size + 1).or(settled().next().map(|(&size, _)| size))?;
        let sure = settled().find(|&(&size, sample)| size >= fewest && targets.are_surely_met(sample));
        Some([least, *sure.or(settled().next_back())?.0])
    }

    /// Why a size that meets the targets on the curve, and is smaller or cheaper than the answer, is not the answer.
    pub fn setback(&self, size: usize, aim: Aim, targets: &Targets) -> Option<Setback> {
        let (sample, answer, chosen) = (&self.curve[&size], self.sample(aim)?, self.size(aim)?);
        let is_cheaper = sample.against(answer, Kpi::FullCost).is_some_and(|paired| paired.difference.mean < 0.0);
        let is_smaller = aim == Aim::Fewest && size < chosen;
        (targets.are_met(sample) && (is_cheaper || is_smaller)).then(|| match self.confirmations.get(&size) {
            Some(fresh) if !targets.are_met(fresh) => Setback::FailedOnFreshSeeds,
            _ if sample.runs.len() < answer.runs.len() => Setback::FewRuns,
            _ if size < chosen => Setback::LargerOneFailed,
            _ if Some(size) == self.size(Aim::Cheapest) => Setback::NotTheFewest,
            _ => Setback::NotClearlyCheaper,
        })
    }

    fn choice(&self, size: usize, range: Option<[usize; 2]>, scaling: &Scaling) -> Choice {
        let sample = &self.curve[&size];
        let carried = sample.mean(Kpi::CarsCarried(Cars::All)).filter(|&cars| cars > 0.0);
        Choice {
            size,
            range,
            counts: scaling.counts(size).into_iter().map(|(id, count)| (id.to_owned(), count)).collect(),
            types: scaling.type_counts(size),
            subcontracted_share: sample
                .mean(Kpi::SubcontractedCars)
                .zip(carried)
                .map(|(given, carried)| given / carried),
            hired_share: sample.mean(Kpi::HiredCars).zip(carried).map(|(hired, carried)| hired / carried),
            transfer_share: sample.case.label(SHARE).and_then(Value::as_f64),
            backlog_growing: sample.is_growing(),
            kpis: ByKpi::new(|kpi| sample.estimate(kpi)),
            on_time_rate_on_fresh_seeds: self
                .confirmations
                .get(&size)
                .and_then(|fresh| fresh.estimate(Kpi::OnTimeRate(Cars::All))),
        }
    }

    /// The least size below the answer that is punctual enough, and fails by its growing backlog alone.
    pub fn punctual_but_behind(&self, targets: &Targets) -> Option<usize> {
        let mut smaller = self.curve.range(..self.size(Aim::Fewest)?);
        smaller
            .find(|(_, sample)| targets.judge(sample) == Coping::GrowingBacklog && targets.are_punctual(sample))
            .map(|(&size, _)| size)
    }

    /// The sizes that meet the targets at a cost that cannot be told from the cheapest's.
    fn near_ties(&self, targets: &Targets) -> Vec<usize> {
        let Some(best) = self.sample(Aim::Cheapest) else { return Vec::new() };
        let is_tied = |sample: &Sample| {
            let paired = sample.against(best, Kpi::FullCost).filter(|paired| paired.difference.runs > 1);
            sample.runs.len() == best.runs.len()
                && targets.are_met(sample)
                && paired.is_some_and(|paired| !paired.clear)
        };
        self.curve.iter().filter(|(_, sample)| is_tied(sample)).map(|(&size, _)| size).collect()
    }
}
