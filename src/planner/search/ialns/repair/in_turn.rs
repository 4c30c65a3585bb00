//! Places the lanes one after another, in an order drawn afresh each time.

use crate::planner::search::work::Work;
use crate::planner::solution::placement::Terms;

pub fn repair_in_turn(work: &mut Work) {
    super::repair(work, |work, terms| {
        order_pool(work);
        place_in_turn(work, terms);
    });
}

pub(super) fn place_in_turn(work: &mut Work, terms: &Terms) {
    for index in 0..work.pool.len() {
        let lane = work.pool[index];
        while super::place_lane(work, lane, terms) && terms.max_cars == usize::MAX {}
    }
}

/// Which lanes come first.
#[derive(Clone, Copy)]
enum Order {
    Random,
    Valuable,
    Far,
    Near,
}

fn order_pool(work: &mut Work) {
    let problem = work.problem;
    let home = work.targets.first().map_or(problem.vehicles[0].home, |&id| work.solution.routes[id].calls[0].site);
    let order = [Order::Random, Order::Valuable, Order::Far, Order::Near][work.random.weighted(&[2.0, 8.0, 4.0, 0.5])];
    let Work { pool, scratch, random, solution, .. } = work;
    scratch.ranked.clear();
    scratch.ranked.extend(pool.iter().map(|&id| {
        let lane = &problem.lanes[id];
        let reach = problem.km(home, lane.from).max(problem.km(home, lane.to));
        let priority = match order {
            Order::Random => random.unit(),
            Order::Valuable => solution.best_waiting(id) * (1.0 + 0.5 * random.unit()),
            Order::Far => reach,
            Order::Near => -reach,
        };
        (priority, id)
    }));
    scratch.ranked.sort_unstable_by(|a, b| b.0.total_cmp(&a.0).then(a.1.cmp(&b.1)));
    pool.iter_mut().zip(&scratch.ranked).for_each(|(lane, ranked)| *lane = ranked.1);
}
