//! The trucks of a day.

use std::sync::Arc;

use super::crew::Crew;
use super::end_prices::EndPrices;
use super::tariff::Tariff;
use super::timing::AwayCost;
use super::{Demand, SiteId};

/// Some identical carriers.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Carrier {
    /// The name that files use for them.
    pub id: String,
    /// The site at which they are based. Unless [`Self::start`] or [`Self::end`] differ, each trip is a loop from there.
    pub home: SiteId,
    /// How many are free.
    pub count: usize,
    /// Slots per class, smallest class first. A slot also takes a smaller car.
    pub slots: Vec<u32>,
    /// Cost of each km driven.
    pub cost_per_km: f64,
    /// Cost of each call after the start, apart from the end of a loop.
    pub cost_per_stop: f64,
    /// Cost of making a trip at all.
    pub cost_per_trip: f64,
    /// The only kind of work that they take, if they are dedicated to one.
    pub serves: Option<Demand>,
    /// The most that the cars on board may weigh.
    pub payload_kg: Option<f64>,
    /// Cost of taking a car off and putting it on again, to reach one behind it.
    pub cost_per_move: f64,
    /// Cost of each hour of a trip, less its rests.
    pub cost_per_hour: f64,
    /// Cost of each daily rest away from home.
    pub cost_per_night_out: f64,
    /// Where and when they are to be had.
    pub(crate) availability: Availability,
    /// Each takes the place of the day's.
    pub(crate) limits: CarrierLimits,
    /// In order of time. A trip pays each one that it outlasts.
    pub(crate) away_costs: Vec<AwayCost>,
    /// For one that roams. Like the rest of a dispatcher's prices, they only steer the planner.
    pub(crate) end_prices: Option<Arc<EndPrices>>,
    /// If it has one, its driver times its trips in place of the day's timing.
    pub(crate) crew: Option<Crew>,
    /// In a run, the second of each week, from Monday's start, by which it must be home.
    pub(crate) weekly_return: Option<i64>,
}

/// Where a carrier's next trip starts and must end, and when. Times are hours after the dispatch.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Availability {
    pub start: SiteId,
    /// None for one that roams, and so ends where it last unloads.
    pub end: Option<SiteId>,
    pub free_from: f64,
    /// From wherever the trip ends, it must be able to be home by then.
    pub home_by: Option<f64>,
}

impl Availability {
    pub fn waiting_at(site: SiteId) -> Self {
        Self { start: site, end: Some(site), free_from: 0.0, home_by: None }
    }

    #[inline]
    pub fn is_loop(&self) -> bool {
        self.end == Some(self.start)
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct CarrierLimits {
    pub max_stops: Option<usize>,
    pub max_trip_km: Option<f64>,
    pub max_trip_hours: Option<f64>,
    /// Until it is home again.
    pub max_nights_out: Option<u32>,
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
    further_cost_bits: [u64; 3],
    ends: (SiteId, Option<SiteId>),
    away_cost_bits: Vec<[u64; 2]>,
    time_and_limit_bits: [Option<u64>; 6],
    weekly_return: Option<i64>,
    crew: Option<usize>,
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
            cost_per_hour: tariff.per_hour,
            cost_per_night_out: tariff.per_night,
            serves: None,
            payload_kg: None,
            availability: Availability::waiting_at(home),
            limits: CarrierLimits::default(),
            away_costs: Vec::new(),
            end_prices: None,
            crew: None,
            weekly_return: None,
        }
    }

    /// Where their trips start.
    pub fn start(&self) -> SiteId {
        self.availability.start
    }

    /// Where their trips must end. None if they roam, and so end where they last unload.
    pub fn end(&self) -> Option<SiteId> {
        self.availability.end
    }

    pub(crate) fn tariff(&self) -> Tariff {
        Tariff {
            per_km: self.cost_per_km,
            per_stop: self.cost_per_stop,
            per_trip: self.cost_per_trip,
            per_move: self.cost_per_move,
            per_hour: self.cost_per_hour,
            per_night: self.cost_per_night_out,
        }
    }

    /// Whether a trip is judged by the drive home from its end too.
    pub(crate) fn must_get_home(&self) -> bool {
        self.availability.home_by.is_some() || self.limits.max_nights_out.is_some()
    }

    pub(crate) fn type_key(&self) -> TypeKey {
        let Tariff { per_km, per_stop, per_trip, per_move, per_hour, per_night } = self.tariff();
        let Availability { start, end, free_from, home_by } = self.availability;
        let CarrierLimits { max_stops, max_trip_km, max_trip_hours, max_nights_out } = self.limits;
        // Adding zero turns -0 into 0.
        let bits = |amount: f64| (amount + 0.0).to_bits();
        let (stops, nights) = (max_stops.map(|stops| stops as f64), max_nights_out.map(f64::from));
        TypeKey {
            home: self.home,
            slots: self.slots.clone(),
            cost_bits: [per_km, per_stop, per_trip].map(bits),
            serves: self.serves.map(|only| only as usize),
            payload_bits: self.payload_kg.map(bits),
            further_cost_bits: [per_move, per_hour, per_night].map(bits),
            ends: (start, end),
            away_cost_bits: self.away_costs.iter().map(|away| [away.after, away.cost].map(bits)).collect(),
            time_and_limit_bits: [Some(free_from), home_by, stops, max_trip_km, max_trip_hours, nights]
                .map(|limit| limit.map(bits)),
            weekly_return: self.weekly_return,
            crew: self.crew.as_ref().map(|crew| crew.likeness),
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
