//! Which of a lane's cars get on together.

use super::horizon::Horizon;
use super::tour::{Ride, Spot, Tour};

/// Puts the first rider on a tour, and those of the others that have room and time. Returns how many got on.
/// `waits` says whether the tour may leave later for those others.
pub fn board(tour: &mut Tour, spots: [Spot; 2], riders: &[u32], waits: bool, horizon: &Horizon) -> usize {
    /// No more of a long lane are asked, as the tour is full by then or they are for another week.
    const ASKED: usize = 256;
    let (pool, lead) = (&horizon.pools[tour.pool], &horizon.riders[riders[0] as usize]);
    let [on, off] = tour.make_calls(spots, [lead.from, lead.to]);
    let legs = &tour.calls[usize::from(on)..usize::from(off)];
    let mut load = legs.iter().fold(lead.need, |most, call| most.max(call.load + lead.need));
    let mut kg = lead.cargo.kg + legs.iter().fold(0.0, |most, call| call.kg.max(most));
    let mut first = tour.price.first.max(lead.first);
    let mut latest = tour.price.latest.min(lead.latest_dispatch()).max(horizon.dispatches[first].at);
    let before = tour.rides.len();
    tour.rides.push(Ride { rider: riders[0], on, off });
    for &id in riders[1..].iter().take(ASKED) {
        let rider = &horizon.riders[id as usize];
        let has_room =
            pool.room.fits(load + rider.need) && pool.payload.is_none_or(|payload| payload.bears(kg + rider.cargo.kg));
        let leaves = horizon.dispatches[first.max(rider.first)].at;
        let has_time = leaves <= latest && (waits || rider.first <= first);
        // One that another tour could get there in time stays off, unless this is the tour of the late cars.
        let is_made_late = (horizon.dispatches[rider.first].at..leaves).contains(&rider.latest_dispatch());
        if has_room && has_time && (!is_made_late || leaves > lead.latest_dispatch()) {
            (load, kg, first) = (load + rider.need, kg + rider.cargo.kg, first.max(rider.first));
            latest = latest.min(rider.latest_dispatch().max(leaves));
            tour.rides.push(Ride { rider: id, on, off });
        }
    }
    tour.rides.len() - before
}
