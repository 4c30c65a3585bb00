//! What the operators of one iteration share.

use super::reach::Reach;
use crate::model::SiteId;
use crate::planner::problem::{KindId, LaneId, Problem};
use crate::planner::solution::terms::Placement;
use crate::planner::solution::{RouteId, Solution};
use crate::random::Random;

/// A step of an iteration. Removals fill [`Work::pool`], and repairs draw on it.
pub type Operator = fn(&mut Work);

pub struct Work<'p> {
    pub problem: &'p Problem<'p>,
    pub solution: Solution<'p>,
    pub random: Random,
    /// The lanes that the repair will try to place, each once.
    pub pool: Vec<LaneId>,
    /// A lane that the repair places first, whether or not it pays.
    pub favourite: Option<LaneId>,
    /// The sites around which the plan was opened up.
    pub focus: Vec<SiteId>,
    /// The routes that the repair may load.
    pub targets: Vec<RouteId>,
    /// The routes that the repair's present pass has loaded.
    pub loaded: Vec<RouteId>,
    /// The kind of each car that was removed.
    pub removed: Vec<KindId>,
    /// What each optional car that was removed was worth.
    pub removed_worths: Vec<f64>,
    /// The share of the cars that the paper's random removals take, at least and at most.
    pub removal_share: (f64, f64),
    /// Whether the search has only a few iterations for each car.
    pub is_brief: bool,
    pub reach: Reach,
    /// A repair gives up if its first pass leaves the plan worse by more than this.
    pub hopeless_loss: f64,
    pub scratch: Scratch,
    in_pool: Vec<bool>,
    is_displaced: Vec<bool>,
}

/// Memory that operators reuse, so that an iteration allocates nothing.
#[derive(Default)]
pub struct Scratch {
    pub ranked: Vec<(f64, LaneId)>,
    pub stops: [Vec<SiteId>; 2],
    pub placements: Vec<Option<Placement>>,
}

impl<'p> Work<'p> {
    pub fn new(solution: Solution<'p>, random: Random) -> Self {
        Self {
            problem: solution.problem,
            in_pool: vec![false; solution.problem.lanes.len()],
            is_displaced: vec![false; solution.problem.lanes.len()],
            solution,
            random,
            pool: Vec::new(),
            favourite: None,
            focus: Vec::new(),
            targets: Vec::new(),
            loaded: Vec::new(),
            removed: Vec::new(),
            removed_worths: Vec::new(),
            removal_share: (0.0, 0.0),
            is_brief: false,
            reach: Reach::USUAL,
            hopeless_loss: f64::INFINITY,
            scratch: Scratch::default(),
        }
    }

    pub fn start_iteration(&mut self) {
        for lane in self.pool.drain(..) {
            (self.in_pool[lane], self.is_displaced[lane]) = (false, false);
        }
        self.favourite = None;
        self.focus.clear();
        self.targets.clear();
        self.loaded.clear();
        self.removed.clear();
        self.removed_worths.clear();
    }

    #[inline]
    pub fn offer(&mut self, lane: LaneId) {
        if !std::mem::replace(&mut self.in_pool[lane], true) {
            self.pool.push(lane);
        }
    }

    /// Sets the lanes that are in the pool now apart from those that are offered later.
    pub fn note_displaced_lanes(&mut self) {
        self.pool.iter().for_each(|&lane| self.is_displaced[lane] = true);
    }

    #[inline]
    pub fn was_displaced(&self, lane: LaneId) -> bool {
        self.is_displaced[lane]
    }

    pub fn target(&mut self, route: RouteId) {
        if !self.targets.contains(&route) {
            self.targets.push(route);
        }
    }

    /// Takes a rider off and offers its lane to the repair. The route needs tidying after.
    #[inline]
    pub fn remove(&mut self, route: RouteId, seat: usize) -> KindId {
        let kind = self.solution.unload(route, seat);
        let worth = self.solution.next_worth(kind);
        self.removed.push(kind);
        if worth < self.problem.required_bonus {
            self.removed_worths.push(worth);
        }
        self.offer(self.problem.kinds[kind].lane);
        kind
    }

    /// Removes every rider that gets on or off at one of the chosen stops, and tidies the route.
    pub fn remove_stops(&mut self, id: RouteId, is_chosen: impl Fn(usize) -> bool) {
        let calls = &self.solution.routes[id].calls;
        let last = calls.len() - 1;
        let is_chosen = |call: usize| call != 0 && call != last && is_chosen(call);
        self.focus.extend((1..last).filter(|&call| is_chosen(call)).map(|call| calls[call].site));
        for seat in (0..self.solution.routes[id].riders.len()).rev() {
            let rider = self.solution.routes[id].riders[seat];
            if is_chosen(rider.on) || is_chosen(rider.off) {
                self.remove(id, seat);
            }
        }
        self.solution.tidy(id);
    }

    /// Improves a route's load on its present stops, offers what that displaces, and tidies it.
    pub fn reload(&mut self, id: RouteId) {
        let Self { problem, solution, pool, in_pool, .. } = self;
        crate::planner::solution::reload::reload(solution, id, |kind| {
            let lane = problem.kinds[kind].lane;
            if !std::mem::replace(&mut in_pool[lane], true) {
                pool.push(lane);
            }
        });
        let route = &self.solution.routes[id];
        if route.stops().iter().any(|call| call.handled == 0) {
            self.solution.tidy(id);
        }
    }

    /// Gives a route another vehicle and other stops, and the best load that they allow.
    pub fn reroute(&mut self, id: RouteId, vehicle: usize, stops: &[SiteId]) {
        let problem = self.problem;
        self.empty(id);
        self.solution.edit(id).reset(problem, vehicle, stops);
        self.reload(id);
        self.solution.tidy(id);
    }

    /// Removes all riders but leaves the stops.
    pub fn empty(&mut self, id: RouteId) {
        for seat in (0..self.solution.routes[id].riders.len()).rev() {
            self.remove(id, seat);
        }
    }

    pub fn random_busy_route(&mut self) -> Option<RouteId> {
        self.random.pick(self.solution.directory.busy())
    }

    pub fn random_stop(&mut self, route: RouteId) -> Option<SiteId> {
        self.random.pick(self.solution.routes[route].stops()).map(|call| call.site)
    }

    /// One of the `reach` sites nearest to this one, the nearer the likelier.
    #[inline]
    pub fn site_near(&mut self, site: SiteId, reach: usize) -> SiteId {
        let neighbours = &self.problem.neighbours[site.index()];
        let draw = self.random.unit();
        neighbours[(draw * draw * reach.min(neighbours.len()) as f64) as usize]
    }

    /// A route not yet touched that stops at this site or near it.
    pub fn route_near(&mut self, site: SiteId) -> Option<RouteId> {
        (1..=4).find_map(|attempt| {
            let near = self.site_near(site, 8 * attempt);
            self.random.pick(self.solution.directory.stopping_at(near)).filter(|&id| !self.solution.is_touched(id))
        })
    }

    /// An idle carrier, of a type drawn at random.
    pub fn random_idle_route(&mut self) -> Option<RouteId> {
        if !self.solution.has_carriers_to_spare() {
            return None;
        }
        let types = self.problem.vehicles.len();
        let first = self.random.below(types);
        (0..types).find_map(|offset| self.solution.idle_route((first + offset) % types))
    }
}
