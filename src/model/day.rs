//! What the planner is given: waiting cars, free carriers, rules and weights.

use std::sync::Arc;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::tariff::Tariff;
use super::timing::{AwayCost, Promise, Timing};
use super::weights::Weights;
use super::{Network, SiteId, SiteKind};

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

/// The two kinds of work.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub enum Demand {
    /// A car that starts at a warehouse.
    Outbound,
    /// A car that starts at a distribution centre.
    Transfer,
}

impl Demand {
    pub(crate) const BOTH: [Self; 2] = [Self::Outbound, Self::Transfer];

    /// Of a car that a file gives no kind, by the site where it first stands.
    pub(crate) fn starting_at(kind: SiteKind) -> Self {
        match kind {
            SiteKind::Warehouse => Self::Outbound,
            SiteKind::Dc => Self::Transfer,
        }
    }

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Outbound => "outbound",
            Self::Transfer => "transfer",
        }
    }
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

/// Some identical carriers.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Carrier {
    /// The name that files use for them.
    pub id: String,
    /// The site at which their trips start and end.
    pub home: SiteId,
    /// How many are free.
    pub count: usize,
    /// Slots per class, smallest class first. A slot also takes a smaller car.
    pub slots: Vec<u32>,
    /// Cost of each km driven.
    pub cost_per_km: f64,
    /// Cost of each call between leaving home and coming back.
    pub cost_per_stop: f64,
    /// Cost of making a trip at all.
    pub cost_per_trip: f64,
    /// The only kind of work that they take, if they are dedicated to one.
    pub serves: Option<Demand>,
    /// The most that the cars on board may weigh.
    pub payload_kg: Option<f64>,
    /// Cost of taking a car off and putting it on again, to reach one behind it.
    pub cost_per_move: f64,
    /// Where and when they are to be had.
    pub(crate) availability: Availability,
    /// In order of time. A trip pays each one that it outlasts.
    pub(crate) away_costs: Vec<AwayCost>,
}

/// Where a carrier's next trip starts and must end, and how soon it can begin.
///
/// Files and runs only give carriers that wait at their home. The scans for openings still rely on the start and the end
/// being one site, and the integer program and the multi-period planner read the home alone.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Availability {
    pub start: SiteId,
    pub end: SiteId,
    /// In hours after the dispatch.
    pub free_from: f64,
}

impl Availability {
    pub fn waiting_at(site: SiteId) -> Self {
        Self { start: site, end: site, free_from: 0.0 }
    }
}

/// All that planning can tell carriers apart by. Rows that agree in it are one type, and its order is the types' order.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct TypeKey {
    home: SiteId,
    slots: Vec<u32>,
    /// Costs are never negative, so their bits sort as they do.
    cost_bits: [u64; 3],
    serves: Option<usize>,
    payload_bits: Option<u64>,
    move_cost_bits: u64,
    ends: [SiteId; 2],
    free_from_bits: u64,
    away_cost_bits: Vec<[u64; 2]>,
}

impl Carrier {
    /// One that waits at its home, takes any work, and has no limit on weight.
    pub(crate) fn new(id: String, home: SiteId, slots: Vec<u32>, tariff: Tariff) -> Self {
        Self {
            id,
            home,
            count: 1,
            slots,
            cost_per_km: tariff.per_km,
            cost_per_stop: tariff.per_stop,
            cost_per_trip: tariff.per_trip,
            cost_per_move: tariff.per_move,
            serves: None,
            payload_kg: None,
            availability: Availability::waiting_at(home),
            away_costs: Vec::new(),
        }
    }

    pub(crate) fn tariff(&self) -> Tariff {
        Tariff {
            per_km: self.cost_per_km,
            per_stop: self.cost_per_stop,
            per_trip: self.cost_per_trip,
            per_move: self.cost_per_move,
        }
    }

    pub(crate) fn type_key(&self) -> TypeKey {
        let Tariff { per_km, per_stop, per_trip, per_move } = self.tariff();
        // Adding zero turns -0 into 0.
        let cost_bits = [per_km, per_stop, per_trip].map(|cost| (cost + 0.0).to_bits());
        TypeKey {
            home: self.home,
            slots: self.slots.clone(),
            cost_bits,
            serves: self.serves.map(|only| only as usize),
            payload_bits: self.payload_kg.map(|kg| (kg + 0.0).to_bits()),
            move_cost_bits: (per_move + 0.0).to_bits(),
            ends: [self.availability.start, self.availability.end],
            free_from_bits: self.availability.free_from.to_bits(),
            away_cost_bits: self.away_costs.iter().map(|away| [away.after.to_bits(), away.cost.to_bits()]).collect(),
        }
    }

    /// The slots that can take a car of this class.
    pub(crate) fn slots_for(&self, class: u8) -> u32 {
        self.slots[usize::from(class)..].iter().sum()
    }

    pub(crate) fn takes(&self, demand: Demand) -> bool {
        self.serves.is_none_or(|only| only == demand)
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
