//! The cheapest set of carriers whose slots hold some cars.

use super::room::Room;
use crate::model::MAX_CLASSES;

/// The search gives its best so far after this many steps. A few types need far fewer.
const MOST_STEPS: usize = 2000;

/// For each class, the slots that can take such a car, or the cars that need such a slot.
type Counts = [u32; MAX_CLASSES];

/// A type of carrier that may be used.
#[derive(Clone, Copy)]
pub struct Supply {
    pub room: Room,
    /// How many of the cars its payload allows.
    pub most_cars: u32,
    pub cost: f64,
    pub available: usize,
}

impl Supply {
    fn slots(&self) -> Counts {
        self.room.slots_by_class().map(|slots| u32::from(slots).min(self.most_cars))
    }
}

/// How many to use of each supply. None if all of them together are too few.
pub fn cheapest_cover(needs: impl Iterator<Item = Room>, supplies: &[Supply]) -> Option<Vec<usize>> {
    let mut wanted = Counts::default();
    for need in needs {
        wanted.iter_mut().zip(need.slots_by_class()).for_each(|(sum, count)| *sum += u32::from(count));
    }
    let mut search =
        Search { supplies, used: vec![0; supplies.len()], best: None, least_cost: f64::INFINITY, steps: 0 };
    search.branch(0, wanted, 0.0);
    search.best
}

/// Branch and bound, with one level for each supply.
struct Search<'s> {
    supplies: &'s [Supply],
    used: Vec<usize>,
    best: Option<Vec<usize>>,
    least_cost: f64,
    steps: usize,
}

impl Search<'_> {
    fn branch(&mut self, level: usize, wanted: Counts, cost: f64) {
        self.steps += 1;
        if self.steps > MOST_STEPS || cost + self.least_for(wanted, level) >= self.least_cost {
            return;
        }
        // Every car needs a slot of the smallest class or above, but the large ones may be left over.
        if wanted == Counts::default() {
            (self.best, self.least_cost) = (Some(self.used.clone()), cost);
            return;
        }
        let supply = self.supplies[level];
        let slots = supply.slots();
        let enough = |class: usize| if slots[class] == 0 { 0 } else { wanted[class].div_ceil(slots[class]) };
        let most = (0..MAX_CLASSES).map(enough).max().unwrap_or(0) as usize;
        for count in (0..=most.min(supply.available)).rev() {
            self.used[level] = count;
            let left = std::array::from_fn(|class| wanted[class].saturating_sub(count as u32 * slots[class]));
            self.branch(level + 1, left, cost + count as f64 * supply.cost);
        }
    }

    /// No cover from these supplies on costs less: each class needs its slots, at the best price per slot.
    fn least_for(&self, wanted: Counts, level: usize) -> f64 {
        let of_class = |class: usize| {
            let slots = |supply: &Supply| supply.slots()[class];
            let able = self.supplies[level..].iter().filter(|supply| supply.available > 0 && slots(supply) > 0);
            let price = able.map(|supply| supply.cost / f64::from(slots(supply))).fold(f64::INFINITY, f64::min);
            price * f64::from(wanted[class])
        };
        (0..MAX_CLASSES).filter(|&class| wanted[class] > 0).map(of_class).fold(0.0, f64::max)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::{Car, Demand, SiteId};

    fn cover(small: usize, large: usize, supplies: &[([u32; 2], f64, usize)]) -> Option<Vec<usize>> {
        let need = |class| Room::needed(&Car::new("".into(), SiteId::new(0), SiteId::new(1), class, Demand::Outbound));
        let needs = std::iter::repeat_n(need(0), small).chain(std::iter::repeat_n(need(1), large));
        let supply = |&(slots, cost, available): &([u32; 2], f64, usize)| Supply {
            room: Room::of_slots(&slots),
            most_cars: u32::MAX,
            cost,
            available,
        };
        cheapest_cover(needs, &supplies.iter().map(supply).collect::<Vec<_>>())
    }

    #[test]
    fn fewer_large_carriers_replace_more_small_ones_where_the_classes_allow() {
        let supplies = [([6, 2], 100.0, 9), ([11, 0], 110.0, 9)];
        // 33 cars take five of the first for 500, or three of the second for 330.
        assert_eq!(cover(33, 0, &supplies), Some(vec![0, 3]));
        // Three large cars need two of the first. The other 17 slots come cheapest as one of each.
        assert_eq!(cover(30, 3, &supplies), Some(vec![3, 1]));
        assert_eq!(cover(0, 19, &supplies), None);
    }
}
