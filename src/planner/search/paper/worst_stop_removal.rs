//! Removal rm2.

use crate::planner::search::work::Work;

/// rm2: takes out the one stop, with its cars, whose loss lowers the objective least.
pub fn remove_worst_stop(work: &mut Work) {
    debug_assert!(work.solution.touched().is_empty(), "trying a stop out undoes all that is not kept");
    let mut worst = None;
    for id in 0..work.solution.routes.len() {
        for stop in 1..work.solution.routes[id].calls.len() - 1 {
            work.remove_stops(id, |call| call == stop);
            let score = work.solution.score();
            if work.solution.is_within_limits() && worst.is_none_or(|(best_score, _)| score.beats(best_score)) {
                worst = Some((score, (id, stop)));
            }
            work.solution.undo();
        }
    }
    work.start_iteration();
    if let Some((_, (id, stop))) = worst {
        work.remove_stops(id, |call| call == stop);
    }
}
