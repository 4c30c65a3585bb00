//! What carrying a waiting car is worth, and whether it can wait any longer.

use crate::model::{Car, Carrier, Day, Demand};
use crate::planner::lone_trip;
use crate::sim::{DAY, Order, Roads, Scenario, Time};

/// The worth of carrying a car now. `types` has one carrier of each type in service.
pub fn value(scenario: &Scenario, day: &Day, types: &[Carrier], order: &Order, now: Time) -> f64 {
    let urgency = scenario.urgency;
    let ageing = match scenario.demand_from(order.from) {
        Demand::Outbound => urgency.outbound,
        Demand::Transfer => urgency.transfer,
    };
    let days_waited = (now - order.ready_at) as f64 / DAY as f64;
    let credit = urgency.lane_credit * lane_share(day, types, order);
    credit + urgency.scale * (order.value.unwrap_or(ageing.base) + ageing.per_day * days_waited)
}

/// What a slot costs on a round trip between the car's two sites, on the type that carries it most cheaply.
///
/// The drive from home counts in choosing that type but not in the share, as a trip that passes by
/// needs none. Counts, the other types and the sides of `dedicated` play no part.
fn lane_share(day: &Day, types: &[Carrier], order: &Order) -> f64 {
    let per_slot = |carrier: &Carrier, cost: f64| cost / f64::from(carrier.slots_for(0));
    let able = types.iter().filter_map(|carrier| Some((carrier, lone_trip_cost(day, carrier, order)?)));
    let cheapest = able.min_by(|a, b| per_slot(a.0, a.1).total_cmp(&per_slot(b.0, b.1)));
    let Some((carrier, _)) = cheapest.filter(|_| day.weights.value > 0.0) else { return 0.0 };
    let round_trip = day.network.km(order.from, order.to) + day.network.km(order.to, order.from);
    per_slot(carrier, day.weights.trip_cost(carrier, round_trip, 1)) / day.weights.value
}

/// Whether a car would be late if it waited for the next dispatch, at which `types` are in service.
/// The planner goes by cost and not by time, so it is the cheapest carrier that must be in time.
pub fn cannot_wait(scenario: &Scenario, day: &Day, types: &[Carrier], order: &Order, next_dispatch: Time) -> bool {
    let serving = types.iter().filter(|carrier| carrier.takes(scenario.demand_from(order.from)));
    let able = serving.filter_map(|carrier| Some((carrier.home, lone_trip_cost(day, carrier, order)?)));
    let cheapest = able.min_by(|a, b| a.1.total_cmp(&b.1));
    Roads::new(scenario).is_late(order, next_dispatch, cheapest.map(|(home, _)| home).into_iter())
}

/// The weighted cost of a trip for this car alone. None if it fits no slot or breaks a limit.
fn lone_trip_cost(day: &Day, carrier: &Carrier, order: &Order) -> Option<f64> {
    let car =
        Car { id: order.id.clone(), from: order.from, to: order.to, class: order.class, value: 0.0, required: false };
    lone_trip(day, carrier, &car).map(|trip| day.weights.trip_cost(carrier, trip.km, trip.stops))
}
