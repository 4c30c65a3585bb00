//! Joins neighbouring trips into one tour, and cuts that afresh among the types of carrier that suit its parts, after
//! the split of Prins (2009). No change to a single trip leads from three small carriers to two large ones.

use super::strings::{remove_string, remove_strings};
use crate::model::SiteId;
use crate::planner::limits::{Extra, Room, TripLimit, Used};
use crate::planner::problem::Problem;
use crate::planner::search::work::Work;
use crate::planner::solution::RouteId;
use crate::planner::solution::route::Route;

const MOST_TRIPS: usize = 6;
/// Prices are blurred by up to this share, so that cuts of nearly equal cost get their turn.
const BLUR: f64 = 0.15;
/// Half of the cuts count on up to this share more payload, as the repair may find room for what is over.
const STRETCH: f64 = 0.1;

/// A car from home that gets off at a site, or else a stop for other cars alone.
#[derive(Clone, Copy)]
struct Errand {
    site: SiteId,
    need: Room,
    kg: f64,
}

/// A type of carrier as one cut sees it.
struct Offer {
    /// The joined trips' own are last, and so are taken first.
    routes: Vec<RouteId>,
    price_factor: f64,
    payload: f64,
}

/// The cheapest way that is known to do the errands before some place in the tour.
#[derive(Clone, Copy)]
struct Cut {
    cost: f64,
    /// Where its last trip begins, and on which type.
    begins: usize,
    vehicle: usize,
}

pub fn recut_trips(work: &mut Work) {
    let Some(routes) = draw_neighbours(work) else { return };
    let mut tour = Vec::new();
    routes.iter().for_each(|&id| join(work.problem, &mut tour, errands_of(work.problem, &work.solution.routes[id])));
    let turn = work.random.below(tour.len());
    tour.rotate_left(turn);

    let mut offers = draw_offers(work, &routes);
    let cuts = cheapest_cuts(work.problem, &tour, &offers);
    if cuts[tour.len()].cost.is_infinite() {
        return remove_strings(work);
    }
    routes.iter().for_each(|&id| work.remove_stops(id, |_| true));
    let mut ends = tour.len();
    while ends > 0 {
        let Cut { begins, vehicle, .. } = cuts[ends];
        let mut stops: Vec<SiteId> = tour[begins..ends].iter().map(|errand| errand.site).collect();
        stops.dedup();
        work.reroute(offers[vehicle].routes.pop().expect("the cuts count the carriers"), vehicle, &stops);
        ends = begins;
    }
    // The joins are rough, and often pay only once some stops are placed afresh.
    if work.random.chance(0.5) {
        for id in work.solution.touched().to_vec() {
            if let Some(site) = work.random_stop(id).filter(|_| work.random.chance(0.5)) {
                remove_string(work, id, site);
            }
        }
    }
}

/// Trips from one home.
fn draw_neighbours(work: &mut Work) -> Option<Vec<RouteId>> {
    let mut routes = vec![work.random_busy_route()?];
    for _ in 0..work.random.between(1, MOST_TRIPS - 1) {
        let site = work.random.pick(&routes).and_then(|id| work.random_stop(id))?;
        let near = work.route_near(site);
        let home_of = |id: RouteId| work.solution.routes[id].calls[0].site;
        routes.extend(near.filter(|&id| !routes.contains(&id) && home_of(id) == home_of(routes[0])));
    }
    Some(routes)
}

fn errands_of(problem: &Problem, route: &Route) -> Vec<Errand> {
    let mut errands = Vec::new();
    for (stop, call) in route.stops().iter().enumerate() {
        let (site, before) = (call.site, errands.len());
        for rider in route.riders.iter().filter(|rider| (rider.on, rider.off) == (0, stop + 1)) {
            errands.push(Errand { site, need: problem.kinds[rider.kind].need, kg: problem.cargoes[rider.kind].kg });
        }
        errands.extend((errands.len() == before).then_some(Errand { site, need: Room::default(), kg: 0.0 }));
    }
    errands
}

/// Opens two loops and links their ends, where that adds the fewest km.
fn join(problem: &Problem, tour: &mut Vec<Errand>, mut other: Vec<Errand>) {
    // Each leg of a loop, with the place of the errand that follows it.
    let legs = |errands: &[Errand]| -> Vec<(SiteId, SiteId, usize)> {
        let all = (0..errands.len()).map(|at| (errands[at].site, errands[(at + 1) % errands.len()].site, at + 1));
        all.filter(|&(from, to, place)| from != to || place == errands.len()).collect()
    };
    let (mut least_km, mut best) = (f64::INFINITY, (0, 0, false));
    let other_legs = legs(&other);
    for (from, to, place) in legs(tour) {
        for &(last, first, opened_at) in &other_legs {
            let saved = problem.km(from, to) + problem.km(last, first);
            for (entry, exit, is_reversed) in [(first, last, false), (last, first, true)] {
                let km = problem.km(from, entry) + problem.km(exit, to) - saved;
                if km < least_km {
                    (least_km, best) = (km, (place, opened_at, is_reversed));
                }
            }
        }
    }
    let (place, opened_at, is_reversed) = best;
    other.rotate_left(opened_at);
    if is_reversed {
        other.reverse();
    }
    tour.splice(place..place, other);
}

/// One for each type. Those of other homes have no carriers.
fn draw_offers(work: &mut Work, joined: &[RouteId]) -> Vec<Offer> {
    let Work { problem, solution, random, .. } = work;
    let home = solution.routes[joined[0]].calls[0].site;
    let blur = if random.chance(0.7) { BLUR } else { 0.0 };
    let stretch = if random.chance(0.5) { STRETCH * random.unit() } else { 0.0 };
    let offer = |vehicle: usize| {
        let idle = if problem.vehicles[vehicle].start == home { solution.directory.idle(vehicle) } else { &[] };
        let own = joined.iter().filter(|&&id| solution.routes[id].vehicle == vehicle);
        Offer {
            routes: idle.iter().take(3 * MOST_TRIPS).chain(own).copied().collect(),
            price_factor: 1.0 + blur * random.unit(),
            payload: (1.0 + stretch) * problem.payload(vehicle),
        }
    };
    (0..problem.vehicles.len()).map(offer).collect()
}

/// One for each place in the tour, and one for its end.
fn cheapest_cuts(problem: &Problem, tour: &[Errand], offers: &[Offer]) -> Vec<Cut> {
    let mut cuts = vec![Cut { cost: f64::INFINITY, begins: 0, vehicle: 0 }; tour.len() + 1];
    cuts[0].cost = 0.0;
    for begins in 0..tour.len() {
        for (id, (vehicle, offer)) in problem.vehicles.iter().zip(offers).enumerate() {
            if cuts[begins].cost.is_infinite() || carriers_used(&cuts, begins, id) >= offer.routes.len() {
                continue;
            }
            let (mut room, mut spare_kg) = (vehicle.room, offer.payload);
            let (mut here, mut so_far) = (vehicle.start, Extra::NOTHING);
            for (last, errand) in tour.iter().enumerate().skip(begins) {
                if errand.site != here {
                    (so_far, here) = (so_far.and(Extra::stop(problem.km(here, errand.site))), errand.site);
                }
                let trip = Extra { km: so_far.km + problem.km(here, vehicle.end), ..so_far };
                if !room.fits(errand.need) || errand.kg > spare_kg || !vehicle.limits.allows(Used::default(), trip) {
                    break;
                }
                (room, spare_kg) = (room - errand.need, spare_kg - errand.kg);
                let cost = cuts[begins].cost + offer.price_factor * vehicle.limits.add_cost(vehicle.per_trip, trip);
                if cost < cuts[last + 1].cost {
                    cuts[last + 1] = Cut { cost, begins, vehicle: id };
                }
            }
        }
    }
    cuts
}

/// Of one type, for the errands before a place.
fn carriers_used(cuts: &[Cut], place: usize, vehicle: usize) -> usize {
    let ends = std::iter::successors(Some(place), |&end| Some(cuts[end].begins)).take_while(|&end| end > 0);
    ends.filter(|&end| cuts[end].vehicle == vehicle).count()
}
