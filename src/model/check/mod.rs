//! Judges and prices a plan by walking it stop by stop.
//!
//! This shares no code with the planner on purpose: it is what catches the planner's mistakes.

pub mod row;
mod times;
pub mod timetable;

use std::collections::HashSet;

use serde::Serialize;

use crate::model::{Availability, CarId, Carrier, Day, KG_TOLERANCE, KM_TOLERANCE, Mix, Plan, Trip};
use row::{Shuffle, shuffles};
use times::check_times;

/// The first rule that a plan breaks.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("trip {trip} {rule}")]
pub struct BrokenRule {
    /// Counted from 1.
    trip: usize,
    rule: String,
}

/// What a valid plan achieves.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Figures {
    /// Weighted value less weighted costs.
    pub objective: f64,
    /// Trips made.
    pub trips: usize,
    /// Cars that ride.
    pub carried: usize,
    /// Cars that wait.
    pub left: usize,
    /// Required cars that wait.
    pub required_left: usize,
    /// Distance driven.
    pub km: f64,
    /// Distance driven with no car on board.
    pub empty_km: f64,
    /// Costs per km, stop, move, hour, night and trip, unweighted.
    pub cost: f64,
    /// Value of the cars that ride, unweighted.
    pub value: f64,
    /// Cars taken off and put on again, to reach others behind them.
    pub moves: usize,
    /// Cars whose unloading ends after they are due.
    pub late: usize,
    /// What those lose of their value, unweighted.
    pub late_cost: f64,
    /// What the trips pay for keeping their carriers from later work, unweighted. It is no part of `cost`.
    #[serde(skip_serializing_if = "is_zero")]
    pub away_cost: f64,
    /// The trips' time less their rests, on a day with timing.
    #[serde(skip_serializing_if = "is_zero")]
    pub paid_hours: f64,
    /// Their rests away from home.
    #[serde(skip_serializing_if = "is_zero")]
    pub nights_out: u32,
}

fn is_zero<T: Default + PartialEq>(amount: &T) -> bool {
    *amount == T::default()
}

/// Checks a plan against every rule of its day, and prices it.
pub fn check(day: &Day, plan: &Plan) -> Result<Figures, BrokenRule> {
    let mut carried = vec![false; day.cars.len()];
    let mut used = vec![0; day.carriers.len()];
    let mut figures = Figures { trips: plan.trips.len(), ..Figures::default() };
    let (mut travel, mut fixed) = (0.0, 0.0);

    for (index, trip) in plan.trips.iter().enumerate() {
        let broken = |rule: String| BrokenRule { trip: index + 1, rule };
        let carrier = day.carriers.get(trip.carrier.index());
        let carrier = carrier.ok_or_else(|| broken("names a carrier of another day".into()))?;
        used[trip.carrier.index()] += 1;
        if used[trip.carrier.index()] > carrier.count {
            return Err(broken(format!("needs one more {:?} than the {} free", carrier.id, carrier.count)));
        }
        let stops = check_route(day, carrier, trip).map_err(broken)?;
        let (km, empty_km) = check_loads(day, carrier, trip, &mut carried).map_err(broken)?;
        check_demands(day, carrier, trip).map_err(broken)?;
        if let Some(limit) =
            carrier.limits.max_trip_km.or(day.rules.max_trip_km).filter(|limit| km > limit + KM_TOLERANCE)
        {
            return Err(broken(format!("is {km:.1} km long, but max_trip_km is {limit}")));
        }
        let shuffles = shuffles(trip);
        check_weights(day, carrier, trip, &shuffles).map_err(broken)?;
        let moves = count_moves(day, &shuffles).map_err(broken)?;
        let times = check_times(day, trip, &shuffles, stops).map_err(broken)?;
        figures.moves += moves;
        figures.late += times.late_costs.len();
        figures.late_cost = times.late_costs.iter().fold(figures.late_cost, |sum, cost| sum + cost);
        figures.away_cost += times.away_cost;
        figures.paid_hours += times.paid_hours;
        figures.nights_out += times.nights;
        figures.km += km;
        figures.empty_km += empty_km;
        travel += carrier.cost_per_km * km + carrier.cost_per_stop * stops as f64;
        travel += carrier.cost_per_hour * times.paid_hours + carrier.cost_per_night_out * f64::from(times.nights);
        travel += carrier.cost_per_move * moves as f64;
        fixed += carrier.cost_per_trip;
    }

    for (car, rides) in day.cars.iter().zip(carried) {
        if rides {
            figures.carried += 1;
            figures.value += car.value;
        } else {
            figures.left += 1;
            figures.required_left += usize::from(car.required);
        }
    }
    let weights = day.weights;
    figures.cost = travel + fixed;
    let gain = figures.value - figures.late_cost - figures.away_cost;
    figures.objective = weights.value * gain - weights.travel * travel - weights.carrier * fixed;
    Ok(figures)
}

/// Returns how many stops it makes. They are the calls that follow the first.
fn check_route(day: &Day, carrier: &Carrier, trip: &Trip) -> Result<usize, String> {
    if trip.stops.iter().any(|stop| stop.site.index() >= day.network.sites.len()) {
        return Err("names a site of another day".into());
    }
    let Availability { start, end, .. } = carrier.availability;
    let (from, is_loop) = (day.network.name(start), end == Some(start));
    let calls = match (trip.stops.as_slice(), end) {
        ([first, calls @ ..], None) if first.site == start => calls,
        ([first, calls @ .., last], Some(end)) if first.site == start && last.site == end => {
            if is_loop || last.load.len() + last.unload.len() == 0 { calls } else { &trip.stops[1..] }
        }
        (_, None) => return Err(format!("must start at {from:?}")),
        _ if is_loop && start == carrier.home => {
            return Err(format!("must start and end at its carrier's home, {from:?}"));
        }
        (_, Some(end)) => return Err(format!("must start at {from:?} and end at {:?}", day.network.name(end))),
    };
    if calls.is_empty() {
        return Err("makes no stop".into());
    }
    let mut seen = HashSet::new();
    for (call, before) in calls.iter().zip(&trip.stops) {
        let site = day.network.name(call.site);
        if is_loop && call.site == start {
            return Err(format!("calls at its home, {site:?}, on the way"));
        } else if call.site == before.site {
            return Err(format!("names {site:?} twice in a row"));
        } else if !seen.insert(call.site) && !day.rules.revisit {
            return Err(format!("stops at {site:?} twice, but rules.revisit is false"));
        } else if call.load.is_empty() && call.unload.is_empty() {
            return Err(format!("stops at {site:?} without loading or unloading"));
        }
    }
    match carrier.limits.max_stops.or(day.rules.max_stops) {
        Some(limit) if calls.len() > limit => Err(format!("makes {} stops, but max_stops is {limit}", calls.len())),
        _ => Ok(calls.len()),
    }
}

/// Returns the trip's km and empty km.
fn check_loads(day: &Day, carrier: &Carrier, trip: &Trip, carried: &mut [bool]) -> Result<(f64, f64), String> {
    let known = |id: CarId| day.cars.get(id.index()).ok_or("names a car of another day");
    let mut aboard: Vec<CarId> = Vec::new();
    let (mut km, mut empty_km) = (0.0, 0.0);
    for (index, stop) in trip.stops.iter().enumerate() {
        let site = day.network.name(stop.site);
        for &id in &stop.unload {
            let car = known(id)?;
            let Some(place) = aboard.iter().position(|&other| other == id) else {
                return Err(format!("unloads {:?} at {site:?}, but it is not on board", car.id));
            };
            if car.to != stop.site {
                let to = day.network.name(car.to);
                return Err(format!("unloads {:?} at {site:?}, but it goes to {to:?}", car.id));
            }
            aboard.remove(place);
        }
        for &id in &stop.load {
            let car = known(id)?;
            if std::mem::replace(&mut carried[id.index()], true) {
                return Err(format!("loads {:?}, which was loaded before", car.id));
            }
            if car.from != stop.site {
                let from = day.network.name(car.from);
                return Err(format!("loads {:?} at {site:?}, but it waits at {from:?}", car.id));
            }
            aboard.push(id);
        }
        for (rank, class) in day.classes.iter().enumerate() {
            let cars = aboard.iter().filter(|&&id| usize::from(day.car(id).class) >= rank).count();
            let slots: u32 = carrier.slots[rank..].iter().sum();
            if cars > slots as usize {
                return Err(format!(
                    "leaves {site:?} with {cars} cars of class {class:?} or above on {slots} such slots"
                ));
            }
        }
        if let Some(next) = trip.stops.get(index + 1) {
            let leg = day.network.km(stop.site, next.site);
            km += leg;
            empty_km += if aboard.is_empty() { leg } else { 0.0 };
        }
    }
    match aboard.first() {
        Some(&id) => Err(format!("never unloads {:?}", day.car(id).id)),
        None => Ok((km, empty_km)),
    }
}

fn check_demands(day: &Day, carrier: &Carrier, trip: &Trip) -> Result<(), String> {
    let demands: Vec<_> = trip.cars().map(|id| day.car(id).demand).collect();
    if day.rules.mix == Mix::Separate && demands.windows(2).any(|pair| pair[0] != pair[1]) {
        return Err("carries outbound and transfer cars, but the mix is separate".into());
    }
    match carrier.serves {
        Some(only) if demands.iter().any(|&demand| demand != only) => {
            Err(format!("uses {:?}, which serves {} cars only", carrier.id, only.name()))
        }
        _ => Ok(()),
    }
}

fn check_weights(day: &Day, carrier: &Carrier, trip: &Trip, shuffles: &[Shuffle]) -> Result<(), String> {
    let Some(payload) = carrier.payload_kg else { return Ok(()) };
    for (stop, shuffle) in trip.stops.iter().zip(shuffles) {
        let kg = shuffle.kg(day);
        if kg > payload + KG_TOLERANCE {
            return Err(format!("leaves {:?} with {kg} kg, but payload_kg is {payload}", day.network.name(stop.site)));
        }
    }
    Ok(())
}

fn count_moves(day: &Day, shuffles: &[Shuffle]) -> Result<usize, String> {
    let moves = shuffles.iter().map(|shuffle| shuffle.moved.len()).sum();
    match day.rules.max_moves {
        Some(limit) if moves > limit => Err(format!("makes {moves} move(s), but max_moves is {limit}")),
        _ => Ok(moves),
    }
}
