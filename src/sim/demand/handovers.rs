//! The orders whose car must first arrive on another order.

use std::collections::HashMap;

use crate::sim::records::CarRecord;

/// By the places of the cars in a run's records.
#[derive(Clone, Default)]
pub struct Handovers {
    earlier: HashMap<usize, usize>,
    /// Where orders are scaled up, several copies wait for one car.
    later: HashMap<usize, Vec<usize>>,
}

impl Handovers {
    /// An order waits for none that is not in the run.
    pub fn among(cars: &[CarRecord]) -> Self {
        let mut waiting: HashMap<&str, Vec<usize>> = HashMap::new();
        for (place, car) in cars.iter().enumerate() {
            car.order.after.iter().for_each(|id| waiting.entry(id).or_default().push(place));
        }
        let mut handovers = Self::default();
        for (first, car) in cars.iter().enumerate() {
            if let Some(later) = waiting.remove(&*car.order.id) {
                handovers.earlier.extend(later.iter().map(|&next| (next, first)));
                handovers.later.insert(first, later);
            }
        }
        handovers
    }

    pub fn before(&self, car: usize) -> Option<usize> {
        self.earlier.get(&car).copied()
    }

    pub fn after(&self, car: usize) -> &[usize] {
        self.later.get(&car).map_or(&[], Vec::as_slice)
    }
}
