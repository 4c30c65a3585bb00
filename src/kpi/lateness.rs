//! Why a car was late.
//!
//! A car's *chances* are the dispatches at which a direct trip would still have been in time. The
//! reason is what happened at those.

use std::collections::BTreeSet;

use super::ledger::Ledger;
use crate::model::SiteId;
use crate::scenario::obstacles::CarKind;
use crate::scenario::{Roads, Time};
use crate::sim::{CarRecord, Handovers, Spare};

/// In the order in which they are tested.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LateReason {
    Subcontracted,
    Stranded,
    EarlierLeg,
    ShortPromise,
    LongRoute,
    NoSlot,
    Company,
    NoCarrier,
}

impl LateReason {
    pub const ALL: [Self; 8] = [
        Self::NoCarrier,
        Self::NoSlot,
        Self::Company,
        Self::LongRoute,
        Self::ShortPromise,
        Self::EarlierLeg,
        Self::Stranded,
        Self::Subcontracted,
    ];

    /// Its name in the tables, its words, and its mend.
    fn texts(self) -> [&'static str; 3] {
        match self {
            Self::NoCarrier => [
                "no_carrier",
                "no carrier to spare",
                "Base more carriers at the nearest home, or dispatch more often if trips are short.",
            ],
            Self::NoSlot => ["no_slot", "no slot of that class", "Give the carriers there more slots of that class."],
            Self::Company => [
                "waited_for_company",
                "waiting for company",
                "A carrier was to spare, but a trip did not pay. Raise the late cost or the urgency.",
            ],
            Self::LongRoute => [
                "long_route",
                "a long route",
                "The car left in time, and other stops or delays held it up. Allow fewer stops.",
            ],
            Self::ShortPromise => [
                "promise_too_short",
                "a promise shorter than the drive and the wait for a dispatch",
                "No plan could keep it. Lengthen the promise, or dispatch more often.",
            ],
            Self::EarlierLeg => {
                ["earlier_leg", "an earlier order that brought the car too late", "Give that order an earlier promise."]
            }
            Self::Subcontracted => [
                "subcontracted",
                "a subcontractor who needed longer than was left",
                "That cost less than a trip of our own. Raise the late cost, add carriers, or agree on fewer days.",
            ],
            Self::Stranded => ["cannot_be_carried", "no carrier that can take it", "See the warning above."],
        }
    }

    pub fn name(self) -> &'static str {
        self.texts()[0]
    }

    pub fn words(self) -> &'static str {
        self.texts()[1]
    }

    pub fn mend(self) -> &'static str {
        self.texts()[2]
    }

    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|reason| reason.name() == name)
    }
}

/// A carrier that left a site with room for smaller cars only.
#[derive(Clone)]
struct Squeeze {
    dispatched_at: Time,
    /// The smallest class for which it had no slot left.
    class: usize,
}

/// For each car, its reason if it is late. As in the on-time rate, its promise must fall in the measured days.
pub fn late_reasons(ledger: &Ledger) -> Vec<Option<LateReason>> {
    let (measured, roads, squeezes) = (ledger.scenario.measured(), Roads::new(ledger.scenario), squeezes(ledger));
    let (cars, handovers) = (&ledger.records.cars, Handovers::among(&ledger.records.cars));
    let reason = |(place, car): (usize, &CarRecord)| {
        let is_late = car.journey().is_none_or(|journey| journey.delivered_at > car.order.promised_at);
        let squeezes = &squeezes[car.order.from.index()];
        let brought_at = handovers
            .before(place)
            .map(|first| cars[first].journey().map_or(Time::MAX, |journey| journey.delivered_at));
        (is_late && measured.contains(&car.order.promised_at))
            .then(|| reason(car, brought_at, ledger, &roads, squeezes))
    };
    cars.iter().enumerate().map(reason).collect()
}

/// `brought_at` is when an earlier order delivered the car to its origin, if it has one.
fn reason(
    car: &CarRecord,
    brought_at: Option<Time>,
    ledger: &Ledger,
    roads: &Roads,
    squeezes: &[Squeeze],
) -> LateReason {
    let Ledger { scenario, records, .. } = ledger;
    let (order, journey) = (&car.order, car.journey());
    let class = usize::from(order.class);
    let homes: BTreeSet<SiteId> = scenario.homes_for(order.class).collect();
    if records.lot_of(car).is_some() {
        return LateReason::Subcontracted;
    } else if homes.is_empty() {
        return LateReason::NoSlot;
    } else if journey.is_none() && ledger.obstacles.blocks(CarKind::of(order, scenario)) {
        return LateReason::Stranded;
    }
    let since_ready = &records.dispatches[records.dispatches.partition_point(|one| one.at < order.ready_at)..];
    let count =
        since_ready.iter().take_while(|one| !roads.is_late(order, one.at, scenario.best_starts_for(order))).count();
    let chances = &since_ready[..count];
    let Some(last_chance) = chances.last().map(|one| one.at) else { return LateReason::ShortPromise };
    let ready_at = brought_at.map_or(order.ready_at, |brought_at| brought_at.max(order.ready_at));
    if ready_at > last_chance {
        return LateReason::EarlierLeg;
    }
    let chances = &chances[chances.partition_point(|one| one.at < ready_at)..];

    let since_ready = &squeezes[squeezes.partition_point(|one| one.dispatched_at < ready_at)..];
    let mut squeezes = since_ready.iter().take_while(|one| one.dispatched_at <= last_chance);
    let km = |home: SiteId| scenario.network.km(home, order.from);
    let nearest = homes.iter().map(|&home| km(home)).fold(f64::MAX, f64::min);
    let fits = |one: &Spare, home: SiteId| {
        one.home == home && one.class >= class && one.serves.is_none_or(|only| only == order.demand)
    };
    // A carrier that stood ready but was needed before it could have been back was not to spare.
    let was_to_spare = |home: SiteId, chance: Time| {
        let back = roads.direct_trip_ends(order, chance, home);
        let from_then = &records.dispatches[records.dispatches.partition_point(|one| one.at < chance)..];
        let mut while_away = from_then.iter().take_while(|one| one.at == chance || one.at < back);
        while_away.all(|one| one.spare.iter().any(|spare| fits(spare, home)))
    };
    let mut nearest_homes = homes.iter().filter(|&&home| km(home) <= nearest);
    if records.dispatch_of(car).is_some_and(|time| time <= last_chance) {
        LateReason::LongRoute
    } else if squeezes.any(|one| one.class <= class) {
        LateReason::NoSlot
    } else if nearest_homes.any(|&home| chances.iter().any(|chance| was_to_spare(home, chance.at))) {
        LateReason::Company
    } else {
        LateReason::NoCarrier
    }
}

/// By site, in the order of dispatch.
fn squeezes(Ledger { scenario, records, .. }: &Ledger) -> Vec<Vec<Squeeze>> {
    let mut loads = vec![Vec::new(); records.trips.len()];
    for CarRecord { order, rides } in &records.cars {
        for (ride, trip) in rides.iter().filter_map(|ride| Some((ride, ride.by.trip()?))) {
            loads[trip].push((ride.loaded_at..ride.unloaded_at, usize::from(order.class)));
        }
    }
    let mut by_site = vec![Vec::new(); scenario.site_facts.len()];
    for (trip, load) in records.trips.iter().zip(loads) {
        let slots = &scenario.fleet[trip.unit.entry].0.slots;
        for leg in &trip.legs {
            let is_full_for = |class: usize| {
                let aboard = load.iter().filter(|car| car.0.contains(&leg.departed_at) && car.1 >= class);
                aboard.count() >= slots[class..].iter().sum::<u32>() as usize
            };
            // A carrier that is full for every class lacks room, and not a slot of some size.
            if let Some(class) = (0..slots.len()).find(|&class| is_full_for(class)).filter(|&class| class > 0) {
                by_site[leg.from.index()].push(Squeeze { dispatched_at: trip.dispatched_at, class });
            }
        }
    }
    by_site
}
