//! The trucks of a day.

use super::tariff::Tariff;
use super::timing::AwayCost;
use super::{Demand, SiteId};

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
