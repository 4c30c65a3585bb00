//! Runs the fleets of a search.

use std::collections::BTreeMap;

use polars::prelude::DataFrame;

use super::{Fleet, Mark, Stage};
use crate::input::scenario::Edit;
use crate::kpi::{Cars, Kpi};
use crate::study::finding::Yearly;
use crate::study::finding::design::Alternative;
use crate::study::finding::rivals::Setback;
use crate::study::fleet_types::Type;
use crate::study::search::Verdict;
use crate::study::tables::{curve, runs_and_means, with_rates_by_demand};
use crate::study::targets::Targets;
use crate::study::{Case, Runner, Sample, Seeds, StudyError};

pub const SCOUTS: usize = 2;

/// Simulates the fleets that a search asks for, and keeps their samples.
pub struct Trials<'t> {
    pub runner: &'t Runner,
    pub case: &'t Case,
    pub types: &'t [Type],
    pub replications: usize,
    /// The largest sample of each fleet on the seeds of the search.
    pub searched: BTreeMap<Fleet, Sample>,
    pub fresh: BTreeMap<Fleet, Sample>,
}

impl Trials<'_> {
    pub fn samples(&mut self, fleets: &[Fleet], stage: Stage) -> Result<Vec<Sample>, StudyError> {
        let (seeds, kept) = match stage {
            Stage::Scouted => (Seeds::Main(SCOUTS.min(self.replications)), &mut self.searched),
            Stage::Judged => (Seeds::Main(self.replications), &mut self.searched),
            Stage::Confirmed => (Seeds::Confirmation(self.replications), &mut self.fresh),
        };
        let cases: Vec<Case> = fleets.iter().map(|fleet| with_fleet(self.case, self.types, fleet)).collect();
        let samples = self.runner.samples(&cases, seeds)?;
        for (fleet, sample) in fleets.iter().zip(&samples) {
            if kept.get(fleet).is_none_or(|known| known.runs.len() < sample.runs.len()) {
                kept.insert(fleet.clone(), sample.clone());
            }
        }
        Ok(samples)
    }

    pub fn marks(&mut self, fleets: &[Fleet], stage: Stage, targets: &Targets) -> Result<Vec<Mark>, StudyError> {
        Ok(self.samples(fleets, stage)?.iter().map(|sample| mark(sample, stage, targets)).collect())
    }

    pub fn alternative(&self, fleet: &Fleet, best: &Fleet) -> Alternative {
        let sample = &self.searched[fleet];
        Alternative {
            counts: fleet.clone(),
            on_time_rate: sample.estimate(Kpi::OnTimeRate(Cars::All)),
            cost_per_car: sample.estimate(Kpi::CostPerCar),
            full_cost_per_car: sample.estimate(Kpi::FullCostPerCar),
            yearly_difference: Yearly::between(sample, &self.searched[best]).map(|yearly| yearly.cost),
        }
    }

    /// The fleets that have had all replications on the seeds of the search.
    fn judged(&self) -> impl Iterator<Item = (&Fleet, &Sample)> {
        self.searched.iter().filter(|(_, sample)| sample.runs.len() == self.replications)
    }

    /// The fleets that neither clearly fail nor are clearly dearer than the best, that one included.
    pub fn within_chance_of(&self, best: &Fleet, targets: &Targets) -> Vec<&Fleet> {
        let is_dearer = |sample: &Sample| {
            let paired = sample.against(&self.searched[best], Kpi::FullCostPerCar);
            paired.is_none_or(|paired| paired.clear && paired.difference.mean > 0.0)
        };
        let open = self.judged().filter(|(_, sample)| targets.may_be_met(sample) && !is_dearer(sample));
        open.map(|(fleet, _)| fleet).filter(|_| self.replications > 1).collect()
    }

    /// The fleets that met the targets for less than the best, cheapest first, with why each lost.
    pub fn setbacks(&self, best: &Fleet, targets: &Targets) -> Vec<(&Fleet, Setback)> {
        let cost = |fleet: &Fleet| self.searched[fleet].mean(Kpi::FullCostPerCar).unwrap_or(f64::INFINITY);
        let cheaper = self.judged().filter(|(fleet, sample)| targets.are_met(sample) && cost(fleet) < cost(best));
        let mut cheaper: Vec<&Fleet> = cheaper.map(|(fleet, _)| fleet).collect();
        cheaper.sort_by(|a, b| cost(a).total_cmp(&cost(b)));
        let setback = |fleet: &Fleet| match self.fresh.get(fleet) {
            Some(fresh) if !targets.are_met(fresh) => Setback::FailedOnFreshSeeds,
            _ => Setback::ScoutsFailed,
        };
        cheaper.into_iter().map(|fleet| (fleet, setback(fleet))).collect()
    }

    pub fn tables(&self, best: Option<&Fleet>, targets: &Targets) -> Vec<(String, DataFrame)> {
        let searched: Vec<Sample> = self.searched.values().cloned().collect();
        let setbacks = best.map(|best| self.setbacks(best, targets)).unwrap_or_default();
        let lost_because = |sample: &Sample| {
            let setback = setbacks.iter().find(|(fleet, _)| self.searched[*fleet].case.labels == sample.case.labels);
            setback.map_or("", |(_, setback)| setback.name())
        };
        let meets = |sample: &Sample| sample.runs.len() == self.replications && targets.are_met(sample);
        let curve = with_rates_by_demand(curve(&searched).flag("meets_target", meets));
        let curve =
            curve.text("verdict", |sample| targets.judge(sample).name()).text("lost_because", lost_because).finish();
        let all = searched.iter().map(|sample| sample.at_stage("search"));
        let all: Vec<Sample> = all.chain(self.fresh.values().map(|sample| sample.at_stage("confirmation"))).collect();
        [vec![("curve".to_owned(), curve)], runs_and_means(&all)].concat()
    }
}

/// The tables get a column for each type, under the key of its first entry.
pub fn with_fleet(case: &Case, types: &[Type], fleet: &[usize]) -> Case {
    let mut case = case.clone();
    for (alike, &count) in types.iter().zip(fleet) {
        if count != alike.present() {
            let counts = alike.entries.iter().zip(alike.counts(count));
            case = case.with_all(counts.map(|(entry, count)| Edit::Count(entry.id.clone(), count)));
        }
        case = case.labelled(&format!("fleet.{}.count", alike.entries[0].id), count);
    }
    case
}

fn mark(sample: &Sample, stage: Stage, targets: &Targets) -> Mark {
    let passes = match stage {
        // One scout's backlog may be growing by chance.
        Stage::Scouted => {
            sample.obstacles.is_empty()
                && targets.are_punctual(sample)
                && sample.mean(Kpi::BacklogGrowing(Cars::All)) < Some(1.0)
        }
        Stage::Judged | Stage::Confirmed => targets.are_met(sample),
    };
    let away =
        |at: usize| sample.details.iter().map(|run| run.carriers_away[at]).sum::<f64>() / sample.details.len() as f64;
    Mark {
        verdict: match () {
            () if passes => Verdict::Passes,
            () if targets.unjudged(sample).is_some() => Verdict::Hopeless,
            () => Verdict::Fails,
        },
        costs: sample.runs.iter().map(|run| run.1.of(Kpi::FullCostPerCar).unwrap_or(f64::INFINITY)).collect(),
        margin: targets.tightest(sample).1,
        away: (0..sample.details[0].carriers_away.len()).map(away).collect(),
    }
}
