//! How short of carriers each depot is.

use std::collections::{BTreeMap, BTreeSet};

use super::calendar::Calendar;
use crate::model::{Day, Plan, Trip, TypeKey};
use crate::sim::dispatch::fares::Depot;
use crate::sim::dispatch::outlook::Outlook;

/// How much of the running means, and of the shadow price, each new day replaces.
const PACE: f64 = 0.15;
const PRICE_PACE: f64 = 0.27;
/// The shadow price leaves the poorest trip this much more than its cost, so that it keeps no carrier idle.
const MARGIN: f64 = 1.06;
/// One urgent car on the only free carrier is no reason to multiply the shadow price by more than this.
const MOST_YIELD: f64 = 5.0;
/// Cars that are required go at any value, and would otherwise drive the shadow price up without end.
const MOST_PRICE: f64 = 1e4;
/// The carriers of so many further days are counted, and it is tight from the first of these shares
/// of them being needed to the second.
const DAYS_AHEAD: usize = 2;
const TIGHT: (f64, f64) = (0.9, 1.2);

#[derive(Clone, Debug, Default)]
pub struct Pressure {
    depots: BTreeMap<Depot, Strain>,
    /// A type that has never moved may be of no use, and so says nothing by standing idle.
    moved: BTreeSet<TypeKey>,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Strain {
    /// The share of the last dispatches at which no carrier was left.
    pub shortage: f64,
    /// From 0 to 1: how far the carriers that are at home or soon back fall short of the usual need.
    pub tightness: f64,
    /// What a carrier's time is worth where it is scarce, as a share of the cost of its trips.
    pub shadow_price: f64,
    usual_trips: f64,
    ran_out: bool,
}

impl Pressure {
    pub fn on(&self, depot: Depot) -> Strain {
        self.depots.get(&depot).copied().unwrap_or_default()
    }

    /// Whether the last plan left no carrier there.
    pub fn ran_out(&self, depot: Depot) -> bool {
        self.on(depot).ran_out
    }

    /// Sets the carriers that come back in the next days against the trips that are usual.
    pub fn look_ahead(&mut self, day: &Day, outlook: &Outlook, calendar: &Calendar) {
        let (until, dispatches) = (calendar.after_days(DAYS_AHEAD), 1 + calendar.dispatches_in(DAYS_AHEAD));
        // At a depot that has never run out, the number of spare carriers is to have no say.
        for (&depot, strain) in self.depots.iter_mut().filter(|(_, strain)| strain.shortage > 0.0) {
            let own = day.carriers().filter(|(_, carrier)| Depot::of(carrier) == depot);
            let useful = own.filter(|(_, carrier)| self.moved.contains(&carrier.type_key()));
            let supply: usize = useful.map(|(id, _)| outlook.fleet.supply(id.index(), outlook.time, until)).sum();
            let needed = strain.usual_trips * dispatches as f64 / (supply as f64 + 0.5);
            strain.tightness = ((needed - TIGHT.0) / (TIGHT.1 - TIGHT.0)).clamp(0.0, 1.0);
        }
    }

    /// `days` is the share of a day that this dispatch stands for.
    pub fn learn(&mut self, day: &Day, plan: &Plan, days: f64) {
        self.moved.extend(plan.trips.iter().map(|trip| day.carrier(trip.carrier).type_key()));
        let mut free: BTreeMap<Depot, usize> = BTreeMap::new();
        for carrier in day.carriers.iter().filter(|carrier| self.moved.contains(&carrier.type_key())) {
            *free.entry(Depot::of(carrier)).or_default() += carrier.count;
        }
        for (depot, free) in free {
            let trips: Vec<&Trip> =
                plan.trips.iter().filter(|trip| Depot::of(day.carrier(trip.carrier)) == depot).collect();
            let strain = self.depots.entry(depot).or_default();
            strain.ran_out = trips.len() == free;
            strain.usual_trips += PACE * days * (trips.len() as f64 - strain.usual_trips);
            strain.shortage += PACE * days * (f64::from(strain.ran_out) - strain.shortage);
            if free > 0 {
                let poorest = || trips.iter().map(|trip| yield_of(day, trip)).fold(MOST_YIELD, f64::min);
                let fair_price =
                    if strain.ran_out { (1.0 + strain.shadow_price) * poorest() / MARGIN - 1.0 } else { 0.0 };
                strain.shadow_price += PRICE_PACE * days * (fair_price.clamp(0.0, MOST_PRICE) - strain.shadow_price);
            }
        }
    }
}

/// The value of a trip's cars over the cost of its km and stops, under the planner's weights.
fn yield_of(day: &Day, trip: &Trip) -> f64 {
    let value: f64 = trip.cars().map(|car| day.weights.value * day.car(car).value).sum();
    let cost = day.tariff(day.carrier(trip.carrier)).price(trip.route(day));
    // A trip that is free says nothing of a shadow price.
    if cost > 0.0 { value / cost } else { 0.0 }
}
