//! Makes way for a waiting lane, which could not get onto full routes by itself.

use super::strings::remove_strings_around;
use crate::planner::problem::LaneId;
use crate::planner::search::work::Work;

pub fn make_way(work: &mut Work) {
    let Some(lane) = promising_lane(work) else { return super::remove_strings(work) };
    work.favourite = Some(lane);
    let lane = &work.problem.lanes[lane];
    let leaves_a_home = work.problem.vehicles.iter().any(|vehicle| vehicle.start == lane.from);
    let centre = if leaves_a_home || work.random.chance(0.5) { lane.to } else { lane.from };
    let routes = work.random.between(1, 2);
    remove_strings_around(work, centre, routes);
}

/// A lane on which a required car waits, or else the one with the best waiting car among a few drawn at random.
pub(super) fn promising_lane(work: &mut Work) -> Option<LaneId> {
    if work.solution.kept_score().required_left > 0 && work.random.chance(0.5) {
        let (lanes, bonus) = (work.problem.lanes.len(), work.problem.required_bonus);
        let first = work.random.below(lanes);
        return (first..lanes).chain(0..first).find(|&lane| work.solution.best_waiting(lane) >= bonus);
    }
    let draws = work.random.between(2, 8);
    let mut best = (None, 0.0);
    for _ in 0..draws {
        let lane = work.random.below(work.problem.lanes.len());
        let worth = work.solution.best_waiting(lane);
        if worth > best.1 {
            best = (Some(lane), worth);
        }
    }
    best.0
}
