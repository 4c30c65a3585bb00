//! Remembers the last dispatches, and tells how one more car could have left at each.

use std::collections::{HashMap, VecDeque};

use super::calendar::Calendar;
use super::past_trip::{Lift, PastTrip};
use crate::model::{Car, Day, Plan, SiteId};

/// So many days with a dispatch are remembered.
const DAYS: usize = 20;

/// What the cars that the memory does not tell apart have in common: their ends and their class.
pub type Sort = (SiteId, SiteId, u8);

pub fn sort_of(car: &Car) -> Sort {
    (car.from, car.to, car.class)
}

/// How a car could have left at one past dispatch.
#[derive(Clone, Copy, Debug)]
pub struct Chance {
    /// On the trip that would have charged least for it.
    pub lift: Lift,
    /// What the cars that were left on its lane would have paid towards a further trip.
    pub company: f64,
}

#[derive(Clone, Debug, Default)]
pub struct Memory {
    /// One for each step of the calendar, the latest last.
    steps: VecDeque<Step>,
}

#[derive(Clone, Debug, Default)]
struct Step {
    dispatches: usize,
    trips: Vec<PastTrip>,
    company: HashMap<(SiteId, SiteId), f64>,
    /// Those that have been asked for.
    chances: HashMap<Sort, Chance>,
}

impl Memory {
    pub fn days(&self, calendar: &Calendar) -> f64 {
        self.steps.len() as f64 / calendar.steps_a_day as f64
    }

    pub fn record(&mut self, day: &Day, plan: &Plan, calendar: &Calendar) {
        let unfinished = self.steps.pop_back_if(|step| step.dispatches < calendar.dispatches_a_step);
        let Step { dispatches, mut trips, .. } = unfinished.unwrap_or_default();
        trips.extend(plan.trips.iter().map(|trip| PastTrip::new(day, trip)));
        let company = company(day, plan);
        self.steps.push_back(Step { dispatches: dispatches + 1, trips, company, chances: HashMap::new() });
        if self.steps.len() > DAYS * calendar.steps_a_day {
            self.steps.pop_front();
        }
    }

    /// One for each step.
    pub fn chances(&mut self, day: &Day, car: &Car) -> Vec<Chance> {
        let chance = |step: &mut Step| {
            *step.chances.entry(sort_of(car)).or_insert_with(|| Chance {
                lift: step.trips.iter().fold(Lift::NONE, |best, trip| trip.undercut(best, day, car)),
                company: step.company.get(&(car.from, car.to)).copied().unwrap_or(0.0),
            })
        };
        self.steps.iter_mut().map(chance).collect()
    }
}

/// For each lane, the value of the best cars left that would fill a carrier but for one slot.
fn company(day: &Day, plan: &Plan) -> HashMap<(SiteId, SiteId), f64> {
    // Carriers that stay at home are to have no say.
    let slots =
        plan.trips.iter().map(|trip| day.carrier(trip.carrier).slots_for(0) as usize).max().unwrap_or(usize::MAX);
    let mut left: HashMap<(SiteId, SiteId), Vec<f64>> = HashMap::new();
    for (car, _) in day.cars.iter().zip(plan.carried(day)).filter(|(_, rides)| !rides) {
        left.entry((car.from, car.to)).or_default().push(day.weights.value * car.value);
    }
    let best = |mut values: Vec<f64>| {
        values.sort_by(|a, b| b.total_cmp(a));
        values.iter().take(slots - 1).sum()
    };
    left.into_iter().map(|(lane, values)| (lane, best(values))).collect()
}
