//! What the runs so far say of each fleet, and which replications it gets next.
//!
//! Most fleets are ruled out by one or two runs. A replication that has once undone a promising fleet is *hard*, and
//! later fleets get it first.

use std::collections::BTreeMap;

use super::space::{Fleet, Space};
use crate::study::search::Verdict;
use crate::study::statistics::Estimate;

/// Runs fleets.
pub trait Judge {
    type Error;

    /// How many runs settle whether a fleet copes.
    fn replications(&self) -> usize;
    /// Each fleet comes with the numbers of all the replications that it is to have, in their order.
    fn marks(&mut self, fleets: &[(Fleet, Vec<usize>)]) -> Result<Vec<Mark>, Self::Error>;
    /// With all replications, on fresh seeds.
    fn fresh_mark(&mut self, fleet: &Fleet) -> Result<Mark, Self::Error>;
}

#[derive(Clone)]
pub struct Mark {
    /// By the number of the replication.
    pub runs: BTreeMap<usize, Trial>,
    /// By the study's own test, which means little unless it has all replications.
    pub copes: bool,
    /// Whether it fails whatever further runs show, as when some cars fit none of its carriers.
    pub is_unfit: bool,
    /// Whether more of the same would fail too, if it does.
    pub is_hopeless: bool,
    /// For each type of the scenario, how many of its carriers are away on average.
    pub away: Vec<f64>,
}

#[derive(Clone, Copy)]
pub struct Trial {
    pub cost: f64,
    /// Its late cars over those that the targets allow.
    pub strain: f64,
    pub is_growing: bool,
}

impl Mark {
    pub fn mean_strain(&self) -> f64 {
        self.runs.values().map(|run| run.strain).sum::<f64>() / self.runs.len() as f64
    }

    fn hardest(&self) -> Option<usize> {
        let hardness = |run: &Trial| run.strain + f64::from(run.is_growing);
        self.runs.iter().max_by(|a, b| hardness(a.1).total_cmp(&hardness(b.1))).map(|(&number, _)| number)
    }
}

pub struct Standings<'s, J> {
    space: &'s Space,
    pub judge: J,
    tried: BTreeMap<Fleet, (Mark, Verdict)>,
    fresh: BTreeMap<Fleet, Mark>,
    hard: Vec<usize>,
    /// The most strain that a fleet may show, if that is less than the targets allow.
    bar: Option<f64>,
}

impl<'s, J: Judge> Standings<'s, J> {
    pub fn new(space: &'s Space, judge: J) -> Self {
        Self { space, judge, tried: BTreeMap::new(), fresh: BTreeMap::new(), hard: Vec::new(), bar: None }
    }

    pub fn mark(&self, fleet: &Fleet) -> Option<&Mark> {
        self.tried.get(fleet).map(|(mark, _)| mark)
    }

    pub fn runs(&self, fleet: &Fleet) -> usize {
        self.mark(fleet).map_or(0, |mark| mark.runs.len())
    }

    pub fn is_settled(&self, fleet: &Fleet) -> bool {
        self.runs(fleet) >= self.judge.replications()
    }

    /// A fleet that was never run has been ruled out.
    pub fn verdict(&self, fleet: &Fleet) -> Verdict {
        self.tried.get(fleet).map_or(Verdict::Fails, |&(_, verdict)| verdict)
    }

    pub fn passes(&self, fleet: &Fleet) -> bool {
        self.verdict(fleet) == Verdict::Passes
    }

    /// Brings those of these fleets that may yet pass up to so many runs.
    pub fn try_out(&mut self, fleets: &[Fleet], runs: usize) -> Result<(), J::Error> {
        let may_pass = |fleet: &&Fleet| self.passes(fleet) || (self.runs(fleet) == 0 && !self.is_too_small(fleet));
        self.run(&fleets.iter().filter(may_pass).cloned().collect::<Vec<_>>(), runs)
    }

    /// Gives these fleets all replications, whatever they have shown so far.
    pub fn settle(&mut self, fleets: &[Fleet]) -> Result<(), J::Error> {
        self.run(fleets, usize::MAX)
    }

    fn run(&mut self, fleets: &[Fleet], runs: usize) -> Result<(), J::Error> {
        let runs = runs.min(self.judge.replications());
        let due = fleets.iter().filter(|fleet| self.runs(fleet) < runs);
        let due: BTreeMap<Fleet, Vec<usize>> = due.map(|fleet| (fleet.clone(), self.numbers(fleet, runs))).collect();
        let due = Vec::from_iter(due);
        for (mark, (fleet, _)) in self.judge.marks(&due)?.into_iter().zip(due) {
            let (was_promising, verdict) = (self.passes(&fleet) && self.runs(&fleet) > 1, self.verdict_on(&mark));
            let has_room = self.hard.len() < self.judge.replications() / 3;
            let undoing = mark.hardest().filter(|_| was_promising && verdict != Verdict::Passes && has_room);
            self.hard.extend(undoing.filter(|number| !self.hard.contains(number)));
            self.tried.insert(fleet, (mark, verdict));
        }
        Ok(())
    }

    /// Those that the fleet has, and then the hard ones before the others.
    fn numbers(&self, fleet: &Fleet, runs: usize) -> Vec<usize> {
        let mut numbers: Vec<usize> = self.mark(fleet).iter().flat_map(|mark| mark.runs.keys().copied()).collect();
        for number in self.hard.iter().copied().chain(0..self.judge.replications()) {
            if numbers.len() < runs && !numbers.contains(&number) {
                numbers.push(number);
            }
        }
        numbers.sort_unstable();
        numbers
    }

    /// Judges every fleet again by the runs that it has, after the judge's targets have changed.
    pub fn reconsider(&mut self) -> Result<(), J::Error> {
        let all: Vec<_> = self.tried.keys().map(|fleet| (fleet.clone(), self.numbers(fleet, 0))).collect();
        for (mark, (fleet, _)) in self.judge.marks(&all)?.into_iter().zip(all) {
            let verdict = self.verdict_on(&mark);
            self.tried.insert(fleet, (mark, verdict));
        }
        Ok(())
    }

    fn verdict_on(&self, mark: &Mark) -> Verdict {
        let is_settled = mark.runs.len() >= self.judge.replications();
        let copes = if is_settled { mark.copes } else { self.is_likely_to_cope(mark) };
        match copes && self.bar.is_none_or(|bar| self.highest_strain(mark) <= bar) {
            true => Verdict::Passes,
            false if mark.is_hopeless => Verdict::Hopeless,
            false => Verdict::Fails,
        }
    }

    fn is_likely_to_cope(&self, mark: &Mark) -> bool {
        /// A rate that equals its target must not miss it by rounding.
        const ALLOWED: f64 = 1.0 + 1e-9;
        // One run's backlog may be growing by chance.
        let growing = mark.runs.values().filter(|run| run.is_growing).count();
        let falls_behind = growing > 1 && (growing == mark.runs.len() || 4 * growing > self.judge.replications());
        !mark.is_unfit && !falls_behind && self.highest_strain(mark) <= ALLOWED
    }

    /// The upper bound on its mean strain with all replications. Those that it lacks are taken to be like its ordinary
    /// ones, or faultless if it has had only hard ones.
    fn highest_strain(&self, mark: &Mark) -> f64 {
        let ordinary = mark.runs.iter().filter(|(number, _)| !self.hard.contains(number));
        let ordinary: Vec<f64> = ordinary.map(|(_, run)| run.strain).collect();
        let mut strains: Vec<f64> = mark.runs.values().map(|run| run.strain).collect();
        strains.resize(self.judge.replications(), Estimate::of(&ordinary).map_or(0.0, |strain| strain.mean));
        Estimate::of(&strains).map_or(0.0, |strain| strain.negated().lower_bound().map_or(strain.mean, |low| -low))
    }

    /// Whether a fleet with at least as many of each kind has failed. One that is larger than a passing fleet
    /// may have failed for another reason, and says nothing of its parts.
    fn is_too_small(&self, fleet: &Fleet) -> bool {
        let size = |fleet: &Fleet| fleet.iter().sum::<usize>();
        let enough = self.tried.keys().filter(|other| self.passes(other)).map(size).min().unwrap_or(usize::MAX);
        let covers = |other: &Fleet| other.iter().zip(fleet).all(|(more, fewer)| more >= fewer);
        size(fleet) < self.space.least
            || self.tried.keys().any(|other| covers(other) && size(other) <= enough && !self.passes(other))
    }

    /// Whether a settled fleet that passes does so on fresh seeds too. If not, it has failed for good.
    pub fn confirm(&mut self, fleet: &Fleet) -> Result<bool, J::Error> {
        if self.passes(fleet) && !self.fresh.contains_key(fleet) {
            let fresh = self.judge.fresh_mark(fleet)?;
            if let Some((mark, verdict)) = self.tried.get_mut(fleet).filter(|_| !fresh.copes) {
                *verdict = if mark.is_hopeless { Verdict::Hopeless } else { Verdict::Fails };
            }
            self.fresh.insert(fleet.clone(), fresh);
        }
        Ok(self.passes(fleet))
    }

    /// Asks of all fleets the margin that this one turned out to need on fresh seeds, provided that a settled one has
    /// it. To try one close fleet after another on those seeds would take long, and end with a lucky one.
    pub fn learn_from(&mut self, refuted: &Fleet) {
        let bar = self.highest_strain(&self.tried[refuted].0) / self.highest_strain(&self.fresh[refuted]).max(1.0);
        let is_below =
            |fleet: &Fleet| self.fresh.contains_key(fleet) || self.highest_strain(&self.tried[fleet].0) <= bar;
        let (below, above): (Vec<Fleet>, Vec<Fleet>) = self.ranked().into_iter().partition(is_below);
        if below.iter().any(|fleet| self.is_settled(fleet)) {
            self.bar = Some(bar);
            self.tried
                .iter_mut()
                .filter(|(fleet, _)| above.contains(fleet))
                .for_each(|(_, tried)| tried.1 = Verdict::Fails);
        }
    }

    /// Its cost over that of the settled fleets in the same replications, so that fleets with other runs compare.
    pub fn price(&self, fleet: &Fleet) -> f64 {
        let Some(own) = self.mark(fleet) else { return f64::INFINITY };
        let is_yardstick = |mark: &&Mark| {
            mark.runs.len() >= self.judge.replications() && mark.runs.values().all(|run| run.cost.is_finite())
        };
        let yardsticks = self.tried.values().map(|(mark, _)| mark).filter(is_yardstick);
        let level: f64 = yardsticks.flat_map(|mark| own.runs.keys().map(|number| mark.runs[number].cost)).sum();
        let cost: f64 = own.runs.values().map(|run| run.cost).sum();
        cost / if level > 0.0 { level } else { own.runs.len() as f64 }
    }

    /// Those that pass so far, cheapest first. Of equal ones, the nearer to today comes first.
    pub fn ranked(&self) -> Vec<Fleet> {
        let changes = |fleet: &Fleet| {
            self.space.kinds.iter().zip(fleet).map(|(kind, count)| kind.today.abs_diff(*count)).sum::<usize>()
        };
        let passing = self.tried.keys().filter(|fleet| self.passes(fleet));
        let mut fleets: Vec<(f64, &Fleet)> = passing.map(|fleet| (self.price(fleet), fleet)).collect();
        fleets.sort_by(|a, b| a.0.total_cmp(&b.0).then(changes(a.1).cmp(&changes(b.1))));
        fleets.into_iter().map(|(_, fleet)| fleet.clone()).collect()
    }

    /// For a search that is cut short: the best, or else the cheapest that has passed more than one run.
    pub fn best_so_far(&self) -> Option<Fleet> {
        self.best().or_else(|| self.ranked().into_iter().find(|fleet| self.runs(fleet) > 1))
    }

    /// The cheapest that passes with all replications.
    pub fn best(&self) -> Option<Fleet> {
        self.ranked().into_iter().find(|fleet| self.is_settled(fleet))
    }
}
