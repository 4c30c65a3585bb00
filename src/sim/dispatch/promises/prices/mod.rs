//! What a carrier's time is worth, for each depot and each coming step.
//!
//! It is what lateness would cost, times the chance that the carrier is missed. The [`workload`] is the cars that
//! wait and those that are expected, the [`market`] shares it out among the depots, and each depot's [`queue`] gives
//! that chance.

mod market;
mod queue;
mod workload;

use super::calendar::Calendar;
use super::depots::{Capacity, Depots};
use super::sorts::{SortId, Sorts};
use super::tuning::Tuning;
use crate::model::AwayCost;
use crate::planner::Risk;
use crate::scenario::hours;
use crate::sim::demand::forecast::Inflow;
use crate::sim::dispatch::fares::{mean_or_one, time_costs};
use crate::sim::dispatch::outlook::Outlook;
use market::Market;
use workload::{Offer, Pool, Workload};

#[derive(Clone, Debug)]
pub struct Prices {
    /// For each depot and step, the price of a carrier of the mean size.
    per_step: Vec<Vec<f64>>,
    /// For each pool, the share of its cars that each depot takes, and last that of the subcontractors if there are any.
    pub shares: Vec<Vec<f64>>,
}

/// All that the prices follow from.
pub struct Situation<'s> {
    pub outlook: &'s Outlook<'s>,
    pub calendar: &'s Calendar,
    pub tuning: &'s Tuning,
    pub depots: &'s Depots,
    /// One for each depot.
    pub capacities: &'s [Capacity],
    pub sorts: &'s Sorts,
    /// The mean [`Sort::fare`](super::sorts::Sort::fare) of the waiting cars.
    pub typical_fare: f64,
}

impl Prices {
    /// Each inflow comes with the sorts of its sample. Real trips take `overhead` times as long for each car as full
    /// and direct ones would.
    pub fn new(situation: &Situation, expected: &[(Inflow, Vec<SortId>)], overhead: f64) -> Self {
        let Situation { outlook, calendar, tuning, depots, sorts, .. } = *situation;
        let mut workload = Workload::new(sorts, calendar);
        for &record in outlook.backlog {
            workload.add_waiting(outlook.order(record), sorts.of_record[record]);
        }
        for (inflow, sample) in expected {
            workload.add_expected(&inflow.sample, sample, &inflow.per_day);
        }
        let (bands, mut pools) = (workload.bands, workload.into_pools(depots));
        let mut capacities = situation.capacities.to_vec();
        if bands > 1 {
            capacities.push(open_the_outside(&mut pools, situation, overhead));
        }
        let mut market = Market::new(&pools, &capacities, overhead, calendar.steps_a_day, tuning);
        market.settle(market.cars_a_step(&pools, depots.all.len()) * cost_of_a_car_held_up(situation), bands);
        let shares = pools.chunks(bands).zip(market.shares.chunks(bands)).map(|(pools, shares)| joined(pools, shares));
        Self { per_step: market.prices_of_all(), shares: shares.collect() }
    }

    /// Of a carrier of the mean size, over so many steps from one on.
    pub fn over(&self, depot: usize, first: usize, steps: f64) -> f64 {
        let prices = self.per_step[depot].iter().skip(first).take(steps.ceil() as usize);
        prices.zip(0..).map(|(price, passed)| price * (steps - f64::from(passed)).min(1.0)).sum()
    }

    /// What a trip that leaves now pays for the later chances that its carrier misses, times a factor. This dispatch is
    /// free: a carrier that stays cannot save it for later.
    pub fn away_costs(&self, depot: usize, calendar: &Calendar, factor: f64) -> Vec<AwayCost> {
        /// A trip that ends in time to go again takes up to half of that step.
        const IF_SENT_AGAIN: f64 = 0.25;
        let mut costs = Vec::new();
        for (step, &price) in self.per_step[depot].iter().enumerate().filter(|&(_, &price)| price > 0.0) {
            let (after, window) = (calendar.hours[step] - calendar.hours[0], calendar.windows[step]);
            let goes_again =
                window > 0.0 && calendar.hours.get(step + 1).is_none_or(|next| calendar.hours[step] + window < *next);
            let at_once = if goes_again { IF_SENT_AGAIN } else { 1.0 };
            costs.extend((step > 0).then_some(AwayCost { after, cost: factor * price * at_once }));
            costs.extend(
                goes_again.then_some(AwayCost { after: after + window, cost: factor * price * (1.0 - at_once) }),
            );
        }
        costs
    }
}

/// In the market, the subcontractors are one more depot, whose room for a car stands in for a carrier. So a fleet that is
/// short hands work to them, until the price of its time is what they ask on top.
fn open_the_outside(pools: &mut [Pool], Situation { outlook, calendar, .. }: &Situation, overhead: f64) -> Capacity {
    const WITHOUT_LIMIT: f64 = 1e9;
    let scenario = outlook.scenario;
    for pool in pools {
        let fare = pool.price.map(|price| scenario.planner.weights.travel * price);
        pool.offers.push(fare.map(|fare| Offer { reach: 1.0, fare, steps_held: 1.0 }));
    }
    let limits = scenario.subcontractors.iter().map(|one| one.cars_per_day.map_or(WITHOUT_LIMIT, |cars| cars as f64));
    let room = limits.sum::<f64>() / calendar.steps_a_day as f64;
    // Their price has no overhead on top, which a load of that size cancels.
    Capacity { carriers: vec![room; calendar.steps()], away: Vec::new(), load: overhead }
}

/// The depots' shares of the cars of some bands together.
fn joined(pools: &[Pool], shares: &[Vec<f64>]) -> Vec<f64> {
    if let [only] = shares {
        return only.clone();
    }
    let cars = |band: usize| pools[band].ready.last().copied().unwrap_or(0.0);
    let all: f64 = (0..pools.len()).map(cars).sum();
    let of_depot =
        |depot: usize| (0..pools.len()).map(|band| cars(band) * shares[band][depot]).sum::<f64>() / all.max(1e-9);
    (0..shares[0].len()).map(of_depot).collect()
}

/// On average over the waiting cars, what it costs if one finds no carrier when it needs one.
///
/// One that is in time so far may be a day late. One that is late already is part of a queue in which all are, and
/// each carrier that is missed holds them all up. So its days count in full, and more of them.
fn cost_of_a_car_held_up(Situation { outlook, tuning, sorts, typical_fare, .. }: &Situation) -> f64 {
    const DAYS_IN_A_LATE_QUEUE: f64 = 2.0;
    let cost = |&record: &usize| {
        let sort = sorts.of(record);
        let costs = time_costs(outlook.scenario, outlook.order(record), sort.fare?, *typical_fare);
        let soonest = hours(outlook.time) + sort.soonest_delivery();
        let lateness = |from: f64, hours: f64| {
            costs.cost(from + hours, &Risk::default()) - costs.cost(from, &Risk::default()) - costs.per_hour * hours
        };
        let first_day = tuning.late_share * lateness(costs.due, 24.0);
        Some(first_day + if soonest > costs.due { lateness(soonest, 24.0 * DAYS_IN_A_LATE_QUEUE) } else { 0.0 })
    };
    mean_or_one(outlook.backlog.iter().filter_map(cost))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::scenario::HOUR;
    use crate::sim::dispatch::promises::example::scenario;

    #[test]
    fn a_trip_pays_for_the_later_dispatches_that_it_misses_but_not_for_this_one() {
        let prices = Prices { per_step: vec![vec![70.0, 100.0, 0.0, 40.0]], shares: Vec::new() };
        let costs = prices.away_costs(0, &Calendar::new(&scenario(&[]), 8 * HOUR), 0.5);
        assert_eq!(costs, [AwayCost { after: 24.0, cost: 50.0 }, AwayCost { after: 72.0, cost: 20.0 }]);
        assert_eq!([8.0, 2.5].map(|steps| prices.over(0, 1, steps)), [140.0, 120.0]);
        let until_noon = Calendar::new(&scenario(&["operations.dispatch_until='12:00'"]), 8 * HOUR);
        let costs = prices.away_costs(0, &until_noon, 1.0);
        assert_eq!(
            costs.iter().map(|away| [away.after, away.cost]).collect::<Vec<_>>()[..3],
            [[4.0, 52.5], [24.0, 25.0], [28.0, 75.0]]
        );
    }
}
