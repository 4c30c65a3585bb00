//! Which car stands in which slot on each leg of a trip, with few changes of slot on the way.

use crate::model::{CarId, Day, Trip};

pub struct Stowage {
    /// Each slot's class, smallest first.
    slots: Vec<u8>,
    /// Per leg and slot.
    legs: Vec<Vec<Option<CarId>>>,
}

struct Ride {
    car: CarId,
    class: u8,
    legs: std::ops::Range<usize>,
}

impl Stowage {
    /// The trip must keep the rules.
    pub fn of(day: &Day, trip: &Trip) -> Self {
        let counts = &day.carrier(trip.carrier).slots;
        let slots = (0..).zip(counts).flat_map(|(class, &count)| std::iter::repeat_n(class, count as usize)).collect();
        let rides = rides(day, trip);
        let mut room = vec![counts.clone(); trip.stops.len() - 1];
        let (mut wishes, mut tries) = (Vec::new(), 200_000);
        let is_settled = choose_classes(&rides, &mut room, &mut wishes, &mut tries);
        let mut stowage = Self { slots, legs: Vec::new() };
        let mut deck = vec![None; stowage.slots.len()];
        for (leg, stop) in trip.stops[..trip.stops.len() - 1].iter().enumerate() {
            deck.iter_mut().for_each(|slot| *slot = slot.filter(|car| !stop.unload.contains(car)));
            for (index, ride) in rides.iter().enumerate().filter(|(_, ride)| ride.legs.start == leg) {
                stowage.place(day, &mut deck, ride.car, if is_settled { wishes[index] } else { ride.class });
            }
            stowage.legs.push(deck.clone());
        }
        stowage
    }

    /// Takes the smallest free slot of this class or above. Failing that, a smaller car gives way.
    fn place(&self, day: &Day, deck: &mut [Option<CarId>], car: CarId, class: u8) {
        let fitting = || (0..deck.len()).filter(|&slot| self.slots[slot] >= class);
        let slot = fitting().min_by_key(|&slot| deck[slot].map(|other| day.car(other).class));
        let displaced = slot.and_then(|slot| deck[slot].replace(car));
        if let Some(other) = displaced {
            self.place(day, deck, other, day.car(other).class);
        }
    }

    /// The class of the slot that a car has on a leg, if it rides that.
    pub fn slot_class(&self, leg: usize, car: CarId) -> Option<u8> {
        Some(self.slots[self.legs[leg].iter().position(|&taken| taken == Some(car))?])
    }
}

/// Largest first, as those have the least choice.
fn rides(day: &Day, trip: &Trip) -> Vec<Ride> {
    let loads = trip.stops.iter().enumerate().flat_map(|(on, stop)| stop.load.iter().map(move |&car| (on, car)));
    let mut rides: Vec<Ride> = loads
        .map(|(on, car)| {
            let off = trip.stops.iter().position(|stop| stop.unload.contains(&car)).unwrap_or(on);
            Ride { car, class: day.car(car).class, legs: on..off }
        })
        .collect();
    rides.sort_by_key(|ride| (std::cmp::Reverse(ride.class), ride.legs.start, ride.legs.end));
    rides
}

/// Backtracks for a class of slot that each car can keep for its whole ride. If there is one, no car
/// need move: within a class, cars that take slots as they come never clash.
fn choose_classes(rides: &[Ride], room: &mut [Vec<u32>], chosen: &mut Vec<u8>, tries: &mut usize) -> bool {
    let Some(ride) = rides.get(chosen.len()) else { return true };
    for class in usize::from(ride.class)..room[0].len() {
        if *tries == 0 || room[ride.legs.clone()].iter().any(|leg| leg[class] == 0) {
            continue;
        }
        *tries -= 1;
        room[ride.legs.clone()].iter_mut().for_each(|leg| leg[class] -= 1);
        chosen.push(class as u8);
        if choose_classes(rides, room, chosen, tries) {
            return true;
        }
        chosen.pop();
        room[ride.legs.clone()].iter_mut().for_each(|leg| leg[class] += 1);
    }
    false
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;
    use crate::model::{CarrierId, SiteId, Stop};

    /// One small and one large slot, from site 0 by way of 1, 2 and 3. A car is its class and two sites.
    fn stow(cars: &[(&str, usize, usize)]) -> Stowage {
        let sites: Vec<_> =
            (0..4).map(|at| json!({"id": at.to_string(), "kind": "warehouse", "x": at, "y": 0})).collect();
        let listed = cars.iter().enumerate().map(|(id, (class, from, to))| {
            json!({"id": id.to_string(), "class": class, "from": from.to_string(), "to": to.to_string()})
        });
        let day = json!({"classes": ["s", "l"], "sites": sites, "distances": "euclidean",
            "carriers": [{"id": "c", "home": "0", "slots": [1, 1]}], "cars": listed.collect::<Vec<_>>()});
        let day = crate::parse_day(&day.to_string()).unwrap();
        let having = |test: &dyn Fn(usize) -> bool| (0..cars.len()).filter(|&car| test(car)).map(CarId::new).collect();
        let stops = (0..5).map(|at| {
            Stop::new(SiteId::new(at % 4), having(&|car| cars[car].2 == at), having(&|car| cars[car].1 == at))
        });
        Stowage::of(&day, &Trip::new(CarrierId::new(0), stops.collect()))
    }

    #[test]
    fn the_car_that_leaves_first_takes_the_slot_that_is_needed_next() {
        for cars in [[("s", 0, 1), ("s", 0, 3), ("l", 1, 2)], [("s", 0, 3), ("s", 0, 1), ("l", 1, 2)]] {
            let (stowage, longest) = (stow(&cars), CarId::new(usize::from(cars[1].2 == 3)));
            assert_eq!([0, 1, 2].map(|leg| stowage.slot_class(leg, longest)), [Some(0); 3]);
        }
    }

    #[test]
    fn a_car_changes_its_slot_where_that_cannot_be_avoided() {
        // Car 1 must take the small slot, so car 2 gets the large one, which car 3 then needs.
        let stowage = stow(&[("l", 0, 1), ("s", 0, 2), ("s", 1, 3), ("l", 2, 3)]);
        assert_eq!([0, 1, 2].map(|leg| stowage.slot_class(leg, CarId::new(2))), [None, Some(1), Some(0)]);
    }
}
