//! The weight on board: a car's `kg` and a carrier's `payload_kg`.

use super::ride::{Ride, Visit};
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

    /// Notes each leg's weight, and returns whether all are allowed.
    #[inline]
    pub fn weigh<'c>(self, visits: &mut [Visit], rides: impl Iterator<Item = Ride<'c>>) -> bool {
        for Ride { on, off, cargo } in rides {
            visits[on..off].iter_mut().for_each(|visit| visit.kg += cargo.kg);
        }
        visits.iter().all(|visit| visit.kg <= self.most)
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
