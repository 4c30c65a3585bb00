//! What a run's own trips have shown.

use super::memory::Memory;
use super::overhead::{Departure, Overhead};
use super::priced_day::PricedDay;
use super::prices::Situation;
use super::usual_fares::{Payer, UsualFares};
use crate::model::{CarId, Day, Plan, Trip};
use crate::planner::{Itinerary, Lifts};
use crate::scenario::{Scenario, hours};
use crate::sim::dispatch::delays::Delays;

#[derive(Clone, Debug)]
pub struct Learnt {
    pub(super) memory: Memory,
    pub(super) usual_fares: UsualFares,
    pub(super) overhead: Overhead,
    pub delays: Delays,
}

impl Learnt {
    pub(super) fn new(scenario: &Scenario) -> Self {
        Self {
            memory: Memory::default(),
            usual_fares: UsualFares::default(),
            overhead: Overhead::default(),
            delays: Delays::new(scenario),
        }
    }

    /// Memories age at the fixed dispatches alone, however many small ones there are.
    pub(super) fn note(&mut self, plan: &Plan, priced: &PricedDay, situation: &Situation, lifts: &Lifts) {
        let (Situation { outlook, calendar, tuning, sorts, .. }, day) = (situation, &priced.day);
        let is_fixed = outlook.on_call.occasion.is_fixed;
        let dispatches_remembered = tuning.days_remembered * outlook.scenario.operations.dispatch_at.len() as f64;
        let kept = if is_fixed { libm::exp(-1.0 / dispatches_remembered) } else { 1.0 };
        if is_fixed {
            self.usual_fares.fade(kept);
        }
        let (mut sent, mut departures) = (Vec::new(), Vec::new());
        for trip in &plan.trips {
            let (itinerary, row) = (Itinerary::of(day, trip), outlook.on_call.rows[trip.carrier.index()]);
            self.await_deliveries(trip, &itinerary, priced, situation);
            let prospects = || trip.cars().filter_map(|car| priced.prospects_of(car, sorts));
            let payers: Vec<Payer> = prospects().map(|prospects| prospects.payer).collect();
            self.usual_fares.share_out(itinerary.price, &payers);
            let if_direct = prospects().map(|prospects| prospects.steps_if_direct).sum();
            departures.push(departure(trip, &itinerary, if_direct, day, situation));
            // A lift is remembered without today's price of time, as it will be taken at a later day's.
            let scarcity = |car: CarId| priced.prospects_of(car, sorts).map_or(1.0, |prospects| prospects.scarcity[1]);
            sent.extend(lifts.sent(day, trip, row, |car| day.weights.value * day.car(car).value / scarcity(car)));
        }
        let capacities = if is_fixed { situation.capacities } else { &[] };
        self.overhead.note(&departures, capacities, 1.0 / calendar.dispatches_a_step as f64, kept);
        if is_fixed {
            let steps_remembered = (tuning.days_remembered * calendar.steps_a_day as f64).round() as usize;
            self.memory.record(sent, calendar.dispatches_a_step, steps_remembered);
        } else {
            self.memory.add_to_the_last(sent);
        }
    }

    fn await_deliveries(&mut self, trip: &Trip, itinerary: &Itinerary, priced: &PricedDay, situation: &Situation) {
        for (stop, visit) in trip.stops.iter().zip(&itinerary.visits) {
            for &car in &stop.unload {
                let unseen =
                    priced.prospects_of(car, situation.sorts).map_or(0.0, |prospects| prospects.direct.unseen_hours());
                let planned = hours(situation.outlook.time) + visit.unloaded_at + unseen;
                self.delays.await_delivery(priced.records[car.index()], planned);
            }
        }
    }
}

fn departure(trip: &Trip, itinerary: &Itinerary, steps_if_direct: f64, day: &Day, situation: &Situation) -> Departure {
    let Situation { outlook, calendar, depots, sorts, capacities, .. } = situation;
    let id = depots.of_row[outlook.on_call.rows[trip.carrier.index()]];
    let (depot, trip_hours) = (&depots.all[id], itinerary.hours().unwrap_or(0.0));
    let fullest = itinerary.aboard.iter().map(Vec::len).max().unwrap_or(0) as f64;
    Departure {
        is_hired: depot.is_hired,
        steps: depot.step_back(calendar, 0, trip_hours) as f64,
        steps_taken: depot.steps_taken(calendar, 0, trip_hours),
        filled: depot.size_of(day.carrier(trip.carrier), &sorts.sizes).min(fullest / capacities[id].load),
        steps_if_direct,
    }
}
