//! Dispatch by promises: each car is worth what it would cost if it waited, and each trip pays for the time that it
//! takes from later dispatches. The planner then sends the trips that gain by that.
//!
//! - The [`prices`] of the carriers' time hold for each of the [`depots`] and each step of the [`calendar`].
//! - Cars are told apart by their [`sorts`]. A sort's [`prospects`] follow from those prices, the [`usual_fares`], a
//!   [`memory`] of past trips and its [`direct`] trips.
//! - The [`appraisal`] makes a value and a promise of them, for each car on the [`shortlist`]. That is the [`priced_day`].
//! - A car that can go [`outside`], to a subcontractor, is worth no more than that costs.
//! - What is [`learnt`] from the trips feeds the next dispatch.
//! - The [`tuning`] has every number that was fitted.

mod appraisal;
mod calendar;
mod depots;
mod direct;
#[cfg(test)]
mod example;
mod learnt;
mod memory;
mod outside;
mod overhead;
mod priced_day;
mod prices;
mod prospects;
mod shortlist;
mod sorts;
mod tuning;
mod usual_fares;

pub use tuning::Tuning;

use std::cell::RefCell;
use std::collections::{HashMap, HashSet};

use super::crews::Task;
use super::fares::mean_or_one;
use super::outlook::Outlook;
use super::places::Places;
use crate::model::{Availability, CarId, Carrier, CarrierLimits, Day, Plan};
use crate::planner::Lifts;
use crate::scenario::{DAY, Scenario, planners_clock};
use crate::sim::demand::forecast::Forecast;
use crate::sim::fleet::carriers::Fleet;
use appraisal::Appraiser;
use calendar::Calendar;
use depots::{Capacity, Depots};
use direct::{Arrivals, DirectTrips, later_days};
use learnt::Learnt;
use priced_day::PricedDay;
use prices::{Prices, Situation};
use prospects::{Prospector, Prospects};
use shortlist::{Candidate, shortlist};
use sorts::{SortId, Sorts};

#[derive(Clone, Debug)]
pub struct ByPromises {
    tuning: Tuning,
    depots: Depots,
    forecast: Forecast,
    sorts: Sorts,
    pub learnt: Learnt,
    arrivals: Arrivals,
    /// That of the last fixed dispatch, if small ones may follow it.
    view: Option<View>,
}

/// What a fixed dispatch sees of the coming days. The small ones after it go by the same, which makes them cheap.
#[derive(Clone, Debug)]
struct View {
    capacities: Vec<Capacity>,
    prices: Prices,
    later_days: Vec<Day>,
    prospects: HashMap<SortId, Prospects>,
}

impl ByPromises {
    pub fn new(outlook: &Outlook, tuning: Tuning) -> Self {
        let scenario = outlook.scenario;
        Self {
            tuning,
            depots: Depots::of(outlook.fleet),
            forecast: Forecast::new(scenario),
            sorts: Sorts::new(scenario),
            learnt: Learnt::new(scenario),
            arrivals: Arrivals::default(),
            view: None,
        }
    }

    pub fn meet_other_orders(&mut self, scenario: &Scenario) {
        self.forecast = Forecast::new(scenario);
    }

    /// The sorts follow from the depots, so all that is known by sort is worked out again.
    pub fn meet_another_fleet(&mut self, fleet: &Fleet) {
        (self.depots, self.sorts) = (Depots::of(fleet), Sorts::new(fleet.scenario));
        (self.arrivals, self.view) = (Arrivals::default(), None);
        self.learnt.memory.forget_sorts();
    }

    /// Prices the day's cars and carriers, has `plan` plan that day, and learns from the outcome.
    pub fn dispatch(&mut self, day: &Day, outlook: &Outlook, places: &Places, plan: impl FnOnce(Task) -> Plan) -> Plan {
        let (scenario, now) = (outlook.scenario, outlook.time);
        self.learnt.delays.learn(outlook);
        self.sorts.catch_up(scenario, &self.depots, outlook.seen);
        let calendar = &Calendar::new(scenario, now);
        let typical_fare = mean_or_one(outlook.backlog.iter().filter_map(|&record| self.sorts.of(record).fare));
        let kept = self.view.take().filter(|_| !outlook.on_call.occasion.is_fixed);
        let mut view = kept.unwrap_or_else(|| self.look_ahead(outlook, calendar, typical_fare));

        let Self { tuning, depots, forecast, sorts, learnt, arrivals, .. } = self;
        arrivals.forget_before(calendar.hours[0]);
        let situation =
            &Situation { outlook, calendar, tuning, depots, capacities: &view.capacities, sorts, typical_fare };
        let rules = rules_for_lifts(day, outlook);
        let lifts = Lifts::new(&rules);
        let prospector = Prospector {
            situation,
            prices: &view.prices,
            usual_fares: &learnt.usual_fares,
            lifts: &lifts,
            direct_trips: DirectTrips {
                calendar,
                roads: &outlook.fleet.roads,
                later_days: &view.later_days,
                arrivals: RefCell::new(arrivals),
            },
            class_factors: depots.class_factors(&sorts.sizes, day.classes.len(), tuning),
        };
        let (risk, margin) = (learnt.delays.risk(), learnt.delays.margin_hours());
        let appraiser = Appraiser { calendar, tuning, risk, margin, activity: forecast.activity(scenario, now) };
        let mut priced = PricedDay::of_carriers(day, situation, &view.prices, &mut view.prospects);
        places.price_ends(&mut priced.day, outlook);
        let looked_at = cars_looked_at(day, situation);
        for &place in &looked_at {
            priced.add_car(day, place, &prospector, &appraiser, &mut learnt.memory);
        }
        let giving = (!scenario.subcontractors.is_empty())
            .then(|| priced.offer_outside(outlook, &looked_at, &prospector, &appraiser, &mut learnt.memory));

        let mut plan = plan(Task { day: &priced.day, outlook, promises: &priced.promises });
        learnt.note(&plan, &priced, situation, &lifts);
        plan.trips.iter_mut().for_each(|trip| trip.renumber(|car| CarId::new(looked_at[car.index()])));
        plan.lots = giving.map(|giving| giving.lots(day, &plan));
        self.view = scenario.operations.dispatch_until.map(|_| view);
        plan
    }

    fn look_ahead(&mut self, outlook: &Outlook, calendar: &Calendar, typical_fare: f64) -> View {
        let Self { tuning, depots, forecast, sorts, learnt, .. } = self;
        let (scenario, now) = (outlook.scenario, outlook.time);
        let mut expected = Vec::new();
        for inflow in forecast.inflows(scenario, now, (calendar.times[calendar.steps() - 1] / DAY - now / DAY) as usize)
        {
            let sample = inflow.sample.iter().map(|order| sorts.id_of(scenario, depots, order)).collect();
            expected.push((inflow, sample));
        }
        let capacities = depots.capacities(outlook.fleet, calendar, &sorts.sizes);
        let situation = &Situation { outlook, calendar, tuning, depots, capacities: &capacities, sorts, typical_fare };
        let prices = Prices::new(situation, &expected, learnt.overhead.factor(&capacities, tuning.guess_weight));
        View { capacities, prices, later_days: later_days(outlook, calendar), prospects: HashMap::new() }
    }
}

/// A day without cars, which has each row of the fleet at home and no calendar.
fn rules_for_lifts(day: &Day, Outlook { scenario, fleet, .. }: &Outlook) -> Day {
    let at_home = |carrier: &Carrier| Carrier {
        availability: Availability::waiting_at(carrier.home),
        limits: CarrierLimits { max_nights_out: None, ..carrier.limits },
        ..carrier.clone()
    };
    let carriers = day.carriers[..fleet.rows.len()].iter().map(at_home).collect();
    Day { timing: Some(planners_clock::always_open(scenario)), ..day.with(carriers, Vec::new()) }
}

/// Their places in the day. A small dispatch looks at fewer, as it has few carriers.
fn cars_looked_at(day: &Day, Situation { outlook, depots, sorts, .. }: &Situation) -> Vec<usize> {
    let candidates = outlook.backlog.iter().enumerate().map(|(place, &record)| {
        let order = outlook.order(record);
        Candidate { place, pool: sorts.of(record).pool, lane: (order.from, order.to), promised_at: order.promised_at }
    });
    let load = day.carriers.iter().map(|carrier| carrier.slots_for(0)).max().unwrap_or(0) as usize;
    if outlook.on_call.occasion.is_fixed {
        return shortlist(candidates, depots.slots(), load);
    }
    // The first plan's time grows with the square of the lanes, so the pools share what is looked at.
    let pools: HashSet<_> = candidates.clone().map(|candidate| candidate.pool).collect();
    let free_slots: usize = day.carriers.iter().map(|carrier| carrier.count * carrier.slots_for(0) as usize).sum();
    shortlist(candidates, (2 * free_slots.max(3 * load)).div_ceil(pools.len().max(2)), load)
}
