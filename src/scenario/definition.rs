//! Everything that a run depends on, checked and with names resolved.

use std::collections::BTreeSet;
use std::sync::Arc;

use chrono::Datelike;

use super::events::Events;
use super::order::Announced;
use super::policy::Policy;
use super::quoted::Quoted;
use super::rates::Subcontractor;
use super::scale::Scale;
use super::settings::{Disruptions, FleetEntry, Operations, Planner, PolicyMix, Shutdown, Stream, Surge, Urgency};
use super::weeks::Weeks;
use super::{DAY, Date, Hours, Order, Time};
use crate::model::{Car, Carrier, Day, Demand, Mix, Network, Rules, SiteId, SiteKind};

/// A way that generated cars may go, and its relative share of them.
#[derive(Clone, Copy, Debug)]
pub struct Lane {
    pub from: SiteId,
    pub to: SiteId,
    pub share: f64,
}

/// What the sites table says beyond a site's name and place.
#[derive(Clone, Debug)]
pub struct SiteFacts {
    /// Relative to the other sites of its kind.
    pub share: f64,
    pub hours: Option<Hours>,
    pub yard_capacity: Option<usize>,
    /// Reports add up the cars that are bound for each.
    pub region: Option<Arc<str>>,
}

/// A valid description of a network, a fleet, its demand and how it is run.
#[derive(Clone, Debug)]
pub struct Scenario {
    pub(crate) name: String,
    pub(crate) seed: u64,
    pub(crate) currency: String,
    pub(crate) reports_in_miles: bool,
    pub(crate) classes: Vec<String>,
    /// The weight of a car of each class. It is empty if there is none.
    pub(crate) class_kg: Vec<f64>,
    pub(crate) start: Date,
    pub(crate) warmup_days: usize,
    pub(crate) days: usize,
    pub(crate) network: Arc<Network>,
    pub(crate) site_facts: Vec<SiteFacts>,
    /// Driving hours in the layout of the distances, NaN where the speed decides.
    pub(crate) hours: Option<Arc<Vec<f64>>>,
    pub(crate) operations: Operations,
    /// Each entry with its home.
    pub(crate) fleet: Vec<(FleetEntry, SiteId)>,
    pub(crate) subcontractors: Vec<Subcontractor>,
    /// Those ready before the horizon ends.
    pub(crate) orders: Arc<Vec<Order>>,
    /// Some if each seed draws its `orders` from these.
    pub(crate) weeks: Option<Arc<Weeks>>,
    /// `orders` has it already, unless it is left out.
    pub(crate) quoted: Option<Quoted>,
    /// The orders that the dispatcher may expect before they are ready.
    pub(crate) announced: Option<Announced>,
    /// The factor that `orders` has been scaled by.
    pub(crate) orders_scale: f64,
    /// Outbound, then transfer.
    pub(crate) streams: [Stream; 2],
    /// In the same order. Where there is none, the sites' shares decide.
    pub(crate) lanes: Arc<[Vec<Lane>; 2]>,
    pub(crate) surges: Vec<Surge>,
    pub(crate) shutdowns: Vec<Shutdown>,
    pub(crate) urgency: Urgency,
    pub(crate) policy: Policy,
    pub(crate) planner: Planner,
    pub(crate) disruptions: Disruptions,
    /// The factors that the other fields already include.
    pub(crate) scale: Scale,
    /// Whether a run records what its drivers do. That takes memory, and changes nothing.
    pub(crate) keeps_duties: bool,
    /// What reading the input found that is no error, but that the user should know.
    pub(crate) notices: Vec<String>,
    /// Those of them that only say how a table was read.
    pub(crate) notes_on_files: Vec<String>,
    /// The bad rows of its tables that it was asked to do without.
    pub(crate) rows_left_out: usize,
}

impl Scenario {
    /// The scenario's own name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The same scenario with other random cars.
    #[must_use]
    pub fn with_seed(self, seed: u64) -> Self {
        let drawn = self.weeks.as_ref().map(|weeks| weeks.draw(seed, self.start, self.total_days()));
        let drawn = drawn.map(|orders| self.events().applied_to(orders, self.start));
        let drawn =
            drawn.map(|orders| Arc::new(self.quoted.iter().fold(orders, |orders, work| work.applied_to(orders))));
        Self { seed, orders: drawn.unwrap_or(self.orders), ..self }
    }

    /// Of listed, drawn and generated cars.
    pub(crate) fn customers(&self) -> BTreeSet<&str> {
        let listed = self.orders.iter().chain(self.weeks.iter().flat_map(|weeks| weeks.orders()));
        let generated = self.streams.iter().flat_map(|stream| stream.customers.keys().map(String::as_str));
        listed.filter_map(|order| order.customer.as_deref()).chain(generated).collect()
    }

    pub(crate) fn leaves_out(&self, order: &Order) -> bool {
        self.quoted.as_ref().is_some_and(|work| work.leaves_out(order))
    }

    pub(crate) fn events(&self) -> Events<'_> {
        Events { surges: &self.surges, shutdowns: &self.shutdowns, network: &self.network }
    }

    /// Makes each order a car of its own, and returns whether some had waited for another.
    pub(crate) fn forget_handovers(&mut self) -> bool {
        let has_any = self.orders.iter().any(|order| order.after.is_some());
        if has_any {
            Arc::make_mut(&mut self.orders).iter_mut().for_each(|order| order.after = None);
        }
        has_any
    }

    /// Whether every seed has the same cars.
    pub(crate) fn is_replay(&self) -> bool {
        self.weeks.is_none() && !self.generates_cars()
    }

    pub(crate) fn generates_cars(&self) -> bool {
        self.streams.iter().any(|stream| stream.per_day > 0.0)
    }

    pub(crate) fn total_days(&self) -> usize {
        self.warmup_days + self.days
    }

    /// From the first instant of the measured days to the one after their last.
    pub(crate) fn measured(&self) -> std::ops::Range<Time> {
        self.warmup_days as Time * DAY..self.total_days() as Time * DAY
    }

    pub(crate) fn kg_of(&self, order: &Order) -> Option<f64> {
        order.kg.or(self.class_kg.get(usize::from(order.class)).copied())
    }

    /// An order as a car of no value.
    pub(crate) fn car_of(&self, order: &Order) -> Car {
        let car = Car::new(order.id.clone(), order.from, order.to, order.class, order.demand);
        Car { kg: self.kg_of(order).unwrap_or(0.0), ..car }
    }

    /// Its rules and network as a day, with no cars or timing yet.
    pub(crate) fn day_with(&self, carriers: Vec<Carrier>) -> Day {
        let Operations { revisit, max_stops, max_trip_km, max_trip_hours, max_moves, .. } = self.operations;
        let mix = if self.policy.mix == PolicyMix::Joint { Mix::Joint } else { Mix::Separate };
        Day {
            name: self.name.clone(),
            classes: self.classes.clone(),
            weights: self.planner.weights,
            rules: Rules { revisit, max_stops, max_trip_km, max_trip_hours, max_moves, mix },
            network: self.network.clone(),
            timing: None,
            carriers,
            cars: Vec::new(),
        }
    }

    pub(crate) fn sites_of(&self, kind: SiteKind) -> Vec<SiteId> {
        self.network.site_ids().filter(|&site| self.network.site(site).kind == kind).collect()
    }

    pub(crate) fn owned_fleet(&self) -> impl Iterator<Item = &FleetEntry> {
        self.fleet.iter().map(|(entry, _)| entry).filter(|entry| !entry.hired)
    }

    /// The home of each entry that is ever in service and has a slot for a car of this class.
    pub(crate) fn homes_for(&self, class: u8) -> impl Iterator<Item = SiteId> {
        let fits = move |entry: &FleetEntry| entry.slots[usize::from(class)..].iter().any(|&slots| slots > 0);
        self.fleet.iter().filter(move |(entry, _)| entry.peak_count() > 0 && fits(entry)).map(|(_, home)| *home)
    }

    /// Those homes, and the car's own origin if a carrier that roams may stand there.
    pub(crate) fn best_starts_for(&self, order: &Order) -> impl Iterator<Item = SiteId> {
        self.homes_for(order.class).chain(self.has_roamers().then_some(order.from))
    }

    pub(crate) fn has_roamers(&self) -> bool {
        self.fleet.iter().any(|(entry, _)| entry.roams && entry.peak_count() > 0)
    }

    /// The carriers owned at the start.
    pub(crate) fn carriers(&self) -> usize {
        self.owned_fleet().map(|entry| entry.count).sum()
    }

    /// Mean cars a day, listed and generated, without surges and seasons.
    pub(crate) fn cars_per_day(&self, demand: Demand) -> f64 {
        let is_meant = |order: &&Order| order.demand == demand;
        // What follows from this must not depend on the weeks that one seed happens to draw.
        let (listed, days) = match &self.weeks {
            Some(weeks) => (weeks.orders().filter(is_meant).count(), 7 * weeks.count()),
            None => (self.orders.iter().filter(is_meant).count(), self.total_days()),
        };
        self.streams[demand as usize].per_day + listed as f64 / days as f64
    }

    /// The kinds of car that it has.
    pub(crate) fn demands(&self) -> Vec<Demand> {
        Demand::BOTH.into_iter().filter(|&demand| self.cars_per_day(demand) > 0.0).collect()
    }

    /// The mean number of cars that a stream of this demand generates on a date, before the events at single sites.
    pub(crate) fn generated_on(&self, stream: &Stream, demand: Demand, date: Date) -> f64 {
        let weekday = 7.0 * stream.weekdays[date.weekday() as usize] / stream.weekdays.iter().sum::<f64>();
        stream.per_day * weekday * stream.months[date.0.month0() as usize] * self.events().everywhere(demand, date)
    }

    /// At most: a surge at one site counts as if it were everywhere.
    pub(crate) fn expected_generated(&self, demand: Demand) -> f64 {
        let stream = &self.streams[demand as usize];
        let on = |date: Date| self.generated_on(stream, demand, date) * self.events().highest(demand, date);
        (0..self.total_days()).map(|day| on(self.start.plus(day))).sum()
    }

    /// About how many a run has, with its warm-up.
    pub(crate) fn expected_cars(&self) -> f64 {
        Demand::BOTH.into_iter().map(|demand| self.expected_generated(demand)).sum::<f64>() + self.orders.len() as f64
    }

    /// The share of the owned carriers that takes transfers under `dedicated`.
    pub(crate) fn transfer_share(&self) -> f64 {
        self.policy.transfer_share.unwrap_or_else(|| {
            // A transfer needs an empty drive to its origin as well.
            let (outbound, transfer) = (self.cars_per_day(Demand::Outbound), 2.0 * self.cars_per_day(Demand::Transfer));
            if transfer == 0.0 { 0.0 } else { transfer / (outbound + transfer) }
        })
    }
}
