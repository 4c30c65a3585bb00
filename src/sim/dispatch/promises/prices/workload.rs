//! The cars that wait and those that are expected, pool by pool and step by step.

use crate::scenario::{Order, hours};
use crate::sim::dispatch::promises::calendar::Calendar;
use crate::sim::dispatch::promises::depots::Depots;
use crate::sim::dispatch::promises::sorts::{Sort, SortId, Sorts};

/// Cars that can be given away are told apart by the price, as the cheapest go first when carriers are short. These are
/// the ends of the bands, as shares of a trip for one car alone.
const BANDS: [f64; 5] = [0.14, 0.2, 0.28, 0.4, 0.7];

/// Cars that go to the same depots first: those of one pool of the sorts, and of one band.
#[derive(Clone, Debug)]
pub struct Pool {
    /// For each step, the cars that could leave by then, and those that must have if they are to be in time.
    pub ready: Vec<f64>,
    pub due: Vec<f64>,
    /// For each depot. None if it can take none of them.
    pub offers: Vec<Option<Offer>>,
    /// A subcontractor's mean price, if one can take them in time.
    pub price: Option<f64>,
}

/// A depot's trip for a pool's cars, on average over those that it can take.
#[derive(Clone, Copy, Debug, Default)]
pub struct Offer {
    /// Their share of the pool.
    pub reach: f64,
    pub fare: f64,
    pub steps_held: f64,
}

/// Adds cars up into their pools.
pub struct Workload<'w> {
    sorts: &'w Sorts,
    calendar: &'w Calendar,
    /// Until the end, these have the cars of each step alone.
    pools: Vec<Pool>,
    /// For each sort, those that must be carried and those that can be given away.
    cars: Vec<[f64; 2]>,
    /// So many of the pools in a row make up one of the sorts.
    pub bands: usize,
}

impl<'w> Workload<'w> {
    pub fn new(sorts: &'w Sorts, calendar: &'w Calendar) -> Self {
        let bands = if sorts.all.iter().any(|sort| sort.offer.is_some()) { BANDS.len() + 2 } else { 1 };
        let none = vec![0.0; calendar.steps()];
        let pools =
            vec![Pool { ready: none.clone(), due: none, offers: Vec::new(), price: None }; bands * sorts.pools()];
        Self { sorts, calendar, pools, cars: vec![[0.0; 2]; sorts.all.len()], bands }
    }

    fn pool_of(&self, sort: &Sort, can_be_given: bool) -> usize {
        let share = sort.offer.zip(sort.fare).filter(|_| can_be_given).map(|(offer, fare)| offer.at_best() / fare);
        self.bands * sort.pool + share.map_or(0, |share| 1 + BANDS.partition_point(|&end| end < share))
    }

    pub fn add_waiting(&mut self, order: &Order, id: SortId) {
        let sort = &self.sorts.all[id];
        if sort.fare.is_none() {
            return;
        }
        let can_be_given =
            sort.offer.is_some_and(|offer| self.calendar.hours[0] + 24.0 * offer.days <= hours(order.promised_at));
        let pool = self.pool_of(sort, can_be_given);
        let pool = &mut self.pools[pool];
        let too_late = self.calendar.step_from(hours(order.promised_at) - sort.soonest_delivery());
        pool.ready[0] += 1.0;
        if too_late < pool.due.len() {
            pool.due[too_late.saturating_sub(1)] += 1.0;
        }
        self.cars[id][usize::from(can_be_given)] += 1.0;
    }

    /// The cars of a day are taken to come evenly through it, and those of a pool to have its mean time to spare.
    pub fn add_expected(&mut self, orders: &[&Order], sample: &[SortId], per_day: &[f64]) {
        let steps = &self.calendar.hours;
        let come_by = ComeBy::new(steps[0], per_day);
        let weight = come_by.at(steps[steps.len() - 1]) / sample.len() as f64;
        let mut sums = vec![(0.0, 0.0); self.pools.len()];
        for (order, &id) in orders.iter().zip(sample).filter(|&(_, &id)| self.sorts.all[id].fare.is_some()) {
            let (sort, hours_allowed) = (&self.sorts.all[id], hours(order.promised_at - order.ready_at));
            // It waits half a day for its first dispatch, on average.
            let can_be_given = sort.offer.is_some_and(|offer| 24.0 * (offer.days + 0.5) <= hours_allowed);
            let sum = &mut sums[self.pool_of(sort, can_be_given)];
            *sum = (sum.0 + 1.0, sum.1 + (hours_allowed - sort.soonest_delivery()));
            self.cars[id][usize::from(can_be_given)] += weight;
        }
        for (pool, (cars, hours_to_spare)) in self.pools.iter_mut().zip(sums).filter(|(_, sum)| sum.0 > 0.0) {
            let (share, to_spare) = (cars / sample.len() as f64, hours_to_spare / cars);
            let ready_by = |step: usize| come_by.at(steps[step]);
            let due_by =
                |step: usize| come_by.at(steps[(step + 1).min(steps.len() - 1)] - to_spare).min(ready_by(step));
            for step in 1..steps.len() {
                pool.ready[step] += share * (ready_by(step) - ready_by(step - 1));
                pool.due[step] += share * (due_by(step) - due_by(step - 1));
            }
        }
    }

    pub fn into_pools(mut self, depots: &Depots) -> Vec<Pool> {
        let mut cars_in_pool = vec![0.0; self.pools.len()];
        let mut sums = vec![vec![Offer::default(); depots.all.len()]; self.pools.len()];
        let groups = self
            .sorts
            .all
            .iter()
            .zip(&self.cars)
            .flat_map(|(sort, cars)| [(sort, false, cars[0]), (sort, true, cars[1])]);
        for (sort, can_be_given, cars) in groups.filter(|group| group.2 > 0.0) {
            let pool = self.pool_of(sort, can_be_given);
            cars_in_pool[pool] += cars;
            if let Some(offer) = sort.offer.filter(|_| can_be_given) {
                *self.pools[pool].price.get_or_insert(0.0) += cars * offer.at_best();
            }
            for ((sum, trip), depot) in sums[pool].iter_mut().zip(&sort.trips).zip(&depots.all) {
                let Some(trip) = trip else { continue };
                sum.reach += cars;
                sum.fare += cars * trip.fare;
                sum.steps_held += cars * depot.steps_held(self.calendar, trip.hours);
            }
        }
        for ((pool, sums), cars) in self.pools.iter_mut().zip(sums).zip(cars_in_pool) {
            let mean = |sum: Offer| Offer {
                reach: sum.reach / cars,
                fare: sum.fare / sum.reach,
                steps_held: sum.steps_held / sum.reach,
            };
            pool.offers = sums.into_iter().map(|sum| (sum.reach > 0.0).then(|| mean(sum))).collect();
            pool.price = pool.price.map(|sum| sum / cars);
            accumulate(&mut pool.ready);
            accumulate(&mut pool.due);
        }
        self.pools
    }
}

/// Makes each amount the sum of all so far.
pub fn accumulate(amounts: &mut [f64]) {
    for place in 1..amounts.len() {
        amounts[place] += amounts[place - 1];
    }
}

/// How many cars come from now until some hour.
struct ComeBy<'c> {
    now: f64,
    per_day: &'c [f64],
    /// From the beginning of today until that of each day.
    before_day: Vec<f64>,
}

impl<'c> ComeBy<'c> {
    fn new(now: f64, per_day: &'c [f64]) -> Self {
        let mut before_day = [&[0.0], per_day].concat();
        accumulate(&mut before_day);
        Self { now, per_day, before_day }
    }

    fn at(&self, hour: f64) -> f64 {
        let since_midnight = |hour: f64| {
            let days = hour / 24.0 - (self.now / 24.0).floor();
            let day = (days as usize).min(self.per_day.len() - 1);
            self.before_day[day] + self.per_day[day] * (days - day as f64).min(1.0)
        };
        since_midnight(hour.max(self.now)) - since_midnight(self.now)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::scenario::HOUR;
    use crate::sim::dispatch::promises::example::{A, W, order, scenario};
    use crate::sim::fleet::carriers::Fleet;

    /// From Monday at 08:00, for cars like one from W to A that is promised for an hour. The drive takes two.
    fn pool(promised_hour: i64, add: impl FnOnce(&mut Workload, &Order, SortId)) -> Pool {
        let (scenario, order) = (scenario(&[]), order([W, A], 0, promised_hour));
        let (depots, mut sorts) = (Depots::of(&Fleet::new(&scenario)), Sorts::new(&scenario));
        let (id, calendar) = (sorts.id_of(&scenario, &depots, &order), Calendar::new(&scenario, 8 * HOUR));
        let mut workload = Workload::new(&sorts, &calendar);
        add(&mut workload, &order, id);
        workload.into_pools(&depots).remove(0)
    }

    #[test]
    fn a_waiting_car_is_due_at_its_last_dispatch_in_time() {
        let waiting = |promised_hour| pool(promised_hour, |workload, order, id| workload.add_waiting(order, id));
        assert_eq!(waiting(59).due[..4], [0.0, 0.0, 1.0, 1.0]);
        assert_eq!(waiting(57).due[..4], [0.0, 1.0, 1.0, 1.0]);
        let overdue = waiting(1);
        assert_eq!((overdue.ready[0], overdue.due[0]), (1.0, 1.0));
        assert_eq!(overdue.offers.iter().flatten().map(|offer| offer.fare).collect::<Vec<_>>(), [480.0, 1200.0]);
    }

    #[test]
    fn expected_cars_come_evenly_through_their_day() {
        // One an hour on Monday, and two on Tuesday. Each has 48 hours to spare.
        let expected = pool(50, |workload, order, id| workload.add_expected(&[order], &[id], &[24.0, 48.0, 0.0]));
        assert_eq!(expected.ready[..4], [0.0, 32.0, 64.0, 64.0]);
        assert_eq!(expected.due[..4], [0.0, 0.0, 32.0, 64.0]);
    }
}
