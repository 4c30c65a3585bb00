//! What passes between the engine and a dispatcher.

use chrono::NaiveDateTime;

use crate::model::{Car, CarId, Carrier, Day, Plan};
use crate::sim::fleet::Fleet;
use crate::sim::{CarRecord, DAY, Date, Order, Scenario, Time, planners_clock};

/// A way to decide which waiting cars leave on which trips.
pub trait Dispatcher {
    fn decide(&mut self, situation: &Situation) -> Decision;
}

/// The plan is checked against the offer's day.
pub struct Decision {
    pub offer: Offer,
    pub plan: Plan,
}

/// How things stand at a dispatch.
pub struct Situation<'s> {
    pub scenario: &'s Scenario,
    pub now: Time,
    /// It may lie beyond the horizon, as the last days are planned as if the work went on.
    pub next_dispatch: Time,
    fleet: &'s Fleet<'s>,
    /// These hold cars that are not ready yet, which no dispatcher may see.
    cars: &'s [CarRecord],
    /// The places in `cars` of those that wait.
    backlog: &'s [usize],
}

/// The free carriers, and the cars that a dispatcher puts up for planning.
pub struct Offer {
    day: Day,
    /// For each car of the day, its place in the run's records.
    records: Vec<usize>,
}

impl<'s> Situation<'s> {
    pub fn new(
        scenario: &'s Scenario,
        now: Time,
        fleet: &'s Fleet,
        cars: &'s [CarRecord],
        backlog: &'s [usize],
    ) -> Self {
        Self { scenario, now, next_dispatch: scenario.dispatch_after(now), fleet, cars, backlog }
    }

    pub fn clock(&self) -> NaiveDateTime {
        self.scenario.start.at(self.now)
    }

    fn date_of(&self, time: Time) -> Date {
        self.scenario.start.plus((time / DAY) as usize)
    }

    /// One carrier of each type that is in service at a time, at home or not.
    pub fn types_in_service(&self, time: Time) -> Vec<Carrier> {
        self.fleet.types_in_service(self.date_of(time))
    }

    /// Makes the day to plan. `appraise` gets each waiting car with no value, beside its order and
    /// the day's rules. It returns the car as the planner is to see it, or None to hold it back.
    pub fn offer(&self, mut appraise: impl FnMut(Car, &Order, &Day) -> Option<Car>) -> Offer {
        let timing = planners_clock::timing(self.scenario, Some(self.now));
        let day = Day { timing, ..self.fleet.day(self.now) };
        let mut offer = Offer { day, records: Vec::new() };
        for &record in self.backlog {
            let order = &self.cars[record].order;
            let Order { from, to, class, .. } = *order;
            let kg = self.scenario.kg_of(order).unwrap_or(0.0);
            let car = Car { kg, ..Car::new(order.id.clone(), from, to, class) };
            if let Some(car) = appraise(car, order, &offer.day) {
                offer.day.cars.push(car);
                offer.records.push(record);
            }
        }
        offer
    }
}

impl Offer {
    pub fn day(&self) -> &Day {
        &self.day
    }

    /// The places in the run's records of some cars of the day.
    pub fn records_of(&self, cars: &[CarId]) -> Vec<usize> {
        cars.iter().map(|car| self.records[car.index()]).collect()
    }
}
