//! Cars that come off to let others out: `max_moves` and `cost_per_move`.

use smallvec::SmallVec;

use super::ride::{Ride, Visit};
use crate::model::{Carrier, Day};

#[derive(Clone, Copy)]
pub struct Moves {
    most: usize,
    price: f64,
}

impl Moves {
    /// For counting them alone.
    pub const FREE: Self = Self { most: usize::MAX, price: 0.0 };

    /// None if moves are free and any number is allowed. `takes_time` says whether they delay a timed trip.
    pub fn new(day: &Day, carrier: &Carrier, takes_time: bool) -> Option<Self> {
        let price = day.tariff(carrier).per_move;
        let most = day.rules.max_moves.unwrap_or(usize::MAX);
        (price > 0.0 || day.rules.max_moves.is_some() || takes_time).then_some(Self { most, price })
    }

    /// Notes each stop's moves, and returns their cost. None if they are too many.
    ///
    /// The visits must have their counts of cars.
    #[inline]
    pub fn count<'c>(self, visits: &mut [Visit], rides: impl Iterator<Item = Ride<'c>> + Clone) -> Option<f64> {
        // Cars that go on together are sorted, so there is no move unless some go on later.
        let Some(first_pick_up) = visits[1..].iter().position(|visit| visit.loaded > 0) else { return Some(0.0) };
        let first_pick_up = first_pick_up + 1;
        // Nor is there one unless such a car rides past a call at which others get off.
        let boards_behind = |ride: &Ride| visits[ride.on + 1..ride.off].iter().any(|visit| visit.unloaded > 0);
        if !rides.clone().any(|ride| ride.on > 0 && boards_behind(&ride)) {
            return Some(0.0);
        }
        // Each car as the call at which it gets off, from front to back.
        let mut row: SmallVec<[u32; 16]> = SmallVec::new();
        let still_aboard = rides.clone().filter(|ride| ride.on == 0 && ride.off > first_pick_up);
        row.extend(still_aboard.map(|ride| ride.off as u32));
        row.sort_unstable_by(|a, b| b.cmp(a));
        let (mut total, last) = (0, visits.len() - 1);
        for (at, visit) in visits.iter_mut().enumerate().take(last).skip(first_pick_up) {
            let deepest = row.iter().position(|&off| off as usize == at).unwrap_or(row.len());
            if deepest < row.len() {
                row.retain(|off| *off as usize != at);
            }
            visit.moves = (row.len() - deepest) as u32;
            total += row.len() - deepest;
            if visit.loaded > 0 {
                row.extend(rides.clone().filter(|ride| ride.on == at).map(|ride| ride.off as u32));
            }
            row[deepest..].sort_unstable_by(|a, b| b.cmp(a));
        }
        (total <= self.most).then_some(self.price * total as f64)
    }
}
