//! How well some set of cars was served in the measured days.

use std::ops::{Add, Range};

use serde::{Deserialize, Serialize};

use super::ratio;
use crate::model::Demand;
use crate::scenario::{DAY, Scenario, Time};
use crate::sim::{CarRecord, Records};

#[derive(Clone, Debug, Default)]
pub struct Service {
    pub created: usize,
    pub waiting: usize,
    /// Of those, the ones that a dispatch has left. No fleet could have taken the others.
    pub passed_over: usize,
    /// Those whose promise falls in the measured days.
    pub due: usize,
    pub on_time: usize,
    /// Of the cars that are due, and of those on measured trips, at the prices that the scenario gives.
    pub late_cost: f64,
    pub holding_cost: f64,
    /// Of the cars on measured trips, by their direct distances.
    pub tonne_km: f64,
    /// Those of them that have a price, and its sum.
    pub priced: usize,
    prices: f64,
    /// From ready to delivered, for those on measured trips. Ascending after [`Self::finish`].
    lead_times: Vec<Time>,
    /// From ready to dispatched, summed over the same cars.
    waited: Time,
    oldest_waiting: Option<Time>,
}

/// Of some cars that are due.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub struct Punctuality {
    pub due: usize,
    pub on_time: usize,
}

impl Punctuality {
    /// Of one kind of car, or of both.
    pub fn of(kinds: [Self; 2], demand: Option<Demand>) -> Self {
        demand.map_or(kinds[0] + kinds[1], |demand| kinds[demand as usize])
    }

    pub fn rate(self) -> Option<f64> {
        ratio(self.on_time as f64, self.due as f64)
    }
}

impl Add for Punctuality {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self { due: self.due + other.due, on_time: self.on_time + other.on_time }
    }
}

fn in_days(seconds: f64) -> f64 {
    seconds / DAY as f64
}

impl Service {
    pub fn add(&mut self, car: &CarRecord, records: &Records, scenario: &Scenario) {
        self.add_within(scenario.measured(), car, records, scenario);
    }

    /// For a part of the measured days.
    pub fn add_within(&mut self, times: Range<Time>, car: &CarRecord, records: &Records, scenario: &Scenario) {
        let (order, journey, demand) = (&car.order, car.journey(), car.order.demand);
        self.created += usize::from(times.contains(&order.ready_at));
        if times.contains(&order.promised_at) {
            self.due += 1;
            let late_by = journey.map_or(scenario.measured().end, |journey| journey.delivered_at) - order.promised_at;
            if late_by <= 0 {
                self.on_time += 1;
            } else if let Some([once, per_day]) = scenario.policy.late_costs(demand) {
                self.late_cost += once + per_day * in_days(late_by as f64);
            }
        }
        match journey.zip(records.dispatch_of(car)).filter(|&(_, dispatched_at)| dispatched_at < times.end) {
            Some((journey, dispatched_at)) if dispatched_at >= times.start => {
                let lead_time = journey.delivered_at - order.ready_at;
                self.lead_times.push(lead_time);
                self.holding_cost +=
                    scenario.policy.holding_cost_per_day.of(demand).unwrap_or(0.0) * in_days(lead_time as f64);
                self.tonne_km += scenario.tonnes_of(order) * scenario.network.km(order.from, order.to);
                self.priced += usize::from(order.price.is_some());
                self.prices += order.price.unwrap_or(0.0);
                self.waited += dispatched_at - order.ready_at;
            }
            None if order.ready_at < times.end => {
                self.waiting += 1;
                self.passed_over += usize::from(scenario.dispatch_after(order.ready_at - 1) < times.end);
                self.oldest_waiting = self.oldest_waiting.max(Some(times.end - order.ready_at));
            }
            _ => {}
        }
    }

    /// Adds other cars of the same days.
    pub fn merge(&mut self, other: &Self) {
        self.created += other.created;
        self.waiting += other.waiting;
        self.passed_over += other.passed_over;
        self.due += other.due;
        self.on_time += other.on_time;
        self.late_cost += other.late_cost;
        self.holding_cost += other.holding_cost;
        self.tonne_km += other.tonne_km;
        self.priced += other.priced;
        self.prices += other.prices;
        self.lead_times.extend(&other.lead_times);
        self.waited += other.waited;
        self.oldest_waiting = self.oldest_waiting.max(other.oldest_waiting);
    }

    pub fn is_empty(&self) -> bool {
        self.created + self.waiting + self.due + self.carried() == 0
    }

    pub fn finish(&mut self) {
        self.lead_times.sort_unstable();
    }

    pub fn carried(&self) -> usize {
        self.lead_times.len()
    }

    /// None if no car carried has a price.
    pub fn revenue(&self) -> Option<f64> {
        (self.priced > 0).then_some(self.prices)
    }

    pub fn margin(&self, cost: f64) -> Option<f64> {
        Some(self.revenue()? - cost)
    }

    pub fn on_time_rate(&self) -> Option<f64> {
        ratio(self.on_time as f64, self.due as f64)
    }

    pub fn mean_lead_days(&self) -> Option<f64> {
        ratio(self.lead_times.iter().map(|&time| time as f64).sum(), self.carried() as f64).map(in_days)
    }

    /// Interpolated between the two nearest cars, as Excel's PERCENTILE.INC does.
    pub fn p95_lead_days(&self) -> Option<f64> {
        let rank = 0.95 * self.carried().checked_sub(1)? as f64;
        let (below, above) =
            (self.lead_times[rank.floor() as usize] as f64, self.lead_times[rank.ceil() as usize] as f64);
        Some(in_days(below + (above - below) * rank.fract()))
    }

    pub fn mean_wait_days(&self) -> Option<f64> {
        ratio(self.waited as f64, self.carried() as f64).map(in_days)
    }

    pub fn oldest_waiting_days(&self) -> Option<f64> {
        self.oldest_waiting.map(|age| in_days(age as f64))
    }
}
