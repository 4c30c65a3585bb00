//! Runs the fleets of a search.

use std::collections::BTreeMap;

use super::space::Fleet;
use super::standings::{Judge, Mark, Trial};
use crate::kpi::{Cars, Kpi, Kpis};
use crate::study::targets::Targets;
use crate::study::{Case, Runner, Sample, Seeds, StudyError};

pub type Samples = BTreeMap<Fleet, Sample>;

/// What a study makes of the search's fleets.
pub trait Candidates {
    /// What is to be kept low.
    const COST: Kpi;

    fn case(&self, fleet: &Fleet) -> Case;
    /// Whether more of the same would fail too, if this fleet does.
    fn is_hopeless(&self, fleet: &Fleet, samples: &Samples, targets: &Targets) -> bool;
}

/// Simulates the fleets that a search asks for, and keeps their samples.
pub struct Trials<'t, C> {
    runner: &'t Runner,
    candidates: C,
    pub targets: Targets,
    pub replications: usize,
    /// All the runs of each fleet on the seeds of the search.
    pub searched: Samples,
    pub fresh: Samples,
}

impl<'t, C: Candidates> Trials<'t, C> {
    pub fn new(runner: &'t Runner, candidates: C, targets: Targets, replications: usize) -> Self {
        Self { runner, candidates, targets, replications, searched: Samples::new(), fresh: Samples::new() }
    }

    pub fn case(&self, fleet: &Fleet) -> Case {
        self.candidates.case(fleet)
    }

    fn mark(&self, fleet: &Fleet, sample: &Sample) -> Mark {
        let trial = |kpis: &Kpis| Trial {
            cost: kpis.of(C::COST).unwrap_or(f64::INFINITY),
            strain: self.targets.strain(kpis),
            is_growing: kpis.of(Kpi::BacklogGrowing(Cars::All)) > Some(0.0),
        };
        let away = |at: usize| {
            sample.details.iter().map(|run| run.carriers_away[at]).sum::<f64>() / sample.details.len() as f64
        };
        let is_unjudged = self.targets.unjudged(sample).is_some();
        Mark {
            runs: sample.numbers.iter().zip(&sample.runs).map(|(&number, run)| (number, trial(&run.1))).collect(),
            copes: self.targets.are_met(sample),
            is_unfit: is_unjudged || !sample.obstacles.is_empty(),
            is_hopeless: is_unjudged || self.candidates.is_hopeless(fleet, &self.searched, &self.targets),
            away: (0..sample.details[0].carriers_away.len()).map(away).collect(),
        }
    }
}

impl<C: Candidates> Judge for Trials<'_, C> {
    type Error = StudyError;

    fn replications(&self) -> usize {
        self.replications
    }

    fn marks(&mut self, fleets: &[(Fleet, Vec<usize>)]) -> Result<Vec<Mark>, StudyError> {
        let is_new = |(fleet, numbers): &&(Fleet, Vec<usize>)| {
            self.searched.get(fleet).is_none_or(|known| known.numbers != *numbers)
        };
        let new: Vec<&(Fleet, Vec<usize>)> = fleets.iter().filter(is_new).collect();
        let cases: Vec<Case> = new.iter().map(|(fleet, _)| self.case(fleet)).collect();
        let orders: Vec<(&Case, &[usize])> = cases.iter().zip(&new).map(|(case, new)| (case, &new.1[..])).collect();
        let samples = self.runner.chosen_samples(&orders, Seeds::Main(self.replications))?;
        self.searched.extend(new.into_iter().map(|(fleet, _)| fleet.clone()).zip(samples));
        Ok(fleets.iter().map(|(fleet, _)| self.mark(fleet, &self.searched[fleet])).collect())
    }

    fn fresh_mark(&mut self, fleet: &Fleet) -> Result<Mark, StudyError> {
        let sample = self.runner.sample(self.case(fleet), Seeds::Confirmation(self.replications))?;
        self.fresh.insert(fleet.clone(), sample);
        Ok(self.mark(fleet, &self.fresh[fleet]))
    }
}
