//! Which cars a repair tries, and in what order.

use crate::model::Demand;
use crate::planner::problem::KindId;
use crate::planner::search::work::Work;

/// One entry per car for a repair to try: those just removed, and some that were never loaded.
pub fn candidates(work: &mut Work, demand: Demand) -> Vec<KindId> {
    /// Enough to try a carrier's worth even after a removal of one car.
    const LEAST_NEWCOMERS: usize = 10;
    let problem = work.problem;
    let is_wanted = |&kind: &KindId| problem.kinds[kind].demand == demand;
    let mut cars: Vec<KindId> = work.removed.iter().copied().filter(is_wanted).collect();
    let mut waiting: Vec<usize> =
        (0..problem.kinds.len()).map(|kind| problem.kinds[kind].places.end - work.solution.next_place(kind)).collect();
    cars.iter().for_each(|&kind| waiting[kind] = waiting[kind].saturating_sub(1));
    let others = (0..waiting.len()).filter(is_wanted).flat_map(|kind| std::iter::repeat_n(kind, waiting[kind]));
    let mut others: Vec<KindId> = others.collect();
    work.random.shuffle(&mut others);
    others.truncate(cars.len().max(LEAST_NEWCOMERS));
    cars.append(&mut others);
    cars
}

/// Sorts one entry per car by the value of the car that each would load, best first.
pub fn by_value(work: &Work, mut cars: Vec<KindId>) -> Vec<KindId> {
    cars.sort_unstable();
    let with_worths = cars.chunk_by(|a, b| a == b).flat_map(|same| {
        let worths = &work.problem.worths[work.solution.next_place(same[0])..work.problem.kinds[same[0]].places.end];
        worths.iter().copied().zip(same.iter().copied())
    });
    let mut ranked: Vec<(f64, KindId)> = with_worths.collect();
    ranked.sort_by(|a, b| b.0.total_cmp(&a.0));
    ranked.into_iter().map(|(_, kind)| kind).collect()
}
