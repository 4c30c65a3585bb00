//! The best of a lane's waiting cars that fit some free slots.

use super::Solution;
use super::terms::Terms;
use crate::planner::limits::Room;
use crate::planner::problem::LaneId;
use crate::planner::problem::ranking::Ranked;

#[derive(Clone, Copy, Default)]
pub struct Batch {
    /// The slots that it was chosen for.
    pub free: Room,
    pub cars: usize,
    /// Their worth above the slot price.
    pub gain: f64,
}

impl Batch {
    /// Whatever they weigh.
    #[inline]
    pub fn within(solution: &Solution, lane: LaneId, free: Room, terms: &Terms) -> Self {
        Self::gather(solution, lane, free, f64::INFINITY, terms, |_| ())
    }

    /// Takes the best car that fits until none does. For slots alone that is optimal, because the classes are nested.
    #[inline]
    pub fn gather(
        solution: &Solution,
        lane: LaneId,
        free: Room,
        mut spare_kg: f64,
        terms: &Terms,
        mut take: impl FnMut(&Ranked),
    ) -> Self {
        let (mut batch, mut rest) = (Self { free, cars: 0, gain: 0.0 }, free);
        let most = terms.max_cars.min(free.most_cars());
        let mut waiting = solution.waiting_on(lane);
        while batch.cars < most {
            let Some(car) = waiting.next().filter(|car| car.worth > terms.slot_price) else { break };
            if !rest.fits(car.need) || (car.kg > spare_kg && car.is_lightest) {
                waiting.pass_over(car.class);
            } else if car.kg <= spare_kg && !terms.blinks_at(car.kind) {
                take(car);
                (rest, spare_kg) = (rest - car.need, spare_kg - car.kg);
                batch.cars += 1;
                batch.gain += car.worth - terms.slot_price;
            }
        }
        batch
    }
}
