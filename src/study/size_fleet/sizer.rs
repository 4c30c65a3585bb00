//! One policy's fleet: the search of a line of sizes, and for `dedicated` of the split too.

use std::collections::BTreeMap;

use super::scaling::Scaling;
use super::searched::{FLEET_SIZE, Searched, Sizes};
use crate::input::scenario::Edit;
use crate::kpi::{Cars, Kpi};
use crate::scenario::Scenario;
use crate::scenario::settings::PolicyMix;
use crate::study::finding::shortfall::Shortfall;
use crate::study::fleet_search::{Candidates, Fleet, Samples, Search, Space, Trials};
use crate::study::reasons::shortfall;
use crate::study::search::{Verdict, least_passing};
use crate::study::split::best_split;
use crate::study::targets::Targets;
use crate::study::{Case, Replications, Runner, Sample, StudyError, unless_stopped};

/// The fleets that a sizing may choose. Each is one count, its size.
#[derive(Clone, Copy)]
struct BySize<'s> {
    case: &'s Case,
    scaling: &'s Scaling,
    /// The split of `dedicated`, once one has been chosen.
    share: Option<f64>,
}

impl Candidates for BySize<'_> {
    const COST: Kpi = Kpi::FullCost;

    fn case(&self, fleet: &Fleet) -> Case {
        let counts = self.scaling.counts(fleet[0]).into_iter().map(|(id, count)| Edit::Count(id.into(), count));
        let edits = counts.chain(self.share.map(Edit::TransferShare));
        edits.fold(self.case.clone().labelled(FLEET_SIZE, fleet[0]), Case::varying)
    }

    /// It is if even direct trips would be late, or if it does no better than half of it.
    fn is_hopeless(&self, fleet: &Fleet, samples: &Samples, targets: &Targets) -> bool {
        let (size, sample) = (fleet[0], &samples[fleet]);
        let gains = |smaller: &Sample, kpi: Kpi, least: f64| match sample.against(smaller, kpi) {
            Some(paired) => paired.difference.mean > least,
            None => sample.mean(kpi).is_some(),
        };
        // Doubling a type that is a sliver of the fleet shows nothing.
        let half = samples.range(..=vec![size.saturating_sub(2) / 2]).next_back();
        let is_saturated = half.filter(|_| size >= self.scaling.others.max(4)).is_some_and(|(_, half)| {
            let carried = Kpi::CarsCarried(Cars::All);
            !targets.iter().any(|target| gains(half, target.kpi(), 0.001))
                && !gains(half, carried, 0.005 * sample.mean(carried).unwrap_or(0.0))
        });
        // A small fleet may lack the one type that some cars need.
        let is_promised_too_soon = sample.obstacles.is_empty() && targets.low_ceiling(sample).is_some();
        let has_every_type = size >= self.scaling.present().max(1);
        has_every_type && (is_saturated || is_promised_too_soon)
    }
}

type SizeSearch<'s> = Search<'s, Trials<'s, BySize<'s>>>;

pub struct Sizer<'s> {
    pub runner: &'s Runner,
    /// Under this policy.
    pub case: Case,
    pub policy: PolicyMix,
    pub wanted: Replications,
    pub scaling: &'s Scaling,
    pub space: &'s Space,
    pub targets: &'s Targets,
}

impl Sizer<'_> {
    pub fn search(&self, scenario: &Scenario) -> Result<Searched, StudyError> {
        let mut search = self.with_split(None);
        let finished = unless_stopped(self.answer(&mut search))?;
        let answer = finished.unwrap_or_else(|| sizes_so_far(&search));
        let Trials { searched, fresh, .. } = search.standings.judge;
        let by_size = |samples: Samples| samples.into_iter().map(|(fleet, sample)| (fleet[0], sample)).collect();
        let (curve, confirmations): (BTreeMap<usize, Sample>, _) = (by_size(searched), by_size(fresh));
        let answer = answer.ok_or_else(|| match curve.last_key_value() {
            Some((&size, largest)) if finished.is_some() => shortfall(size, largest, self.targets, scenario),
            _ => Shortfall::CutShort,
        });
        Ok(Searched { policy: self.policy, answer, curve, confirmations })
    }

    fn with_split(&self, share: Option<f64>) -> SizeSearch<'_> {
        let candidates = BySize { case: &self.case, scaling: self.scaling, share };
        Search::new(self.space, Trials::new(self.runner, candidates, self.targets.clone(), self.wanted.least))
    }

    fn answer<'a>(&'a self, search: &mut SizeSearch<'a>) -> Result<Option<Sizes>, StudyError> {
        let line = self.space.line(vec![1], &self.space.today());
        let Some(mut rough) = search.scout(&line, self.scaling.present())? else { return Ok(None) };
        if self.policy == PolicyMix::Dedicated {
            rough = self.improve_split(search, rough)?;
        }
        if self.wanted.precision.is_some() {
            let trials = &mut search.standings.judge;
            trials.replications = self.runner.precise_samples(&[trials.case(&vec![rough])], self.wanted)?[0].runs.len();
        }
        let Some(fewest) = search.fewest(&line, rough)? else { return Ok(None) };
        let cheapest = self.cheapest(search, fewest)?;
        let fewest = fewest.min(cheapest);
        self.try_smaller_sizes(search, fewest)?;
        Ok(Some(Sizes { fewest, cheapest }))
    }

    /// Gives the largest fleet that fails its best split, for as long as that makes it pass.
    fn improve_split<'a>(&'a self, search: &mut SizeSearch<'a>, mut size: usize) -> Result<usize, StudyError> {
        let line = self.space.line(vec![1], &self.space.today());
        while size > self.space.least {
            let unsplit = BySize { case: &self.case, scaling: self.scaling, share: None }.case(&vec![size - 1]);
            let split = best_split(self.runner, &unsplit, &|sample| self.targets.tightest(sample).1, 0.0)?;
            let mut other = self.with_split(Some(split.share));
            if split.tried.is_empty() || !other.seems_to_pass(&vec![size - 1])? {
                break;
            }
            size = other.scout(&line, size - 1)?.unwrap_or(size - 1);
            *search = other;
        }
        Ok(size)
    }

    /// Without hiring, a larger fleet must be clearly cheaper than the fewest.
    fn cheapest(&self, search: &mut SizeSearch, fewest: usize) -> Result<usize, StudyError> {
        // This size gives the curve its shape above the answer. With hiring, the search starts well from today's.
        let larger = fewest + fewest.div_ceil(20).max(1);
        let other = if self.space.has_hiring { larger.max(self.scaling.present()) } else { larger };
        search.standings.settle(&[vec![other.min(self.space.kinds[0].most)]])?;
        let cheapest = search.cheapest()?.unwrap_or(vec![fewest]);
        let samples = &search.standings.judge.searched;
        let saving = samples[&vec![fewest]].against(&samples[&cheapest], Kpi::FullCost);
        let is_clear = saving.is_some_and(|saving| saving.clear || saving.difference.runs == 1);
        Ok(if self.space.has_hiring || (is_clear && cheapest[0] > fewest) { cheapest[0] } else { fewest })
    }

    /// Goes on below the answer until a size clearly fails, so that the curve shows how sharp the answer is.
    fn try_smaller_sizes(&self, search: &mut SizeSearch, fewest: usize) -> Result<(), StudyError> {
        least_passing(self.space.least..=fewest, fewest, fewest.div_ceil(100).max(1), |size| {
            search.standings.settle(&[vec![size]])?;
            let sample = &search.standings.judge.searched[&vec![size]];
            Ok(if self.targets.may_be_met(sample) { Verdict::Passes } else { Verdict::Fails })
        })
        .map(drop)
    }
}

/// Of a search that was cut short. The sizes that have had all replications count before those that have had a few.
fn sizes_so_far(search: &SizeSearch) -> Option<Sizes> {
    let (standings, cheapest) = (&search.standings, search.standings.best_so_far()?);
    let as_sure = standings.ranked().into_iter().filter(|fleet| standings.runs(fleet) >= standings.runs(&cheapest));
    Some(Sizes { fewest: as_sure.min()?[0], cheapest: cheapest[0] })
}
