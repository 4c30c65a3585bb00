//! How the fleets that were tried stand beside the one that is recommended.

use polars::prelude::DataFrame;

use crate::kpi::{Cars, Kpi};
use crate::study::finding::Yearly;
use crate::study::finding::design::Alternative;
use crate::study::finding::rivals::Setback;
use crate::study::fleet_search::{Fleet, Samples, VETTING};
use crate::study::tables::{curve, runs_and_means, with_rates_by_demand};
use crate::study::targets::Targets;
use crate::study::{Estimate, Sample};

pub struct Rivals<'r> {
    pub searched: &'r Samples,
    pub fresh: &'r Samples,
    pub targets: &'r Targets,
    pub replications: usize,
}

impl Rivals<'_> {
    pub fn alternative(&self, fleet: &Fleet, best: &Fleet) -> Alternative {
        let (sample, best) = (&self.searched[fleet], &self.searched[best]);
        Alternative {
            counts: fleet.clone(),
            on_time_rate: sample.estimate(Kpi::OnTimeRate(Cars::All)),
            cost_per_car: beside(sample, best, Kpi::CostPerCar),
            full_cost_per_car: beside(sample, best, Kpi::FullCostPerCar),
            yearly_difference: Yearly::between(sample, best).map(|yearly| yearly.cost),
        }
    }

    /// The fleets that have had enough runs to say something of.
    fn vetted(&self) -> impl Iterator<Item = (&Fleet, &Sample)> {
        self.searched.iter().filter(|(_, sample)| self.is_vetted(sample))
    }

    fn is_vetted(&self, sample: &Sample) -> bool {
        sample.runs.len() >= VETTING.min(self.replications)
    }

    /// Those that meet the targets and are no cheaper than the best, cheapest first.
    pub fn runners_up(&self, best: &Fleet) -> Vec<&Fleet> {
        let mut others = self.meeting_the_targets(best);
        others.retain(|&(fleet, extra)| fleet != best && extra >= 0.0 && !self.is_refuted(fleet));
        others.into_iter().map(|(fleet, _)| fleet).collect()
    }

    /// Those that met the targets for less than the best, cheapest first, with why each lost.
    pub fn setbacks(&self, best: &Fleet) -> Vec<(&Fleet, Setback)> {
        let setback = |fleet: &Fleet| match self.searched[fleet].runs.len() < self.replications {
            _ if self.is_refuted(fleet) => Setback::FailedOnFreshSeeds,
            true => Setback::FewRuns,
            false if self.fresh.keys().any(|other| self.is_refuted(other)) => Setback::AsCloseAsOneThatFailed,
            false => Setback::ScoutsFailed,
        };
        let cheaper = self.meeting_the_targets(best).into_iter().filter(|&(_, extra)| extra < 0.0);
        cheaper.map(|(fleet, _)| (fleet, setback(fleet))).collect()
    }

    fn is_refuted(&self, fleet: &Fleet) -> bool {
        self.fresh.get(fleet).is_some_and(|fresh| !self.targets.are_met(fresh))
    }

    /// With what each costs per car above the best, cheapest first.
    fn meeting_the_targets(&self, best: &Fleet) -> Vec<(&Fleet, f64)> {
        let extra = |sample: &Sample| Some(sample.against(&self.searched[best], Kpi::FullCostPerCar)?.difference.mean);
        let meeting = self.vetted().filter(|(_, sample)| self.targets.are_met(sample));
        let mut fleets: Vec<_> = meeting.filter_map(|(fleet, sample)| Some((fleet, extra(sample)?))).collect();
        fleets.sort_by(|a, b| a.1.total_cmp(&b.1));
        fleets
    }

    /// The fleets that neither clearly fail nor are clearly dearer than the best, that one included.
    pub fn within_chance_of(&self, best: &Fleet) -> Vec<&Fleet> {
        let is_dearer = |sample: &Sample| {
            let paired = sample.against(&self.searched[best], Kpi::FullCostPerCar);
            paired.is_none_or(|paired| paired.clear && paired.difference.mean > 0.0)
        };
        let open = self.vetted().filter(|(_, sample)| self.targets.may_be_met(sample) && !is_dearer(sample));
        open.map(|(fleet, _)| fleet).filter(|_| self.replications > 1).collect()
    }

    pub fn tables(&self, best: Option<&Fleet>) -> Vec<(String, DataFrame)> {
        let (searched, targets): (Vec<Sample>, _) = (self.searched.values().cloned().collect(), self.targets);
        let setbacks = best.map(|best| self.setbacks(best)).unwrap_or_default();
        let lost_because = |sample: &Sample| {
            let setback = setbacks.iter().find(|(fleet, _)| self.searched[*fleet].case.labels == sample.case.labels);
            setback.map_or("", |(_, setback)| setback.name())
        };
        let meets = |sample: &Sample| self.is_vetted(sample) && targets.are_met(sample);
        let curve = with_rates_by_demand(curve(&searched).flag("meets_target", meets), targets.each());
        let curve =
            curve.text("verdict", |sample| targets.judge(sample).name()).text("lost_because", lost_because).finish();
        let all = searched.iter().map(|sample| sample.at_stage("search"));
        let all: Vec<Sample> = all.chain(self.fresh.values().map(|sample| sample.at_stage("confirmation"))).collect();
        [vec![("curve".to_owned(), curve)], runs_and_means(&all)].concat()
    }
}

/// A fleet with only some of the replications may have had the dear ones. So its cost is the best's over all of
/// them, plus their difference in those that both have.
fn beside(sample: &Sample, best: &Sample, cost: Kpi) -> Option<Estimate> {
    let own = sample.estimate(cost)?;
    Some(own.shifted(best.mean(cost)? + sample.against(best, cost)?.difference.mean - own.mean))
}
