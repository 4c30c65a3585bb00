//! The default algorithm's first plan: each trip grows around the best lane still waiting.

use std::collections::BinaryHeap;

use super::repair::{cancel_if_losing, place_best_first};
use crate::planner::problem::LaneId;
use crate::planner::search::work::Work;
use crate::planner::solution::placement::{best_placement, least_need, place};
use crate::planner::solution::terms::{Placement, Ranking, Terms};

/// The lanes at this many sites around a trip's first lane may join it.
const NEARBY_SITES: usize = 12;
/// Fewer sites do, once their waiting cars would fill the carrier so many times.
const LOADS_ON_OFFER: usize = 3;
/// A warehouse has a lane to every site, and few of them lie on any one trip's way.
const LANES_PER_SITE: usize = 24;

/// A lane that may start a trip. The best waiting car comes first.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Seed {
    worth_bits: u64,
    /// Among required cars of no value, the farthest are the hardest to place later.
    km_bits: u64,
    lane: LaneId,
}

impl Seed {
    /// None if no car that is worth anything waits.
    fn of(work: &Work, lane: LaneId) -> Option<Self> {
        let (worth, ends) = (work.solution.best_waiting(lane), &work.problem.lanes[lane]);
        let km = work.problem.km(ends.from, ends.to);
        (worth > 0.0).then_some(Self { worth_bits: worth.to_bits(), km_bits: km.to_bits(), lane })
    }
}

pub fn construct(work: &mut Work) {
    let mut seeds: BinaryHeap<Seed> = (0..work.problem.lanes.len()).filter_map(|lane| Seed::of(work, lane)).collect();
    // A lane that rode on a trip which did not pay would start much the same trip again.
    let mut has_failed = vec![false; work.problem.lanes.len()];
    while work.solution.has_carriers_to_spare() {
        let Some(seed) = seeds.pop() else { break };
        let lane = seed.lane;
        if has_failed[lane] {
            continue;
        }
        let is_outdated = Seed::of(work, lane) != Some(seed);
        if is_outdated || start_trip(work, lane) {
            seeds.extend(Seed::of(work, lane));
        } else {
            work.removed.drain(..).for_each(|kind| has_failed[work.problem.kinds[kind].lane] = true);
        }
    }
}

/// Returns whether a trip that pays was found.
fn start_trip(work: &mut Work, lane: LaneId) -> bool {
    let opening = Terms { cover: 0.0, shares_trip: true, ..Terms::PLAIN };
    let Some(need) = least_need(&work.solution, lane, 0.0) else { return false };
    let idle = (0..work.problem.vehicles.len()).filter_map(|vehicle| work.solution.idle_route(vehicle));
    let placements = idle.filter_map(|route| best_placement(&work.solution, route, lane, need, &opening));
    let best = placements.max_by(|a, b| a.rank.total_cmp(&b.rank));
    best.is_some_and(|first| grow_trip(work, lane, first, &opening))
}

/// Returns whether the trip pays. If not, it is undone.
fn grow_trip(work: &mut Work, lane: LaneId, first: Placement, opening: &Terms) -> bool {
    let problem = work.problem;
    work.start_iteration();
    place(&mut work.solution, lane, first, opening);
    let home = work.solution.routes[first.route].calls[0].site;
    let enough_cars = LOADS_ON_OFFER * problem.vehicles[work.solution.routes[first.route].vehicle].room.most_cars();
    for end in [problem.lanes[lane].from, problem.lanes[lane].to].into_iter().filter(|&end| end != home) {
        let (mut sites, mut cars) = (0, 0);
        for &site in problem.neighbours[end.index()].iter().filter(|&&site| site != home) {
            let offered = work.pool.len();
            let nearby = problem.lanes_at[site.index()].iter().copied().take(LANES_PER_SITE);
            for other in problem.lane_between(home, site).into_iter().chain(nearby) {
                if work.solution.best_waiting(other) > 0.0 {
                    work.offer(other);
                }
            }
            sites += usize::from(work.pool.len() > offered);
            cars += work.pool[offered..].iter().map(|&lane| work.solution.head(lane).cars).sum::<usize>();
            if sites == NEARBY_SITES || cars >= enough_cars {
                break;
            }
        }
    }
    work.targets.push(first.route);
    place_best_first(work, &Terms { ranking: Ranking::SurplusPerCar, ..Terms::PLAIN });
    work.reload(first.route);
    cancel_if_losing(work, first.route);
    // A cancelled trip can leave a gain of mere rounding.
    work.solution.keep_if_better() && !work.solution.routes[first.route].is_idle()
}
