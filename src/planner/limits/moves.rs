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
    pub fn count<'c>(self, visits: &mut [Visit], rides: impl Iterator<Item = Ride<'c>>) -> Option<f64> {
        let mut latecomers = Latecomers::new();
        rides.for_each(|ride| latecomers.note(ride));
        self.count_for(visits, &mut latecomers)
    }

    /// As [`Self::count`], for one who has noted the rides.
    ///
    /// Cars that go on together are sorted, so they form a layer in which none is in another's way. A car is moved if
    /// one of an earlier layer gets off, and then joins the layer of that call.
    #[inline]
    pub fn count_for(self, visits: &mut [Visit], Latecomers(cars): &mut Latecomers) -> Option<f64> {
        let (mut total, cars) = (0, cars.as_mut_slice());
        let stops = if cars.is_empty() { 0 } else { visits.len() as u32 - 1 };
        for at in 2..stops {
            let (mut leaving, mut deepest) = (0, u32::MAX);
            for car in cars.iter() {
                leaving += u32::from(car.off == at);
                deepest = deepest.min(if car.off == at { car.layer } else { u32::MAX });
            }
            let visit = &mut visits[at as usize];
            let deepest = if visit.unloaded > leaving { 0 } else { deepest };
            visit.moves = 0;
            for car in cars.iter_mut() {
                let is_moved = (deepest < car.layer) & (car.layer < at) & (at < car.off);
                visit.moves += u32::from(is_moved);
                car.layer = if is_moved { at } else { car.layer };
            }
            total += visit.moves as usize;
        }
        (total <= self.most).then_some(self.price * total as f64)
    }
}

/// The cars that get on away from home. Only they can be in another's way.
pub struct Latecomers(SmallVec<[Latecomer; 16]>);

struct Latecomer {
    /// The call at which it was last put on.
    layer: u32,
    off: u32,
}

impl Latecomers {
    #[inline]
    pub fn new() -> Self {
        Self(SmallVec::new())
    }

    #[inline]
    pub fn note(&mut self, ride: Ride) {
        if ride.on > 0 {
            self.0.push(Latecomer { layer: ride.on as u32, off: ride.off as u32 });
        }
    }
}
