//! Dispatch by urgency: a car's worth grows as it waits, and it goes once a trip pays.

use super::policy::DispatchPolicy;
use super::situation::{Decision, Dispatcher, Situation};
use crate::model::{Car, Carrier, Day, Demand};
use crate::planner::lone_trip;
use crate::sim::{DAY, Order, Roads};

/// Offers every waiting car to a policy, valued by the scenario's `[urgency]`.
pub struct ByUrgency<'p>(pub &'p mut dyn DispatchPolicy);

impl Dispatcher for ByUrgency<'_> {
    fn decide(&mut self, situation: &Situation) -> Decision {
        let types_now = situation.types_in_service(situation.now);
        let types_next = situation.types_in_service(situation.next_dispatch);
        let scenario = situation.scenario;
        let offer = situation.offer(|car, order, day| {
            let credit = scenario.urgency.lane_credit * lane_share(day, &types_now, &car);
            let value = credit + aged_value(situation, order);
            let required = scenario.policy.expedite && cannot_wait(situation, order, cheapest(day, &types_next, &car));
            Some(Car { value, required, ..car })
        });
        let plan = self.0.dispatch(offer.day(), situation.clock());
        Decision { offer, plan }
    }
}

fn aged_value(situation: &Situation, order: &Order) -> f64 {
    let urgency = situation.scenario.urgency;
    let ageing = match situation.scenario.demand_from(order.from) {
        Demand::Outbound => urgency.outbound,
        Demand::Transfer => urgency.transfer,
    };
    let days_waited = (situation.now - order.ready_at) as f64 / DAY as f64;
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
    per_slot(carrier, day.weights.trip_cost(carrier, round_trip, 1)) / day.weights.value
}

/// Of the types that take this car, the one whose trip for it alone costs least.
fn cheapest<'t>(day: &Day, types: &'t [Carrier], car: &Car) -> Option<&'t Carrier> {
    let serving = types.iter().filter(|carrier| carrier.takes(day.demand(car)));
    let able = serving.filter_map(|carrier| Some((carrier, lone_trip_cost(day, carrier, car)?)));
    able.min_by(|a, b| a.1.total_cmp(&b.1)).map(|(carrier, _)| carrier)
}

/// Whether a car would be late if it waited for the next dispatch. The planner goes by cost and
/// not by time, so it is the cheapest carrier that must be in time.
fn cannot_wait(situation: &Situation, order: &Order, cheapest: Option<&Carrier>) -> bool {
    let home = cheapest.map(|carrier| carrier.home);
    Roads::new(situation.scenario).is_late(order, situation.next_dispatch, home.into_iter())
}

/// The weighted cost of a trip for this car alone. None if it does not fit or breaks a limit.
fn lone_trip_cost(day: &Day, carrier: &Carrier, car: &Car) -> Option<f64> {
    lone_trip(day, carrier, car).ok().map(|trip| day.weights.trip_cost(carrier, trip.km, trip.stops))
}
