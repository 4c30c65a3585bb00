//! Dispatch by promises: each car is worth what it would cost if it waited, and each trip pays for the time that it
//! takes from later dispatches. The planner then sends the trips that gain by that.
//!
//! - The [`prices`] of the carriers' time hold for each of the [`depots`] and each step of the [`calendar`].
//! - Cars are told apart by their [`sorts`]. A sort's [`prospects`] follow from those prices, the [`usual_fares`], a
//!   [`memory`] of past trips and its [`direct`] trips.
//! - The [`appraisal`] makes a value and a promise of them, for each car on the [`shortlist`].
//! - The [`tuning`] has every number that was fitted.

mod appraisal;
mod calendar;
mod depots;
mod direct;
#[cfg(test)]
mod example;
mod memory;
mod overhead;
mod prices;
mod prospects;
mod shortlist;
mod sorts;
mod tuning;
mod usual_fares;

pub use tuning::Tuning;

use std::collections::HashMap;

use super::delays::Delays;
use super::fares::{mean_or_one, time_costs};
use super::outlook::Outlook;
use crate::model::{CarId, Day, Plan, Trip};
use crate::planner::{Itinerary, Lifts};
use crate::scenario::{DAY, hours, planners_clock};
use crate::sim::demand::forecast::Forecast;
use appraisal::{Appraiser, Case};
use calendar::Calendar;
use depots::Depots;
use direct::DirectTrips;
use memory::Memory;
use overhead::{Departure, Overhead};
use prices::{Prices, Situation};
use prospects::{Prospector, Prospects};
use shortlist::{Candidate, shortlist};
use sorts::{SortId, Sorts};
use usual_fares::{Payer, UsualFares};

/// A car that no carrier can take on a trip of its own is worth a typical trip, and another after so many days late.
/// Other stops may yet bring it within a trip's limits.
const STRANDED_DAYS: f64 = 7.0;

#[derive(Clone, Debug)]
pub struct ByPromises {
    tuning: Tuning,
    depots: Depots,
    forecast: Forecast,
    sorts: Sorts,
    pub learnt: Learnt,
}

/// What a run's own trips have shown.
#[derive(Clone, Debug)]
pub struct Learnt {
    memory: Memory,
    usual_fares: UsualFares,
    overhead: Overhead,
    pub delays: Delays,
}

/// A dispatch as the planner gets it.
struct PricedDay {
    day: Day,
    /// For each of its cars, the place in the run's records.
    records: Vec<usize>,
    prospects: HashMap<SortId, Prospects>,
}

impl ByPromises {
    pub fn new(outlook: &Outlook, tuning: Tuning) -> Self {
        let scenario = outlook.scenario;
        let learnt = Learnt {
            memory: Memory::default(),
            usual_fares: UsualFares::default(),
            overhead: Overhead::default(),
            delays: Delays::new(scenario),
        };
        Self {
            tuning,
            depots: Depots::of(outlook.fleet),
            forecast: Forecast::new(scenario),
            sorts: Sorts::new(scenario),
            learnt,
        }
    }

    /// Prices the day's cars and carriers, has `plan` plan that day, and learns from the outcome.
    pub fn dispatch(&mut self, day: &Day, outlook: &Outlook, plan: impl FnOnce(&Day) -> Plan) -> Plan {
        let Self { tuning, depots, forecast, sorts, learnt } = self;
        let (scenario, now) = (outlook.scenario, outlook.time);
        learnt.delays.learn(outlook);
        sorts.catch_up(scenario, depots, outlook.seen);
        let calendar = &Calendar::new(scenario, now);
        let inflows =
            forecast.inflows(scenario, now, (calendar.times[calendar.steps() - 1] / DAY - now / DAY) as usize);
        let mut expected = Vec::new();
        for inflow in inflows {
            let sample = inflow.sample.iter().map(|order| sorts.id_of(scenario, depots, order)).collect();
            expected.push((inflow, sample));
        }
        let capacities = depots.capacities(outlook.fleet, calendar, &sorts.sizes);
        let typical_fare = mean_or_one(outlook.backlog.iter().filter_map(|&record| sorts.of(record).fare));
        let situation = &Situation { outlook, calendar, tuning, depots, capacities, sorts, typical_fare };
        let prices =
            Prices::new(situation, &expected, learnt.overhead.factor(&situation.capacities, tuning.guess_weight));

        let rules =
            Day { timing: Some(planners_clock::always_open(scenario)), ..day.with(day.carriers.clone(), Vec::new()) };
        let lifts = Lifts::new(&rules);
        let places = cars_looked_at(day, situation);
        let mut priced = PricedDay::of_carriers(day, situation, &prices);
        let prospector = Prospector {
            situation,
            prices: &prices,
            usual_fares: &learnt.usual_fares,
            lifts: &lifts,
            direct_trips: DirectTrips::new(outlook, calendar, &priced.day),
            class_factors: depots.class_factors(&sorts.sizes, day.classes.len(), tuning),
        };
        let (risk, margin) = (learnt.delays.risk(), learnt.delays.margin_hours());
        let appraiser = Appraiser { calendar, tuning, risk, margin, activity: forecast.activity(scenario, now) };
        for &place in &places {
            priced.add_car(day, place, &prospector, &appraiser, &mut learnt.memory);
        }

        let mut plan = plan(&priced.day);
        learnt.note(&plan, &priced, situation, &lifts);
        plan.trips.iter_mut().for_each(|trip| trip.renumber(|car| CarId::new(places[car.index()])));
        plan
    }
}

/// Their places in the day.
fn cars_looked_at(day: &Day, Situation { outlook, depots, sorts, .. }: &Situation) -> Vec<usize> {
    let candidates = outlook.backlog.iter().enumerate().map(|(place, &record)| {
        let order = outlook.order(record);
        Candidate { place, pool: sorts.of(record).pool, lane: (order.from, order.to), promised_at: order.promised_at }
    });
    let load = day.carriers.iter().map(|carrier| carrier.slots_for(0)).max().unwrap_or(0);
    shortlist(candidates, depots.slots(), load as usize)
}

impl PricedDay {
    /// With a clock, and the price of each carrier's time, but no cars yet.
    fn of_carriers(day: &Day, Situation { outlook, calendar, depots, sorts, .. }: &Situation, prices: &Prices) -> Self {
        let mut day = day.with(day.carriers.clone(), Vec::new());
        day.timing.get_or_insert_with(|| planners_clock::without_limit(outlook.scenario, outlook.time));
        for (carrier, &id) in day.carriers.iter_mut().zip(&depots.of_row) {
            let depot = &depots.all[id];
            // A hire that is away long keeps no other from being hired.
            if !depot.is_hired {
                carrier.away_costs =
                    prices.away_costs(id, calendar, depot.size_of(carrier, &sorts.sizes) / day.weights.value);
            }
        }
        Self { day, records: Vec::new(), prospects: HashMap::new() }
    }

    /// Adds the car at a place of the engine's day, with its value and its promise.
    fn add_car(
        &mut self,
        day: &Day,
        place: usize,
        prospector: &Prospector,
        appraiser: &Appraiser,
        memory: &mut Memory,
    ) {
        let Situation { outlook, sorts, typical_fare, .. } = *prospector.situation;
        let (record, weight, mut car) = (outlook.backlog[place], day.weights.value, day.cars[place].clone());
        let (order, sort) = (outlook.order(record), sorts.of_record[record]);
        if let Some(fare) = sorts.all[sort].fare {
            let prospects = self.prospects.entry(sort).or_insert_with(|| prospector.of(sort, &self.day, memory));
            let case = Case {
                demand: car.demand,
                time_costs: time_costs(outlook.scenario, order, fare, typical_fare),
                prospects,
            };
            car.value = appraiser.cost_of_waiting(&case) / weight;
            car.promise = Some(appraiser.promise(&case, 1.0 / weight));
        } else {
            let days_late = hours(outlook.time - order.promised_at).max(0.0) / 24.0;
            car.value = typical_fare * (1.0 + (days_late / STRANDED_DAYS).powi(2)) / weight;
        }
        self.day.cars.push(car);
        self.records.push(record);
    }

    fn prospects_of(&self, car: CarId, sorts: &Sorts) -> Option<&Prospects> {
        self.prospects.get(&sorts.of_record[self.records[car.index()]])
    }
}

impl Learnt {
    fn note(&mut self, plan: &Plan, priced: &PricedDay, situation: &Situation, lifts: &Lifts) {
        let (Situation { outlook, calendar, tuning, sorts, .. }, day) = (situation, &priced.day);
        let dispatches_remembered = tuning.days_remembered * outlook.scenario.operations.dispatch_at.len() as f64;
        let kept = libm::exp(-1.0 / dispatches_remembered);
        self.usual_fares.fade(kept);
        let (mut sent, mut departures) = (Vec::new(), Vec::new());
        for trip in &plan.trips {
            let itinerary = Itinerary::of(day, trip);
            self.await_deliveries(trip, &itinerary, priced, situation);
            let prospects = || trip.cars().filter_map(|car| priced.prospects_of(car, sorts));
            let payers: Vec<Payer> = prospects().map(|prospects| prospects.payer).collect();
            self.usual_fares.share_out(day.tariff(day.carrier(trip.carrier)).price(trip.route(day)), &payers);
            let if_direct = prospects().map(|prospects| prospects.steps_if_direct).sum();
            departures.push(departure(trip, &itinerary, if_direct, day, situation));
            // A lift is remembered without today's price of time, as it will be taken at a later day's.
            let scarcity = |car: CarId| priced.prospects_of(car, sorts).map_or(1.0, |prospects| prospects.scarcity[1]);
            sent.extend(lifts.sent(day, trip, |car| day.weights.value * day.car(car).value / scarcity(car)));
        }
        let steps_remembered = (tuning.days_remembered * calendar.steps_a_day as f64).round() as usize;
        self.overhead.note(&departures, &situation.capacities, 1.0 / calendar.dispatches_a_step as f64, kept);
        self.memory.record(sent, calendar.dispatches_a_step, steps_remembered);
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
    let id = situation.depots.of_row[trip.carrier.index()];
    let depot = &situation.depots.all[id];
    let fullest = itinerary.aboard.iter().map(Vec::len).max().unwrap_or(0) as f64;
    let filled =
        depot.size_of(day.carrier(trip.carrier), &situation.sorts.sizes).min(fullest / situation.capacities[id].load);
    let steps = depot.step_back(situation.calendar, 0, itinerary.hours().unwrap_or(0.0)) as f64;
    Departure { is_hired: depot.is_hired, steps, filled, steps_if_direct }
}
