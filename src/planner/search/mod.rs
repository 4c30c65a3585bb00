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
pub struct OperatorGroup {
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

    /// A share of what is left.
    pub fn part(&self, share: f64) -> Self {
        let deadline = self.time_left().and_then(|left| Instant::now().checked_add(left.mul_f64(share)));
        Self { iterations: (share * self.iterations as f64) as u64, deadline, halt: self.halt }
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
    /// As `Between` for a budget of the `usual` iterations. A shorter search runs cooler, as it could not mend
    /// all that the heat would undo, and a longer one starts hotter.
    Paced { first: f64, last: f64, usual: f64 },
    /// Starts at `first` and is multiplied by `factor` after each iteration.
    Stepwise { first: f64, factor: f64 },
}

impl Cooling {
    /// After this share of so many iterations. None if it does not follow the budget.
    fn temperature(self, progress: f64, iterations: f64) -> Option<f64> {
        let (first, last) = match self {
            Self::Between(first, last) => (first, last),
            Self::Paced { first, last, usual } => {
                let factor = libm::cbrt(iterations / usual).clamp(0.1, 2.0);
                (first * factor, last * factor.min(1.0))
            }
            Self::Stepwise { .. } => return None,
        };
        Some(first * libm::pow(last / first, progress))
    }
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
    groups: Vec<OperatorGroup>,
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
    pub fn new(work: Work<'p>, groups: &[OperatorGroup], learning: Learning, accepts_equal: bool) -> Self {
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

    /// Notes that other searches led from a first plan to this one's start, in so many iterations.
    pub fn follows(&mut self, first: Milestone, iterations: u64) {
        if iterations > 0 {
            self.iterations = iterations;
            self.milestones = vec![first, Milestone { iteration: iterations, objective: self.best.score.objective }];
        }
    }

    pub fn run(&mut self, budget: Budget, cooling: Cooling) {
        /// Reading the clock and cooling take as long as a good part of an iteration.
        const ITERATIONS_PER_LOOK: u64 = 16;
        let (started, time_allowed) = (Instant::now(), budget.time_left());
        let mut temperature = if let Cooling::Stepwise { first, .. } = cooling { first } else { 0.0 };
        for done in 0..budget.iterations {
            if done.is_multiple_of(ITERATIONS_PER_LOOK) {
                let time_spent = time_allowed.map_or(0.0, |allowed| started.elapsed().div_duration_f64(allowed));
                if time_spent >= 1.0 || time_spent.is_nan() || budget.is_halted() {
                    break;
                }
                let progress = time_spent.max(done as f64 / budget.iterations as f64);
                // Under a time limit, the pace so far tells how many iterations there will be.
                let expected = if progress > 0.0 { done as f64 / progress } else { budget.iterations as f64 };
                temperature = cooling.temperature(progress, expected).unwrap_or(temperature);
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn paced_temperatures_follow_the_cube_root_of_the_iterations_within_bounds() {
        let cooling = Cooling::Paced { first: 32.0, last: 2.0, usual: 800.0 };
        // An eighth of the iterations halves both ends. Any number from eightfold on doubles the first alone.
        let short = [(0.0, 100.0, 16.0), (0.5, 100.0, 4.0), (1.0, 100.0, 1.0), (0.0, 0.0, 3.2)];
        let long = [(0.0, 800.0, 32.0), (0.0, 6400.0, 64.0), (0.0, 1e9, 64.0), (1.0, 1e9, 2.0)];
        for (progress, iterations, expected) in short.into_iter().chain(long) {
            assert!((cooling.temperature(progress, iterations).unwrap() - expected).abs() < 1e-12);
        }
    }
}
