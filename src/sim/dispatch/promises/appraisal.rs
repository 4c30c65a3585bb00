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
const SECOND: f64 = 1.0 / 3600.0;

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

    fn steps_left(&self, Case { time_costs, prospects, .. }: &Case) -> usize {
        let is_in_time =
            |&step: &usize| self.calendar.hours[step] + prospects.direct.hours[step] + self.margin <= time_costs.due;
        (1..prospects.scarcity.len()).take_while(is_in_time).count()
    }

    /// What its time costs if it leaves now, on a direct trip. Values are beyond that.
    pub fn least_time_cost(&self, case: &Case) -> f64 {
        self.time_cost(case, 0, 0.0)
    }

    /// What waiting costs if nothing better comes than the remembered lifts. In the end the car shares a trip with its
    /// `company`, itself included, or is given away at a step for what `if_given` says.
    pub fn cost_without_luck(&self, case: &Case, company: f64, if_given: &dyn Fn(usize) -> f64) -> f64 {
        let Prospects { alone, scarcity, .. } = case.prospects;
        let sure =
            |step: usize| (scarcity[step] * alone / company + self.time_cost(case, step, 0.0)).min(if_given(step));
        (self.cost_with_lifts(case, None, sure) - self.least_time_cost(case)).max(0.0)
    }

    pub fn cost_of_waiting(&self, case: &Case) -> f64 {
        let (Case { demand, time_costs, prospects }, tuning) = (case, self.tuning);
        let steps_left = self.steps_left(case);
        let days_left = (steps_left as f64 / self.calendar.steps_a_day as f64).max(0.5);
        // Haste is for keeping a promise. A car that has lost it takes its turn, at the usual fare.
        let is_lost = self.calendar.hours[0] + prospects.direct.hours[0] > time_costs.due;
        let fares = if is_lost { 1.0 } else { tuning.fare_with_time + tuning.fare_in_haste / days_left.sqrt() };
        let fare = fares * prospects.payer.fare;
        let scarcity = &prospects.scarcity[1..=steps_left.max(1)];
        let by_fare = fare * scarcity.iter().sum::<f64>() / scarcity.len() as f64;

        let at_the_next = self.time_cost(case, 1, 0.0);
        let alone = |step: usize| prospects.scarcity[step] * prospects.alone + self.time_cost(case, step, 0.0);
        let by_lifts = (self.cost_with_lifts(case, Some(fare), alone) - at_the_next).max(0.0);
        let on_lifts = if *demand == Demand::Outbound { tuning.outbound_on_lifts.min(1.0) } else { 1.0 };
        let haulage = on_lifts * by_lifts + (1.0 - on_lifts) * by_fare;
        // With fewer cars to share a trip, each pays more of it, and in the end all of it.
        let company = (self.activity / tuning.lull).min(1.0);
        let haulage = (haulage / company).min(haulage.max(prospects.alone * prospects.scarcity[1]));
        (haulage + at_the_next - self.least_time_cost(case)).max(0.0)
    }

    /// The mean cost from the next dispatch on, with the car's time, if it takes each chance that beats waiting.
    /// Two days after its last chance to be in time, it takes the way that is `sure` at that step. A `fare` stands in
    /// for lifts while few are remembered.
    fn cost_with_lifts(&self, case: &Case, fare: Option<f64>, sure: impl Fn(usize) -> f64) -> f64 {
        let (Prospects { scarcity, direct, lifts, .. }, tuning) = (case.prospects, self.tuning);
        let last = (self.steps_left(case) + 2 * self.calendar.steps_a_day).min(scarcity.len() - 1);
        let (guess_weight, fare) = fare.map_or((0.0, 0.0), |fare| (tuning.guess_weight, fare));
        let mut waiting = f64::INFINITY;
        for step in (1..=last).rev() {
            let if_direct = self.time_cost(case, step, 0.0);
            let otherwise = waiting.min(sure(step));
            let mut saved = guess_weight * (otherwise - scarcity[step] * fare - if_direct).max(0.0);
            for lift in lifts {
                let haulage = scarcity[step] * tuning.lift_share * lift.cost;
                if haulage + if_direct >= otherwise {
                    break;
                }
                saved +=
                    (otherwise - haulage - self.time_cost(case, step, (lift.hours - direct.least).max(0.0))).max(0.0);
            }
            waiting = otherwise - saved / (lifts.len() as f64 + guess_weight).max(f64::MIN_POSITIVE);
        }
        waiting
    }

    /// On the day's timing, and early by the margin as far as a direct trip allows. The costs are multiplied by a factor.
    pub fn promise(&self, case: &Case, factor: f64) -> Promise {
        let promise = self.beyond_a_direct_trip(case, self.margin, factor);
        Promise { due: case.prospects.direct.planned + rounded_down(promise.due), ..promise }
    }

    /// The same on a driver's clock, which needs a margin only for traffic and breakdowns.
    pub fn true_promise(&self, case: &Case, has_disruptions: bool, factor: f64) -> Promise {
        /// A promise that is nearer than this is given as it is.
        const NEAR_HOURS: f64 = 72.0;
        let promise = self.beyond_a_direct_trip(case, if has_disruptions { self.margin } else { 0.0 }, factor);
        let allowed = if promise.due < NEAR_HOURS { promise.due } else { rounded_down(promise.due) };
        Promise { due: case.prospects.direct.hours[0] + allowed + SECOND / 2.0, ..promise }
    }

    /// Its `due` counts from when a direct trip would unload the car. One that is late already loses only by being
    /// later than on such a trip.
    fn beyond_a_direct_trip(&self, Case { time_costs, prospects, .. }: &Case, margin: f64, factor: f64) -> Promise {
        let soonest = self.calendar.hours[0] + prospects.direct.hours[0];
        let spare = time_costs.due - soonest;
        let allowed = if spare < 0.0 { LEAST_HOURS } else { (spare - margin).max(spare.min(LEAST_HOURS)) };
        let hours_late = rounded_down((-spare).max(0.0));
        let per_hour = time_costs.per_late_hour + 2.0 * time_costs.per_late_hour_squared * hours_late;
        Promise {
            due: allowed,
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::SiteId;
    use crate::planner::Lift;
    use crate::scenario::HOUR;
    use crate::sim::dispatch::promises::example::{TUNING, assert_near, scenario};
    use crate::sim::dispatch::promises::{direct::Direct, usual_fares::Payer};

    /// The drive takes two hours, alone for 1,000 or usually for 100. Half the days had a lift for 100, and half for 700.
    fn prospects(scarcity: f64) -> Prospects {
        let way = ((SiteId::new(0), SiteId::new(1)), 0);
        Prospects {
            alone: 1000.0,
            load: 10.0,
            payer: Payer { way, slot: 100.0, class_factor: 1.0, fare: 100.0 },
            steps_if_direct: 0.25,
            scarcity: vec![scarcity; 13],
            home: SiteId::new(0),
            direct: Direct { hours: vec![2.0; 13], least: 2.0, planned: 2.0 },
            lifts: [100.0, 700.0].map(|cost| Lift { cost, hours: 2.0 }).into(),
        }
    }

    /// On Monday at 08:00, for a car that is due at noon so many days later and costs 900 if it is late.
    fn appraised(demand: Demand, days: i32, scarcity: f64, activity: f64) -> (f64, Promise) {
        let calendar = &Calendar::new(&scenario(&[]), 8 * HOUR);
        let appraiser = Appraiser { calendar, tuning: &TUNING, risk: Risk::default(), margin: 0.0, activity };
        let time_costs = TimeCosts {
            ready: -99.0,
            due: 24.0 * f64::from(days) + 12.0,
            per_hour: 0.0,
            late_cost: 900.0,
            per_late_hour: if days < 0 { 5.0 } else { 0.0 },
            per_late_hour_squared: 0.0,
        };
        let case = Case { demand, time_costs, prospects: &prospects(scarcity) };
        (appraiser.cost_of_waiting(&case), appraiser.promise(&case, 1.0))
    }

    #[test]
    fn a_car_that_waits_for_lifts_takes_each_that_beats_waiting_on() {
        // Once late, it has two more chances: 900, and the mean of 100 and 400.
        assert_eq!(
            [3, 2, 1, 0].map(|days| appraised(Demand::Transfer, days, 1.0, 1.0).0),
            [175.0, 250.0, 400.0, 1150.0]
        );
    }

    #[test]
    fn a_car_expects_a_higher_fare_with_less_time_with_scarce_carriers_and_in_a_lull() {
        let value = |days, scarcity, activity| appraised(Demand::Outbound, days, scarcity, activity).0;
        assert_near(value(4, 1.0, 1.0), 50.0 + 60.0 / 2.0);
        assert_near(value(1, 1.0, 1.0), 50.0 + 60.0);
        // One that is late already is in no haste, but loses 5 an hour.
        assert_near(value(-1, 1.0, 1.0), 100.0 + 24.0 * 5.0);
        assert_near(value(4, 3.0, 1.0), 3.0 * 80.0);
        assert_near(value(4, 1.0, 0.25), 2.0 * 80.0);
        // With no company in sight, it expects a trip of its own.
        assert_near(value(4, 1.0, 0.0), 1000.0);
    }

    #[test]
    fn the_planner_hears_of_a_far_promise_and_of_one_that_is_lost() {
        let far = appraised(Demand::Outbound, 10, 1.0, 1.0).1;
        assert!((244.0 / 1.3..=244.0).contains(&far.due) && far.late_cost == 900.0, "{far:?}");
        let lost = appraised(Demand::Outbound, -1, 1.0, 1.0).1;
        assert_eq!((lost.late_cost, lost.late_cost_per_day), (0.0, 120.0));
    }
}
