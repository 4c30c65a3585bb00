//! What the search for one policy's fleet leaves behind.

use std::collections::BTreeMap;

use serde_json::Value;

use super::scaling::Scaling;
use crate::kpi::{ByKpi, Cars, Kpi};
use crate::sim::settings::PolicyMix;
use crate::study::Sample;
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

/// Both are on the curve, and were confirmed.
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

    pub fn to_answer(&self, scaling: &Scaling) -> Option<Answer> {
        let sizes = self.answer.as_ref().ok()?;
        Some(Answer { fewest: self.choice(sizes.fewest, scaling), cheapest: self.choice(sizes.cheapest, scaling) })
    }

    fn choice(&self, size: usize, scaling: &Scaling) -> Choice {
        let sample = &self.curve[&size];
        let carried = sample.mean(Kpi::CarsCarried(Cars::All)).filter(|&cars| cars > 0.0);
        Choice {
            size,
            counts: scaling.counts(size).into_iter().map(|(id, count)| (id.to_owned(), count)).collect(),
            types: scaling.type_counts(size),
            hired_share: sample.mean(Kpi::HiredCars).zip(carried).map(|(hired, carried)| hired / carried),
            transfer_share: sample.case.label(SHARE).and_then(Value::as_f64),
            backlog_growing: sample.is_growing(),
            kpis: ByKpi::new(|kpi| sample.estimate(kpi)),
            on_time_rate_on_fresh_seeds: self.confirmations[&size].estimate(Kpi::OnTimeRate(Cars::All)),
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
    pub fn near_ties(&self, targets: &Targets) -> Vec<usize> {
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
