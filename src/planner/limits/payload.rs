//! The weight on board: a car's `kg` and a carrier's `payload_kg`.

use super::ride::Visit;
use crate::model::{Carrier, KG_TOLERANCE};

#[derive(Clone, Copy)]
pub struct Payload {
    most: f64,
}

impl Payload {
    pub fn new(carrier: &Carrier) -> Option<Self> {
        // Half of the checker's tolerance, which leaves it room to sum in another order.
        carrier.payload_kg.map(|kg| Self { most: kg + KG_TOLERANCE / 2.0 })
    }

    /// Turns the weight that each call adds into that of the leg after it, and returns whether all are allowed.
    #[inline]
    pub fn weigh(self, visits: &mut [Visit]) -> bool {
        let (mut aboard, mut is_allowed) = (0.0, true);
        for visit in visits {
            aboard += visit.kg;
            visit.kg = aboard;
            is_allowed &= aboard <= self.most;
        }
        is_allowed
    }

    #[inline]
    pub fn bears(self, kg: f64) -> bool {
        kg <= self.most
    }

    /// What can be added on all the legs that leave these visits.
    #[inline]
    pub fn spare(self, visits: &[Visit]) -> f64 {
        self.most - visits.iter().fold(0.0, |heaviest, visit| if visit.kg > heaviest { visit.kg } else { heaviest })
    }
}
