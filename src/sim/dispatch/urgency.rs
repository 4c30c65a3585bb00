//! Dispatch by urgency: a car's worth grows as it waits, and it goes once a trip pays.

use super::outlook::Outlook;
use crate::model::{Car, Carrier, Day, Demand, Usage};
use crate::planner::lone_trip;
use crate::scenario::{DAY, Order, Time};
use crate::sim::Roads;

/// The day of a dispatch, with every waiting car valued by the scenario's `[urgency]`.
pub fn valued_day(outlook: &Outlook) -> Day {
    let (scenario, mut day) = (outlook.scenario, outlook.empty_day());
    let next_dispatch = scenario.dispatch_after(outlook.time);
    let (types_now, types_next) = (outlook.types_in_service(outlook.time), outlook.types_in_service(next_dispatch));
    let valued = outlook.backlog.iter().map(|&record| {
        let order = outlook.order(record);
        let car = scenario.car_of(order);
        let value = scenario.urgency.lane_credit * lane_share(&day, &types_now, &car) + aged_value(outlook, order);
        let required =
            scenario.policy.expedite && cannot_wait(outlook, order, next_dispatch, cheapest(&day, &types_next, &car));
        Car { value, required, ..car }
    });
    day.cars = valued.collect();
    day
}

fn aged_value(outlook: &Outlook, order: &Order) -> f64 {
    let urgency = outlook.scenario.urgency;
    let ageing = match order.demand {
        Demand::Outbound => urgency.outbound,
        Demand::Transfer => urgency.transfer,
    };
    let days_waited = (outlook.time - order.ready_at) as f64 / DAY as f64;
    urgency.scale * (order.value.unwrap_or(ageing.base) + ageing.per_day * days_waited)
}

/// What a slot costs on a round trip between the car's two sites, on the type that carries it most cheaply.
///
/// The drive from home counts in choosing that type but not in the share, as a trip that passes by
/// needs none. Counts, the other types and the sides of `dedicated` play no part.
fn lane_share(day: &Day, types: &[Carrier], car: &Car) -> f64 {
    let per_slot = |carrier: &Carrier, cost: f64| cost / f64::from(carrier.slots_for(0));
    let able = types.iter().filter_map(|carrier| Some((carrier, lone_trip_cost(day, carrier, car)?)));
    let cheapest = able.min_by(|a, b| per_slot(a.0, a.1).total_cmp(&per_slot(b.0, b.1)));
    let Some((carrier, _)) = cheapest.filter(|_| day.weights.value > 0.0) else { return 0.0 };
    let round_trip = day.network.km(car.from, car.to) + day.network.km(car.to, car.from);
    per_slot(carrier, day.tariff(carrier).price(Usage::of_route(round_trip, 1))) / day.weights.value
}

/// Of the types that take this car, the one whose trip for it alone costs least.
fn cheapest<'t>(day: &Day, types: &'t [Carrier], car: &Car) -> Option<&'t Carrier> {
    let serving = types.iter().filter(|carrier| carrier.takes(car.demand));
    let able = serving.filter_map(|carrier| Some((carrier, lone_trip_cost(day, carrier, car)?)));
    able.min_by(|a, b| a.1.total_cmp(&b.1)).map(|(carrier, _)| carrier)
}

/// Whether a car would be late if it waited for the next dispatch. The planner goes by cost and
/// not by time, so it is the cheapest carrier that must be in time.
fn cannot_wait(outlook: &Outlook, order: &Order, next_dispatch: Time, cheapest: Option<&Carrier>) -> bool {
    let home = cheapest.map(|carrier| carrier.home);
    Roads::new(outlook.scenario).is_late(order, next_dispatch, home.into_iter())
}

/// The weighted cost of a trip for this car alone. None if it does not fit or breaks a limit.
fn lone_trip_cost(day: &Day, carrier: &Carrier, car: &Car) -> Option<f64> {
    lone_trip(day, carrier, car).ok().map(|trip| day.tariff(carrier).price(trip))
}
