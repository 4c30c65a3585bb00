//! Values a waiting car at what it would cost if it did not leave now.
//!
//! It would pay its lane's usual fare, and more the less time it has. Or it would take a lift, and the remembered
//! dispatches stand for the lifts that each later one may bring. When to take one is a problem of when to stop,
//! which is solved backwards from the promise.

use super::calendar::Calendar;
use super::prospects::Prospects;
use super::tuning::Tuning;
use crate::model::{Demand, Promise};
use crate::planner::{Risk, TimeCosts};

/// The margin never leaves a car less than this to spare, if it has as much.
const LEAST_HOURS: f64 = 4.0;

pub struct Appraiser<'a> {
    pub calendar: &'a Calendar,
    pub tuning: &'a Tuning,
    pub risk: Risk,
    /// The hours that are kept in hand against delays.
    pub margin: f64,
    /// The new cars that are expected in the next days, as a share of the usual number.
    pub activity: f64,
}

/// One waiting car.
pub struct Case<'c> {
    pub demand: Demand,
    pub time_costs: TimeCosts,
    pub prospects: &'c Prospects,
}

impl Appraiser<'_> {
    /// What the car's time costs if it leaves at a step of the calendar and rides for some hours more than it must.
    fn time_cost(&self, case: &Case, step: usize, extra_hours: f64) -> f64 {
        case.time_costs.cost(self.calendar.hours[step] + case.prospects.direct.hours[step] + extra_hours, &self.risk)
    }

    pub fn cost_of_waiting(&self, case: &Case) -> f64 {
        let (Case { demand, time_costs, prospects }, tuning) = (case, self.tuning);
        let is_in_time =
            |&step: &usize| self.calendar.hours[step] + prospects.direct.hours[step] + self.margin <= time_costs.due;
        let steps_left = (1..prospects.scarcity.len()).take_while(is_in_time).count();
        let days_left = (steps_left as f64 / self.calendar.steps_a_day as f64).max(0.5);
        let fare = prospects.payer.fare * (tuning.fare_with_time + tuning.fare_in_haste / days_left.sqrt());
        let scarcity = &prospects.scarcity[1..=steps_left.max(1)];
        let by_fare = fare * scarcity.iter().sum::<f64>() / scarcity.len() as f64;

        let at_the_next = self.time_cost(case, 1, 0.0);
        let by_lifts = (self.cost_with_lifts(case, steps_left, fare) - at_the_next).max(0.0);
        let on_lifts =
            if *demand == Demand::Outbound { tuning.outbound_on_lifts } else { tuning.transfer_on_lifts }.min(1.0);
        let haulage = on_lifts * by_lifts + (1.0 - on_lifts) * by_fare;
        // With fewer cars to share a trip, each pays more of it, and in the end all of it.
        let company = (self.activity / tuning.lull).min(1.0);
        let haulage = (haulage / company).min(haulage.max(prospects.alone * prospects.scarcity[1]));
        (haulage + at_the_next - self.time_cost(case, 0, 0.0)).max(0.0)
    }

    /// The mean cost from the next dispatch on, with the car's time, if it takes each chance that beats waiting.
    /// Two days after its last chance to be in time, it is taken to go alone. The `fare` stands in for lifts while
    /// few are remembered.
    fn cost_with_lifts(&self, case: &Case, steps_left: usize, fare: f64) -> f64 {
        let (Prospects { alone, scarcity, direct, lifts, .. }, tuning) = (case.prospects, self.tuning);
        let last = (steps_left + 2 * self.calendar.steps_a_day).min(scarcity.len() - 1);
        let mut waiting = f64::INFINITY;
        for step in (1..=last).rev() {
            let if_direct = self.time_cost(case, step, 0.0);
            let otherwise = waiting.min(scarcity[step] * alone + if_direct);
            let mut saved = tuning.guess_weight * (otherwise - scarcity[step] * fare - if_direct).max(0.0);
            for lift in lifts {
                let haulage = scarcity[step] * tuning.lift_share * lift.cost;
                if haulage + if_direct >= otherwise {
                    break;
                }
                saved +=
                    (otherwise - haulage - self.time_cost(case, step, (lift.hours - direct.least).max(0.0))).max(0.0);
            }
            waiting = otherwise - saved / (lifts.len() as f64 + tuning.guess_weight);
        }
        waiting
    }

    /// On the planner's clock, and early by the margin as far as a direct trip allows. A car that is late already
    /// loses only by being later than on a direct trip. The costs are multiplied by a factor.
    pub fn promise(&self, Case { time_costs, prospects, .. }: &Case, factor: f64) -> Promise {
        let soonest = self.calendar.hours[0] + prospects.direct.hours[0];
        let spare = time_costs.due - soonest;
        let allowed = if spare < 0.0 { LEAST_HOURS } else { (spare - self.margin).max(spare.min(LEAST_HOURS)) };
        let hours_late = rounded_down((-spare).max(0.0));
        let per_hour = time_costs.per_late_hour + 2.0 * time_costs.per_late_hour_squared * hours_late;
        Promise {
            due: prospects.direct.planned + rounded_down(allowed),
            late_cost: factor * if spare < 0.0 { 0.0 } else { time_costs.late_cost + per_hour * LEAST_HOURS },
            late_cost_per_day: factor * 24.0 * per_hour,
        }
    }
}

/// With hours rounded to a few values, more cars are alike, and the planner counts those together.
fn rounded_down(hours: f64) -> f64 {
    const RUNG: f64 = 1.3;
    let rungs = std::iter::successors(Some(LEAST_HOURS), |rung| Some(RUNG * rung));
    rungs.take_while(|&rung| rung <= hours).last().unwrap_or(hours)
}
