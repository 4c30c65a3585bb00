//! Which promises may break, and what would help.

use std::ops::ControlFlow;
use std::sync::atomic::{AtomicUsize, Ordering};

use super::finding::{Remedy, Risk};
use super::loads::{Fate, Loads, Wait, cost_of};
use crate::model::SiteId;
use crate::scenario::{Order, Roads, Scenario};
use crate::sim::SimulationError;
use crate::sim::tomorrow::desk::{Dispatched, Failure};
use crate::sim::tomorrow::eve::Eve;
use crate::sim::tomorrow::futures::{DAYS_SHOWN, Future};
use crate::study::Estimate;

/// No remedy is tried unless so many cars, in the mean, are late and need not be.
const WORTH_A_TRY: f64 = 0.5;

/// Each list of chances is for the cars of the loads, in their order.
pub struct Risks {
    pub chances: Vec<f64>,
    pub with_a_truck: Option<Vec<f64>>,
    pub with_a_hire: Option<Vec<f64>>,
    pub yards: Vec<Yard>,
}

/// At the end of one day.
pub struct Yard {
    pub site: SiteId,
    /// From that of the dispatch.
    pub day: usize,
    pub mean: f64,
    /// What nine futures in ten stay within.
    pub high: usize,
    pub chance_over: Option<f64>,
}

pub struct LookAhead<'l> {
    pub eve: &'l Eve<'l>,
    pub loads: &'l Loads<'l>,
    pub futures: usize,
    /// Hears the stage, and how many of its futures are done.
    pub after_future: &'l (dyn Fn(&'static str, usize) -> ControlFlow<()> + Sync),
}

impl LookAhead<'_> {
    pub fn weigh(&self, without_choices: Option<&Loads>) -> Result<(Risk, Risks), SimulationError> {
        let futures = self.play(&self.loads.dispatched, "Playing the next days")?;
        let chances = chances(&futures);
        let roads = Roads::new(self.loads.scenario);
        let is_hopeless = |car: usize| chances[car] == 1.0 && self.has_no_chance(car, &roads);
        let to_be_saved: Vec<f64> =
            (0..chances.len()).map(|car| if is_hopeless(car) { 0.0 } else { chances[car] }).collect();
        let (one_more_truck, with_a_truck) = self.one_more(false, &to_be_saved, &futures)?.unzip();
        let (one_more_hire, with_a_hire) = self.one_more(true, &to_be_saved, &futures)?.unzip();
        let plain = without_choices
            .map(|plain| self.play(&plain.dispatched, "Playing them without your choices"))
            .transpose()?;
        let risk = Risk {
            futures: self.futures,
            late_cars: estimate(futures.iter().map(late_cars)),
            probably_late: chances.iter().filter(|&&chance| chance >= 0.5).count(),
            hopeless: (0..chances.len()).filter(|&car| is_hopeless(car)).count(),
            late_cars_from_choices: plain.map(|plain| difference(&futures, &plain, late_cars)),
            one_more_truck,
            one_more_hire,
        };
        Ok((risk, Risks { yards: yards(&futures, self.loads.scenario), chances, with_a_truck, with_a_hire }))
    }

    fn order(&self, car: usize) -> &Order {
        &self.loads.records.cars[self.loads.cars[car].0].order
    }

    fn has_no_chance(&self, car: usize, roads: &Roads) -> bool {
        let (order, scenario, now) = (self.order(car), self.loads.scenario, self.loads.present.dispatch);
        let by_ourselves = self.loads.cars[car].1 != Fate::Waits(Wait::CannotBeCarried)
            && !roads.is_late(order, now, scenario.best_starts_for(order));
        !by_ourselves
            && scenario.offers_for(order).all(|offer| scenario.delivery_by(offer, order.to, now) > order.promised_at)
    }

    /// On all cores. A car that can never leave is late, however far off its promise is.
    fn play(&self, dispatched: &Dispatched, stage: &'static str) -> Result<Vec<Future>, SimulationError> {
        let cars: Vec<usize> = self.loads.cars.iter().map(|car| car.0).collect();
        let is_stranded = |car: usize| {
            self.loads.cars[car].1 == Fate::Waits(Wait::CannotBeCarried)
                && self.loads.scenario.offers_for(self.order(car)).next().is_none()
        };
        let (done, after_future) = (AtomicUsize::new(0), self.after_future);
        let one = |number: usize| {
            let future = dispatched.play(number, &cars)?;
            match after_future(stage, done.fetch_add(1, Ordering::Relaxed) + 1) {
                ControlFlow::Continue(()) => Ok(future),
                ControlFlow::Break(()) => Err(SimulationError::Interrupted),
            }
        };
        let threads = std::thread::available_parallelism().map_or(1, usize::from);
        let (count, each) = (self.futures, self.futures.div_ceil(threads));
        let some = &|first: usize| (first..count.min(first + each)).map(one).collect::<Result<Vec<_>, _>>();
        let mut futures = Vec::new();
        std::thread::scope(|scope| {
            let workers: Vec<_> = (0..count).step_by(each).map(|first| scope.spawn(move || some(first))).collect();
            for worker in workers {
                futures.extend(worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))?);
            }
            Ok(())
        })?;
        for car in (0..cars.len()).filter(|&car| is_stranded(car)) {
            futures.iter_mut().for_each(|future| future.is_late[car] = true);
        }
        Ok(futures)
    }

    /// Of the entry that has slots for the cars at risk, and whose home is nearest to them.
    fn one_more(
        &self,
        is_hired: bool,
        at_risk: &[f64],
        as_it_is: &[Future],
    ) -> Result<Option<(Remedy, Vec<f64>)>, SimulationError> {
        let scenario = self.loads.scenario;
        let merit = |place: &usize| {
            let (entry, home) = &scenario.fleet[*place];
            let fits = |car: &usize| entry.slots[usize::from(self.order(*car).class)..].iter().any(|&slots| slots > 0);
            let weighted = |of: &dyn Fn(usize) -> f64| {
                (0..at_risk.len()).filter(fits).map(|car| at_risk[car] * of(car)).sum::<f64>()
            };
            let km = weighted(&|car| scenario.network.km(*home, self.order(car).from));
            (weighted(&|_| 1.0).round() as usize, -(km as i64), entry.slots.iter().sum::<u32>())
        };
        let entries = (0..scenario.fleet.len()).filter(|&place| scenario.fleet[place].0.hired == is_hired);
        let Some(place) = entries.max_by_key(merit).filter(|_| at_risk.iter().sum::<f64>() >= WORTH_A_TRY) else {
            return Ok(None);
        };
        let mut larger = scenario.clone();
        larger.fleet[place].0.count += 1;
        let dispatched = match self.eve.with_the_fleet_of(&larger).dispatch(&self.loads.present.choices) {
            Ok(dispatched) => dispatched,
            // A choice may be about a load that this other plan does not have.
            Err(Failure::Refused(..)) => return Ok(None),
            Err(Failure::Simulation(error)) => return Err(error),
        };
        let futures = self.play(
            &dispatched,
            if is_hired { "Playing them with a hire" } else { "Playing them with one more truck" },
        )?;
        let (entry, home) = &scenario.fleet[place];
        let owning = if is_hired { 0.0 } else { DAYS_SHOWN as f64 * entry.cost_per_day };
        let remedy = Remedy {
            fleet: entry.id.clone(),
            home: scenario.network.name(*home).into(),
            cars_saved: difference(as_it_is, &futures, late_cars),
            extra_cost: difference(&futures, as_it_is, |future| cost_of(&future.trips, &future.lots, scenario))
                .shifted(owning),
        };
        Ok(Some((remedy, chances(&futures))))
    }
}

fn late_cars(future: &Future) -> f64 {
    future.is_late.iter().filter(|&&is_late| is_late).count() as f64
}

fn estimate(figures: impl Iterator<Item = f64>) -> Estimate {
    Estimate::of(&figures.collect::<Vec<_>>()).expect("a look ahead has a future")
}

/// Futures of one number have the same cars.
fn difference(one: &[Future], other: &[Future], figure: impl Fn(&Future) -> f64) -> Estimate {
    estimate(one.iter().zip(other).map(|(one, other)| figure(one) - figure(other)))
}

fn share(futures: &[Future], holds: impl Fn(&Future) -> bool) -> f64 {
    futures.iter().filter(|future| holds(future)).count() as f64 / futures.len() as f64
}

fn chances(futures: &[Future]) -> Vec<f64> {
    (0..futures[0].is_late.len()).map(|car| share(futures, |future| future.is_late[car])).collect()
}

/// Of the sites at which cars stand in some future, or that have a capacity.
fn yards(futures: &[Future], scenario: &Scenario) -> Vec<Yard> {
    let mut yards = Vec::new();
    for site in scenario.network.site_ids() {
        let capacity = scenario.site_facts[site.index()].yard_capacity;
        let on = |day: usize| {
            let mut cars: Vec<usize> = futures.iter().map(|future| future.stock[day][site.index()]).collect();
            cars.sort_unstable();
            let chance_over = capacity.map(|most| share(futures, |future| future.stock[day][site.index()] > most));
            let (mean, high) =
                (cars.iter().sum::<usize>() as f64 / cars.len() as f64, cars[(9 * cars.len()).div_ceil(10) - 1]);
            Yard { site, day, mean, high, chance_over }
        };
        let days: Vec<Yard> = (0..DAYS_SHOWN).map(on).collect();
        if capacity.is_some() || days.iter().any(|day| day.mean > 0.0) {
            yards.extend(days);
        }
    }
    yards
}
