//! What a reader must know before trusting a run's averages.

use super::cars::Cars;
use super::definitions::Kpi;
use super::ledger::Ledger;
use crate::scenario::obstacles::Stranded;
use crate::scenario::{Clock, DAY, HOUR, Scenario, Time};
use crate::words::Few;

pub enum Warning {
    GrowingBacklog {
        cars: Cars,
        per_day: f64,
    },
    /// Although cars wait that could be carried.
    NoTrips,
    IdleHours(IdleHours),
    Unfinished(Unfinished),
    Stranded(Stranded),
    OverfullYards {
        sites: Few,
        days: usize,
        measured_days: usize,
        most_cars_over: usize,
    },
    /// Of the cars carried, so many have no price although others do.
    Unpriced(usize),
    /// The revenue is so many times the cost.
    PricesOfCars(f64),
    /// From the reading of the scenario.
    Notice(String),
}

/// The measured days begin with empty yards and end with full ones, so the cars that are carried pay for the fleet alone.
#[derive(Clone, Copy)]
pub struct Unfinished {
    pub created: f64,
    pub left: f64,
    pub cost_per_car: f64,
    /// If the fleet's cost were shared by all the cars that have come.
    pub fairer_cost_per_car: f64,
    /// A warm-up after which as many would wait as at the end.
    pub better_warmup_days: usize,
}

impl Unfinished {
    /// `figure` gives a run's KPIs, or the means of several.
    pub fn among(figure: impl Fn(Kpi) -> Option<f64>, warmup_days: usize) -> Option<Self> {
        /// A smaller share of the cost per car is within what a seed changes.
        const LEAST_EFFECT: f64 = 0.03;
        let (created, carried) = (figure(Kpi::CarsCreated(Cars::All))?, figure(Kpi::CarsCarried(Cars::All))?);
        let (cost_per_car, owning) = (figure(Kpi::CostPerCar)?, figure(Kpi::OwnershipCost)?);
        let fairer_cost_per_car = cost_per_car - owning / carried + owning / created;
        let longest_wait = figure(Kpi::OldestWaitingDays(Cars::All))?.ceil() as usize;
        // Cars that can never go, or that pile up, have warnings of their own.
        let is_otherwise_sound = figure(Kpi::CarsStranded)? == 0.0 && figure(Kpi::BacklogGrowing(Cars::All))? == 0.0;
        let matters = fairer_cost_per_car < (1.0 - LEAST_EFFECT) * cost_per_car;
        (matters && is_otherwise_sound && warmup_days < longest_wait).then_some(Self {
            created,
            left: created - carried,
            cost_per_car,
            fairer_cost_per_car,
            better_warmup_days: longest_wait.next_multiple_of(7),
        })
    }
}

/// Carriers that are sent at most dispatches, and are back after a few hours to wait for the next.
#[derive(Clone, Copy)]
pub struct IdleHours {
    pub trip_hours: f64,
    pub utilisation: f64,
    /// A time to try for `dispatch_until`.
    pub until: Clock,
}

impl IdleHours {
    /// `figure` gives a run's KPIs, or the means of several.
    pub fn among(figure: impl Fn(Kpi) -> Option<f64>, Scenario { operations, .. }: &Scenario) -> Option<Self> {
        /// From a day's first dispatch to the end of its work.
        const WORKING_HOURS: Time = 12;
        let (trip_hours, utilisation) = (figure(Kpi::PaidHours)? / figure(Kpi::Trips)?, figure(Kpi::Utilisation)?);
        let (a_day, days) = (operations.dispatch_at.len() as f64, operations.working_days.len() as f64);
        let has_time_for_two = 2.0 * a_day * trip_hours <= WORKING_HOURS as f64;
        let share_sent = utilisation * 7.0 * 24.0 / (trip_hours * a_day * days);
        let until = Clock((operations.dispatch_at[0].0 + (WORKING_HOURS - 2) * HOUR).min(DAY - HOUR));
        let is_too_late = operations.dispatch_at.iter().any(|clock| clock.0 >= until.0);
        (operations.dispatch_until.is_none() && has_time_for_two && share_sent >= 0.5 && !is_too_late).then_some(Self {
            trip_hours,
            utilisation,
            until,
        })
    }
}

pub fn warnings(ledger: &Ledger) -> Vec<Warning> {
    /// Below this, cars suffer enough to ask why.
    const GOOD_SERVICE: f64 = 0.95;
    let growing = growing_backlog(ledger);
    let falls_short =
        growing.is_some() || Kpi::OnTimeRate(Cars::All).compute(ledger).is_some_and(|rate| rate < GOOD_SERVICE);
    let idle_hours = IdleHours::among(|kpi| kpi.compute(ledger), ledger.scenario).filter(|_| falls_short);
    let mut warnings: Vec<Warning> = growing.or_else(|| no_trips(ledger)).into_iter().collect();
    warnings.extend(idle_hours.map(Warning::IdleHours));
    warnings.extend(Unfinished::among(|kpi| kpi.compute(ledger), ledger.scenario.warmup_days).map(Warning::Unfinished));
    warnings.extend(ledger.obstacles.stranded(ledger.scenario).into_iter().map(Warning::Stranded));
    warnings.extend(overfull_yards(ledger));
    warnings.extend(doubtful_revenue(ledger));
    warnings.extend(ledger.scenario.notices.iter().cloned().map(Warning::Notice));
    warnings
}

fn growing_backlog(ledger: &Ledger) -> Option<Warning> {
    Cars::EACH
        .into_iter()
        .find_map(|cars| Some(Warning::GrowingBacklog { cars, per_day: ledger.growth(cars.demand())? }))
}

fn no_trips(ledger: &Ledger) -> Option<Warning> {
    (ledger.measured.cars() == 0 && ledger.service.waiting > ledger.obstacles.cars()).then_some(Warning::NoTrips)
}

fn doubtful_revenue(Ledger { service, measured, .. }: &Ledger) -> Option<Warning> {
    /// No haulier earns so many times its cost.
    const BEYOND_BELIEF: f64 = 10.0;
    let (times, unpriced) = (super::ratio(service.revenue()?, measured.cost())?, service.carried() - service.priced);
    (times > BEYOND_BELIEF)
        .then_some(Warning::PricesOfCars(times))
        .or((unpriced > 0).then_some(Warning::Unpriced(unpriced)))
}

fn overfull_yards(ledger: &Ledger) -> Option<Warning> {
    let days = &ledger.records.days[ledger.scenario.warmup_days..];
    let yards = || days.iter().flat_map(|day| &day.overfull_yards);
    Some(Warning::OverfullYards {
        most_cars_over: yards().map(|&(_, cars_over)| cars_over).max()?,
        sites: yards().map(|&(site, _)| ledger.scenario.network.name(site).to_owned()).collect(),
        days: days.iter().filter(|day| !day.overfull_yards.is_empty()).count(),
        measured_days: days.len(),
    })
}
