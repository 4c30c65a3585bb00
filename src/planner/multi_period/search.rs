//! The adaptive large neighbourhood search over a schedule, with annealing.

use super::ruin;
use super::schedule::{Schedule, TourId};
use super::work::Work;
use crate::planner::search::roulette::{Learning, Roulette, Verdict};
use crate::random::Random;

type Ruin = fn(&mut Work, TourId);

/// Each with its weight on the roulette at the start.
const RUINS: [(Ruin, f64); 7] = [
    (ruin::remove_strings, 4.0),
    (ruin::remove_stops, 4.0),
    (ruin::remove_tour, 2.0),
    (ruin::remove_by_date, 1.0),
    (ruin::remove_scattered, 1.0),
    (ruin::reverse_tour, 0.5),
    (ruin::take_carrier, 1.0),
];
const LEARNING: Learning = Learning { scores: [1.0, 0.0, 0.3], reaction: 0.15, phase_length: 1000, floor: 0.2 };
/// The tours of one focus.
const FOCUS: usize = 32;
const ITERATIONS_PER_FOCUS: u64 = 40;
/// New cars are offered at most this many tours, which are the latest.
const OFFERED: usize = 2000;

/// The first and the last temperature, as shares of what a car's haulage costs.
#[derive(Clone, Copy)]
pub struct Heat {
    pub first: f64,
    pub last: f64,
}

pub struct Search<'h> {
    work: Work<'h>,
    roulette: Roulette,
}

impl<'h> Search<'h> {
    /// Begins with a schedule, to which it adds the riders that are on none of its tours.
    pub fn new(schedule: Schedule<'h>, random: Random) -> Self {
        let roulette = Roulette::new(RUINS.iter().map(|ruin| ruin.1), LEARNING);
        let mut search = Self { work: Work::new(schedule, random), roulette };
        search.add_missing_riders();
        search
    }

    pub fn schedule(&self) -> &Schedule<'h> {
        &self.work.schedule
    }

    /// They join day by day and lane by lane, as they would in life.
    fn add_missing_riders(&mut self) {
        let work = &mut self.work;
        let riders = &work.schedule.horizon.riders;
        let mut is_missing = vec![true; riders.len()];
        work.schedule
            .tours
            .iter()
            .flat_map(|tour| &tour.rides)
            .for_each(|ride| is_missing[ride.rider as usize] = false);
        let is_given = |id: u32| work.schedule.outlet.is_some_and(|outlet| outlet.borrow().has(id));
        let mut missing: Vec<u32> =
            (0..riders.len() as u32).filter(|&id| is_missing[id as usize] && !is_given(id)).collect();
        let key = |id: &u32| {
            let rider = &riders[*id as usize];
            (rider.first, rider.demand as usize, rider.from, rider.to)
        };
        missing.sort_by_key(key);
        work.focus = work.schedule.by_dispatch();
        for lane in missing.chunk_by(|a, b| key(a) == key(b)) {
            if work.focus.len() > OFFERED {
                work.focus.drain(..work.focus.len() - OFFERED / 2);
            }
            work.loose.extend(lane);
            work.repair(f64::INFINITY);
            work.schedule.keep();
        }
    }

    /// Searches for as long as `progress` gives the share of the search that is done, from 0 to 1.
    /// It is told the iterations so far, which are also returned.
    pub fn run(&mut self, heat: Heat, progress: &mut dyn FnMut(u64) -> Option<f64>) -> u64 {
        let mut iterations = 0;
        loop {
            let schedule = &self.work.schedule;
            let at = |id: TourId| schedule.horizon.dispatches[schedule.tours[id].price.dispatch].at;
            let by_dispatch: Vec<(f64, TourId)> = schedule.by_dispatch().into_iter().map(|id| (at(id), id)).collect();
            if by_dispatch.is_empty() {
                return iterations;
            }
            // Sorting again after this many focuses takes a small and constant share of the time.
            for _ in 0..by_dispatch.len().div_ceil(FOCUS) {
                let Some(done) = progress(iterations) else { return iterations };
                let seed = by_dispatch[self.work.random.below(by_dispatch.len())].1;
                if self.work.schedule.tours[seed].is_empty() {
                    continue;
                }
                self.work.focus_on(seed, &by_dispatch, FOCUS);
                let temperature = heat.first * libm::pow(heat.last / heat.first, done) * self.haulage_per_car();
                (0..ITERATIONS_PER_FOCUS).for_each(|_| self.iterate(temperature));
                iterations += ITERATIONS_PER_FOCUS;
            }
        }
    }

    fn haulage_per_car(&self) -> f64 {
        let tours = self.work.focus.iter().map(|&id| &self.work.schedule.tours[id]);
        let (haulage, cars) = tours.fold((0.0, 0), |sum, tour| (sum.0 + tour.price.haulage, sum.1 + tour.rides.len()));
        haulage / cars as f64
    }

    fn iterate(&mut self, temperature: f64) {
        let work = &mut self.work;
        let seed = work.focus[work.random.below(work.focus.len())];
        if work.schedule.tours[seed].is_empty() {
            return;
        }
        let chosen = self.roulette.spin(&mut work.random);
        ruin::take_back(work, seed);
        RUINS[chosen].0(work, seed);
        let (allowed, rounding) = (-temperature * libm::log(work.random.unit()), 1e-6 * temperature);
        let verdict = match work.repair(allowed).then(|| work.schedule.rise()) {
            Some(rise) if rise < -rounding => Verdict::Better,
            Some(rise) if rise <= rounding => Verdict::Equal,
            Some(rise) if rise < allowed => Verdict::WorseAccepted,
            _ => Verdict::Rejected,
        };
        if verdict == Verdict::Rejected {
            work.schedule.undo();
        } else {
            work.schedule.keep();
        }
        self.roulette.record(chosen, verdict);
    }
}
