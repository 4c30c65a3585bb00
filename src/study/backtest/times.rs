//! The speed and the handling times that history supports.
//!
//! From one of a truck's timed stops to the next, it drives, pulls in, handles cars, and perhaps takes the
//! breaks and rests of the scenario's rules. Longer waits are outliers, and have no weight.

use std::collections::BTreeMap;

use super::past::{Past, PastCar};
use super::regression::{Problem, Vector, weight};
use super::support::{Figure, Scale, Support, supported};
use super::trips::Truck;
use crate::input::scenario::{Edit, Factor};
use crate::model::SiteId;
use crate::scenario::driver_rules::DriverLimits;
use crate::scenario::{DAY, Order, Roads, Scenario, Time};

/// In minutes, as all here is.
const FIRST_SPREAD: f64 = 15.0;
const LEAST_SPREAD: f64 = 0.25;

struct TimedStop {
    time: Time,
    is_loading: bool,
    site: SiteId,
    cars: usize,
}

struct Hop {
    minutes: f64,
    /// The minutes of driving in the scenario, the stops, and the cars handled.
    amounts: Vector,
}

/// What the loadings that have no time add to the hop after a stop.
#[derive(Clone, Copy, Default)]
struct Untimed {
    /// Put on at that stop, once its cars were delivered.
    cars: usize,
    /// Whether the truck may have gone to fetch some on its way.
    may_detour: bool,
}

fn time_of_loading(car: &PastCar, past: &Past) -> Option<Time> {
    car.loaded_at.filter(|time| past.has_loading_times && time % DAY != 0)
}

/// For each stop. A car is taken to be loaded at the truck's last stop at its origin before it is delivered.
/// Cars from home are on board before the first.
fn untimed_loadings(cars: &[&PastCar], stops: &[TimedStop], home: SiteId, past: &Past) -> Vec<Untimed> {
    let mut untimed = vec![Untimed::default(); stops.len()];
    // For each origin without a stop, how many stops come before the first of its cars is delivered.
    let mut fetched: BTreeMap<SiteId, usize> = BTreeMap::new();
    for car in cars.iter().filter(|car| car.order.from != home && time_of_loading(car, past).is_none()) {
        let (origin, before_delivery) =
            (car.order.from, stops.partition_point(|stop| Some(stop.time) < car.delivered_at));
        let mut since_ready = (0..before_delivery).rev().take_while(|&at| stops[at].time >= car.order.ready_at);
        if let Some(at) = since_ready.find(|&at| stops[at].site == origin) {
            untimed[at].cars += 1;
        } else {
            let calls_before = fetched.entry(origin).or_insert(before_delivery);
            *calls_before = before_delivery.min(*calls_before);
        }
    }
    let last_to_fetch = fetched.into_values().max().unwrap_or(0);
    untimed[..last_to_fetch].iter_mut().for_each(|hop| hop.may_detour = true);
    untimed
}

/// Cars that are booked one by one at a site make one stop, which ends with the last booking.
fn stops(cars: &[&PastCar], past: &Past) -> Vec<TimedStop> {
    let deliveries = cars.iter().filter_map(|car| Some((car.delivered_at?, false, car.order.to)));
    let loadings = cars.iter().filter_map(|car| Some((time_of_loading(car, past)?, true, car.order.from)));
    let mut events: Vec<_> = deliveries.chain(loadings).collect();
    events.retain(|event| event.0 % DAY != 0);
    events.sort_unstable();
    let stops = events.chunk_by(|a, b| (a.1, a.2) == (b.1, b.2) && b.0 - a.0 < DAY / 8).map(|alike| {
        let (time, is_loading, site) = alike[alike.len() - 1];
        TimedStop { time, is_loading, site, cars: alike.len() }
    });
    stops.collect()
}

fn hops(trucks: &[Truck], past: &Past, scenario: &Scenario) -> Vec<Hop> {
    let (roads, mut hops) = (Roads::new(scenario), Vec::new());
    for truck in trucks.iter().filter(|_| past.has_times) {
        let home = scenario.fleet[truck.entry].1;
        let trips = truck.trips.iter().map(|trip| &trip.cars);
        let stretches = trips.chain(truck.trips.is_empty().then_some(&truck.cars));
        for cars in stretches {
            let stops = stops(cars, past);
            for (pair, untimed) in stops.windows(2).zip(untimed_loadings(cars, &stops, home, past)) {
                let [from, to] = [&pair[0], &pair[1]];
                // Before it loads at home, a truck waits for a dispatch. And where the trips are not known, it may
                // have been home before any delivery of a car that was not ready at the last one.
                let is_new_load = |car: &&PastCar| car.delivered_at == Some(to.time) && car.order.ready_at > from.time;
                let may_have_waited =
                    to.is_loading && to.site == home || truck.trips.is_empty() && cars.iter().any(is_new_load);
                // Without trips, a detour could be in any hop, so the fit must find it as an outlier.
                let may_detour = untimed.may_detour && !truck.trips.is_empty();
                if from.site != to.site && !may_have_waited && !may_detour {
                    let driving = roads.driving(from.site, to.site) as f64 / 60.0;
                    let amounts = [driving, f64::from(to.site != home), (to.cars + untimed.cars) as f64];
                    hops.push(Hop { minutes: (to.time - from.time) as f64 / 60.0, amounts });
                }
            }
        }
    }
    hops
}

impl Hop {
    /// `figures` are a factor on the driving time, and the minutes per stop and per car. The pauses are the
    /// nearest of those that the drive may have needed, as the driver's earlier hours are not known.
    fn residual(&self, figures: Vector, rules: &DriverLimits) -> f64 {
        let unexplained =
            self.minutes - self.amounts.iter().zip(figures).map(|(amount, rate)| amount * rate).sum::<f64>();
        let hours = figures[0] * self.amounts[0] / 60.0;
        let needed = |limit: Option<f64>| limit.map_or(0.0, |limit| (hours / limit).floor());
        let (breaks, rests) = (needed(rules.break_after_hours), needed(rules.daily_driving_hours));
        let (break_minutes, rest_minutes) =
            (rules.break_minutes.unwrap_or(0.0), 60.0 * rules.daily_rest_hours.unwrap_or(0.0));
        // A rest takes the place of a break.
        let pauses = [(0.0, 0.0), (0.0, 1.0), (1.0, 0.0), (1.0, 1.0)].map(|(more_rests, more_breaks)| {
            let rests = rests + more_rests;
            rests * rest_minutes + ((breaks - rests).max(0.0) + more_breaks) * break_minutes
        });
        pauses
            .map(|pause| unexplained - pause)
            .into_iter()
            .min_by(|a, b| a.abs().total_cmp(&b.abs()))
            .unwrap_or(unexplained)
    }
}

/// The factor and the time per stop that explain the most hops, on a grid. A fit finds only what is near its start.
fn rough_figures(hops: &[Hop], present: Vector, rules: &DriverLimits) -> Vector {
    const MOST_HOPS: usize = 1000;
    let sample: Vec<&Hop> = hops.iter().step_by(hops.len().div_ceil(MOST_HOPS).max(1)).collect();
    let score = |figures: Vector| {
        sample.iter().map(|hop| weight(hop.residual(figures, rules), FIRST_SPREAD / 2.0)).sum::<f64>()
    };
    let mut best = (score(present), present);
    for factor in (-45..=45).map(|step| libm::pow(1.02, step.into())) {
        for stop_minutes in (0..=12).map(|step| f64::from(10 * step)).chain([present[1]]) {
            let figures = [factor, stop_minutes, present[2]];
            let score = score(figures);
            if score > best.0 {
                best = (score, figures);
            }
        }
    }
    best.1
}

pub fn supports(trucks: &[Truck], past: &Past, scenario: &Scenario) -> Vec<Support> {
    let (hops, operations) = (hops(trucks, past, scenario), &scenario.operations);
    let (rules, present) =
        (operations.drivers_figures(), [1.0, operations.minutes_per_stop, operations.minutes_per_car]);
    let problem = Problem {
        slopes: &hops.iter().map(|hop| hop.amounts).collect::<Vec<_>>(),
        residual: &|index, figures| hops[index].residual(figures, &rules),
        first_spread: FIRST_SPREAD,
        least_spread: LEAST_SPREAD,
    };
    let scales = [(0.1, 0.015), (10.0, 3.0), (2.0, 0.5)].map(|(widest, least_change)| Scale {
        widest,
        least_change,
        is_guess: false,
    });
    // In noisy times a break cannot be told from a longer stop.
    let shows_breaks = |spread: f64| rules.break_minutes.is_none_or(|minutes| spread < minutes / 6.0);
    let [driving, stop, car] =
        supported(&problem, present, rough_figures(&hops, present, &rules), scales, shows_breaks);

    let (set_speed, speed): (fn(f64) -> Edit, f64) = match scenario.hours {
        Some(_) => (|factor| Edit::Scale(Factor::Speed, Some(factor)), scenario.scale.speed.unwrap_or(1.0)),
        None => (Edit::SpeedKmh, operations.speed_kmh),
    };
    let as_speed =
        |time: Figure| Figure { value: speed / time.value, low: speed / time.high, high: speed / time.low, ..time };
    vec![
        Support::of_edit(set_speed, speed, driving.filter(|time| time.low > 0.2).map(as_speed), hops.len()),
        Support::of_edit(Edit::MinutesPerStop, present[1], stop, hops.len()),
        Support::of_edit(Edit::MinutesPerCar, present[2], car, hops.len()),
    ]
}

/// The share of history's deliveries that came sooner than a direct trip at the car's first dispatch could.
pub fn too_fast_share(past: &Past, scenario: &Scenario) -> f64 {
    /// A little faster than usual is no sign of anything.
    const LEEWAY: Time = 3600;
    let roads = Roads::new(scenario);
    let is_too_fast = |car: &&PastCar| {
        let latest = car.delivered_at.map_or(0, |time| {
            if past.has_times && car.has_time() { time + LEEWAY } else { past.coarsened(car, time) + DAY }
        });
        let dispatch = scenario.first_chance(car.order.ready_at);
        // From its own origin, as a truck that is under way may have fetched it.
        roads.is_late(&Order { promised_at: latest, ..car.order.clone() }, dispatch, std::iter::once(car.order.from))
    };
    past.delivered().filter(is_too_fast).count() as f64 / past.delivered().count() as f64
}
