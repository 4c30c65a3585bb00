//! Which kinds of demand may ride: the day's `mix`, and what a dedicated carrier `serves`.

use crate::model::{Carrier, Day, Demand, Mix};

/// A set of kinds of demand.
#[derive(Clone, Copy, Debug, Default)]
struct Demands(u8);

impl Demands {
    const BOTH: Self = Self(3);

    fn only(demand: Demand) -> Self {
        Self(1 << demand as u8)
    }
}

/// By default it admits nothing.
#[derive(Clone, Copy, Debug, Default)]
pub struct Mixing {
    /// What the carrier takes when it is empty.
    serves: Demands,
    /// What it can still take.
    takes: Demands,
    is_separate: bool,
}

impl Mixing {
    pub fn new(day: &Day, carrier: &Carrier) -> Self {
        let serves = carrier.serves.map_or(Demands::BOTH, Demands::only);
        Self { serves, takes: serves, is_separate: day.rules.mix == Mix::Separate }
    }

    #[inline]
    pub fn admits(self, demand: Demand) -> bool {
        self.takes.0 & Demands::only(demand).0 != 0
    }

    #[inline]
    pub fn board(&mut self, demand: Demand) {
        if self.is_separate {
            self.takes = Demands::only(demand);
        }
    }

    /// The last car has left.
    pub fn clear(&mut self) {
        self.takes = self.serves;
    }

    /// For a carrier that takes a route over. Where kinds ride apart, it keeps to the route's kind if it serves that.
    pub fn following(self, earlier: Self) -> Self {
        let shared = Demands(self.takes.0 & earlier.takes.0);
        if self.is_separate && shared.0 != 0 { Self { takes: shared, ..self } } else { self }
    }
}
