//! The loop that every heuristic runs: choose a group of operators, apply it, accept or undo.
//!
//! The [`roulette`] picks the group. Operators are plain functions on a shared [`work`] space.
//! [`ialns`] has the default algorithm's, and [`paper`] the paper's.

pub mod ialns;
pub mod paper;
mod reach;
pub mod roulette;
pub mod work;

use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use super::solution::route::Route;
use super::solution::{RouteId, Score, Solution};
use roulette::{Learning, Roulette, Verdict};
use work::{Operator, Work};

/// Operators that run one after another in an iteration.
#[derive(Clone, Copy)]
pub struct Group {
    pub steps: &'static [Operator],
    /// Its weight on the roulette at the start.
    pub share: f64,
}

/// When a search ends: at whichever limit comes first.
#[derive(Clone, Copy, Debug)]
pub struct Budget<'h> {
    pub iterations: u64,
    pub deadline: Option<Instant>,
    /// Another thread sets this to end the search early.
    pub halt: &'h AtomicBool,
}

impl Budget<'_> {
    pub fn is_spent(&self) -> bool {
        self.iterations == 0 || self.is_halted() || self.time_left().is_some_and(|left| left.is_zero())
    }

    fn is_halted(&self) -> bool {
        self.halt.load(Ordering::Relaxed)
    }

    pub fn time_left(&self) -> Option<Duration> {
        self.deadline.map(|deadline| deadline.saturating_duration_since(Instant::now()))
    }
}

#[derive(Clone, Copy, Debug)]
pub enum Cooling {
    /// Falls geometrically from the first temperature to the second as the budget is spent.
    Between(f64, f64),
    /// Starts at `first` and is multiplied by `factor` after each iteration.
    Stepwise { first: f64, factor: f64 },
}

/// The best plan so far, at some iteration.
#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize)]
#[non_exhaustive]
pub struct Milestone {
    /// Iterations done.
    pub iteration: u64,
    /// The best objective by then.
    pub objective: f64,
}

pub struct Search<'p> {
    pub work: Work<'p>,
    pub iterations: u64,
    pub milestones: Vec<Milestone>,
    groups: Vec<Group>,
    roulette: Roulette,
    accepts_equal: bool,
    best: Best,
}

/// The best routes seen. A new best copies only the routes that changed since the last.
struct Best {
    score: Score,
    routes: Vec<Route>,
    stale: Vec<RouteId>,
    is_stale: Vec<bool>,
}

impl Best {
    fn outdate(&mut self, ids: impl Iterator<Item = RouteId>) {
        self.stale.extend(ids.filter(|&id| !std::mem::replace(&mut self.is_stale[id], true)));
    }

    fn catch_up(&mut self, solution: &Solution) {
        self.score = solution.score();
        for id in self.stale.drain(..) {
            self.is_stale[id] = false;
            self.routes[id].copy_from(&solution.routes[id]);
        }
    }
}

impl<'p> Search<'p> {
    pub fn new(work: Work<'p>, groups: &[Group], learning: Learning, accepts_equal: bool) -> Self {
        let (score, routes) = (work.solution.score(), work.solution.routes.clone());
        Self {
            work,
            iterations: 0,
            milestones: vec![Milestone { iteration: 0, objective: score.objective }],
            groups: groups.to_vec(),
            roulette: Roulette::new(groups.iter().map(|group| group.share), learning),
            accepts_equal,
            best: Best { score, is_stale: vec![false; routes.len()], routes, stale: Vec::new() },
        }
    }

    pub fn run(&mut self, budget: Budget, cooling: Cooling) {
        /// Reading the clock and cooling take as long as a good part of an iteration.
        const ITERATIONS_PER_LOOK: u64 = 16;
        let (started, time_allowed) = (Instant::now(), budget.time_left());
        let (Cooling::Between(mut temperature, _) | Cooling::Stepwise { first: mut temperature, .. }) = cooling;
        for done in 0..budget.iterations {
            if done.is_multiple_of(ITERATIONS_PER_LOOK) {
                let time_spent = time_allowed.map_or(0.0, |allowed| started.elapsed().div_duration_f64(allowed));
                if time_spent >= 1.0 || time_spent.is_nan() || budget.is_halted() {
                    break;
                }
                if let Cooling::Between(first, last) = cooling {
                    temperature =
                        first * libm::pow(last / first, time_spent.max(done as f64 / budget.iterations as f64));
                }
            }
            self.iterate(temperature);
            if let Cooling::Stepwise { factor, .. } = cooling {
                temperature *= factor;
            }
        }
    }

    fn iterate(&mut self, temperature: f64) {
        let group = self.roulette.spin(&mut self.work.random);
        self.work.start_iteration();
        for operator in self.groups[group].steps {
            operator(&mut self.work);
        }
        let verdict = self.judge(temperature);
        self.roulette.record(group, verdict);
        self.iterations += 1;

        let solution = &mut self.work.solution;
        if verdict == Verdict::Rejected || (verdict == Verdict::Equal && !self.accepts_equal) {
            return solution.undo();
        }
        self.best.outdate(solution.touched().iter().copied());
        solution.keep();
        if solution.score().beats(self.best.score) {
            self.best.catch_up(solution);
            self.milestones.push(Milestone { iteration: self.iterations, objective: self.best.score.objective });
        }
    }

    fn judge(&mut self, temperature: f64) -> Verdict {
        let solution = &self.work.solution;
        let (gain, noise) = (solution.score().gain_over(solution.kept_score()), solution.kept_score().noise());
        if !solution.is_within_limits() {
            Verdict::Rejected
        } else if gain > noise {
            Verdict::Better
        } else if gain >= -noise {
            Verdict::Equal
        } else if gain > -20.0 * temperature && self.work.random.chance(libm::exp(gain / temperature)) {
            Verdict::WorseAccepted
        } else {
            Verdict::Rejected
        }
    }

    pub fn best_solution(&self) -> Solution<'p> {
        Solution::with_routes(self.work.problem, &self.best.routes)
    }
}
