//! Empties a whole trip, and opens up its neighbours to take what it carried.

use super::strings::remove_strings_around;
use crate::planner::search::work::Work;

pub fn remove_trips(work: &mut Work) {
    let Some(route) = work.random_busy_route() else { return };
    let Some(centre) = work.random_stop(route) else { return };
    work.remove_stops(route, |_| true);
    // The freed carrier may be of more use somewhere else altogether.
    if work.random.chance(0.3) {
        work.favourite = super::intruder::promising_lane(work);
    }
    let neighbours = work.random.below(3);
    if neighbours > 0 {
        remove_strings_around(work, centre, neighbours);
    }
}
