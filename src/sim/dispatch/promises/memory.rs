//! Remembers the last dispatches' trips, and tells which lift each dispatch could have given one more car.

use std::collections::{HashMap, VecDeque};

use super::sorts::SortId;
use crate::model::Car;
use crate::planner::{Lift, Lifts, SentTrip};

#[derive(Clone, Debug, Default)]
pub struct Memory {
    /// One for each step of the calendar, the latest last.
    steps: VecDeque<Step>,
}

#[derive(Clone, Debug, Default)]
struct Step {
    dispatches: usize,
    trips: Vec<SentTrip>,
    /// Those that have been asked for.
    lifts: HashMap<SortId, Lift>,
}

impl Memory {
    /// A step has so many dispatches, and only so many steps are kept.
    pub fn record(&mut self, mut new: Vec<SentTrip>, dispatches_a_step: usize, most_steps: usize) {
        let unfinished = self.steps.pop_back_if(|step| step.dispatches < dispatches_a_step);
        let Step { dispatches, mut trips, .. } = unfinished.unwrap_or_default();
        trips.append(&mut new);
        self.steps.push_back(Step { dispatches: dispatches + 1, trips, lifts: HashMap::new() });
        if self.steps.len() > most_steps {
            self.steps.pop_front();
        }
    }

    /// The trips of a small dispatch belong to the step of the fixed one before it.
    pub fn add_to_the_last(&mut self, mut new: Vec<SentTrip>) {
        if let Some(step) = self.steps.back_mut().filter(|_| !new.is_empty()) {
            step.trips.append(&mut new);
            step.lifts.clear();
        }
    }

    pub fn forget_sorts(&mut self) {
        self.steps.iter_mut().for_each(|step| step.lifts.clear());
    }

    /// The best of each step, the cheapest first. One that costs `most` or more is as good as none.
    pub fn lifts(&mut self, pricing: &Lifts, sort: SortId, car: &Car, most: f64) -> Vec<Lift> {
        let best = |Step { trips, lifts, .. }: &mut Step| {
            *lifts.entry(sort).or_insert_with(|| pricing.cheapest(trips, car, most))
        };
        let mut lifts: Vec<Lift> = self.steps.iter_mut().map(best).collect();
        lifts.sort_by(|a, b| a.cost.total_cmp(&b.cost));
        lifts
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn dispatches_fill_a_step_and_the_oldest_step_is_forgotten() {
        let mut memory = Memory::default();
        let mut after = |dispatches: usize| {
            (0..dispatches).for_each(|_| memory.record(Vec::new(), 2, 3));
            memory.steps.iter().map(|step| step.dispatches).collect::<Vec<_>>()
        };
        assert_eq!(after(3), [2, 1]);
        assert_eq!(after(6), [2, 2, 1]);
    }
}
