//! Values each waiting car at what it would cost if it did not leave now.
//!
//! That is a problem of when to stop: at each later dispatch the car may take a lift, start a trip,
//! or wait on, and the remembered dispatches stand for what each may bring. It is solved backwards
//! from the promise. Most factors here were fitted together, as `docs/dispatch.md` describes.

use std::collections::HashMap;

use super::calendar::Calendar;
use super::direct::{Direct, DirectTrips};
use super::levels::Levels;
use super::memory::{Chance, Memory, Sort, sort_of};
use super::pressure::{Pressure, Strain};
use crate::model::{Car, Day, Promise};
use crate::planner::{Risk, TimeCosts};
use crate::scenario::{Order, planners_clock};
use crate::sim::demand::forecast::activity;
use crate::sim::dispatch::delays::Delays;
use crate::sim::dispatch::fares::{Depot, Fare, time_costs};
use crate::sim::dispatch::outlook::Outlook;
use crate::sim::dispatch::timetable::hours;

/// What differs between the two kinds of demand.
struct Fit {
    /// A rule of thumb for the cost of waiting, in slots: this much, and so much more over the days left to the power of 0.6.
    thumb: (f64, f64),
    /// The weight of the remembered chances against that rule.
    trust: f64,
    /// The share of a trip of its own that a car has to pay, as cars of other lanes join it.
    own_share: f64,
    /// Multiplies the cost of waiting.
    factor: f64,
    /// Is added to that factor in full where carriers always run out.
    shortage_factor: f64,
}

/// Outbound, then transfer.
const FITS: [Fit; 2] = [
    Fit { thumb: (0.6, 0.35), trust: 0.5, own_share: 0.82, factor: 1.2, shortage_factor: 0.35 },
    Fit { thumb: (0.6, 1.15), trust: 0.93, own_share: 0.62, factor: 1.06, shortage_factor: 0.0 },
];
/// A planner that may rearrange the trips finds a lift for this share of the remembered cost.
const LIFT_SHARE: f64 = 0.8;
/// The rule of thumb also counts as this many remembered dispatches, which is all that there is at the start.
const THUMB_WEIGHT: f64 = 4.0;
/// By that rule, the largest class is dearer than the smallest by this share of a slot.
const LARGEST_PREMIUM: f64 = 0.22;
/// What a trip of its own costs on top, in such trips, where carriers always run out or will be tight.
const SHORTAGE_PREMIUM: f64 = 0.6;
const TIGHTNESS_PREMIUM: f64 = 0.25;
/// Below this share of the usual new cars there is less company to wait for, and with none values rise by this factor.
const LULL: (f64, f64) = (0.6, 3.0);
/// A run begins with values higher by this share, which falls to a quarter in so many days. Until it is
/// known whether the fleet can catch up, a full load should not wait.
const OUTSET: (f64, f64) = (0.3, 2.0);
/// Up to this shadow price, scarce carriers only make lateness count for less. Beyond it, all values shrink.
const PRICE_ON_LATENESS: f64 = 3.0;
/// A car that is this many days later than nine in ten of the others is worth a trip of its own on top.
const SENIOR_DAYS: f64 = 7.0;
/// The planner is told of a promise if no more than this many hours are to spare.
const NEAR_HOURS: f64 = 100.0;
/// The time that a car should have used is a share of its time to spare, or of this much.
const LONGEST_WAIT_HOURS: f64 = 8.0 * 24.0;

/// What is kept of a car's appraisal, to learn from.
pub struct Appraisal {
    pub depot: Depot,
    /// The share of its time to spare that has passed. None if the user's holding cost sets its pace.
    pub time_used: Option<f64>,
    /// What breaks and bans add to a direct trip beyond the planner's clock.
    pub unseen_hours: f64,
}

pub struct Appraiser<'a> {
    outlook: &'a Outlook<'a>,
    calendar: &'a Calendar,
    levels: &'a Levels,
    pressure: &'a Pressure,
    risk: Risk,
    /// The hours that are kept in hand against delays.
    margin: f64,
    /// Raises all values when few new cars come, and in the first days of a run.
    timing_factor: f64,
}

/// What the cars of one sort and depot have in common.
struct Prospects {
    direct: Direct,
    chances: Vec<Chance>,
}

/// One waiting car.
struct Case<'c> {
    car: &'c Car,
    fit: &'c Fit,
    fare: Fare,
    time_costs: TimeCosts,
    strain: Strain,
    prospects: &'c Prospects,
}

impl<'a> Appraiser<'a> {
    pub fn new(
        outlook: &'a Outlook,
        calendar: &'a Calendar,
        levels: &'a Levels,
        pressure: &'a Pressure,
        delays: &Delays,
        days_remembered: f64,
    ) -> Self {
        let (scenario, now) = (outlook.scenario, outlook.time);
        let lull = 1.0 + LULL.1 * (1.0 - activity(scenario, now) / LULL.0).max(0.0);
        let outset = 1.0 + OUTSET.0 / (1.0 + days_remembered / OUTSET.1).powi(2);
        Self {
            outlook,
            calendar,
            levels,
            pressure,
            risk: delays.risk(),
            margin: delays.margin_hours(),
            timing_factor: lull * outset,
        }
    }

    /// Gives each car of the day its value and, if that is near, its promise.
    /// There is no appraisal of a car that no carrier can take on a trip of its own.
    pub fn value_cars(&self, day: &mut Day, memory: &mut Memory) -> Vec<Option<Appraisal>> {
        let (outlook, scenario) = (self.outlook, self.outlook.scenario);
        let mut cars = std::mem::take(&mut day.cars);
        let orders: Vec<&Order> = outlook.backlog.iter().map(|&record| outlook.order(record)).collect();
        let any_day = Day { timing: planners_clock::timing(scenario, None), ..day.clone() };
        let types = outlook.types_in_service(outlook.time);
        let fares: Vec<Option<Fare>> = cars.iter().map(|car| Fare::of(car, &any_day, &types)).collect();
        let (typical, front) = (Fare::typical(&fares), self.front_of_the_queue(&orders, &fares));

        let direct_trips = DirectTrips::new(outlook, self.calendar, day);
        let mut known: HashMap<(Sort, Depot), Prospects> = HashMap::new();
        let mut appraisals = Vec::new();
        for ((car, order), fare) in cars.iter_mut().zip(orders).zip(fares) {
            let Some(fare) = fare else {
                // Other stops may yet bring it within a trip's limits.
                car.value = typical * (1.0 + (self.days_overdue(order) / SENIOR_DAYS).powi(2)) / day.weights.value;
                appraisals.push(None);
                continue;
            };
            let prospects = known.entry((sort_of(car), fare.depot));
            let prospects = prospects.or_insert_with(|| Prospects {
                direct: direct_trips.of(car, fare.depot, day),
                chances: memory.chances(day, car),
            });
            let strain = self.pressure.on(fare.depot);
            // Making lateness cheaper has the same effect as making every trip dearer by the shadow price.
            let time_costs =
                time_costs(scenario, order, fare, typical).with_lateness_times(1.0 / (1.0 + strain.shadow_price));
            let case = Case { car, fit: &FITS[car.demand as usize], fare, time_costs, strain, prospects };
            let seniority = fare.alone * ((self.days_overdue(order) - front).max(0.0) / SENIOR_DAYS).powi(2);
            let (value, promise) = (self.cost_of_waiting(&case, day) + seniority, self.promise(&case, day));
            appraisals.push(Some(self.appraisal(&case)));
            (car.value, car.promise) = (value / day.weights.value, promise);
        }
        day.cars = cars;
        appraisals
    }

    fn days_overdue(&self, order: &Order) -> f64 {
        hours(self.outlook.time - order.promised_at).max(0.0) / 24.0
    }

    /// The days overdue that nine in ten of the cars stay within.
    fn front_of_the_queue(&self, orders: &[&Order], fares: &[Option<Fare>]) -> f64 {
        let portable = orders.iter().zip(fares).filter(|(_, fare)| fare.is_some());
        let mut overdue: Vec<f64> = portable.map(|(order, _)| self.days_overdue(order)).collect();
        overdue.sort_by(f64::total_cmp);
        overdue.get(overdue.len().saturating_sub(1) * 9 / 10).copied().unwrap_or(0.0)
    }

    /// What the car's time costs if it leaves at a step of the calendar and rides for some hours more than it must,
    /// beyond what it would cost on a direct trip now.
    fn time_cost(&self, case: &Case, step: usize, extra_hours: f64) -> f64 {
        let arrival = |step: usize| hours(self.calendar.times[step]) + case.prospects.direct.hours[step];
        case.time_costs.cost(arrival(step) + extra_hours, &self.risk) - case.time_costs.cost(arrival(0), &self.risk)
    }

    fn cost_of_waiting(&self, case: &Case, day: &Day) -> f64 {
        let Case { car, fit, fare, time_costs, strain, prospects } = *case;
        let times = &self.calendar.times;
        let is_in_time =
            |&step: &usize| hours(times[step]) + prospects.direct.hours[step] + self.margin <= time_costs.due;
        let steps_left = (1..times.len()).take_while(is_in_time).count();
        let days_left = steps_left as f64 / self.calendar.steps_a_day as f64;
        let size = f64::from(car.class) / (day.classes.len() - 1).max(1) as f64;
        let slot = fare.slot * (1.0 + LARGEST_PREMIUM * (size - 0.4));
        let by_thumb = slot * (fit.thumb.0 + fit.thumb.1 / libm::pow(days_left.max(0.5), 0.6));

        // What the next dispatch adds to the cost of the car's time is certain, and no factor applies to it.
        let certain = self.time_cost(case, 1, 0.0);
        let by_memory = (self.expected_cost(case, steps_left, by_thumb) - certain).max(0.0);
        let haulage = fit.trust * by_memory + (1.0 - fit.trust) * by_thumb;
        let fitted = fit.factor + fit.shortage_factor * strain.shortage;
        let after_scarcity = ((1.0 + PRICE_ON_LATENESS) / (1.0 + strain.shadow_price)).min(1.0);
        let factor = fitted * after_scarcity * self.timing_factor * self.levels.factor(car, car.demand);
        (factor * haulage + certain).max(0.0)
    }

    /// The mean cost from the next dispatch on, if the car takes each chance that beats waiting.
    /// Two days after its last chance to be in time, it is taken to go alone.
    fn expected_cost(&self, case: &Case, steps_left: usize, by_thumb: f64) -> f64 {
        let Case { fit, fare, strain, prospects, .. } = *case;
        let last = (steps_left + 2 * self.calendar.steps_a_day).min(self.calendar.times.len() - 1);
        let for_a_carrier = fare.alone * (SHORTAGE_PREMIUM * strain.shortage + TIGHTNESS_PREMIUM * strain.tightness);
        let mut waiting = fare.alone + self.time_cost(case, last, 0.0);
        for step in (1..=last).rev() {
            let direct = self.time_cost(case, step, 0.0);
            let cheapest = |Chance { lift, company }: &Chance| {
                let own_trip = (fit.own_share * fare.alone - company).max(fare.slot) + for_a_carrier + direct;
                let best = own_trip.min(waiting);
                if LIFT_SHARE * lift.cost + direct >= best {
                    return best;
                }
                let extra_hours = (lift.hours - prospects.direct.least).max(0.0);
                best.min(LIFT_SHARE * lift.cost + self.time_cost(case, step, extra_hours))
            };
            let remembered: f64 = prospects.chances.iter().map(cheapest).sum();
            let guessed = THUMB_WEIGHT * (by_thumb + direct).min(waiting);
            waiting = (remembered + guessed) / (prospects.chances.len() as f64 + THUMB_WEIGHT);
        }
        waiting
    }

    /// On the planner's clock, and early by the margin as far as a direct trip allows. None if the promise
    /// is far off or already lost.
    fn promise(&self, Case { time_costs, prospects, .. }: &Case, day: &Day) -> Option<Promise> {
        const LEAST_HOURS: f64 = 4.0;
        const RUNG: f64 = 1.3;
        let spare = time_costs.due - hours(self.outlook.time) - prospects.direct.hours[0];
        if !(0.0..NEAR_HOURS).contains(&spare) {
            return None;
        }
        let allowed = (spare - self.margin).max(spare.min(LEAST_HOURS));
        // Rounded down to a few values, more cars are alike, and the planner counts those together.
        let rungs = std::iter::successors(Some(LEAST_HOURS), |hours| Some(RUNG * hours));
        let allowed = rungs.take_while(|&hours| hours <= allowed).last().unwrap_or(allowed);
        Some(Promise {
            due: prospects.direct.planned + allowed,
            late_cost: (time_costs.late_cost + time_costs.per_late_hour * LEAST_HOURS) / day.weights.value,
            late_cost_per_day: 0.0,
        })
    }

    fn appraisal(&self, Case { fare, time_costs, prospects, .. }: &Case) -> Appraisal {
        /// A day's holding cost matters from this share of a slot.
        const DEAR: f64 = 0.03;
        let to_spare = (time_costs.due - time_costs.ready - prospects.direct.least).clamp(1.0, LONGEST_WAIT_HOURS);
        let waited = hours(self.outlook.time) - time_costs.ready;
        Appraisal {
            depot: fare.depot,
            time_used: (24.0 * time_costs.per_hour < DEAR * fare.slot).then_some(waited / to_spare),
            unseen_hours: prospects.direct.hours[0] - prospects.direct.planned,
        }
    }
}
