//! Shares the pools' cars out among the depots.
//!
//! Cars go to the depot whose trips cost least, with its carriers' time at its price. So a depot that is short
//! hands work to others, until its price is what they ask on top.

use super::queue::{Work, chances_of_being_missed};
use super::workload::{Offer, Pool, accumulate};
use crate::sim::dispatch::promises::depots::Capacity;
use crate::sim::dispatch::promises::tuning::Tuning;

/// A smaller chance of being missed counts as none, so that an ample fleet's time is free.
const NEGLIGIBLE: f64 = 0.002;
/// Depots are compared by their mean price over so many days.
const DAYS_COMPARED: usize = 10;

/// A pool's cars at one depot.
struct Job {
    offer: Offer,
    /// If it took them all.
    work: Work,
}

pub struct Market<'m> {
    capacities: &'m [Capacity],
    steps_a_day: usize,
    tuning: &'m Tuning,
    /// For each pool and depot.
    jobs: Vec<Vec<Option<Job>>>,
    pub shares: Vec<Vec<f64>>,
    /// For each depot.
    work: Vec<Work>,
    /// For each depot, its mean price over the days that are compared.
    levels: Vec<f64>,
    /// Of a carrier that is sure to be missed.
    full_price: f64,
}

/// A pool's cars as carrier-steps, if each needs this share of a carrier for as long as its trip lasts.
fn work_of(pool: &Pool, offer: Offer, carriers_per_car: f64) -> Work {
    let (whole, part) = (offer.steps_held as usize, offer.steps_held.fract());
    let spread = |left_by: &[f64]| {
        let left_before = |step: usize, ago: usize| step.checked_sub(ago).map_or(0.0, |earlier| left_by[earlier]);
        let under_way =
            |step| left_by[step] - (1.0 - part) * left_before(step, whole) - part * left_before(step, whole + 1);
        let mut work: Vec<f64> = (0..left_by.len()).map(|step| carriers_per_car * under_way(step)).collect();
        accumulate(&mut work);
        work
    };
    let per_car = carriers_per_car * offer.steps_held;
    let variance = pool.ready.iter().map(|ready| (ready - pool.ready[0]) * per_car * per_car).collect();
    Work { ready: spread(&pool.ready), due: spread(&pool.due), variance }
}

impl<'m> Market<'m> {
    /// Each pool goes to its cheapest depots first. Real trips take `overhead` times as long for each car as full
    /// and direct ones would.
    pub fn new(
        pools: &[Pool],
        capacities: &'m [Capacity],
        overhead: f64,
        steps_a_day: usize,
        tuning: &'m Tuning,
    ) -> Self {
        let is_open =
            |capacity: &Capacity| capacity.carriers[..DAYS_COMPARED * steps_a_day].iter().any(|&free| free > 0.0);
        let jobs_of = |pool: &Pool| {
            let offers = || pool.offers.iter().zip(capacities).map(|(offer, capacity)| Some(((*offer)?, capacity)));
            // A depot that has no carrier for days gets only the cars that no other can take.
            let has_choice = offers().flatten().any(|(_, capacity)| is_open(capacity));
            let job = |(offer, capacity): (Offer, &Capacity)| Job {
                offer,
                work: work_of(pool, offer, overhead / capacity.load),
            };
            offers().map(|offer| offer.filter(|(_, capacity)| is_open(capacity) || !has_choice).map(job)).collect()
        };
        let steps = capacities.first().map_or(0, |capacity| capacity.carriers.len());
        let mut market = Self {
            capacities,
            steps_a_day,
            tuning,
            jobs: pools.iter().map(jobs_of).collect(),
            shares: vec![vec![0.0; capacities.len()]; pools.len()],
            work: vec![Work::none(steps); capacities.len()],
            levels: vec![0.0; capacities.len()],
            full_price: 0.0,
        };
        market.give_to_the_cheapest();
        market
    }

    /// How many cars a carrier-step carries in the first so many depots, as they stand.
    pub fn cars_a_step(&self, pools: &[Pool], depots: usize) -> f64 {
        let work: f64 = self.work[..depots].iter().filter_map(|work| work.ready.last()).sum();
        let kept = |(pool, shares): (&Pool, &Vec<f64>)| {
            Some(pool.ready.last()? * (1.0 - shares[depots..].iter().sum::<f64>()))
        };
        if work > 0.0 { pools.iter().zip(&self.shares).filter_map(kept).sum::<f64>() / work } else { 0.0 }
    }

    /// For each depot and step.
    pub fn prices_of_all(&self) -> Vec<Vec<f64>> {
        (0..self.work.len()).map(|depot| self.prices(depot, &self.work[depot])).collect()
    }

    fn prices(&self, depot: usize, work: &Work) -> Vec<f64> {
        let chances = chances_of_being_missed(work, &self.capacities[depot].carriers, self.steps_a_day, self.tuning);
        chances.into_iter().map(|chance| self.full_price * (chance - NEGLIGIBLE).max(0.0)).collect()
    }

    fn level(&self, depot: usize, work: &Work) -> f64 {
        let steps = DAYS_COMPARED * self.steps_a_day;
        self.prices(depot, work)[1..=steps].iter().sum::<f64>() / steps as f64
    }

    /// For each car of a pool at a depot whose price has this level.
    fn cost(&self, pool: usize, depot: usize, level: f64) -> f64 {
        let cost = |job: &Job| (job.offer.fare + level * job.offer.steps_held) / self.capacities[depot].load;
        self.jobs[pool][depot].as_ref().map_or(f64::INFINITY, cost)
    }

    /// The share of a pool that a depot could still take on.
    fn room(&self, pool: usize, depot: usize) -> f64 {
        self.jobs[pool][depot].as_ref().map_or(0.0, |job| job.offer.reach - self.shares[pool][depot])
    }

    /// A depot's work with a further share of a pool, which may be negative.
    fn work_with(&self, pool: usize, depot: usize, share: f64) -> Work {
        let mut work = self.work[depot].clone();
        self.jobs[pool][depot].iter().for_each(|job| work.add(&job.work, share));
        work
    }

    fn give(&mut self, pool: usize, depot: usize, share: f64) {
        self.work[depot] = self.work_with(pool, depot, share);
        self.shares[pool][depot] += share;
    }

    fn give_to_the_cheapest(&mut self) {
        for pool in 0..self.jobs.len() {
            let mut depots: Vec<usize> = (0..self.work.len()).collect();
            depots.sort_by(|&a, &b| self.cost(pool, a, 0.0).total_cmp(&self.cost(pool, b, 0.0)));
            let mut left: f64 = 1.0;
            for depot in depots {
                let share = left.min(self.room(pool, depot));
                if share > 0.0 {
                    self.give(pool, depot, share);
                    left -= share;
                }
            }
        }
    }

    /// Hands over the work that gains most by it, until little is to be gained. A carrier that is sure to be missed
    /// has the `full_price`.
    pub fn settle(&mut self, full_price: f64, bands: usize) {
        const HANDOVERS_PER_DEPOT: usize = 4;
        self.full_price = full_price;
        self.levels = (0..self.work.len()).map(|depot| self.level(depot, &self.work[depot])).collect();
        for _ in 0..HANDOVERS_PER_DEPOT * bands * self.work.len() {
            let Some((pool, from, to)) = self.best_handover() else { return };
            let share = self.share_that_evens_out(pool, from, to);
            for (depot, share) in [(from, -share), (to, share)] {
                self.give(pool, depot, share);
                self.levels[depot] = self.level(depot, &self.work[depot]);
            }
        }
    }

    /// The pool, and the depots that it would leave and go to.
    fn best_handover(&self) -> Option<(usize, usize, usize)> {
        /// Costs within this ratio are as good as equal.
        const EVEN: f64 = 1.03;
        let (mut best, mut best_ratio) = (None, EVEN);
        for pool in 0..self.jobs.len() {
            let cost = |depot: &usize| self.cost(pool, *depot, self.levels[*depot]);
            let by_cost = |a: &usize, b: &usize| cost(a).total_cmp(&cost(b));
            let dearest = (0..self.work.len()).filter(|&depot| self.shares[pool][depot] > 0.0).max_by(by_cost);
            let cheapest = (0..self.work.len()).filter(|&depot| self.room(pool, depot) > 1e-9).min_by(by_cost);
            if let Some((from, to)) = dearest.zip(cheapest).filter(|(from, to)| cost(from) > best_ratio * cost(to)) {
                (best, best_ratio) = (Some((pool, from, to)), cost(&from) / cost(&to));
            }
        }
        best
    }

    fn share_that_evens_out(&self, pool: usize, from: usize, to: usize) -> f64 {
        const HALVINGS: usize = 10;
        let cost_with = |depot, share| self.cost(pool, depot, self.level(depot, &self.work_with(pool, depot, share)));
        let still_gains = |share: f64| cost_with(from, -share) > cost_with(to, share);
        let (mut too_little, mut enough) = (0.0, self.shares[pool][from].min(self.room(pool, to)));
        if still_gains(enough) {
            return enough;
        }
        for _ in 0..HALVINGS {
            let middle = (too_little + enough) / 2.0;
            *if still_gains(middle) { &mut too_little } else { &mut enough } = middle;
        }
        enough
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::sim::dispatch::promises::example::{TUNING, assert_near};

    /// Two depots with ten carriers for five cars each. A trip takes a day, and costs 100 at one and 150 at the other.
    fn settled(cars_a_day: f64, reach_of_the_first: f64) -> (Vec<f64>, Vec<f64>) {
        let by = |lag: usize| (0..48_usize).map(|step| cars_a_day * (step + 1).saturating_sub(lag) as f64).collect();
        let offer = |reach: f64, fare: f64| Some(Offer { reach, fare, steps_held: 1.0 });
        let pool = Pool {
            ready: by(0),
            due: by(3),
            offers: vec![offer(reach_of_the_first, 100.0), offer(1.0, 150.0)],
            price: None,
        };
        let capacities = [(); 2].map(|()| Capacity { carriers: vec![10.0; 48], away: vec![0.0; 48], load: 5.0 });
        let mut market = Market::new(&[pool], &capacities, 1.0, 1, &TUNING);
        market.settle(1000.0, 1);
        (market.shares.remove(0), market.levels)
    }

    #[test]
    fn the_cheapest_depot_takes_all_that_it_can_carry_while_its_time_is_free() {
        assert_eq!(settled(20.0, 1.0), (vec![1.0, 0.0], vec![0.0, 0.0]));
        assert_eq!(settled(20.0, 0.25), (vec![0.25, 0.75], vec![0.0, 0.0]));
    }

    #[test]
    fn a_depot_that_is_short_hands_work_over_until_its_price_is_what_the_other_asks_on_top() {
        // The first could carry 50 of the 70 cars at most.
        let (shares, prices) = settled(70.0, 1.0);
        assert!((0.55..=50.0 / 70.0).contains(&shares[0]), "{shares:?}");
        assert_near(shares[0] + shares[1], 1.0);
        assert!((prices[0] - prices[1] - 50.0).abs() < 5.0, "{prices:?}");
    }

    #[test]
    fn work_is_spread_over_the_steps_that_its_trips_last() {
        let pool = Pool { ready: vec![8.0; 4], due: vec![0.0, 0.0, 8.0, 8.0], offers: Vec::new(), price: None };
        let work = work_of(&pool, Offer { reach: 1.0, fare: 0.0, steps_held: 2.5 }, 0.25);
        assert_eq!((work.ready, work.due), (vec![2.0, 4.0, 5.0, 5.0], vec![0.0, 0.0, 2.0, 4.0]));
    }
}
