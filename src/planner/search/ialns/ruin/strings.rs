//! Removes runs of consecutive stops from neighbouring routes, after the string removal of
//! Christiaens and Vanden Berghe (2020).

use crate::model::SiteId;
use crate::planner::search::work::Work;
use crate::planner::solution::RouteId;

/// Opens up one to three routes.
pub fn remove_strings(work: &mut Work) {
    let routes = 1 + work.random.weighted(&[0.4, 1.0, 1.5]);
    remove_strings_anywhere(work, routes);
}

/// Opens up enough routes for a load to be passed along a chain of them.
pub fn remove_many_strings(work: &mut Work) {
    let routes = work.random.between(4, 6);
    remove_strings_anywhere(work, routes);
}

fn remove_strings_anywhere(work: &mut Work, routes: usize) {
    if let Some(centre) = work.random_busy_route().and_then(|route| work.random_stop(route)) {
        remove_strings_around(work, centre, routes);
    }
}

pub(super) fn remove_strings_around(work: &mut Work, centre: SiteId, mut routes: usize) {
    for &site in &work.problem.neighbours[centre.index()] {
        // Where many routes share a site, only some are taken, so that the next sites get a turn.
        for _ in 0..work.solution.directory.stopping_at(site).len().min(work.reach.draws_per_site) {
            let drawn = work.random.pick(work.solution.directory.stopping_at(site));
            let Some(route) = drawn.filter(|&id| !work.solution.is_touched(id)) else { continue };
            remove_string(work, route, site);
            routes -= 1;
            if routes == 0 {
                return;
            }
        }
    }
}

/// Removes a run of stops that covers the site, sometimes sparing a part in its middle.
pub(super) fn remove_string(work: &mut Work, id: RouteId, site: SiteId) {
    let route = &work.solution.routes[id];
    let Some(anchor) = route.stop_at(site) else { return };
    let stops = route.stops().len();
    let reach = work.reach;
    let longest = if work.random.chance(reach.long_chance) { reach.long_string } else { reach.short_string };
    let removed = work.random.between(1, stops.min(longest));
    let can_split = removed > 1 && removed < stops && work.random.chance(0.5);
    let spared = if can_split { work.random.between(1, stops - removed) } else { 0 };
    let length = removed + spared;
    let first = work.random.between(anchor.saturating_sub(length - 1).max(1), anchor.min(stops + 1 - length));
    let gap = first + if can_split { work.random.between(1, removed - 1) } else { 0 };
    work.remove_stops(id, |call| (first..first + length).contains(&call) && !(gap..gap + spared).contains(&call));
}
