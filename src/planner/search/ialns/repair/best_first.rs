//! Always makes the best placement of any lane on any target next.

use super::steps::{commit, repair};
use crate::planner::search::work::Work;
use crate::planner::solution::placement::{best_placement, least_need};
use crate::planner::solution::terms::Terms;

pub fn repair_best_first(work: &mut Work) {
    repair(work, place_best_first);
}

pub fn place_best_first(work: &mut Work, terms: &Terms) {
    let (lanes, targets) = (work.pool.len(), work.targets.len());
    let judge = |work: &Work, lane: usize, target: usize| {
        let need = least_need(&work.solution, work.pool[lane], terms.slot_price)?;
        best_placement(&work.solution, work.targets[target], work.pool[lane], need, terms)
    };
    let mut table = std::mem::take(&mut work.scratch.placements);
    table.clear();
    table.extend((0..lanes * targets).map(|cell| judge(work, cell / targets, cell % targets)));
    loop {
        let cells = table.iter().enumerate().filter_map(|(cell, placement)| Some((cell, (*placement)?)));
        let Some((cell, placement)) = cells.max_by(|a, b| a.1.rank.total_cmp(&b.1.rank)) else { break };
        let (lane, target) = (cell / targets, cell % targets);
        commit(work, work.pool[lane], placement, terms);
        (0..lanes).for_each(|other| table[other * targets + target] = judge(work, other, target));
        (0..targets).for_each(|other| table[lane * targets + other] = judge(work, lane, other));
    }
    work.scratch.placements = table;
}
