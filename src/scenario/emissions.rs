//! What driving emits, and the weight by which that is shared.

use std::ops::{AddAssign, Mul};

use super::settings::FleetEntry;
use super::{Order, Scenario};

/// What a car without a weight counts as, in tonne-km.
pub const USUAL_KG: f64 = 1500.0;

/// In kg of CO2e.
#[derive(Clone, Copy, Debug, Default)]
pub struct Co2 {
    pub tank_to_wheel: f64,
    pub well_to_wheel: f64,
}

impl AddAssign for Co2 {
    fn add_assign(&mut self, other: Self) {
        self.tank_to_wheel += other.tank_to_wheel;
        self.well_to_wheel += other.well_to_wheel;
    }
}

impl Mul<f64> for Co2 {
    type Output = Self;
    fn mul(self, factor: f64) -> Self {
        Self { tank_to_wheel: factor * self.tank_to_wheel, well_to_wheel: factor * self.well_to_wheel }
    }
}

impl Scenario {
    /// `full_km` is the same distance, with each leg counted by how full the carrier is.
    pub(crate) fn co2_of_driving(&self, entry: &FleetEntry, km: f64, full_km: f64) -> Co2 {
        let usual = &self.operations;
        let by_load = |empty: Option<f64>, full: Option<f64>| Some(empty? * km + (full? - empty?) * full_km);
        let own =
            by_load(entry.co2_kg_per_km_empty, entry.co2_kg_per_km_full).or(entry.co2_kg_per_km.map(|kg| kg * km));
        let burnt = own.or(by_load(usual.co2_kg_per_km_empty, usual.co2_kg_per_km_full));
        self.with_upstream(burnt.unwrap_or(usual.co2_kg_per_km * km), entry.co2_upstream_kg_per_km.map(|kg| kg * km))
    }

    /// Without a figure of its own, making the fuel adds a share of what burning it emits.
    pub(crate) fn with_upstream(&self, burnt: f64, upstream: Option<f64>) -> Co2 {
        let upstream = upstream.unwrap_or(self.operations.co2_upstream_share * burnt);
        Co2 { tank_to_wheel: burnt, well_to_wheel: burnt + upstream }
    }

    pub(crate) fn tonnes_of(&self, order: &Order) -> f64 {
        self.kg_of(order).filter(|&kg| kg > 0.0).unwrap_or(USUAL_KG) / 1000.0
    }
}
