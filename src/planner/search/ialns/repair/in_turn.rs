//! Places the lanes one after another, in an order drawn afresh each time.

use super::steps::{place_in_turn, repair};
use crate::planner::search::work::Work;

pub fn repair_in_turn(work: &mut Work) {
    repair(work, |work, terms| {
        order_pool(work);
        place_in_turn(work, terms);
    });
}

/// Which lanes come first.
#[derive(Clone, Copy)]
enum Order {
    Random,
    Valuable,
    Far,
    Near,
    Heavy,
}

const ORDERS: [Order; 5] = [Order::Random, Order::Valuable, Order::Far, Order::Near, Order::Heavy];

fn order_pool(work: &mut Work) {
    let problem = work.problem;
    let home = work.targets.first().map_or(problem.vehicles[0].start, |&id| work.solution.routes[id].calls[0].site);
    let heavy = if problem.has_payloads() { 8.0 } else { 0.0 };
    let order = ORDERS[work.random.weighted(&[1.0, 8.0, 4.0, 0.5, heavy])];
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
            Order::Heavy => solution.waiting_on(id).next().map_or(0.0, |car| car.kg) * (1.0 + 0.2 * random.unit()),
        };
        (priority, id)
    }));
    scratch.ranked.sort_unstable_by(|a, b| b.0.total_cmp(&a.0).then(a.1.cmp(&b.1)));
    pool.iter_mut().zip(&scratch.ranked).for_each(|(lane, ranked)| *lane = ranked.1);
}
