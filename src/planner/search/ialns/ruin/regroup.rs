//! Trades several trips along one route for another set of carriers, such as four of eight slots
//! for three of eleven. No change to a single trip leads there, as each alone makes the plan worse.

use crate::model::SiteId;
use crate::planner::limits::TripLimit;
use crate::planner::limits::cover::{Supply, cheapest_cover};
use crate::planner::search::work::Work;
use crate::planner::solution::RouteId;
use crate::planner::solution::reload::load_largest_first;

const MOST_TRIPS: usize = 16;
const MOST_OTHER_CONVOYS: usize = 5;
const MOST_TYPES: usize = 6;
/// Prices are blurred by up to this share, so that covers of nearly equal cost get their turn.
const BLUR: f64 = 0.15;

/// Trips with the same home and stops.
struct Convoy {
    routes: Vec<RouteId>,
    stops: Vec<SiteId>,
}

/// With several convoys, the earlier ones may take carriers of a scarce type from the later ones.
pub fn regroup_trips(work: &mut Work) {
    let Some(first) = draw_convoy(work) else { return };
    let mut convoys = vec![first];
    let others = if work.random.chance(0.5) { 1 + work.random.below(MOST_OTHER_CONVOYS) } else { 0 };
    for _ in 0..others {
        let other = draw_convoy(work).filter(|other| convoys.iter().all(|drawn| drawn.stops != other.stops));
        convoys.extend(other);
    }
    let Some(carriers) = choose_carriers(work, &convoys) else { return super::remove_strings(work) };
    for &id in convoys.iter().flat_map(|convoy| &convoy.routes) {
        work.remove_stops(id, |_| true);
    }
    for (convoy, ids) in convoys.iter().zip(carriers) {
        for &id in &ids {
            let (problem, vehicle) = (work.problem, work.solution.routes[id].vehicle);
            work.solution.edit(id).reset(problem, vehicle, &convoy.stops);
            load_largest_first(&mut work.solution, id);
            work.solution.tidy(id);
        }
    }
}

fn draw_convoy(work: &mut Work) -> Option<Convoy> {
    let leader = work.random_busy_route()?;
    let sites = |id: RouteId| work.solution.routes[id].calls.iter().map(|call| call.site);
    let stops: Vec<SiteId> = work.solution.routes[leader].stops().iter().map(|call| call.site).collect();
    let nearby = work.solution.directory.stopping_at(stops[0]).iter().copied();
    let mut routes: Vec<RouteId> = nearby.filter(|&id| sites(id).eq(sites(leader))).collect();
    // A route that calls at a site twice is listed twice.
    routes.sort_unstable();
    routes.dedup();
    work.random.shuffle(&mut routes);
    routes.truncate(MOST_TRIPS);
    Some(Convoy { routes, stops })
}

/// For each convoy, the routes of the carriers that are to drive it. None unless that is cheaper.
fn choose_carriers(work: &mut Work, convoys: &[Convoy]) -> Option<Vec<Vec<RouteId>>> {
    let Work { problem, solution, random, .. } = work;
    let present = || convoys.iter().flat_map(|convoy| &convoy.routes);
    // Per type, the carriers to choose from. The convoys' own are last, and so are taken first.
    let idle = |vehicle: usize| solution.directory.idle(vehicle).iter().copied().take(2 * MOST_TRIPS).collect();
    let mut free: Vec<Vec<RouteId>> = (0..problem.vehicles.len()).map(idle).collect();
    present().for_each(|&id| free[solution.routes[id].vehicle].push(id));

    let (mut chosen, mut saving) = (Vec::new(), 0.0);
    for (turn, convoy) in convoys.iter().enumerate() {
        let leader = &solution.routes[convoy.routes[0]];
        let trip_cost = |vehicle: usize| {
            let vehicle = &problem.vehicles[vehicle];
            vehicle.limits.cost(leader.used) + vehicle.per_trip
        };
        let demand = problem.kinds[leader.riders[0].kind].demand;
        let suits = |&vehicle: &usize| {
            let kind = &problem.vehicles[vehicle];
            !free[vehicle].is_empty() && kind.start == leader.calls[0].site && kind.mixing.admits(demand)
        };
        let mut types: Vec<usize> = (0..problem.vehicles.len()).filter(suits).collect();
        random.shuffle(&mut types);
        types.truncate(MOST_TYPES);
        let blur = if random.chance(0.5) { BLUR } else { 0.0 };
        // A convoy that always took all it liked of a scarce type would leave none to those that gain more by it.
        let holds_back = turn + 1 < convoys.len() && random.chance(0.5);
        // The cars of the first leg on which any ride stand for the whole load.
        let first_leg = leader.riders.iter().map(|rider| rider.on).min()?;
        let riders = convoy.routes.iter().flat_map(|&id| &solution.routes[id].riders);
        let aboard = riders.filter(|rider| (rider.on..rider.off).contains(&first_leg));
        let kg: f64 = aboard.clone().map(|rider| problem.cargoes[rider.kind].kg).sum();
        let mean_kg = kg / aboard.clone().count() as f64;
        let supplies = types.iter().map(|&vehicle| Supply {
            room: problem.vehicles[vehicle].room,
            most_cars: (problem.payload(vehicle) / mean_kg) as u32,
            cost: trip_cost(vehicle) * (1.0 + blur * random.unit()),
            available: if holds_back { random.below(free[vehicle].len() + 1) } else { free[vehicle].len() },
        });
        let supplies: Vec<Supply> = supplies.collect();
        let counts = cheapest_cover(aboard.map(|rider| problem.kinds[rider.kind].need), &supplies)?;

        let mut ids = Vec::new();
        for (&vehicle, count) in types.iter().zip(counts) {
            let kept = free[vehicle].len() - count;
            ids.extend(free[vehicle].drain(kept..));
        }
        let cost_of = |ids: &[RouteId]| ids.iter().map(|&id| trip_cost(solution.routes[id].vehicle)).sum::<f64>();
        saving += cost_of(&convoy.routes) - cost_of(&ids);
        chosen.push(ids);
    }
    (saving > solution.kept_score().noise()).then_some(chosen)
}
