//! What a car's time is worth: the user's own figures, or else shares of what a trip for it costs.

use crate::model::{Car, Carrier, Day, Usage};
use crate::planner::{TimeCosts, lone_trip};
use crate::scenario::{Order, Scenario, hours};

/// Without late costs, a promise is worth a trip for that car alone, and each day beyond it this share of one.
const PER_LATE_DAY: f64 = 0.25;
/// Whatever the late costs, this share of a typical trip is added for the square of the days late.
const PER_LATE_DAY_SQUARED: f64 = 0.03;

/// What a trip for a car alone uses. For a carrier that roams, the km home stand for those to its next work.
pub fn round_trip(day: &Day, carrier: &Carrier, car: &Car) -> Option<Usage> {
    let trip = lone_trip(day, carrier, car).ok()?;
    let onward = if carrier.end().is_none() { day.network.km(car.to, carrier.home) } else { 0.0 };
    Some(Usage { km: trip.km + onward, ..trip })
}

/// What a trip for a car alone costs on the middle one of the carriers that can make it, under the planner's weights.
/// None if there is no such carrier.
///
/// The cheapest would not do: one cheap carrier would make a promise worth less than any trip of the others.
pub fn lone_fare<'c>(car: &Car, day: &Day, carriers: impl Iterator<Item = &'c Carrier>) -> Option<f64> {
    let able = carriers.filter(|carrier| carrier.count > 0 && carrier.takes(car.demand));
    let fare = |carrier: &Carrier| Some((day.tariff(carrier).price(round_trip(day, carrier, car)?), carrier.count));
    let mut fares: Vec<(f64, usize)> = able.filter_map(fare).collect();
    fares.first()?;
    // A type that is free says nothing of what a promise is worth. Where all are, any price on time will do.
    fares.retain(|&(fare, _)| fare > 0.0);
    fares.sort_by(|a, b| a.0.total_cmp(&b.0));
    let mut below = fares.iter().map(|&(_, count)| count).sum::<usize>() / 2;
    for (fare, count) in fares {
        match below.checked_sub(count) {
            Some(left) => below = left,
            None => return Some(fare),
        }
    }
    Some(1.0)
}

/// The mean of some amounts of money. Where there is none, any amount will do.
pub fn mean_or_one(fares: impl Iterator<Item = f64>) -> f64 {
    let (sum, count) = fares.fold((0.0, 0.0), |sum, fare| (sum.0 + fare, sum.1 + 1.0));
    if count > 0.0 { sum / count } else { 1.0 }
}

/// `fare` is its [`lone_fare`], and `typical` is the mean [`lone_fare`] of the cars that compete with this one.
pub fn time_costs(scenario: &Scenario, order: &Order, fare: f64, typical: f64) -> TimeCosts {
    let (policy, demand) = (&scenario.policy, order.demand);
    let weight = scenario.planner.weights.value;
    let [late_cost, per_late_day] = match policy.late_costs(demand) {
        Some(given) => given.map(|cost| weight * cost),
        None => [fare, PER_LATE_DAY * fare],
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_lone_fare_is_the_middle_carriers_and_a_free_one_does_not_count() {
        let fare = |carriers: &[(f64, usize)]| {
            let carrier = |(id, (per_km, count)): (usize, &(f64, usize))| {
                serde_json::json!({"id": id.to_string(), "home": "W", "slots": [4], "count": count,
                    "cost_per_km": per_km, "cost_per_trip": 0})
            };
            let day = serde_json::json!({
                "classes": ["car"], "distances": "euclidean",
                "sites": [{"id": "W", "kind": "warehouse", "x": 0, "y": 0}, {"id": "A", "kind": "dc", "x": 100, "y": 0}],
                "carriers": carriers.iter().enumerate().map(carrier).collect::<Vec<_>>(),
                "cars": [{"id": "car", "from": "W", "to": "A", "class": "car", "value": 1}]
            });
            let day = crate::parse_day(&day.to_string()).unwrap();
            lone_fare(&day.cars[0], &day, day.carriers.iter())
        };
        assert_eq!(fare(&[(0.1, 1), (2.0, 3), (5.0, 1)]), Some(400.0));
        assert_eq!(fare(&[(0.0, 9), (2.0, 1)]), Some(400.0));
        assert_eq!(fare(&[(1.0, 3), (2.0, 1), (5.0, 1)]), Some(200.0));
    }
}
