//! The search for the cheapest fleet that passes. A fleet is a count for each type.
//!
//! It scales a mix of types up and down until it just passes, and then tries that fleet's neighbours for
//! as long as one is cheaper. A few replications scout each fleet, and only a promising one gets them all.

pub mod trials;

use std::collections::BTreeMap;

use crate::study::fleet_types::apportion;
use crate::study::search::{Verdict, least_passing};

pub type Fleet = Vec<usize>;

/// A saving below this share is likely the planner's noise, and no reason to go on with as many carriers.
const LEAST_SAVING: f64 = 0.002;
pub const ALTERNATIVES: usize = 3;
/// Of the exchanges between two types, the most that are tried from one fleet.
const MOST_EXCHANGES: usize = 16;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Stage {
    Scouted,
    Judged,
    /// On fresh seeds.
    Confirmed,
}

#[derive(Clone)]
pub struct Mark {
    pub verdict: Verdict,
    /// Per car, in each replication. The scouts are the first of those of a judgement.
    pub costs: Vec<f64>,
    /// How far the worst on-time rate lies above its target.
    pub margin: f64,
    /// For each type, how many of its carriers are away on average.
    pub away: Vec<f64>,
}

pub struct Kind {
    pub today: usize,
    pub most: usize,
    pub slots: usize,
    pub is_hired: bool,
}

pub type Judge<'j, E> = dyn FnMut(&[Fleet], Stage) -> Result<Vec<Mark>, E> + 'j;

pub struct Search<'s, E> {
    kinds: &'s [Kind],
    judge: &'s mut Judge<'s, E>,
    /// With the last stage that each fleet has been through. Its costs are never those of the fresh seeds.
    pub tried: BTreeMap<Fleet, (Stage, Mark)>,
}

fn size(fleet: &[usize]) -> usize {
    fleet.iter().sum()
}

pub fn owned(kinds: &[Kind], fleet: &[usize]) -> usize {
    kinds.iter().zip(fleet).filter(|(kind, _)| !kind.is_hired).map(|(_, count)| count).sum()
}

impl<'s, E> Search<'s, E> {
    pub fn new(kinds: &'s [Kind], judge: &'s mut Judge<'s, E>) -> Self {
        Self { kinds, judge, tried: BTreeMap::new() }
    }

    /// The cheapest fleet that was found to pass, on fresh seeds too.
    pub fn run(&mut self) -> Result<Option<Fleet>, E> {
        let today: Fleet = self.kinds.iter().map(|kind| kind.today).collect();
        let mut mixes = vec![today.clone()];
        if size(&today) > 0 {
            self.try_out(std::slice::from_ref(&today), Stage::Judged)?;
            mixes.insert(0, self.tried[&today].1.away.iter().map(|away| (100.0 * away) as usize).collect());
        }
        for mix in &mixes {
            let start = self.best().unwrap_or(today.clone());
            self.scale(mix, &today, owned(self.kinds, &start))?;
        }
        if self.best().is_none() {
            // Some cars may need a type that nobody has yet, owned or hired.
            let with_all = self.kinds.iter().map(|kind| match kind.is_hired {
                true if kind.today == 0 => kind.most.div_ceil(7).max(8).min(kind.most),
                true => kind.today,
                false => kind.today + size(&today).div_ceil(4).max(1),
            });
            let with_all: Fleet = with_all.collect();
            self.scale(&with_all, &with_all, owned(self.kinds, &today))?;
        }
        while let Some(start) = self.best() {
            let lowest = self.descend(start, true)?;
            self.judge_runners_up(&lowest, &today)?;
            let best = self.best().unwrap_or(lowest);
            self.try_out(std::slice::from_ref(&best), Stage::Confirmed)?;
            if self.passes(&best) {
                return Ok(Some(best));
            }
            self.scale(&best, &best, owned(self.kinds, &best) + 1)?;
        }
        Ok(None)
    }

    /// The cheapest that passes among this fleet and the `known` ones, whose scouts have been run, and then among
    /// those with fewer carriers.
    pub fn trim(&mut self, fleet: &Fleet, known: Vec<Fleet>) -> Result<Fleet, E> {
        self.try_out(std::slice::from_ref(fleet), Stage::Judged)?;
        let start = self.improve(fleet, known)?.unwrap_or(fleet.clone());
        self.descend(start, false)
    }

    /// Gives all replications to the cheapest of the fleets that only scouts have seen pass, so that the answer has
    /// alternatives. One of them may yet prove cheaper.
    fn judge_runners_up(&mut self, best: &Fleet, today: &Fleet) -> Result<(), E> {
        let known = self.ranked().iter().filter(|fleet| ![best, today].contains(fleet)).count();
        let mut hopefuls = self.hopefuls();
        hopefuls.sort_by(|a, b| self.ratio(a, best).total_cmp(&self.ratio(b, best)));
        hopefuls.truncate(ALTERNATIVES.saturating_sub(known));
        self.try_out(&hopefuls, Stage::Judged)
    }

    fn passes(&self, fleet: &Fleet) -> bool {
        self.tried.get(fleet).is_some_and(|(_, mark)| mark.verdict == Verdict::Passes)
    }

    /// Whether a fleet with at least as many of each type has failed. One that is larger than a passing fleet
    /// may have failed for another reason, and says nothing of its parts.
    fn is_too_small(&self, fleet: &Fleet) -> bool {
        let enough = self.ranked().iter().map(|passing| size(passing)).min().unwrap_or(usize::MAX);
        let covers = |other: &Fleet| other.iter().zip(fleet).all(|(more, fewer)| more >= fewer);
        size(fleet) == 0 || self.tried.keys().any(|other| covers(other) && size(other) <= enough && !self.passes(other))
    }

    fn try_out(&mut self, fleets: &[Fleet], stage: Stage) -> Result<(), E> {
        let is_due = |fleet: &&Fleet| match self.tried.get(*fleet) {
            Some((reached, _)) => *reached < stage && self.passes(fleet),
            None => !self.is_too_small(fleet),
        };
        let mut due: Vec<Fleet> = fleets.iter().filter(is_due).cloned().collect();
        due.sort();
        due.dedup();
        for (mark, fleet) in (self.judge)(&due, stage)?.into_iter().zip(due) {
            let mark = match self.tried.remove(&fleet) {
                Some((_, judged)) if stage == Stage::Confirmed => Mark { verdict: mark.verdict, ..judged },
                _ => mark,
            };
            self.tried.insert(fleet, (stage, mark));
        }
        Ok(())
    }

    /// The cost of one fleet over that of another, in the replications that both have.
    fn ratio(&self, one: &Fleet, other: &Fleet) -> f64 {
        let pairs = self.tried[one].1.costs.iter().zip(&self.tried[other].1.costs);
        let (own, others) = pairs.fold((0.0, 0.0), |sums, (own, other)| (sums.0 + own, sums.1 + other));
        if own == others { 1.0 } else { own / others }
    }

    /// Those that have passed with all replications, cheapest first. Of equal ones, the nearer to today comes first.
    pub fn ranked(&self) -> Vec<Fleet> {
        let passed = self.tried.iter().filter(|(fleet, (stage, _))| *stage >= Stage::Judged && self.passes(fleet));
        let changes = |fleet: &Fleet| {
            self.kinds.iter().zip(fleet).map(|(kind, count)| kind.today.abs_diff(*count)).sum::<usize>()
        };
        let mut fleets: Vec<Fleet> = passed.map(|(fleet, _)| fleet.clone()).collect();
        let cost = |fleet: &Fleet| self.tried[fleet].1.costs.iter().sum::<f64>();
        fleets.sort_by(|a, b| cost(a).total_cmp(&cost(b)).then(changes(a).cmp(&changes(b))));
        fleets
    }

    fn best(&self) -> Option<Fleet> {
        self.ranked().into_iter().next()
    }

    fn hopefuls(&self) -> Vec<Fleet> {
        let scouted = self.tried.iter().filter(|(fleet, (stage, _))| *stage == Stage::Scouted && self.passes(fleet));
        scouted.map(|(fleet, _)| fleet.clone()).collect()
    }

    /// Finds the fewest owned carriers in this mix that pass. What can be hired is as in `hiring`.
    fn scale(&mut self, mix: &[usize], hiring: &Fleet, start: usize) -> Result<(), E> {
        let kinds = self.kinds;
        let own: Vec<usize> = (0..kinds.len()).filter(|&at| !kinds[at].is_hired).collect();
        let weights: Vec<usize> = own.iter().map(|&at| mix[at]).collect();
        let of_size = |size: usize| {
            let mut fleet = hiring.clone();
            own.iter().zip(apportion(&weights, vec![0; own.len()], size)).for_each(|(&at, count)| fleet[at] = count);
            fleet
        };
        let most = own.iter().map(|&at| kinds[at].most).min().unwrap_or(0);
        // More than a passing fleet has would hardly be cheaper, and may go on failing up to any size.
        let most = self.best().map_or(most, |best| most.min(owned(self.kinds, &best)));
        let least_at = |search: &mut Self, stage: Stage, least: usize, start: usize, step: usize| {
            least_passing(least.min(most)..=most, start, step, |size| {
                let fleet = [of_size(size)];
                search.try_out(&fleet, Stage::Scouted)?;
                search.try_out(&fleet, stage)?;
                Ok(search.tried.get(&fleet[0]).map_or(Verdict::Fails, |(_, mark)| mark.verdict))
            })
        };
        let Some(rough) = least_at(self, Stage::Scouted, 0, start, start.div_ceil(4).max(1))? else { return Ok(()) };
        if self.best().is_none_or(|best| self.ratio(&of_size(rough), &best) < 1.0) {
            least_at(self, Stage::Judged, rough, rough, rough.div_ceil(40).max(1))?;
        }
        Ok(())
    }

    /// Moves to a cheaper neighbour for as long as there is one, in steps that halve. Unless it is
    /// `thorough`, it only takes carriers away.
    fn descend(&mut self, mut best: Fleet, thorough: bool) -> Result<Fleet, E> {
        let finest = size(&best).div_ceil(200);
        let has_hired = self.kinds.iter().any(|kind| kind.is_hired);
        // With hiring, the cheapest fleet may lie far from the smallest.
        let reach = if has_hired {
            size(&best).max(self.kinds.iter().map(|kind| kind.today).sum()) / 4
        } else {
            size(&best) / 30
        };
        let mut step = reach.max(finest);
        loop {
            let mut better = self.improve(&best, self.resized(&best, step, false))?;
            if better.is_none() && thorough {
                better =
                    self.improve(&best, [self.exchanges(&best, step), self.resized(&best, step, true)].concat())?;
            }
            if better.is_none() && thorough && step == finest {
                // One carrier fewer may do if another is moved to make up for it.
                let smaller =
                    self.resized(&best, step, false).into_iter().filter(|fleet| self.tried.contains_key(fleet));
                let nearest = smaller.max_by(|a, b| self.tried[a].1.margin.total_cmp(&self.tried[b].1.margin));
                better = self.improve(&best, nearest.map(|fleet| self.exchanges(&fleet, step)).unwrap_or_default())?;
            }
            match better {
                Some(fleet) => best = fleet,
                None if step > finest => step = (step / 2).max(finest),
                None => return Ok(self.best().unwrap_or(best)),
            }
        }
    }

    /// Scouts these fleets, and judges the promising ones until one proves cheaper than `best`.
    fn improve(&mut self, best: &Fleet, fleets: Vec<Fleet>) -> Result<Option<Fleet>, E> {
        self.try_out(&fleets, Stage::Scouted)?;
        let is_cheaper = |search: &Self, fleet: &Fleet| {
            search.ratio(fleet, best) <= if size(fleet) < size(best) { 1.0 } else { 1.0 - LEAST_SAVING }
        };
        let mut promising: Vec<Fleet> =
            fleets.into_iter().filter(|fleet| self.passes(fleet) && is_cheaper(self, fleet)).collect();
        promising.sort_by(|a, b| self.ratio(a, best).total_cmp(&self.ratio(b, best)));
        for fleet in promising {
            if !self.is_too_small(&fleet) {
                self.try_out(std::slice::from_ref(&fleet), Stage::Judged)?;
                if self.passes(&fleet) && is_cheaper(self, &fleet) {
                    return Ok(Some(fleet));
                }
            }
        }
        Ok(None)
    }

    /// With `step` more or fewer of one type.
    fn resized(&self, fleet: &Fleet, step: usize, grows: bool) -> Vec<Fleet> {
        let resized = (0..fleet.len()).map(|at| {
            let mut other = fleet.clone();
            other[at] =
                if grows { (fleet[at] + step).min(self.kinds[at].most) } else { fleet[at].saturating_sub(step) };
            other
        });
        resized.filter(|other| other != fleet).collect()
    }

    /// With carriers of one type in place of another's: as many, or as many as have the same slots in all.
    /// Those from little used types to busy ones come first.
    fn exchanges(&self, fleet: &Fleet, step: usize) -> Vec<Fleet> {
        let busy = |at: usize| if fleet[at] == 0 { 1.0 } else { self.tried[fleet].1.away[at] / fleet[at] as f64 };
        let pairs = (0..fleet.len()).flat_map(|from| (0..fleet.len()).map(move |to| (from, to)));
        let mut pairs: Vec<(usize, usize)> = pairs.filter(|&(from, to)| from != to && fleet[from] > 0).collect();
        pairs.sort_by(|a, b| (busy(a.0) - busy(a.1)).total_cmp(&(busy(b.0) - busy(b.1))));
        let mut fleets = Vec::new();
        for (from, to) in pairs.into_iter().take(MOST_EXCHANGES) {
            let (given, taken) = (self.kinds[from].slots as f64, self.kinds[to].slots as f64);
            let like = |ratio: f64| ((step as f64 * ratio).round() as usize).max(step);
            for (fewer, more) in [(step, step), (like(taken / given), like(given / taken))] {
                let mut other = fleet.clone();
                other[from] = fleet[from].saturating_sub(fewer);
                other[to] = (fleet[to] + more).min(self.kinds[to].most);
                fleets.push(other);
            }
        }
        fleets
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random::Random;

    /// Each of two homes needs some slots, and the first has a choice of two sizes.
    fn mark(fleet: &Fleet, needs: [usize; 2], prices: [f64; 3]) -> Mark {
        let margin = (4 * fleet[0] + 8 * fleet[1]) as f64 - needs[0] as f64;
        let margin = margin.min((8 * fleet[2]) as f64 - needs[1] as f64);
        let cost = fleet.iter().zip(prices).map(|(&count, price)| count as f64 * price).sum();
        let verdict = if margin >= 0.0 { Verdict::Passes } else { Verdict::Fails };
        Mark { verdict, costs: vec![cost], margin, away: fleet.iter().map(|&count| count as f64 / 2.0).collect() }
    }

    #[test]
    fn the_search_finds_what_brute_force_does_from_any_fleet() {
        let mut random = Random::new(3);
        for _ in 0..300 {
            let needs = [random.between(1, 70), random.between(0, 70)];
            // In tens, so that no saving is below the least that the search follows.
            let prices = [10.0 * random.between(4, 9) as f64, 100.0, 100.0];
            let kinds = [4, 8, 8].map(|slots| Kind { today: random.below(12), most: 100, slots, is_hired: false });
            let all = (0..20).flat_map(|a| (0..10).flat_map(move |b| (0..10).map(move |c| vec![a, b, c])));
            let passing = all.map(|fleet| mark(&fleet, needs, prices)).filter(|mark| mark.verdict == Verdict::Passes);
            let least = passing.map(|mark| mark.costs[0]).fold(f64::MAX, f64::min);
            let mut judge =
                |fleets: &[Fleet], _| Ok::<_, ()>(fleets.iter().map(|fleet| mark(fleet, needs, prices)).collect());
            let found = Search::new(&kinds, &mut judge).run().unwrap().unwrap();
            let cost = mark(&found, needs, prices).costs[0];
            assert!(cost == least, "{found:?} costs {cost}, not {least}: {needs:?} {prices:?}");
        }
    }

    #[test]
    fn large_fleets_that_fail_for_another_reason_rule_out_no_small_ones() {
        let kinds = [(4, 0), (8, 9), (8, 3)].map(|(slots, today)| Kind { today, most: 100, slots, is_hired: false });
        let judged = |fleet: &Fleet| {
            let verdict = if fleet[2] > 3 { Verdict::Fails } else { mark(fleet, [16, 16], [1.0; 3]).verdict };
            Mark { verdict, away: vec![0.0, 1.0, 2.0], ..mark(fleet, [16, 16], [60.0, 100.0, 100.0]) }
        };
        let mut judge = |fleets: &[Fleet], _| Ok::<_, ()>(fleets.iter().map(judged).collect());
        assert_eq!(Search::new(&kinds, &mut judge).run(), Ok(Some(vec![0, 2, 2])));
    }

    #[test]
    fn a_lower_target_is_priced_by_a_known_fleet_of_another_mix_too() {
        let kinds = [4, 8, 8].map(|slots| Kind { today: 5, most: 100, slots, is_hired: false });
        let mut judge = |fleets: &[Fleet], _| {
            Ok::<_, ()>(fleets.iter().map(|fleet| mark(fleet, [12, 8], [60.0, 100.0, 100.0])).collect())
        };
        // No carrier can be taken from 0, 2, 1, but a small one can take a large one's place.
        assert_eq!(Search::new(&kinds, &mut judge).trim(&vec![0, 2, 1], vec![vec![1, 1, 1]]), Ok(vec![1, 1, 1]));
    }

    #[test]
    fn a_fleet_that_fails_on_fresh_seeds_gives_way_to_the_next() {
        let kinds = [4, 8, 8].map(|slots| Kind { today: 5, most: 100, slots, is_hired: false });
        let mut judge = |fleets: &[Fleet], stage| {
            let needs = if stage == Stage::Confirmed { [16, 24] } else { [16, 16] };
            Ok::<_, ()>(fleets.iter().map(|fleet| mark(fleet, needs, [60.0, 100.0, 100.0])).collect())
        };
        assert_eq!(Search::new(&kinds, &mut judge).run(), Ok(Some(vec![0, 2, 3])));
    }
}
