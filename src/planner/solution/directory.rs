//! Finds routes by site, room and type without a scan of all of them.

use super::route::{Route, RouteId};
use crate::model::SiteId;
use crate::planner::problem::Problem;

/// A set of routes with constant-time changes, from which one can be drawn at random.
#[derive(Clone)]
struct RouteSet {
    members: Vec<RouteId>,
    places: Vec<Option<usize>>,
}

impl RouteSet {
    fn new(routes: usize) -> Self {
        Self { members: Vec::new(), places: vec![None; routes] }
    }

    fn set(&mut self, id: RouteId, is_member: bool) {
        match self.places[id] {
            None if is_member => {
                self.places[id] = Some(self.members.len());
                self.members.push(id);
            }
            Some(place) if !is_member => {
                self.places[self.members[self.members.len() - 1]] = Some(place);
                self.members.swap_remove(place);
                self.places[id] = None;
            }
            _ => {}
        }
    }
}

#[derive(Clone)]
pub struct Directory {
    by_site: Vec<Vec<RouteId>>,
    idle: Vec<Vec<RouteId>>,
    busy: RouteSet,
    roomy: RouteSet,
}

impl Directory {
    /// All routes must be idle.
    pub fn new(problem: &Problem, routes: &[Route]) -> Self {
        let mut idle = vec![Vec::new(); problem.vehicles.len()];
        routes.iter().enumerate().for_each(|(id, route)| idle[route.vehicle].push(id));
        let nobody = RouteSet::new(routes.len());
        Self { by_site: vec![Vec::new(); problem.site_count()], idle, busy: nobody.clone(), roomy: nobody }
    }

    pub fn update(&mut self, problem: &Problem, id: RouteId, was: &Route, now: &Route) {
        let strike = |list: &mut Vec<RouteId>| {
            if let Some(place) = list.iter().rposition(|&other| other == id) {
                list.swap_remove(place);
            }
        };
        if !was.stops().iter().map(|call| call.site).eq(now.stops().iter().map(|call| call.site)) {
            was.stops().iter().for_each(|call| strike(&mut self.by_site[call.site.index()]));
            now.stops().iter().for_each(|call| self.by_site[call.site.index()].push(id));
        }
        if was.is_idle() {
            strike(&mut self.idle[was.vehicle]);
        }
        if now.is_idle() {
            self.idle[now.vehicle].push(id);
        }
        self.busy.set(id, !now.is_idle());
        self.roomy.set(id, now.calls[0].handled > 0 && now.leaves_with_room(problem));
    }

    /// The routes that stop at a site.
    #[inline]
    pub fn stopping_at(&self, site: SiteId) -> &[RouteId] {
        &self.by_site[site.index()]
    }

    pub fn idle(&self, vehicle: usize) -> &[RouteId] {
        &self.idle[vehicle]
    }

    pub fn busy(&self) -> &[RouteId] {
        &self.busy.members
    }

    /// The routes that leave home partly loaded.
    pub fn roomy(&self) -> &[RouteId] {
        &self.roomy.members
    }
}
