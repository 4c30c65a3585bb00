//! A dispatch as the planner gets it.

use std::collections::{HashMap, HashSet};

use super::appraisal::{Appraiser, Case};
use super::memory::Memory;
use super::outside::Outside;
use super::prices::{Prices, Situation};
use super::prospects::{Prospector, Prospects};
use super::sorts::{SortId, Sorts};
use crate::model::{CarId, Day};
use crate::scenario::{hours, planners_clock};
use crate::sim::dispatch::crews::TruePromise;
use crate::sim::dispatch::fares::time_costs;
use crate::sim::dispatch::giving::Giving;
use crate::sim::dispatch::outlook::Outlook;

/// A car that no carrier can take on a trip of its own is worth a typical trip, and another after so many days late.
/// Other stops may yet bring it within a trip's limits.
const STRANDED_DAYS: f64 = 7.0;

pub struct PricedDay<'p> {
    pub day: Day,
    /// For each of its cars, the place in the run's records, and the promise on a driver's clock.
    pub records: Vec<usize>,
    pub promises: Vec<TruePromise>,
    /// They may be those of an earlier dispatch of the day.
    prospects: &'p mut HashMap<SortId, Prospects>,
    up_to_date: HashSet<SortId>,
}

impl<'p> PricedDay<'p> {
    /// With a clock, and the price of each carrier's time, but no cars yet.
    pub fn of_carriers(
        day: &Day,
        situation: &Situation,
        prices: &Prices,
        prospects: &'p mut HashMap<SortId, Prospects>,
    ) -> Self {
        let Situation { outlook, calendar, depots, sorts, .. } = situation;
        let mut day = day.with(day.carriers.clone(), Vec::new());
        // A driver may be quicker than the timing, whose windows must then not run out.
        if day.timing.is_none() || planners_clock::needs_drivers(outlook.scenario) {
            day.timing = Some(planners_clock::without_limit(outlook.scenario, outlook.time));
        }
        for (carrier, &row) in day.carriers.iter_mut().zip(&outlook.on_call.rows) {
            let (id, depot) = (depots.of_row[row], &depots.all[depots.of_row[row]]);
            // A hire that is away long keeps no other from being hired.
            if !depot.is_hired {
                carrier.away_costs =
                    prices.away_costs(id, calendar, depot.size_of(carrier, &sorts.sizes) / day.weights.value);
            }
        }
        Self { day, records: Vec::new(), promises: Vec::new(), prospects, up_to_date: HashSet::new() }
    }

    /// Adds the car at a place of the engine's day, with its value and its promise.
    pub fn add_car(
        &mut self,
        day: &Day,
        place: usize,
        prospector: &Prospector,
        appraiser: &Appraiser,
        memory: &mut Memory,
    ) {
        let Situation { outlook, sorts, typical_fare, .. } = *prospector.situation;
        let (record, weight, mut car) = (outlook.backlog[place], day.weights.value, day.cars[place].clone());
        let (order, sort, mut to_plan_by) = (outlook.order(record), sorts.of_record[record], None);
        if let Some(fare) = sorts.all[sort].fare {
            let time_costs = time_costs(outlook.scenario, order, fare, typical_fare);
            let case = Case { demand: car.demand, time_costs, prospects: self.prospects_now(sort, prospector, memory) };
            car.value = appraiser.cost_of_waiting(&case) / weight;
            car.promise = Some(appraiser.promise(&case, 1.0 / weight));
            to_plan_by = Some(appraiser.true_promise(&case, outlook.scenario.disruptions.can_happen(), 1.0 / weight));
        } else {
            let days_late = hours(outlook.time - order.promised_at).max(0.0) / 24.0;
            car.value = typical_fare * (1.0 + (days_late / STRANDED_DAYS).powi(2)) / weight;
        }
        self.day.cars.push(car);
        self.records.push(record);
        self.promises.push(TruePromise { to_plan_by, promised: hours(order.promised_at - outlook.time) });
    }

    /// Makes no car worth more than it costs to give it away. `looked_at` are the places of this day's cars among all
    /// that wait.
    pub fn offer_outside<'o>(
        &mut self,
        outlook: &'o Outlook<'o>,
        looked_at: &[usize],
        prospector: &Prospector,
        appraiser: &Appraiser,
        memory: &mut Memory,
    ) -> Giving<'o> {
        let (situation @ &Situation { sorts, .. }, weight) = (prospector.situation, self.day.weights.value);
        for sort in outlook.backlog.iter().map(|&record| sorts.of_record[record]) {
            if sorts.all[sort].fare.is_some() {
                self.prospects_now(sort, prospector, memory);
            }
        }
        let (candidates, most): (Vec<_>, Vec<f64>) =
            Outside { situation, appraiser, prospects: self.prospects }.candidates().into_iter().unzip();
        let own_place = |car: CarId| looked_at.binary_search(&car.index()).ok();
        for (place, most) in candidates.iter().zip(most).filter_map(|(one, most)| Some((own_place(one.car)?, most))) {
            self.day.cars[place].value = self.day.cars[place].value.min(most / weight);
        }
        let giving = Giving::new(outlook, candidates);
        for (place, value) in giving.values().filter_map(|(car, value)| Some((own_place(car)?, value))) {
            (self.day.cars[place].value, self.day.cars[place].required) = (value, false);
        }
        giving
    }

    fn prospects_now(&mut self, sort: SortId, prospector: &Prospector, memory: &mut Memory) -> &Prospects {
        let Situation { outlook, sorts, .. } = prospector.situation;
        let prospects = self.prospects.entry(sort).or_insert_with(|| prospector.of(sort, &self.day, memory));
        if !outlook.on_call.occasion.is_fixed && self.up_to_date.insert(sort) {
            prospector.direct_trips.bring_up_to_date(
                &mut prospects.direct,
                &sorts.all[sort].car,
                prospects.home,
                &self.day,
            );
        }
        prospects
    }

    pub fn prospects_of(&self, car: CarId, sorts: &Sorts) -> Option<&Prospects> {
        self.prospects.get(&sorts.of_record[self.records[car.index()]])
    }
}
