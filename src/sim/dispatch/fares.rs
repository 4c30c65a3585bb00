//! What a car's time is worth: the user's own figures, or else shares of what a trip for it costs.

use super::timetable::hours;
use crate::model::{Car, Carrier, Day, Demand, SiteId};
use crate::planner::{TimeCosts, lone_trip};
use crate::scenario::{Order, Scenario};

/// Without late costs, a promise is worth a trip for that car alone, and each day beyond it this share of one.
const PER_LATE_DAY: f64 = 0.25;
/// Whatever the late costs, this share of a typical trip is added for the square of the days late.
const PER_LATE_DAY_SQUARED: f64 = 0.03;

/// The carriers that can stand in for each other: those of one home and, under `dedicated`, one side.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Depot {
    pub home: SiteId,
    side: Option<usize>,
}

impl Depot {
    pub fn of(carrier: &Carrier) -> Self {
        Self { home: carrier.home, side: carrier.serves.map(|only: Demand| only as usize) }
    }
}

/// What carrying a car costs on the types that do so most cheaply, under the planner's weights.
#[derive(Clone, Copy)]
pub struct Fare {
    /// A trip for it alone, and where that starts.
    pub alone: f64,
    pub depot: Depot,
    /// One slot of such a trip.
    pub slot: f64,
}

impl Fare {
    /// None if no such carrier can take the car on a trip of its own.
    pub fn of(car: &Car, day: &Day, carriers: &[Carrier]) -> Option<Self> {
        let fares = carriers.iter().filter(|carrier| carrier.takes(car.demand)).filter_map(|carrier| {
            let trip = lone_trip(day, carrier, car).ok()?;
            let alone = day.tariff(carrier).price(trip);
            Some(Self { alone, depot: Depot::of(carrier), slot: alone / f64::from(carrier.slots_for(0)) })
        });
        // A type that is free says nothing of what a promise is worth. Where all are, any price on time will do.
        let priced = fares.clone().filter(|fare| fare.alone > 0.0);
        let cheapest = priced.reduce(|a, b| Self { slot: a.slot.min(b.slot), ..if b.alone < a.alone { b } else { a } });
        cheapest.or_else(|| fares.map(|fare| Self { alone: 1.0, slot: 1.0, ..fare }).next())
    }

    /// The mean cost of a trip for one of these cars alone.
    pub fn typical(fares: &[Option<Self>]) -> f64 {
        let (sum, count) = fares.iter().flatten().fold((0.0, 0.0), |sum, fare| (sum.0 + fare.alone, sum.1 + 1.0));
        if count > 0.0 { sum / count } else { 1.0 }
    }
}

/// `typical` is [`Fare::typical`] of the cars that compete with this one.
pub fn time_costs(scenario: &Scenario, order: &Order, fare: Fare, typical: f64) -> TimeCosts {
    let (policy, demand) = (&scenario.policy, order.demand);
    let weight = scenario.planner.weights.value;
    let [late_cost, per_late_day] = match policy.late_costs(demand) {
        Some(given) => given.map(|cost| weight * cost),
        None => [fare.alone, PER_LATE_DAY * fare.alone],
    };
    let scale = policy.late_cost_scale.of(demand).unwrap_or(1.0);
    TimeCosts {
        ready: hours(order.ready_at),
        due: hours(order.promised_at),
        per_hour: weight * policy.holding_cost_per_day.of(demand).unwrap_or(0.0) / 24.0,
        late_cost: scale * late_cost,
        per_late_hour: scale * per_late_day / 24.0,
        per_late_hour_squared: PER_LATE_DAY_SQUARED * typical / (24.0 * 24.0),
    }
}
