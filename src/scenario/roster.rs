//! The owned carriers one by one, in an order that owes nothing to how the fleet was listed.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use super::bans::Moment;
use super::policy::Dispatching;
use super::settings::{FleetEntry, PolicyMix};
use super::{Date, Scenario};
use crate::model::{Availability, Carrier, CarrierLimits, Demand, SiteId, TypeKey, Usage};

/// One carrier: its entry in the fleet, and its number within that from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Unit {
    pub entry: usize,
    pub number: usize,
}

impl Unit {
    /// Such as `eight-12`.
    pub fn name(self, scenario: &Scenario) -> String {
        format!("{}-{}", scenario.fleet[self.entry].0.id, self.number + 1)
    }
}

#[derive(Clone)]
pub struct Member {
    pub unit: Unit,
    /// Whether it is in service at the start, and after each date on which the fleet changes.
    pub calendar: Vec<bool>,
    /// Its side under `dedicated`.
    pub serves: Option<Demand>,
}

/// What a day lists as one carrier: an entry of the fleet or, under `dedicated`, one side of it.
#[derive(Clone)]
pub struct Row {
    pub entry: usize,
    pub carrier: Carrier,
    /// The numbers of its members, ascending. Empty for hired carriers.
    pub numbers: Vec<usize>,
    /// Its type's place in the roster. None for hired carriers.
    pub owned_type: Option<usize>,
}

impl Row {
    /// All that are ever in service, in the order of the fleet's entries.
    pub fn all(scenario: &Scenario, roster: &[Vec<Member>]) -> Vec<Self> {
        let mut rows = BTreeMap::new();
        for (owned_type, members) in roster.iter().enumerate() {
            for &Member { unit, serves, .. } in members {
                let side = serves.map(|only| only as usize);
                let new_row = || Self::new(scenario, unit.entry, serves, Some(owned_type));
                rows.entry((unit.entry, side)).or_insert_with(new_row).numbers.push(unit.number);
            }
        }
        for (index, (entry, _)) in scenario.fleet.iter().enumerate() {
            if entry.hired && entry.peak_count() > 0 {
                rows.insert((index, None), Self::new(scenario, index, None, None));
            }
        }
        rows.into_values().collect()
    }

    fn new(scenario: &Scenario, entry: usize, serves: Option<Demand>, owned_type: Option<usize>) -> Self {
        let mut carrier = Carrier { serves, ..carrier_of(scenario, entry) };
        if let Some(only) = serves {
            carrier.id = format!("{} ({})", carrier.id, only.name());
        }
        Self { entry, carrier, numbers: Vec::new(), owned_type }
    }
}

/// For each type of owned carrier, its members in the order in which they are sent: those that
/// stay longest come first. Ids order only members that differ in nothing else.
pub fn roster(scenario: &Scenario) -> Vec<Vec<Member>> {
    let changes = scenario.owned_fleet().flat_map(|entry| &entry.changes);
    let dates: BTreeSet<Date> = changes.map(|change| change.date).collect();
    let mut by_type: BTreeMap<TypeKey, Vec<Member>> = BTreeMap::new();
    for (index, (entry, _)) in scenario.fleet.iter().enumerate() {
        if entry.hired || entry.peak_count() == 0 {
            continue;
        }
        let mut counts = vec![entry.count];
        counts.extend(dates.iter().map(|&date| entry.count_on(date)));
        let members = by_type.entry(carrier_of(scenario, index).type_key()).or_default();
        for number in 0..entry.peak_count() {
            let calendar = counts.iter().map(|&count| number < count).collect();
            members.push(Member { unit: Unit { entry: index, number }, calendar, serves: None });
        }
    }
    let mut types: Vec<Vec<Member>> = by_type.into_values().collect();
    for members in &mut types {
        members
            .sort_by_cached_key(|member| (Reverse(member.calendar.clone()), &scenario.fleet[member.unit.entry].0.id));
    }
    if scenario.policy.mix == PolicyMix::Dedicated {
        dedicate(&mut types, scenario);
    }
    types
}

/// The entries with the same home, slots and costs, as indices in the order of their ids.
pub fn alike_entries(scenario: &Scenario) -> Vec<Vec<usize>> {
    let mut by_key: BTreeMap<_, Vec<usize>> = BTreeMap::new();
    for (index, (entry, _)) in scenario.fleet.iter().enumerate() {
        let daily_cost = (!entry.hired).then_some(entry.cost_per_day.to_bits());
        by_key.entry((carrier_of(scenario, index).type_key(), daily_cost)).or_default().push(index);
    }
    let mut types: Vec<Vec<usize>> = by_key.into_values().collect();
    types.iter_mut().for_each(|entries| entries.sort_by_key(|&index| &scenario.fleet[index].0.id));
    types
}

/// An entry of the fleet as the planner sees it, with none free.
pub fn carrier_of(scenario: &Scenario, entry: usize) -> Carrier {
    let (entry, home) = &scenario.fleet[entry];
    let carrier = Carrier::new(entry.id.clone(), *home, entry.slots.clone(), entry.tariff());
    let FleetEntry { payload_kg, max_stops, max_trip_km, max_trip_hours, max_nights_out, .. } = *entry;
    Carrier {
        count: 0,
        payload_kg,
        availability: Availability { end: (!entry.roams).then_some(*home), ..carrier.availability },
        limits: CarrierLimits { max_stops, max_trip_km, max_trip_hours, max_nights_out },
        weekly_return: entry.home_by.and_then(Moment::second_of_the_week),
        ..carrier
    }
}

/// Deals the carriers to the two sides in turn, so that the share holds in each type and as
/// carriers come and go. A carrier's side depends only on how many were dealt before it, and the
/// types that suit the work least come last. So one that is too far or too dear moves no other.
fn dedicate(types: &mut [Vec<Member>], scenario: &Scenario) {
    let (work, share) = (Workplaces::of(scenario), scenario.transfer_share());
    let cost = |members: &[Member]| work.cost_per_slot(&carrier_of(scenario, members[0].unit.entry), scenario);
    types.sort_by(|a, b| cost(a).total_cmp(&cost(b)));
    let mut members: Vec<&mut Member> = types.iter_mut().flatten().collect();
    members.sort_by_key(|member| member.calendar.iter().position(|&is_in_service| is_in_service));
    for (dealt, member) in members.into_iter().enumerate() {
        let is_transfer = on_transfers(dealt + 1, share) > on_transfers(dealt, share);
        member.serves = Some(if is_transfer { Demand::Transfer } else { Demand::Outbound });
    }
}

/// How many of some carriers take transfers. A share strictly between 0 and 1 leaves neither side without one.
fn on_transfers(carriers: usize, share: f64) -> usize {
    let nearest = (share * carriers as f64).round() as usize;
    if carriers >= 2 && share > 0.0 && share < 1.0 { nearest.clamp(1, carriers - 1) } else { nearest }
}

/// Where a scenario's cars start and end, whatever the seed.
struct Workplaces {
    sites: BTreeSet<SiteId>,
    smallest_class: u8,
}

impl Workplaces {
    fn of(scenario: &Scenario) -> Self {
        let (mut sites, mut classes) = (BTreeSet::new(), BTreeSet::new());
        let has_share = |site: &SiteId| scenario.site_facts[site.index()].share > 0.0;
        if scenario.policy.dispatch == Dispatching::Promises {
            // Listed orders that are not ready yet must have no say, so any site and class may have cars.
            return Self { sites: scenario.network.site_ids().filter(has_share).collect(), smallest_class: 0 };
        }
        for order in scenario.orders.iter() {
            sites.extend([order.from, order.to]);
            classes.insert(order.class);
        }
        for (stream, lanes) in scenario.streams.iter().zip(scenario.lanes.iter()) {
            if stream.per_day == 0.0 {
                continue;
            }
            classes.insert(stream.class_mix.iter().position(|&share| share > 0.0).unwrap_or(0) as u8);
            if lanes.is_empty() {
                sites.extend(scenario.network.site_ids().filter(has_share));
            }
            sites.extend(lanes.iter().flat_map(|lane| [lane.from, lane.to]));
        }
        Self { sites, smallest_class: classes.first().copied().unwrap_or(0) }
    }

    /// What a trip to each site and back costs in all, per slot that some car fits.
    fn cost_per_slot(&self, carrier: &Carrier, scenario: &Scenario) -> f64 {
        let (tariff, mut cost) = (carrier.tariff().weighted(scenario.planner.weights), 0.0);
        for &site in &self.sites {
            let km = scenario.network.km(carrier.home, site) + scenario.network.km(site, carrier.home);
            cost += tariff.price(Usage::of_route(km, 1));
        }
        match carrier.slots_for(self.smallest_class) {
            0 => f64::INFINITY,
            slots => cost / f64::from(slots),
        }
    }
}
