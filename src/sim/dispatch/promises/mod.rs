//! Dispatch by promises: each car is worth what it would cost if it waited, and the planner then
//! sends the trips that cost less than that.
//!
//! The [`appraisal`] works that out from a [`memory`] of what room on the last dispatches' trips
//! would have cost. The [`levels`] correct it lane by lane, and the [`pressure`] on the fleet
//! makes cars leave sooner and fuller where carriers run out.

mod appraisal;
mod calendar;
mod direct;
mod levels;
mod memory;
mod past_trip;
mod pressure;

use super::delays::Delays;
use super::outlook::Outlook;
use super::timetable::hours;
use crate::model::{Day, Plan};
use crate::planner::Itinerary;
use crate::scenario::{Scenario, planners_clock};
use appraisal::{Appraisal, Appraiser};
use calendar::Calendar;
use levels::Levels;
use memory::Memory;
use pressure::Pressure;

/// All that has been learnt in a run.
#[derive(Clone, Debug)]
pub struct ByPromises {
    memory: Memory,
    levels: Levels,
    pressure: Pressure,
    pub delays: Delays,
}

impl ByPromises {
    pub fn new(scenario: &Scenario) -> Self {
        let (memory, levels, pressure) = Default::default();
        Self { memory, levels, pressure, delays: Delays::new(scenario) }
    }

    /// Values the day's cars, has `plan` plan that day, and learns from the outcome.
    pub fn dispatch(&mut self, day: &Day, outlook: &Outlook, plan: impl FnOnce(&Day) -> Plan) -> Plan {
        self.delays.learn(outlook);
        let calendar = Calendar::new(outlook);
        self.pressure.look_ahead(day, outlook, &calendar);
        let mut day = day.clone();
        day.timing.get_or_insert_with(|| planners_clock::without_limit(outlook.scenario, outlook.time));
        let (levels, pressure) = (&self.levels, &self.pressure);
        let appraiser = Appraiser::new(outlook, &calendar, levels, pressure, &self.delays, self.memory.days(&calendar));
        let appraisals = appraiser.value_cars(&mut day, &mut self.memory);

        let plan = plan(&day);
        self.await_deliveries(&day, &plan, &appraisals, outlook);
        self.pressure.learn(&day, &plan, calendar.share_of_a_day());
        self.levels.fade(calendar.share_of_a_day());
        let leaving = plan.trips.iter().flat_map(|trip| trip.cars());
        let leaving = leaving.filter_map(|car| Some((day.car(car), appraisals[car.index()].as_ref()?)));
        // Where carriers ran out, it was not their values that kept the cars waiting.
        let telling = leaving.filter(|(_, appraisal)| !self.pressure.ran_out(appraisal.depot));
        let departures = telling.filter_map(|(car, appraisal)| Some((car, appraisal.time_used?)));
        self.levels.learn(departures, calendar.share_of_a_day());
        self.memory.record(&day, &plan, &calendar);
        plan
    }

    fn await_deliveries(&mut self, day: &Day, plan: &Plan, appraisals: &[Option<Appraisal>], outlook: &Outlook) {
        for trip in &plan.trips {
            for (stop, visit) in trip.stops.iter().zip(Itinerary::of(day, trip).visits) {
                for car in stop.unload.iter().map(|car| car.index()) {
                    let unseen = appraisals[car].as_ref().map_or(0.0, |appraisal| appraisal.unseen_hours);
                    self.delays.await_delivery(outlook.backlog[car], hours(outlook.time) + visit.unloaded_at + unseen);
                }
            }
        }
    }
}
