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
use workload::Workload;

pub struct Prices {
    /// For each depot and step, the price of a carrier of the mean size.
    per_step: Vec<Vec<f64>>,
    /// For each pool, the share of its cars that each depot takes.
    pub shares: Vec<Vec<f64>>,
}

/// All that the prices follow from.
pub struct Situation<'s> {
    pub outlook: &'s Outlook<'s>,
    pub calendar: &'s Calendar,
    pub tuning: &'s Tuning,
    pub depots: &'s Depots,
    /// One for each depot.
    pub capacities: Vec<Capacity>,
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
        let pools = workload.into_pools(depots);
        let mut market = Market::new(&pools, &situation.capacities, overhead, calendar.steps_a_day, tuning);
        let (cars, work) = (pools.iter().filter_map(|pool| pool.ready.last()).sum::<f64>(), market.work_in_all());
        let cars_a_step = if work > 0.0 { cars / work } else { 0.0 };
        market.settle(cars_a_step * cost_of_a_car_held_up(situation));
        Self { per_step: market.prices_of_all(), shares: market.shares }
    }

    /// Of a carrier of the mean size, over some steps.
    pub fn over(&self, depot: usize, steps: std::ops::Range<usize>) -> f64 {
        self.per_step[depot].iter().take(steps.end).skip(steps.start).sum()
    }

    /// What a trip that leaves now pays for each later step that it is away at, times a factor. This step is free: a
    /// carrier that stays at home cannot save it for later.
    pub fn away_costs(&self, depot: usize, calendar: &Calendar, factor: f64) -> Vec<AwayCost> {
        let later = calendar.hours.iter().zip(&self.per_step[depot]).skip(1).filter(|&(_, &price)| price > 0.0);
        later.map(|(hour, price)| AwayCost { after: hour - calendar.hours[0], cost: factor * price }).collect()
    }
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
        assert_eq!(prices.over(0, 1..9), 140.0);
    }
}
