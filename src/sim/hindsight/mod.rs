//! Plans a whole horizon knowing every car, and plays that plan out like any other policy's.
//!
//! The search starts from the trips of the scenario's own run. [`stretch`] puts some dispatches and
//! cars into its terms, and the [`player`] sends the planned trips as their dispatches come. Where carriers cannot be
//! counted by the dispatch, a [`rota`] does both. Either search may give cars to subcontractors, in [`lots`].

mod lots;
mod player;
mod rota;
mod stretch;

use std::cell::RefCell;
use std::ops::ControlFlow;
use std::time::{Duration, Instant};

use super::dispatch::delays::Delays;
use super::fleet::carriers::Fleet;
use super::{BuiltInPlanner, DispatchPolicy, Records, SimulationError, run};
use crate::planner::multi_period::{Heat, Rider, Search};
use crate::random::Random;
use crate::scenario::policy::Dispatching;
use crate::scenario::{DAY, Order, Scenario, demand};
use lots::{Handouts, Lots};
use player::Player;
use stretch::{Planned, Stretch};

/// Generated cars are planned for so many days beyond the horizon, as its last days are not the end of the work.
const DAYS_BEYOND: usize = 7;

/// Of the run's own cars. With fewer, the run itself is the best plan known.
const LEAST_CARRIED: f64 = 0.98;

/// How long the search runs.
#[derive(Clone, Copy)]
pub enum Budget {
    Time(Duration),
    Iterations(u64),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Stage {
    Dispatching,
    Searching,
    Playing,
}

/// Two runs of the same cars.
pub struct Hindsight {
    /// Under the scenario's own dispatch.
    pub dispatched: Records,
    pub foreseen: Records,
    pub iterations: u64,
}

/// It hears which share of a stage is done, and may stop the work.
type Progress<'p> = &'p mut dyn FnMut(Stage, f64) -> ControlFlow<()>;

pub fn compare(scenario: &Scenario, budget: Budget, progress: Progress) -> Result<Hindsight, SimulationError> {
    let mut own = BuiltInPlanner::new(scenario);
    let dispatched = play(scenario, &mut own, Stage::Dispatching, progress)?;
    let delays = match own.delays() {
        Some(delays) => delays,
        None => delays_under_promises(scenario, progress)?,
    };
    if rota::is_needed(scenario) {
        let fleet = Fleet::new(scenario);
        let setting = rota::Setting::new(&fleet, &dispatched, &delays);
        let mut watch = Watch::new(budget, progress);
        let (mut player, iterations) =
            rota::search(&setting, &dispatched, &mut |iterations| watch.share_done(iterations));
        watch.end()?;
        let mut foreseen = play(scenario, &mut player, Stage::Playing, progress)?;
        // Delays can upset the rota of a busy fleet, and one that leaves cars behind would only seem cheaper.
        let carried = |run: &Records| run.cars.iter().filter(|car| car.journey().is_some()).count() as f64;
        if scenario.disruptions.can_happen() && carried(&foreseen) < LEAST_CARRIED * carried(&dispatched) {
            foreseen = dispatched.clone();
        }
        return Ok(Hindsight { dispatched, foreseen, iterations });
    }
    let mut orders: Vec<Order> = dispatched.cars.iter().map(|car| car.order.clone()).collect();
    let days = scenario.total_days();
    orders.extend(demand::generated(scenario, scenario.seed, days..days + DAYS_BEYOND));
    let (planned, handouts, iterations) = search(scenario, &orders, &dispatched, &delays, budget, progress)?;
    let foreseen = play(scenario, &mut Player::new(&orders, planned, handouts, delays), Stage::Playing, progress)?;
    Ok(Hindsight { dispatched, foreseen, iterations })
}

fn play(
    scenario: &Scenario,
    policy: &mut dyn DispatchPolicy,
    stage: Stage,
    progress: Progress,
) -> Result<Records, SimulationError> {
    run(scenario, policy, &mut |days| progress(stage, days as f64 / scenario.total_days() as f64))
}

/// Hindsight knows the cars, but not how tired each driver will be or when a carrier breaks down.
/// It allows for the delays that a run by promises meets.
fn delays_under_promises(scenario: &Scenario, progress: Progress) -> Result<Delays, SimulationError> {
    let mut other = scenario.clone();
    other.policy.dispatch = Dispatching::Promises;
    let mut policy = BuiltInPlanner::new(&other);
    if Delays::can_happen(scenario) {
        play(&other, &mut policy, Stage::Dispatching, progress)?;
    }
    Ok(policy.delays().unwrap_or_else(|| Delays::new(scenario)))
}

/// Ends a search when its budget is spent, or when the caller stops it.
struct Watch<'p> {
    began: Instant,
    budget: Budget,
    progress: Progress<'p>,
    is_stopped: bool,
}

impl<'p> Watch<'p> {
    fn new(budget: Budget, progress: Progress<'p>) -> Self {
        Self { began: Instant::now(), budget, progress, is_stopped: false }
    }

    /// None when the search is to end.
    fn share_done(&mut self, iterations: u64) -> Option<f64> {
        let done = match self.budget {
            Budget::Time(limit) => self.began.elapsed().as_secs_f64() / limit.as_secs_f64().max(1e-9),
            Budget::Iterations(most) => (iterations + 1) as f64 / (most + 1) as f64,
        };
        self.is_stopped = (self.progress)(Stage::Searching, done.min(1.0)).is_break();
        (done < 1.0 && !self.is_stopped).then_some(done)
    }

    fn end(self) -> Result<(), SimulationError> {
        if self.is_stopped { Err(SimulationError::Interrupted) } else { Ok(()) }
    }
}

/// Returns the trips, the cars to give away, and the iterations that were made.
fn search(
    scenario: &Scenario,
    orders: &[Order],
    first: &Records,
    delays: &Delays,
    budget: Budget,
    progress: Progress,
) -> Result<(Vec<Planned>, Handouts, u64), SimulationError> {
    let mut watch = Watch::new(budget, progress);
    let has_later_cars = orders.len() > first.cars.len();
    let end = scenario.measured().end + if has_later_cars { DAYS_BEYOND as i64 * DAY } else { 0 };
    let (fleet, start) = (Fleet::new(scenario), scenario.dispatch_after(-1));
    let stretch = Stretch::new(scenario, &fleet, start..end, delays);
    let (horizon, cars) = stretch.horizon(orders, 0..orders.len());
    let rider = |(&record, rider): (&usize, &Rider)| lots::Rider {
        record,
        order: &orders[record],
        time_costs: rider.time_costs(),
    };
    let lots = RefCell::new(Lots::of_run(scenario, cars.iter().zip(&horizon.riders).map(rider).collect(), first, end));
    let mut schedule = stretch.schedule(&horizon, &cars, Planned::of_run(first, &fleet));
    if !scenario.subcontractors.is_empty() {
        schedule = schedule.with_outlet(&lots);
    }
    let mut search = Search::new(schedule, Random::stream(scenario.seed, "hindsight", 0));
    let plan_of = |search: &Search| (stretch.planned(search.schedule(), &cars), lots.borrow().handouts());
    let (first_cost, first_plan) = (search.schedule().cost(), plan_of(&search));

    let iterations = search.run(heat(budget, cars.len()), &mut |iterations| watch.share_done(iterations));
    watch.end()?;
    let (trips, mut handouts) = if search.schedule().cost() < first_cost { plan_of(&search) } else { first_plan };
    handouts.add_of_run(first, |car| cars.binary_search(&car).is_err());
    Ok((trips, handouts, iterations))
}

/// A short search must keep what is good in the first plan, and a long one gains by melting it.
fn heat(budget: Budget, cars: usize) -> Heat {
    const ITERATIONS_A_SECOND: f64 = 40_000.0;
    let iterations = match budget {
        Budget::Time(limit) => ITERATIONS_A_SECOND * limit.as_secs_f64(),
        Budget::Iterations(iterations) => iterations as f64,
    };
    let per_car = iterations / cars.max(1) as f64;
    Heat { first: (0.012 * per_car.sqrt()).clamp(0.02, 0.3), last: 0.01 }
}
