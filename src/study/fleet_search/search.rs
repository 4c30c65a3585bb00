//! Which fleets are tried, in which order.

use super::space::{Fleet, Line, Space};
use super::standings::{Judge, Standings};
use crate::study::search::{Verdict, least_passing};

/// The runs that show roughly how large a fleet must be.
const SCOUTS: usize = 2;
/// The runs that a fleet needs for the search to go on from it. Only the last in such a chain gets all.
pub const VETTING: usize = 4;
/// A saving below this share is likely the planner's noise, and no reason to go on with as many carriers.
const LEAST_SAVING: f64 = 0.002;
/// So many neighbours get their first run together, and the search moves on as soon as one is better.
const BATCH: usize = 4;
/// About this share of a fleet that just copes is away on average. It only says where to look first.
const USUAL_UTILISATION: f64 = 0.65;

pub struct Search<'s, J> {
    space: &'s Space,
    pub standings: Standings<'s, J>,
}

impl<'s, J: Judge> Search<'s, J> {
    pub fn new(space: &'s Space, judge: J) -> Self {
        Self { space, standings: Standings::new(space, judge) }
    }

    /// Roughly the fewest owned carriers on a line that pass, by a few runs of each size.
    pub fn scout(&mut self, line: &Line, start: usize) -> Result<Option<usize>, J::Error> {
        least_passing(line.sizes(), start, start.div_ceil(8).max(1), |size| self.try_up_to(&line.at(size), SCOUTS))
    }

    pub fn seems_to_pass(&mut self, fleet: &Fleet) -> Result<bool, J::Error> {
        Ok(self.try_up_to(fleet, SCOUTS)? == Verdict::Passes)
    }

    /// The fewest that pass with all replications and on fresh seeds. One fewer has had all replications too.
    pub fn fewest(&mut self, line: &Line, rough: usize) -> Result<Option<usize>, J::Error> {
        let step = rough.div_ceil(100).max(1);
        let mut verdict = |size: usize, confirms: bool| {
            let fleet = line.at(size);
            self.standings.settle(std::slice::from_ref(&fleet))?;
            if confirms {
                self.standings.confirm(&fleet)?;
            }
            Ok(self.standings.verdict(&fleet))
        };
        let Some(settled) = least_passing(line.sizes(), rough, step, |size| verdict(size, false))? else {
            return Ok(None);
        };
        least_passing(settled..=*line.sizes().end(), settled, step, |size| verdict(size, true))
    }

    /// Finds a first fleet that passes, by scaling the mix in which today's carriers are really used, or else another.
    pub fn find_a_start(&mut self) -> Result<(), J::Error> {
        let (space, today) = (self.space, self.space.today());
        self.try_up_to(&today, SCOUTS)?;
        let (as_today, mut start) = (space.line(today.clone(), &today), space.owned(&today));
        let away = self.standings.mark(&today).map_or(&[][..], |mark| &mark.away);
        let used: Fleet = away.iter().map(|away| (100.0 * away) as usize).collect();
        if self.standings.passes(&today) {
            start = start.min((space.owned(&used) as f64 / 100.0 / USUAL_UTILISATION).ceil() as usize);
        }
        let with_all = space.with_every_kind();
        let as_used = (!used.is_empty()).then(|| space.line(used, &today));
        for line in as_used.iter().chain([&as_today, &space.line(with_all.clone(), &with_all)]) {
            self.scale(line, start)?;
            if let Some(best) = self.standings.best() {
                return self.try_up_to(&as_today.at(space.owned(&best)), 1).map(drop);
            }
            start = space.owned(&today);
        }
        Ok(())
    }

    /// Settles a small fleet on a line that passes, if there is one.
    fn scale(&mut self, line: &Line, start: usize) -> Result<(), J::Error> {
        // With hiring, it is the cost that says how far to go down.
        let rough = if self.space.has_hiring { Some(start) } else { self.scout(line, start)? };
        rough.map_or(Ok(()), |rough| self.settle_from(line, rough))
    }

    /// Goes up a line until a fleet passes with all replications.
    fn settle_from(&mut self, line: &Line, from: usize) -> Result<(), J::Error> {
        let (mut least, most) = (from.max(*line.sizes().start()), *line.sizes().end());
        while least <= most {
            let step = least.div_ceil(40).max(1);
            let vetted = least_passing(least..=most, least, step, |size| self.try_up_to(&line.at(size), VETTING))?;
            match vetted {
                Some(size) if self.try_up_to(&line.at(size), usize::MAX)? == Verdict::Fails => least = size + 1,
                _ => break,
            }
        }
        Ok(())
    }

    /// The cheapest fleet found that passes, on fresh seeds too. It starts from the best that is settled.
    pub fn cheapest(&mut self) -> Result<Option<Fleet>, J::Error> {
        while let Some(best) = self.settle_the_cheapest(Moves::All)? {
            if self.standings.confirm(&best)? {
                return Ok(Some(best));
            }
            self.standings.learn_from(&best);
            let (line, larger) = (self.space.line(best.clone(), &best), self.space.owned(&best) + 1);
            match self.standings.best() {
                Some(_) => _ = self.try_up_to(&line.at(larger), 1)?,
                None => self.settle_from(&line, larger)?,
            }
        }
        Ok(None)
    }

    /// The cheapest of the known fleets and those with fewer carriers, once the judge has been told to `relax`.
    pub fn cheapest_for_less(&mut self, relax: impl FnOnce(&mut J)) -> Result<Option<Fleet>, J::Error> {
        relax(&mut self.standings.judge);
        self.standings.reconsider()?;
        self.settle_the_cheapest(Moves::OnlyFewer)
    }

    /// Gives the nearest rivals of the answer enough runs to say how near they are.
    pub fn vet_rivals(&mut self, best: &Fleet, count: usize) -> Result<(), J::Error> {
        let rivals = self.standings.ranked().into_iter().filter(|fleet| fleet != best && *fleet != self.space.today());
        self.standings.try_out(&rivals.take(count).collect::<Vec<_>>(), VETTING)
    }

    fn settle_the_cheapest(&mut self, moves: Moves) -> Result<Option<Fleet>, J::Error> {
        while let Some(best) = self.standings.best() {
            let lead = self.descend(best, moves)?;
            if self.standings.is_settled(&lead) {
                break;
            }
            self.try_up_to(&lead, usize::MAX)?;
        }
        Ok(self.standings.best())
    }

    /// Moves to a cheaper neighbour for as long as there is one, in steps that halve.
    fn descend(&mut self, mut lead: Fleet, moves: Moves) -> Result<Fleet, J::Error> {
        let [finest, mut step] = self.steps_from(&lead);
        // A fleet that was left behind on other runs may be the cheapest by now.
        lead = self.improve(&lead, self.standings.ranked())?.unwrap_or(lead);
        let mut visited = vec![lead.clone()];
        loop {
            match self.better_neighbour(&lead, step, step == finest, moves)? {
                // Prices shift a little as runs come in, which must not lead round in a circle.
                Some(fleet) if !visited.contains(&fleet) => {
                    visited.push(fleet.clone());
                    lead = fleet;
                }
                _ if step > finest => step = (step / 2).max(finest),
                _ => return Ok(lead),
            }
        }
    }

    /// The finest and the first.
    fn steps_from(&self, fleet: &Fleet) -> [usize; 2] {
        let owned = self.space.owned(fleet);
        // Any of the hired carriers might pay if it were owned.
        let at_work = self.standings.mark(fleet).map_or(0.0, |mark| mark.away.iter().sum()) as usize;
        let size = owned.max(at_work);
        if self.space.has_hiring { [size / 40, size / 3] } else { [owned / 100, owned / 20] }.map(|step| step.max(1))
    }

    /// Long steps change the size, and only the finest change the mix.
    fn better_neighbour(
        &mut self,
        lead: &Fleet,
        step: usize,
        is_finest: bool,
        moves: Moves,
    ) -> Result<Option<Fleet>, J::Error> {
        let space = self.space;
        let [smaller, larger] = space.scaled(lead, step);
        let shrunk = [vec![smaller], space.shrunk(lead, step)].concat();
        let better = self.improve(lead, shrunk.clone())?;
        if better.is_some() || moves == Moves::OnlyFewer {
            return Ok(better);
        }
        if !is_finest {
            return self.improve(lead, vec![larger]);
        }
        let exchanged = |fleet: &Fleet| {
            self.standings.mark(fleet).map_or(Vec::new(), |mark| space.exchanged(fleet, step, &mark.away))
        };
        // One carrier fewer may do if another is moved to make up for it.
        let failed = shrunk.iter().filter(|fleet| !self.standings.passes(fleet));
        let strained = failed.filter_map(|fleet| Some((fleet, self.standings.mark(fleet)?.mean_strain())));
        let nearest = strained.min_by(|a, b| a.1.total_cmp(&b.1));
        let shrunk_and_exchanged = nearest.map_or(Vec::new(), |(fleet, _)| exchanged(fleet));
        self.improve(lead, [exchanged(lead), shrunk_and_exchanged, space.grown(lead, step)].concat())
    }

    /// The first of these fleets that passes and is cheaper than the lead, as far as vetting shows.
    fn improve(&mut self, lead: &Fleet, fleets: Vec<Fleet>) -> Result<Option<Fleet>, J::Error> {
        let mut others: Vec<Fleet> = Vec::new();
        for fleet in fleets {
            if fleet != *lead && !others.contains(&fleet) {
                others.push(fleet);
            }
        }
        for batch in others.chunks_mut(BATCH) {
            self.standings.try_out(batch, 1)?;
            batch.sort_by(|a, b| self.standings.price(a).total_cmp(&self.standings.price(b)));
            for fleet in batch {
                if self.vet(fleet, lead)? {
                    return Ok(Some(fleet.clone()));
                }
            }
        }
        Ok(None)
    }

    /// Adds runs for as long as a fleet passes and is cheaper than its rival. Returns whether it is so to the end.
    fn vet(&mut self, fleet: &Fleet, rival: &Fleet) -> Result<bool, J::Error> {
        for stage in stages(VETTING) {
            if !self.is_cheaper(fleet, rival) {
                return Ok(false);
            }
            self.standings.try_out(std::slice::from_ref(fleet), stage)?;
        }
        Ok(self.is_cheaper(fleet, rival))
    }

    /// Adds runs for as long as a fleet passes.
    fn try_up_to(&mut self, fleet: &Fleet, runs: usize) -> Result<Verdict, J::Error> {
        for stage in stages(runs) {
            self.standings.try_out(std::slice::from_ref(fleet), stage)?;
        }
        Ok(self.standings.verdict(fleet))
    }

    /// Whether it passes so far, and saves enough to be preferred.
    fn is_cheaper(&self, fleet: &Fleet, rival: &Fleet) -> bool {
        /// Equal costs in other replications can have prices that differ by rounding.
        const TIE: f64 = 1.0 + 1e-12;
        let is_smaller = self.space.commitments(fleet) < self.space.commitments(rival);
        let factor = if is_smaller { TIE } else { 1.0 - LEAST_SAVING };
        let (own, other) = (self.standings.price(fleet), self.standings.price(rival));
        self.standings.passes(fleet) && (own < factor * other || (is_smaller && own == other))
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Moves {
    All,
    OnlyFewer,
}

/// The counts of runs at which a fleet may drop out, on its way to so many.
fn stages(runs: usize) -> impl Iterator<Item = usize> {
    [SCOUTS, VETTING, VETTING + SCOUTS].into_iter().filter(move |&stage| stage < runs).chain([runs])
}
