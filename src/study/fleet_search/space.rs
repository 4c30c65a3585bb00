//! The fleets among which a search chooses, and which of them are neighbours.

use std::ops::RangeInclusive;

use crate::study::fleet_types::apportion;

/// A count for each [`Kind`].
pub type Fleet = Vec<usize>;

/// Of the pairs of kinds that could exchange carriers, the most that are tried from one fleet.
const MOST_PAIRS: usize = 12;

/// Carriers whose count is one number: a type at a home, or a whole fleet in a fixed mix.
pub struct Kind {
    pub today: usize,
    pub most: usize,
    pub slots: usize,
    pub is_hired: bool,
}

pub struct Space {
    pub kinds: Vec<Kind>,
    /// The fewest carriers in all. It is 0 if the scenario has others, which do not vary.
    pub least: usize,
    /// Whether hired carriers can take what the owned ones leave. The cheapest fleet may then be far from the smallest.
    pub has_hiring: bool,
}

/// The fleets that have their owned carriers in one mix, and the same limits on hiring.
pub struct Line<'s> {
    space: &'s Space,
    /// A weight for each kind.
    mix: Vec<usize>,
    hiring: Fleet,
}

impl Line<'_> {
    /// The fleet with so many owned carriers.
    pub fn at(&self, owned: usize) -> Fleet {
        let places: Vec<usize> = self.space.owned_kinds().collect();
        let weights: Vec<usize> = places.iter().map(|&at| self.mix[at]).collect();
        let mut fleet = self.hiring.clone();
        for (&at, count) in places.iter().zip(apportion(&weights, vec![0; places.len()], owned)) {
            fleet[at] = count;
        }
        fleet
    }

    pub fn sizes(&self) -> RangeInclusive<usize> {
        let most = self.space.owned_kinds().map(|at| self.space.kinds[at].most).min().unwrap_or(0);
        let hired = self.hiring.iter().sum::<usize>() - self.space.owned(&self.hiring);
        self.space.least.saturating_sub(hired).min(most)..=most
    }
}

impl Space {
    pub fn today(&self) -> Fleet {
        self.kinds.iter().map(|kind| kind.today).collect()
    }

    fn owned_kinds(&self) -> impl Iterator<Item = usize> {
        (0..self.kinds.len()).filter(|&at| !self.kinds[at].is_hired)
    }

    pub fn owned(&self, fleet: &[usize]) -> usize {
        self.owned_kinds().map(|at| fleet[at]).sum()
    }

    /// The carriers that must be bought or arranged for. A hire that is on offer today takes nothing to keep.
    pub fn commitments(&self, fleet: &[usize]) -> usize {
        let needed = self.kinds.iter().zip(fleet).filter(|(kind, _)| !kind.is_hired || kind.today == 0);
        needed.map(|(_, count)| count).sum()
    }

    /// What can be hired is as in the fleet `hiring`.
    pub fn line(&self, mix: Vec<usize>, hiring: &Fleet) -> Line<'_> {
        Line { space: self, mix, hiring: hiring.clone() }
    }

    /// Today's fleet with some of every kind, as some cars may need one that nobody has yet.
    pub fn with_every_kind(&self) -> Fleet {
        let in_all: usize = self.today().iter().sum();
        let count = |kind: &Kind| match kind.is_hired {
            true if kind.today == 0 => kind.most.div_ceil(7).max(8).min(kind.most),
            true => kind.today,
            false => kind.today + in_all.div_ceil(4).max(1),
        };
        self.kinds.iter().map(count).collect()
    }

    /// With `step` owned carriers fewer, and with as many more, in the fleet's own mix.
    pub fn scaled(&self, fleet: &Fleet, step: usize) -> [Fleet; 2] {
        let (line, owned) = (self.line(fleet.clone(), fleet), self.owned(fleet));
        let (least, most) = line.sizes().into_inner();
        [owned.saturating_sub(step).max(least), (owned + step).min(most)].map(|size| line.at(size))
    }

    /// With `step` fewer of one kind. A hire may also end altogether.
    pub fn shrunk(&self, fleet: &Fleet, step: usize) -> Vec<Fleet> {
        let fewer = (0..fleet.len()).map(|at| with(fleet, at, fleet[at].saturating_sub(step)));
        let hires = (0..fleet.len()).filter(|&at| self.kinds[at].is_hired);
        fewer.chain(hires.map(|at| with(fleet, at, 0))).collect()
    }

    /// With `step` more of one kind.
    pub fn grown(&self, fleet: &Fleet, step: usize) -> Vec<Fleet> {
        (0..fleet.len()).map(|at| with(fleet, at, (fleet[at] + step).min(self.kinds[at].most))).collect()
    }

    /// With carriers of one kind in place of `step` owned ones of another. Those from idle kinds to busy ones come
    /// first, by how many of each are `away` on average.
    pub fn exchanged(&self, fleet: &Fleet, step: usize, away: &[f64]) -> Vec<Fleet> {
        let busy = |at: usize| if fleet[at] == 0 { 1.0 } else { away[at] / fleet[at] as f64 };
        let pairs = self.owned_kinds().flat_map(|from| (0..fleet.len()).map(move |to| [from, to]));
        let mut pairs: Vec<[usize; 2]> =
            pairs.filter(|&[from, to]| from != to && fleet[from] > 0 && fleet[to] < self.kinds[to].most).collect();
        pairs.sort_by(|a, b| (busy(a[0]) - busy(a[1])).total_cmp(&(busy(b[0]) - busy(b[1]))));
        let mut fleets = Vec::new();
        for [from, to] in pairs.into_iter().take(MOST_PAIRS) {
            fleets.extend(self.trades(fleet, [from, to], step));
            // A few carriers may be of no use at a new home, where several would be.
            if fleet[to] == 0 {
                fleets.extend(self.trades(fleet, [from, to], step.max(fleet[from].div_ceil(2))));
            }
        }
        fleets
    }

    /// One for one, and so that the slots stay the same.
    fn trades(&self, fleet: &Fleet, [from, to]: [usize; 2], count: usize) -> [Fleet; 2] {
        let (given, taken) = (self.kinds[from].slots as f64, self.kinds[to].slots as f64);
        let like = |ratio: f64| ((count as f64 * ratio).round() as usize).max(count);
        [(count, count), (like(taken / given), like(given / taken))].map(|(fewer, more)| {
            let smaller = with(fleet, from, fleet[from].saturating_sub(fewer));
            with(&smaller, to, (fleet[to] + more).min(self.kinds[to].most))
        })
    }
}

fn with(fleet: &Fleet, at: usize, count: usize) -> Fleet {
    let mut other = fleet.clone();
    other[at] = count;
    other
}
