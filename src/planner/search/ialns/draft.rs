//! A quick plan that shows which carriers there is work for.
//!
//! Nothing in it is drawn at random and a try that fails is undone, so a carrier that gets no trip
//! leaves no trace in it.

use super::construct::{Tries, construct};
use crate::model::{Day, Plan, SiteId};
use crate::planner::problem::Problem;
use crate::planner::search::work::Work;
use crate::planner::solution::{RouteId, Solution};
use crate::random::Random;

pub fn draft(day: &Day) -> Plan {
    let problem = Problem::new(day, 0);
    let mut work = Work::new(Solution::empty(&problem), Random::new(0));
    construct(&mut work, Tries::EachType);
    for route in work.solution.directory.busy().to_vec() {
        hand_to_best_type(&mut work, route);
    }
    work.solution.to_plan()
}

/// A trip gets its carrier before its load is known, and a smaller one may then do it for less.
fn hand_to_best_type(work: &mut Work, route: RouteId) {
    let (mut best, mut best_score) = (None, work.solution.score());
    for vehicle in 0..work.problem.vehicles.len() {
        let is_another = vehicle != work.solution.routes[route].vehicle;
        let Some(idle) = work.solution.idle_route(vehicle).filter(|_| is_another) else { continue };
        hand_over(work, route, idle);
        if work.solution.is_within_limits() && work.solution.score().beats(best_score) {
            (best, best_score) = (Some(idle), work.solution.score());
        }
        work.solution.undo();
    }
    if let Some(idle) = best {
        hand_over(work, route, idle);
        work.solution.keep();
    }
}

fn hand_over(work: &mut Work, route: RouteId, idle: RouteId) {
    let vehicle = work.solution.routes[idle].vehicle;
    // The old home is a stop for a carrier from elsewhere, if cars get on there.
    let calls = &work.solution.routes[route].calls;
    let busy_calls = calls[..calls.len() - 1].iter().filter(|call| call.handled > 0);
    let stops: Vec<SiteId> = busy_calls.map(|call| call.site).collect();
    work.start_iteration();
    work.remove_stops(route, |_| true);
    work.reroute(idle, vehicle, &stops);
}
