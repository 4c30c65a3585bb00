//! What the planner is given: waiting cars, free carriers, rules and weights.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::tariff::Tariff;
use super::timing::{Promise, Timing};
use super::weights::Weights;
use super::{Carrier, CarrierLimits, Demand, Network, SiteId};

/// The planner packs one count per class into a 64-bit word, which sets both of these.
pub(crate) const MAX_CLASSES: usize = 8;
pub(crate) const MAX_SLOTS: u32 = 127;
/// Sums of leg lengths may exceed `max_trip_km` by rounding alone.
pub(crate) const KM_TOLERANCE: f64 = 1e-6;

/// And sums of weights may exceed a payload.
pub(crate) const KG_TOLERANCE: f64 = 1e-6;

super::index_type! {
    /// A car of a [`Day`].
    CarId
}
super::index_type! {
    /// A type of carrier of a [`Day`].
    CarrierId
}

/// Whether one trip may carry both kinds of [`Demand`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Mix {
    /// It may.
    #[default]
    Joint,
    /// Each trip carries one kind only.
    Separate,
}

/// A car that waits to be moved.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Car {
    /// The name that files use for it.
    pub id: Arc<str>,
    /// Where it waits.
    pub from: SiteId,
    /// Where it must go, never the same as `from`.
    pub to: SiteId,
    /// Its size class, 0 for the smallest.
    pub class: u8,
    /// What carrying it today is worth.
    pub value: f64,
    /// Whether carrying it comes before the objective.
    pub required: bool,
    /// Its weight, or 0 if that is not known.
    pub kg: f64,
    pub(crate) demand: Demand,
    pub(crate) promise: Option<Promise>,
}

impl Car {
    /// One of no value and no weight, and without a promise.
    pub(crate) fn new(id: Arc<str>, from: SiteId, to: SiteId, class: u8, demand: Demand) -> Self {
        Self { id, from, to, class, demand, value: 0.0, required: false, kg: 0.0, promise: None }
    }
}

#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Rules {
    pub revisit: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub max_stops: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub max_trip_km: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub max_trip_hours: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub max_moves: Option<usize>,
    pub mix: Mix,
}

/// One dispatch's problem: which waiting cars go on which free carrier, by which route.
#[derive(Clone, Debug)]
pub struct Day {
    pub(crate) name: String,
    pub(crate) classes: Vec<String>,
    pub(crate) weights: Weights,
    pub(crate) rules: Rules,
    pub(crate) network: Arc<Network>,
    pub(crate) timing: Option<Arc<Timing>>,
    pub(crate) carriers: Vec<Carrier>,
    pub(crate) cars: Vec<Car>,
}

impl Day {
    /// The sites and distances.
    pub fn network(&self) -> &Network {
        &self.network
    }

    /// The waiting cars.
    pub fn cars(&self) -> impl ExactSizeIterator<Item = (CarId, &Car)> {
        self.cars.iter().enumerate().map(|(index, car)| (CarId::new(index), car))
    }

    /// The carriers in the order and with the ids of the input, each with the number that is free.
    pub fn carriers(&self) -> impl ExactSizeIterator<Item = (CarrierId, &Carrier)> {
        self.carriers.iter().enumerate().map(|(index, carrier)| (CarrierId::new(index), carrier))
    }

    /// The car with this id, which must come from this day.
    pub fn car(&self, id: CarId) -> &Car {
        &self.cars[id.index()]
    }

    /// The carrier type with this id, which must come from this day.
    pub fn carrier(&self, id: CarrierId) -> &Carrier {
        &self.carriers[id.index()]
    }

    /// The kind of work that a car of this day is.
    pub fn demand(&self, car: &Car) -> Demand {
        car.demand
    }

    /// Whether a trip may carry outbound and transfer cars together.
    pub fn mix(&self) -> Mix {
        self.rules.mix
    }

    /// The same day under another mix.
    #[must_use]
    pub fn with_mix(mut self, mix: Mix) -> Self {
        self.rules.mix = mix;
        self
    }

    /// A carrier's rates, under the weights of the objective.
    pub(crate) fn tariff(&self, carrier: &Carrier) -> Tariff {
        carrier.tariff().weighted(self.weights)
    }

    /// A carrier's own, or else the day's.
    pub(crate) fn limits(&self, carrier: &Carrier) -> CarrierLimits {
        let own = carrier.limits;
        CarrierLimits {
            max_stops: own.max_stops.or(self.rules.max_stops),
            max_trip_km: own.max_trip_km.or(self.rules.max_trip_km),
            max_trip_hours: own.max_trip_hours.or(self.rules.max_trip_hours),
            ..own
        }
    }

    /// The same network and rules with other carriers and cars.
    pub(crate) fn with(&self, carriers: Vec<Carrier>, cars: Vec<Car>) -> Self {
        let (name, classes, network) = (self.name.clone(), self.classes.clone(), self.network.clone());
        Self {
            name,
            classes,
            weights: self.weights,
            rules: self.rules,
            network,
            timing: self.timing.clone(),
            carriers,
            cars,
        }
    }
}
