//! A day rearranged for the search, which never changes it.
//!
//! Cars of one lane that no limit can tell apart form a [`Kind`]. They differ only in value, so the
//! search decides how many of a kind ride and always takes the most valuable.

pub mod excerpt;
pub mod ranking;
pub mod types;
mod vehicle;

pub use vehicle::Vehicle;

use std::borrow::Cow;
use std::cmp::Reverse;
use std::ops::Range;

use super::limits::lone_trip::obstacle;
use super::limits::{Cargo, RideLimits, Room};
use crate::model::{Car, CarId, Day, Demand, Reason, SiteId, Usage};
use crate::random::derive;
use ranking::{Ranked, Ranking};

pub type LaneId = usize;
pub type KindId = usize;

const NEIGHBOURS: usize = 64;
const NO_LANE: u32 = u32::MAX;

/// An origin and a destination with cars between them.
pub struct Lane {
    pub from: SiteId,
    pub to: SiteId,
    pub demand: Demand,
    /// Smallest class first.
    pub kinds: Range<KindId>,
}

pub struct Kind {
    pub lane: LaneId,
    pub demand: Demand,
    pub class: u8,
    pub need: Room,
    /// Its places in [`Problem::queue`], best first.
    pub places: Range<usize>,
    /// The places before this one hold required cars.
    pub optional_from: usize,
}

/// Sorts by lane, then by class and cargo, and then the best car first.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct RankedCar {
    ends: (SiteId, SiteId),
    class: u8,
    cargo: [u64; 4],
    is_optional: bool,
    /// Values are never negative, so their bits sort as they do.
    value_bits: Reverse<u64>,
    lot: u64,
    id: CarId,
}

impl RankedCar {
    fn new(id: CarId, car: &Car, cargo: Cargo, seed: u64) -> Self {
        Self {
            ends: (car.from, car.to),
            class: car.class,
            cargo: cargo.key(),
            is_optional: !car.required,
            // Adding zero turns -0 into 0.
            value_bits: Reverse((car.value + 0.0).to_bits()),
            lot: derive(seed, &car.id, 0),
            id,
        }
    }
}

/// Sorts the nearest site first, and a site itself before any other at no distance.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Neighbour {
    round_trip_bits: u64,
    is_another: bool,
    site: SiteId,
}

pub struct Problem<'d> {
    pub day: &'d Day,
    pub vehicles: Vec<Vehicle>,
    /// One for each vehicle, or none on a day that has no such limits.
    pub ride_limits: Vec<RideLimits<'d>>,
    pub lanes: Vec<Lane>,
    pub kinds: Vec<Kind>,
    /// For each kind.
    pub cargoes: Vec<Cargo>,
    pub ranking: Ranking,
    /// The cars, kind by kind, with one unused place after each kind.
    pub queue: Vec<CarId>,
    /// The weighted value at each place of the queue.
    pub values: Vec<f64>,
    /// As `values`, plus [`Self::required_bonus`] where due, and minus infinity after each kind.
    pub worths: Vec<f64>,
    /// More than any trip costs or earns, so that required cars are placed first.
    pub required_bonus: f64,
    pub required: usize,
    /// Of the lightest car, if weight matters.
    pub least_kg: f64,
    /// For each site, the lanes that start or end there.
    pub lanes_at: Vec<Vec<LaneId>>,
    /// For each site, whether a lane starts there.
    pub is_origin: Vec<bool>,
    /// For each site with cars, the nearest such sites, itself first.
    pub neighbours: Vec<Vec<SiteId>>,
    /// Whether some car is out of range on its own, and so can ride only if other stops shorten its trip.
    pub needs_loose_limits: bool,
    site_count: usize,
    lane_table: Vec<u32>,
    km_by_origin: &'d [f64],
    km_by_destination: Cow<'d, [f64]>,
}

impl<'d> Problem<'d> {
    /// Each carrier must drive loops, or the day be an [`excerpt`].
    ///
    /// The seed breaks ties between cars of equal value, so that their order in the day does not.
    pub fn new(day: &'d Day, seed: u64) -> Self {
        let site_count = day.network.sites.len();
        let mut problem = Self {
            day,
            vehicles: day.carriers.iter().map(|carrier| Vehicle::new(day, carrier)).collect(),
            ride_limits: RideLimits::of_day(day),
            lanes: Vec::new(),
            kinds: Vec::new(),
            cargoes: Vec::new(),
            ranking: Ranking::default(),
            queue: Vec::new(),
            values: Vec::new(),
            worths: Vec::new(),
            required_bonus: required_bonus(day),
            required: day.cars.iter().filter(|car| car.required).count(),
            least_kg: 0.0,
            lanes_at: vec![Vec::new(); site_count],
            is_origin: vec![false; site_count],
            neighbours: Vec::new(),
            needs_loose_limits: false,
            site_count,
            lane_table: vec![NO_LANE; if day.cars.is_empty() { 0 } else { site_count * site_count }],
            km_by_origin: &day.network.km,
            km_by_destination: transposed(&day.network.km, site_count),
        };
        problem.group_cars(seed);
        problem.least_kg = problem.cargoes.iter().map(|cargo| cargo.kg).fold(f64::INFINITY, f64::min);
        problem.ranking = problem.rank_cars();
        problem.neighbours = problem.nearest_sites();
        problem.needs_loose_limits =
            problem.can_loosen_limits() && day.cars.iter().any(|car| obstacle(day, car) == Some(Reason::OutOfRange));
        problem
    }

    fn group_cars(&mut self, seed: u64) {
        let day = self.day;
        let mut ranked: Vec<RankedCar> =
            day.cars().map(|(id, car)| RankedCar::new(id, car, self.cargo(car), seed)).collect();
        ranked.sort_unstable();
        for lane_cars in ranked.chunk_by(|a, b| a.ends == b.ends) {
            let (lane, first_kind) = (self.lanes.len(), self.kinds.len());
            for kind_cars in lane_cars.chunk_by(|a, b| a.class == b.class && a.cargo == b.cargo) {
                self.add_kind(lane, kind_cars.iter().map(|car| car.id).collect());
            }
            // The cars of one origin are all of one kind of demand.
            let car = day.car(lane_cars[0].id);
            let (from, to) = (car.from, car.to);
            self.lanes.push(Lane { from, to, demand: car.demand, kinds: first_kind..self.kinds.len() });
            self.lane_table[from.index() * self.site_count + to.index()] = lane as u32;
            self.is_origin[from.index()] = true;
            self.lanes_at[from.index()].push(lane);
            self.lanes_at[to.index()].push(lane);
        }
    }

    fn add_kind(&mut self, lane: LaneId, cars: Vec<CarId>) {
        let first = self.queue.len();
        let mut optional_from = first;
        for &id in &cars {
            let car = self.day.car(id);
            let value = self.day.weights.value * car.value;
            optional_from += usize::from(car.required);
            self.queue.push(id);
            self.values.push(value);
            self.worths.push(if car.required { value + self.required_bonus } else { value });
        }
        let car = self.day.car(cars[0]);
        let places = first..self.queue.len();
        let (demand, class, need) = (car.demand, car.class, Room::needed(car));
        self.kinds.push(Kind { lane, demand, class, need, places, optional_from });
        self.cargoes.push(self.cargo(car));
        self.queue.push(cars[0]);
        self.values.push(0.0);
        self.worths.push(f64::NEG_INFINITY);
    }

    fn cargo(&self, car: &Car) -> Cargo {
        RideLimits::cargo(&self.ride_limits, self.day, car)
    }

    /// Among cars of equal worth the largest come first, as they have the least choice of slots.
    fn rank_cars(&self) -> Ranking {
        let (mut ranking, mut cars) = (Ranking::new(self.queue.len()), Vec::new());
        for lane in &self.lanes {
            cars.clear();
            for kind in lane.kinds.clone().rev() {
                let Kind { class, need, ref places, .. } = self.kinds[kind];
                let car = Ranked { kind, worth: 0.0, need, kg: self.cargoes[kind].kg, class, is_lightest: false };
                cars.extend(places.clone().map(|place| (place, Ranked { worth: self.worths[place], ..car })));
            }
            ranking.add_lane(&mut cars);
        }
        ranking
    }

    #[inline]
    pub fn has_ride_limits(&self) -> bool {
        !self.ride_limits.is_empty()
    }

    /// Whether weight can fill some carrier before its slots do.
    pub fn has_payloads(&self) -> bool {
        self.ride_limits.iter().any(RideLimits::has_payload)
    }

    /// Of an empty carrier of a type. It is infinite where weight cannot fill it.
    pub fn payload(&self, vehicle: usize) -> f64 {
        self.ride_limits.get(vehicle).map_or(f64::INFINITY, |limits| limits.spare_kg(&[]))
    }

    fn nearest_sites(&self) -> Vec<Vec<SiteId>> {
        let has_cars = |site: &SiteId| !self.lanes_at[site.index()].is_empty();
        let busy: Vec<SiteId> = self.day.network.site_ids().filter(has_cars).collect();
        let mut neighbours = vec![Vec::new(); self.site_count];
        let mut ranked = Vec::new();
        for &site in &busy {
            let (out, back) = (self.km_from(site), self.km_to(site));
            ranked.clear();
            for &other in &busy {
                let round_trip = (out[other.index()] + back[other.index()]).abs();
                ranked.push(Neighbour {
                    round_trip_bits: round_trip.to_bits(),
                    is_another: other != site,
                    site: other,
                });
            }
            if ranked.len() > NEIGHBOURS {
                ranked.select_nth_unstable(NEIGHBOURS);
                ranked.truncate(NEIGHBOURS);
            }
            ranked.sort_unstable();
            neighbours[site.index()] = ranked.iter().map(|neighbour| neighbour.site).collect();
        }
        neighbours
    }

    #[inline]
    pub fn km(&self, from: SiteId, to: SiteId) -> f64 {
        self.km_by_origin[from.index() * self.site_count + to.index()]
    }

    /// Distances from this site, by destination.
    #[inline]
    pub fn km_from(&self, site: SiteId) -> &[f64] {
        &self.km_by_origin[site.index() * self.site_count..][..self.site_count]
    }

    /// Distances to this site, by origin.
    #[inline]
    pub fn km_to(&self, site: SiteId) -> &[f64] {
        &self.km_by_destination[site.index() * self.site_count..][..self.site_count]
    }

    #[inline]
    pub fn lane_between(&self, from: SiteId, to: SiteId) -> Option<LaneId> {
        let lane = self.lane_table[from.index() * self.site_count + to.index()];
        (lane != NO_LANE).then_some(lane as usize)
    }

    /// The lane from this site to each other one. Where there is none, it is a number beyond the last.
    #[inline]
    pub fn lanes_from(&self, site: SiteId) -> &[u32] {
        &self.lane_table[site.index() * self.site_count..][..self.site_count]
    }

    /// Whether loosening the limits lets a repair build trips that it otherwise could not.
    pub fn can_loosen_limits(&self) -> bool {
        self.vehicles.iter().any(|vehicle| vehicle.loose_limits != vehicle.limits)
    }

    pub fn site_count(&self) -> usize {
        self.site_count
    }
}

fn required_bonus(day: &Day) -> f64 {
    // A site that no trip can visit must not sway the search.
    let mut is_in_play = vec![false; day.network.sites.len()];
    let ends = day.cars.iter().flat_map(|car| [car.from, car.to]);
    let depots = day.carriers.iter().flat_map(|carrier| [Some(carrier.start()), carrier.end()]).flatten();
    ends.chain(depots).for_each(|site| is_in_play[site.index()] = true);
    let sites: Vec<SiteId> = day.network.site_ids().filter(|site| is_in_play[site.index()]).collect();
    let legs = sites.iter().flat_map(|&from| sites.iter().map(move |&to| day.network.km(from, to)));
    let longest_leg = legs.fold(0.0, f64::max);
    let longest_trip = Usage { paid_hours: 168.0, nights: 7, ..Usage::of_route(3.0 * longest_leg, 2) };
    let costs = day.carriers.iter().map(|carrier| day.tariff(carrier).price(longest_trip));
    let values = day.cars.iter().map(|car| day.weights.value * car.value);
    let moves = day.carriers.iter().map(|carrier| day.tariff(carrier).per_move * f64::from(carrier.slots_for(0)));
    // A car that is a week late beyond what it is already.
    let promises = day.cars.iter().filter_map(|car| car.promise);
    let lateness =
        promises.map(|promise| promise.late_cost + promise.late_cost_per_day * (7.0 - promise.due.min(0.0) / 24.0));
    let lateness = lateness.map(|cost| day.weights.value * cost);
    let away = day.carriers.iter().map(|carrier| carrier.away_costs.iter().map(|away| away.cost).sum::<f64>());
    let away = away.map(|cost| day.weights.value * cost);
    1024.0 * costs.chain(values).chain(moves).chain(lateness).chain(away).fold(1.0, f64::max)
}

fn transposed(km: &[f64], size: usize) -> Cow<'_, [f64]> {
    let mirrored = |at: usize| km[at % size * size + at / size];
    if (0..size).all(|from| (0..from).all(|to| km[from * size + to] == km[to * size + from])) {
        Cow::Borrowed(km)
    } else {
        Cow::Owned((0..km.len()).map(mirrored).collect())
    }
}
