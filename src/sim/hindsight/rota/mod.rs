//! Hindsight for a fleet whose carriers cannot be counted by the day: they go several times, roam, or are bound by their
//! drivers' hours. Each gets its own list of jobs.
//!
//! - The [`setting`] has the cars and the carriers, and [`outings`] makes one job by the rules that a run keeps.
//! - A [`plan`] is every carrier's list, and [`changes`] are what the search tries on it.
//! - The [`player`] sends the jobs.

mod changes;
mod outings;
mod plan;
mod player;
mod setting;

use crate::planner::multi_period::Outlet;
use crate::random::Random;
use crate::scenario::{Scenario, planners_clock};
use crate::sim::records::Records;
use plan::Rota;
pub use player::RotaPlayer;
pub use setting::Setting;

/// The first and the last temperature, as shares of what a job costs.
const HEAT: [f64; 2] = [0.05, 0.002];

pub fn is_needed(scenario: &Scenario) -> bool {
    let has_own_range =
        scenario.fleet.iter().any(|(entry, _)| entry.max_stops.is_some() || entry.max_trip_km.is_some());
    has_own_range || scenario.operations.dispatch_until.is_some() || planners_clock::needs_drivers(scenario)
}

/// Improves the trips of a run by simulated annealing, and returns the iterations too. `progress` hears those so far, and
/// tells which share of the search is done, or None to end it.
pub fn search<'s>(
    setting: &'s Setting<'s>,
    run: &Records,
    progress: &mut dyn FnMut(u64) -> Option<f64>,
) -> (RotaPlayer<'s>, u64) {
    let mut random = Random::stream(setting.scenario.seed, "hindsight", 0);
    let mut rota = Rota::of_run(setting, run);
    let plan_of = |rota: &Rota| (rota.bookings(), rota.lots.handouts());
    let (first_cost, first_plan, cost_of_a_job) = (rota.cost(), plan_of(&rota), rota.cost_of_a_job());
    let mut iterations = 0;
    while let Some(done) = progress(iterations).filter(|_| !first_plan.0.is_empty()) {
        let heat = cost_of_a_job * HEAT[0] * libm::pow(HEAT[1] / HEAT[0], done);
        if let Some(draft) = changes::draw(&mut rota, &mut random) {
            rota.adopt_if_below(draft, -heat * libm::log(1.0 - random.unit()));
        }
        rota.lots.undo();
        iterations += 1;
    }
    (RotaPlayer::new(setting, if rota.cost() < first_cost { plan_of(&rota) } else { first_plan }), iterations)
}
