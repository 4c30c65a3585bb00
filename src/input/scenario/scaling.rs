//! Applies the factors of a what-if: those of `[scale]`, and `demand.orders_scale`.

use std::ops::RangeInclusive;
use std::sync::Arc;

use super::schema::ScenarioFile;
use crate::input::limits;
use crate::input::rules::Faults;
use crate::model::Demand;
use crate::scenario::resizing::copied_or_dropped;
use crate::scenario::scale::Scale;
use crate::scenario::settings::Stream;
use crate::scenario::{Order, Scenario, Time};

const ORDERS_SCALE: &str = "demand.orders_scale";
const VOLUMES: RangeInclusive<f64> = 0.0..=1000.0;
/// A factor beyond these is more likely a percentage.
const FACTORS: RangeInclusive<f64> = 0.0..=10.0;
const SPEEDS: RangeInclusive<f64> = 0.1..=10.0;

/// The factors, or none at all if one of them is at fault.
pub fn checked(scale: Scale, faults: &mut Faults) -> Scale {
    let known_faults = faults.0.len();
    for (key, factors, range) in [("volume", scale.volume, VOLUMES), ("promises", scale.promises, FACTORS)] {
        let given = Demand::BOTH.into_iter().filter_map(|demand| factors.of(demand));
        for odd in given.filter(|factor| !range.contains(factor)).take(1) {
            faults.range(format!("scale.{key}"), odd, range.clone());
        }
    }
    let plain = [
        ("cost_per_km", scale.cost_per_km, FACTORS),
        ("speed", scale.speed, SPEEDS),
        ("handling", scale.handling, FACTORS),
    ];
    for (key, factor, range) in plain {
        faults.range(format!("scale.{key}"), factor.unwrap_or(1.0), range);
    }
    if faults.0.len() == known_faults { scale } else { Scale::default() }
}

/// The listed cars at their new volume, and with their new promises.
pub fn orders(mut orders: Vec<Order>, file: &ScenarioFile, scale: Scale, faults: &mut Faults) -> Vec<Order> {
    for order in &mut orders {
        let allowed = (order.promised_at - order.ready_at) as f64 * scale.promises_of(order.demand);
        order.promised_at = order.ready_at.saturating_add(allowed.round() as Time);
    }
    let of_table = file.demand.orders_scale.unwrap_or(1.0);
    let factor = |order: &Order| of_table * scale.volume_of(order.demand);
    let is_within_limit = orders.iter().map(factor).sum::<f64>() <= limits::CARS as f64;
    let key = if scale.volume.is_empty() { ORDERS_SCALE } else { "scale.volume" };
    faults.range(ORDERS_SCALE, of_table, VOLUMES);
    faults.unless(is_within_limit, key, format!("makes more than the limit of {} cars; lower it", limits::CARS));
    let is_unchanged = orders.iter().all(|order| factor(order) == 1.0);
    if is_unchanged || !is_within_limit || !VOLUMES.contains(&of_table) {
        return orders;
    }
    copied_or_dropped(orders, factor)
}

/// The generated cars, outbound and then transfer.
pub fn streams(file: &ScenarioFile, scale: Scale) -> [Stream; 2] {
    let mut streams = [file.demand.outbound.clone(), file.demand.transfer.clone()];
    for (stream, demand) in streams.iter_mut().zip(Demand::BOTH) {
        stream.per_day *= scale.volume_of(demand);
        let of_origins = stream.origins.values_mut().filter_map(|origin| origin.promise_days.as_mut());
        for days in of_origins.chain([&mut stream.promise_days]) {
            *days *= scale.promises_of(demand);
        }
    }
    streams
}

/// Changes the costs, the speed and the handling times by the scenario's own factors.
pub fn costs_and_times(scenario: &mut Scenario) {
    let Scale { cost_per_km, speed, handling, .. } = scenario.scale;
    for (entry, _) in &mut scenario.fleet {
        // A multiple of a guess is still a guess.
        for cost in entry.guessed.cost_per_km.iter_mut().chain([&mut entry.cost_per_km]) {
            *cost *= cost_per_km.unwrap_or(1.0);
        }
    }
    let operations = &mut scenario.operations;
    for minutes in [&mut operations.minutes_per_stop, &mut operations.minutes_per_car, &mut operations.minutes_per_move]
    {
        *minutes *= handling.unwrap_or(1.0);
    }
    if let Some(factor) = speed {
        operations.speed_kmh *= factor;
        for table in scenario.hours.iter_mut().map(Arc::make_mut) {
            table.iter_mut().for_each(|hours| *hours /= factor);
        }
    }
}

/// Applies the surges and shutdowns that are meant for listed cars.
pub fn by_events(scenario: &mut Scenario, faults: &mut Faults) {
    let (events, start) = (scenario.events(), scenario.start);
    if !events.change_listed_cars() || !faults.0.is_empty() {
        return;
    }
    let is_within_limit =
        scenario.orders.iter().map(|order| events.of_listed(order, start)).sum::<f64>() <= limits::CARS as f64;
    faults.unless(
        is_within_limit,
        "demand.surges",
        format!("make more than the limit of {} cars; lower one", limits::CARS),
    );
    if is_within_limit {
        scenario.orders = Arc::new(events.applied_to(scenario.orders.to_vec(), start));
    }
}
